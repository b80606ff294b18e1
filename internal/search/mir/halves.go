package mir

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Half of a sum of integer rows gives a cut if its side is odd, and its slack and its odd columns add up to less than 1: an odd cycle, for one.
// Gaussian elimination modulo 2 finds such sums (Koster, Zymolka and Kutschka, 2009).

const (
	// A sum has at most mostHalves rows, and at most mostOdd columns that are odd.
	mostHalves, mostOdd = 30, 30
	// mostLoss leaves a cut violated by a twentieth.
	mostLoss = 0.9
)

// parity is a sum of rows modulo 2. Columns at a bound are left out, and the others measured from their nearer one.
type parity struct {
	rows, columns []int32 // In order.
	odd           bool    // Its side.
	slack         float64
	done          bool
}

func (s *Separator) addHalves(ctx context.Context) {
	sums, byColumn := s.parities()
	s.natural = 0.5
	order := s.random.Perm(len(sums))
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(sums[a].slack, sums[b].slack), len(sums[a].columns)-len(sums[b].columns))
	})
	s.Work += int64(100 * len(sums))
	for _, k := range order {
		pivot := &sums[k]
		if s.Exceeded() || ctx.Err() != nil {
			return
		}
		if pivot.done || s.roundParity(pivot) || len(pivot.columns) == 0 {
			continue
		}
		j := slices.MaxFunc(pivot.columns, func(j, k int32) int {
			return cmp.Or(cmp.Compare(math.Round(8*s.room(int(j))), math.Round(8*s.room(int(k)))), len(byColumn[k])-len(byColumn[j]))
		})
		pivot.done = true
		for _, other := range byColumn[j] {
			sum := &sums[other]
			s.Work += 10
			if _, has := slices.BinarySearch(sum.columns, j); sum.done || !has {
				continue
			}
			for _, added := range pivot.columns {
				if _, has := slices.BinarySearch(sum.columns, added); !has {
					byColumn[added] = append(byColumn[added], other)
				}
			}
			sum.rows, sum.columns = eitherOf(sum.rows, pivot.rows), eitherOf(sum.columns, pivot.columns)
			sum.odd, sum.slack = sum.odd != pivot.odd, sum.slack+pivot.slack
			s.Work += int64(100 + 10*(len(sum.rows)+len(sum.columns)))
			sum.done = sum.slack > mostLoss || len(sum.rows) > mostHalves || len(sum.columns) > mostOdd
			s.roundParity(sum)
		}
	}
}

// parities returns one for each integer row that is nearly tight.
func (s *Separator) parities() (sums []parity, byColumn [][]int32) {
	byColumn = make([][]int32, s.N)
	isOdd := func(whole float64) bool { return math.Abs(whole) < 1<<53 && int64(whole)&1 == 1 }
	nearerIsOdd := func(j int) bool {
		if s.Upper[j]-s.point[j] < s.point[j]-s.Lower[j] {
			return isOdd(s.Upper[j])
		}
		return isOdd(s.Lower[j])
	}
	for i, row := range s.Rows {
		if !s.Integer[s.N+i] || !(s.room(s.N+i) < mostLoss) {
			continue
		}
		sum := parity{odd: nearerIsOdd(s.N + i), slack: s.room(s.N + i)}
		for k, j := range row.Index {
			if isOdd(row.Value[k]) {
				sum.odd = sum.odd != nearerIsOdd(int(j))
				if s.room(int(j)) > tight {
					sum.columns = append(sum.columns, j)
				}
			}
		}
		s.Work += int64(40 + 8*len(row.Index))
		if len(sum.columns) > mostOdd || len(sum.columns) == 0 && !sum.odd {
			continue
		}
		if sum.rows = []int32{int32(i)}; sum.slack < tight {
			sum.slack = 0
		}
		slices.Sort(sum.columns)
		for _, j := range sum.columns {
			byColumn[j] = append(byColumn[j], int32(len(sums)))
		}
		sums = append(sums, sum)
	}
	return sums, byColumn
}

// roundParity makes a sum's cut if that is violated, and is then done with the sum.
func (s *Separator) roundParity(sum *parity) bool {
	loss := sum.slack
	for _, j := range sum.columns {
		loss += s.room(int(j))
	}
	if sum.done || !sum.odd || loss > mostLoss {
		return false
	}
	s.clearSum()
	for _, i := range sum.rows {
		if z := s.N + int(i); s.Upper[z]-s.point[z] < s.point[z]-s.Lower[z] {
			s.addToSum(int(i), 1)
		} else {
			s.addToSum(int(i), -1)
		}
	}
	s.cutFromSum()
	sum.done = true
	return true
}

// eitherOf returns the numbers that are in just one of two ordered lists.
func eitherOf(a, b []int32) []int32 {
	either := make([]int32, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			either, a = append(either, a[0]), a[1:]
		case b[0] < a[0]:
			either, b = append(either, b[0]), b[1:]
		default:
			a, b = a[1:], b[1:]
		}
	}
	return append(append(either, a...), b...)
}
