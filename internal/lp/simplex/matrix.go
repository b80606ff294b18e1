package simplex

import (
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
)

// matrix holds −A, scaled, so that the constraints read [−A I]·z = 0. A
// variable's true value is its scale times its scaled value.
type matrix struct {
	n, m     int
	columns  []sparse.Vector
	whole    *rowwise
	nonzeros int
	scale    []float64
}

// rowwise holds some of the columns by rows, for pricing. Only a change of rows changes it.
type rowwise struct {
	variables []int32 // By their numbers in the rows.
	rows      []line
	nonzeros  int
}

func newMatrix(p *bounded.Problem, passes int) *matrix {
	a := &matrix{n: p.N, m: p.M, scale: lp.Scales(p, passes), columns: make([]sparse.Vector, p.N)}
	all, variables := sparse.Vector{Index: make([]int32, 0, p.Nonzeros), Value: make([]float64, 0, p.Nonzeros)}, make([]int32, p.N)
	for j, column := range p.Columns() {
		start := len(all.Index)
		for k, i := range column.Index {
			if column.Value[k] != 0 {
				all.Append(int(i), -column.Value[k]*a.scale[j]/a.scale[p.N+int(i)])
			}
		}
		a.columns[j], variables[j] = sparse.Vector{Index: slices.Clip(all.Index[start:]), Value: slices.Clip(all.Value[start:])}, int32(j)
	}
	a.nonzeros, a.whole = len(all.Index), a.byRows(variables)
	return a
}

func (a *matrix) byRows(variables []int32) *rowwise {
	r, columns := &rowwise{variables: variables, rows: make([]line, a.m)}, make([]sparse.Vector, len(variables))
	for k, j := range variables {
		columns[k], r.nonzeros = a.columns[j], r.nonzeros+len(a.columns[j].Index)
	}
	packed := sparse.TransposePacked(columns, a.m)
	var store arena
	for i := range r.rows {
		if row := packed.Line(i); denseShare*len(row.Index) > len(variables) {
			r.rows[i] = store.copyOf(row, len(variables))
		} else {
			r.rows[i] = line(row)
		}
	}
	return r
}

// buildCost is the work of byRows.
func (a *matrix) buildCost(nonzeros int) int { return 6*nonzeros + 3*a.n + 10*a.m }

// addColumn adds factor times variable j's column to a vector by position.
func (s *Solver) addColumn(x []float64, j int, factor float64) {
	position := s.lu.position
	if j >= s.n {
		x[position[j-s.n]] += factor
		return
	}
	column := s.columns[j]
	value := column.Value[:len(column.Index)]
	for k, i := range column.Index {
		x[position[i]] += factor * value[k]
	}
	s.Work += int64(6 + len(value))
}
