// Package neighbourhood chooses small parts of a problem, in which a short search may find a better solution.
package neighbourhood

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
)

// The kinds. All but the last put the integer columns in an order, free the first ones, and fix the rest.
const (
	// disputed starts with those on which an LP's solution differs from the incumbent (Danna, Rothberg
	// and Le Pape's RINS), and goes on by reduced cost.
	disputed = iota
	// connected spreads from a random one of those along the rows.
	connected
	// rounded is disputed, with the LP's rounded solution for the incumbent (Berthold's RENS).
	rounded
	// dive fixes nothing, and has the search round one column after another.
	dive
	kinds
)

// The share of the columns that stay free changes by up to the factor growth.
const growth = 1.5

// leastNodes let a search reach some leaves. One that ends before that has had too little work, whatever its size.
const leastNodes = 100

// roundings are those of the dives, in turn.
var roundings = []float64{0.01, 0.5, 0.2}

// record is how one kind has fared.
type record struct {
	share, starved     float64
	tries, work, worth float64
}

// Chooser gives each kind, with cuts and without, work in proportion to what it has gained. It learns
// how large each should be, for its search to be just about finished.
type Chooser struct {
	random     *rand.Rand
	records    [2][kinds]record // With the LP's cuts, and without.
	lean, kind int              // Of the last one.
}

// New returns a chooser, which always makes the same choices.
func New(seed uint64) *Chooser {
	first := [kinds]record{disputed: {share: 0.12, worth: 1}, connected: {share: 0.12, worth: 1}, rounded: {share: 0.5, worth: 0.3}, dive: {worth: 0.3}}
	return &Chooser{random: rand.New(rand.NewPCG(1+seed, 2)), records: [2][kinds]record{first, first}}
}

func (c *Chooser) record() *record { return &c.records[c.lean][c.kind] }

// IsLean reports whether the last one should be searched without cuts. Its LP is then weaker, but can be many times cheaper.
func (c *Chooser) IsLean() bool { return c.lean == 1 }

// Next narrows a box on the problem's columns, and returns the Rounding for its search. point and
// reduced are an LP's solution and reduced costs. The incumbent may be nil, or have NaN for some columns.
func (c *Chooser) Next(p *bounded.Problem, box bounded.Box, incumbent, point, reduced []float64) (rounding float64) {
	c.kind, c.lean = dive, 0
	for lean := range c.records {
		for kind := dive; kind >= disputed && (incumbent != nil || kind >= rounded); kind-- {
			if r, best := c.records[lean][kind], c.record(); r.work/r.worth < best.work/best.worth {
				c.kind, c.lean = kind, lean
			}
		}
	}
	switch c.kind {
	case dive:
		return roundings[int(c.record().tries)%len(roundings)]
	case rounded:
		incumbent = slices.Clone(point)
		for j, value := range incumbent {
			incumbent[j] = math.Round(value)
		}
	}
	c.fix(p, box, incumbent, c.order(p, box, incumbent, point, reduced))
	return 0
}

// Effort returns the multiple of the usual work that the last one should get.
func (c *Chooser) Effort() float64 { return math.Pow(growth, c.record().starved) }

// Learn takes the outcome of the last one's search, with the share of the gap that its solution has closed.
// The steps of the size shrink, so that it settles. One that was far too large or too small takes two.
func (c *Chooser) Learn(finished bool, nodes int64, work, gain float64) {
	r, starved := c.record(), !finished && gain == 0 && nodes < leastNodes
	if starved {
		r.starved += 0.5
	} else if nodes > 2*leastNodes {
		r.starved = max(0, r.starved-1)
	}
	r.tries, r.work, r.worth = r.tries+1, r.work+work, r.worth+gain
	step := 1 + (growth-1)/math.Sqrt(r.tries)
	if starved || finished && nodes < leastNodes/10 {
		step *= step
	}
	if !finished {
		step = 1 / step
	}
	r.share = min(0.9, r.share*step)
}
