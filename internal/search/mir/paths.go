package mir

import (
	"context"
	"math"
	"slices"
)

// longestPath is the most rows of a sum that cancels continuous columns, besides their variable bounds.
const longestPath = 8

// followPaths starts a sum at each tight row, in random order. It adds rows that cancel a continuous column until the sum gives a cut.
// In a network that is a set of nodes, and the cut says that enough arcs into it must be open.
func (s *Separator) followPaths(ctx context.Context) {
	s.natural = 0
	for _, first := range s.random.Perm(s.M) {
		if s.Exceeded() || ctx.Err() != nil {
			return
		}
		if !s.isStart(first) {
			continue
		}
		s.clearSum()
		for i, factor := first, 1.0; i >= 0; i, factor = s.nextRow() {
			s.addToSum(i, factor)
			if s.cutFromSum() || len(s.sum.multipliers.Index) == longestPath {
				break
			}
		}
	}
}

func (s *Separator) isStart(i int) bool {
	row := s.Rows[i]
	s.Work += int64(10 + 2*len(row.Index))
	return len(row.Index) > 2 && s.room(s.N+i) < tight &&
		slices.ContainsFunc(row.Index, func(j int32) bool { return s.isFractional[j] || !s.Integer[j] && s.room(int(j)) > tight })
}

// nextRow returns a tight row that cancels a continuous column which is far from its bounds, or −1. Short rows are the likelier.
func (s *Separator) nextRow() (row int, factor float64) {
	row, farthest := -1, tight
	s.Work += int64(8 * len(s.sum.columns))
	for _, j := range s.sum.columns {
		t := s.sum.by[j].value
		if s.Integer[j] || math.Abs(t) < tight*tight {
			continue
		}
		distance := math.Abs(t) * min(s.distances(j))
		if distance <= farthest {
			continue
		}
		column, shortest := s.Columns()[j], math.Inf(1)
		for k, i := range column.Index {
			if ratio := math.Abs(t / column.Value[k]); s.room(s.N+int(i)) > tight || !(1/mostGrowth < ratio && ratio < mostGrowth) {
				continue
			}
			length := float64(len(s.Rows[i].Index)) * (1 + 2*s.random.Float64())
			if s.Lower[s.N+int(i)] < s.Upper[s.N+int(i)] {
				length *= 2
			}
			if length < shortest && !slices.Contains(s.sum.multipliers.Index, i) {
				row, factor, shortest, farthest = int(i), -t/column.Value[k], length, distance
			}
		}
		s.Work += int64(8 * len(column.Index))
	}
	return row, factor
}
