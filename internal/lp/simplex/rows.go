package simplex

import (
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
)

// ChangeRows implements lp.RowChanger. The rows that stay are not read, unless they follow a dropped one. No fork may be in use.
func (s *Solver) ChangeRows(p *bounded.Problem, dropped []int) bool {
	added := p.Rows[s.m-len(dropped):]
	units := make([]float64, len(added))
	for k, row := range added {
		var suits bool
		if units[k], suits = lp.RowScale(p, row, s.scale); !suits {
			return false
		}
	}
	if len(dropped) > 0 {
		s.dropRows(dropped)
	}
	for k, row := range added {
		s.takeRow(row, units[k])
	}
	changed := allocate(s.matrix, lp.NewBox(p.Box), s.Meter)
	changed.cost, changed.costScale = slices.Concat(s.cost[:s.n], make([]float64, s.m)), s.costScale
	*s = *changed
	s.Work += int64(25 * (s.n + s.m))
	return true
}

func (s *Solver) dropRows(dropped []int) {
	const gone = -1
	first := dropped[0]
	number, left := make([]int32, s.m), first
	for i := first; i < s.m; i++ {
		if _, isDropped := slices.BinarySearch(dropped, i); isDropped {
			number[i] = gone
			continue
		}
		number[i], s.whole.rows[left], s.scale[s.n+left] = int32(left), s.whole.rows[i], s.scale[s.n+i]
		left++
	}
	s.m, s.whole.rows, s.scale = left, s.whole.rows[:left], s.scale[:s.n+left]
	for j, column := range s.columns {
		end, _ := slices.BinarySearch(column.Index, int32(first))
		s.Work += int64(3 * (len(column.Index) - end))
		for k := end; k < len(column.Index); k++ {
			if i := number[column.Index[k]]; i != gone {
				column.Index[end], column.Value[end] = i, column.Value[k]
				end++
			}
		}
		s.nonzeros -= len(column.Index) - end
		s.columns[j] = sparse.Vector{Index: column.Index[:end], Value: column.Value[:end]}
	}
	s.whole.nonzeros = s.nonzeros
}

func (s *Solver) takeRow(row sparse.Vector, unit float64) {
	var scaled sparse.Vector
	for k, j := range row.Index {
		if value := -row.Value[k] * s.scale[j] / unit; value != 0 {
			scaled.Append(int(j), value)
			s.columns[j].Append(s.m, value)
		}
	}
	s.whole.rows = append(s.whole.rows, s.store.copyOf(scaled, s.n))
	s.m, s.scale = s.m+1, append(s.scale, unit)
	s.nonzeros += len(scaled.Index)
	s.whole.nonzeros = s.nonzeros
	s.Work += int64(15 * len(row.Index))
}
