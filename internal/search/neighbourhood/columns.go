package neighbourhood

import (
	"cmp"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
)

const (
	leastFree = 5
	tolerance = 1e-6
)

// order returns the integer columns that are not fixed: the disputed ones, and then the others by their blurred reduced costs.
func (c *Chooser) order(p *bounded.Problem, box bounded.Box, incumbent, point, reduced []float64) (order []int) {
	rank := make([]float64, p.N)
	for j, integer := range p.Integer[:p.N] {
		if !integer || box.IsFixed(j) {
			continue
		}
		order, rank[j] = append(order, j), (math.Abs(reduced[j])+tolerance)*(0.5+c.random.Float64())
		if !(math.Abs(point[j]-incumbent[j]) <= tolerance) {
			rank[j] = -c.random.Float64()
		}
	}
	slices.SortFunc(order, func(j, k int) int { return cmp.Or(cmp.Compare(rank[j], rank[k]), j-k) })
	return order
}

func (c *Chooser) fix(p *bounded.Problem, box bounded.Box, incumbent []float64, order []int) {
	free, isFree := min(len(order), max(leastFree, int(c.record().share*float64(len(order))))), make([]bool, p.N)
	if c.kind == connected {
		c.spread(p, box, order, free, isFree)
	} else {
		for _, j := range order[:free] {
			isFree[j] = true
		}
	}
	for _, j := range order {
		if value := math.Round(incumbent[j]); !isFree[j] && box.Lower[j] <= value && value <= box.Upper[j] {
			box.Lower[j], box.Upper[j] = value, value
		}
	}
	force(p, box)
	boundBySingles(p, box)
}

// boundBySingles gives a column the bounds of each row in which it alone is free.
func boundBySingles(p *bounded.Problem, box bounded.Box) {
	for i, row := range p.Rows {
		free, count, rest := 0, 0, 0.0
		for k, j := range row.Index {
			if box.IsFixed(int(j)) {
				rest += row.Value[k] * box.Lower[j]
			} else if free, count = k, count+1; count > 1 {
				break
			}
		}
		if count != 1 {
			continue
		}
		j, a := row.Index[free], row.Value[free]
		lower, upper := (p.Lower[p.N+i]-rest)/a, (p.Upper[p.N+i]-rest)/a
		if a < 0 {
			lower, upper = upper, lower
		}
		if p.Integer[j] {
			lower, upper = math.Ceil(lower-tolerance), math.Floor(upper+tolerance)
		}
		if lower, upper = max(lower, box.Lower[j]), min(upper, box.Upper[j]); lower <= upper {
			box.Lower[j], box.Upper[j] = lower, upper
		}
	}
}

// spread marks columns row by row, breadth first, until that many integers are among them.
func (c *Chooser) spread(p *bounded.Problem, box bounded.Box, seeds []int, count int, marked []bool) {
	var queue []int32
	reached := make([]bool, p.M)
	mark := func(j int) {
		if marked[j] || box.IsFixed(j) || count == 0 {
			return
		}
		marked[j] = true
		if p.Integer[j] {
			count--
		}
		first := len(queue)
		for _, i := range p.Columns()[j].Index {
			if !reached[i] && 4*len(p.Rows[i].Index) <= p.N { // A long row ties everything to everything.
				reached[i], queue = true, append(queue, i)
			}
		}
		c.random.Shuffle(len(queue)-first, func(a, b int) { queue[first+a], queue[first+b] = queue[first+b], queue[first+a] })
	}
	for _, seed := range seeds {
		for mark(seed); len(queue) > 0 && count > 0; {
			row := p.Rows[queue[0]]
			queue = queue[1:]
			for _, j := range row.Index {
				mark(int(j))
			}
		}
	}
}

// force fixes the columns of each row that has no slack left, as the flows of closed arcs.
func force(p *bounded.Problem, box bounded.Box) {
	for i, row := range p.Rows {
		for _, sign := range []float64{1, -1} {
			slack := -p.Least(p.N+i, sign)
			for k, j := range row.Index {
				slack -= box.Least(int(j), -sign*row.Value[k])
			}
			if !(math.Abs(slack) <= tolerance*tolerance) {
				continue
			}
			for k, j := range row.Index {
				if a := sign * row.Value[k]; a > 0 {
					box.Lower[j] = box.Upper[j]
				} else if a < 0 {
					box.Upper[j] = box.Lower[j]
				}
			}
		}
	}
}
