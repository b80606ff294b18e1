// Package sparse holds sparse vectors, and matrices as lists of them.
package sparse

import "slices"

// Vector is a sparse vector.
type Vector struct {
	Index []int32   `json:"index"`
	Value []float64 `json:"value"`
}

// Append adds an entry.
func (v *Vector) Append(index int, value float64) {
	v.Index, v.Value = append(v.Index, int32(index)), append(v.Value, value)
}

// Reset empties v and keeps its memory.
func (v *Vector) Reset() { v.Index, v.Value = v.Index[:0], v.Value[:0] }

// Clone returns a copy.
func (v Vector) Clone() Vector { return Vector{slices.Clone(v.Index), slices.Clone(v.Value)} }

// Dot returns v·dense.
func (v Vector) Dot(dense []float64) (sum float64) {
	value := v.Value[:len(v.Index)]
	for k, j := range v.Index {
		sum += value[k] * dense[j]
	}
	return sum
}

// AddTo adds factor·v to dense.
func (v Vector) AddTo(dense []float64, factor float64) {
	value := v.Value[:len(v.Index)]
	for k, j := range v.Index {
		dense[j] += factor * value[k]
	}
}

// Of returns the nonzeros of dense.
func Of(dense []float64) Vector {
	count := 0
	for _, value := range dense {
		if value != 0 {
			count++
		}
	}
	v := Vector{make([]int32, 0, count), make([]float64, 0, count)}
	for j, value := range dense {
		if value != 0 {
			v.Append(j, value)
		}
	}
	return v
}

// Transpose returns the count columns of a matrix given by rows, or the reverse.
func Transpose(lines []Vector, count int) []Vector {
	lengths, total := make([]int32, count), 0
	for _, line := range lines {
		total += len(line.Index)
		for _, j := range line.Index {
			lengths[j]++
		}
	}
	index, value, result := make([]int32, total), make([]float64, total), make([]Vector, count)
	next, start := lengths, int32(0)
	for j, length := range lengths {
		end := start + length
		result[j] = Vector{index[start:end:end], value[start:end:end]}
		next[j], start = start, end
	}
	for i, line := range lines {
		for k, j := range line.Index {
			index[next[j]], value[next[j]] = int32(i), line.Value[k]
			next[j]++
		}
	}
	return result
}
