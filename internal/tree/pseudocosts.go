package tree

import "math"

// Pseudocosts are the mean gains per unit seen in branching on each column.
type Pseudocosts struct {
	byColumn []*history
	all      *samples
}

// history holds a column's samples down, then up.
type history [2]samples

type samples struct{ sum, count float64 }

func (s *samples) add(value float64) { s.sum, s.count = s.sum+value, s.count+1 }

// NewPseudocosts returns pseudocosts that have seen nothing.
func NewPseudocosts(columns int) *Pseudocosts {
	p, histories := &Pseudocosts{make([]*history, columns), new(samples)}, make([]history, columns)
	for j := range histories {
		p.byColumn[j] = &histories[j]
	}
	return p
}

// For returns a view for a subproblem that has kept the given columns.
func (p *Pseudocosts) For(columns []int) *Pseudocosts {
	view := &Pseudocosts{make([]*history, len(columns)), p.all}
	for k, j := range columns {
		view.byColumn[k] = p.byColumn[j]
	}
	return view
}

// Seed takes another solver's estimates, where they are not negative, as one
// sample for each column that has none.
func (p *Pseudocosts) Seed(down, up []float64) {
	for side, costs := range [2][]float64{down, up} {
		for j, cost := range costs {
			if cost >= 0 && p.byColumn[j][side].count == 0 {
				p.observe(j, side, cost)
			}
		}
	}
}

func (p *Pseudocosts) observe(j, side int, unitGain float64) {
	p.byColumn[j][side].add(unitGain)
	p.all.add(unitGain)
}

func (p *Pseudocosts) samplesOf(j int) float64 {
	return min(p.byColumn[j][0].count, p.byColumn[j][1].count)
}

// mean stands in for a column without samples.
func (p *Pseudocosts) mean() float64 {
	if p.all.sum > 0 {
		return p.all.sum / p.all.count
	}
	return 1
}

// estimate fills in the gains that the candidate is expected to give.
func (p *Pseudocosts) estimate(c *candidate) {
	c.known = true
	for side, seen := range p.byColumn[c.column] {
		if seen.count > 0 {
			c.gain[side] = seen.sum / seen.count * c.distance(side)
		} else {
			c.gain[side], c.known = p.mean()*c.distance(side), false
		}
	}
}

// learn records a probed candidate. An empty side counts as gaining the gap to the cutoff.
func (p *Pseudocosts) learn(c candidate, gap float64) {
	for side, gain := range c.gain {
		if gain = max(0, min(gain, gap)); !math.IsInf(gain, 1) {
			p.observe(c.column, side, gain/c.distance(side))
		}
	}
}
