// Package farkas turns multipliers into the cut that they prove.
//
// Nothing that an LP solver returns is trusted. Multipliers are clamped to
// their right signs, each term's inequality is rebuilt from them with a bound on
// the rounding error, and the variables' bounds absorb what differs from the
// cut. Error can so weaken a cut, but cannot make it invalid, and every result
// passes the checker in package exact.
package farkas

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/internal/proof/exact"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	epsilon = 0x1p-52
	// widestBound keeps an implied bound small enough to absorb rounding error.
	widestBound = 1e12
	// propagationPasses bounds the search for implied bounds.
	propagationPasses = 50
)

// Premises are what a proof may assume. They belong to one goroutine.
type Premises struct {
	*bounded.Problem
	// Known is the problem's box, with the Implied bounds in place of absent ones.
	Known   bounded.Box
	Implied []proof.Bound
	*work.Meter

	madeChecker *exact.Checker
	memory      []combination // For sums.
	rays        combination
}

// NewPremises derives bounds for the columns that lack them.
func NewPremises(p *bounded.Problem) *Premises {
	s := &Premises{Problem: p, Known: p.Clone(), Meter: new(work.Meter)}
	s.Imply()
	return s
}

// Imply derives what bounds it can for the columns that still lack them. It is worth another call after the problem's box has narrowed.
func (s *Premises) Imply() {
	s.madeChecker, s.Implied = nil, slices.Clip(s.Implied)
	for range propagationPasses {
		before := len(s.Implied)
		for i := range s.Rows {
			s.propagate(i, 1, s.Lower[s.N+i])
			s.propagate(i, -1, -s.Upper[s.N+i])
		}
		s.Work += int64(8 * s.Nonzeros)
		if len(s.Implied) == before {
			break
		}
	}
}

// WithRows returns the premises with further valid rows, and the same bounds.
func (s *Premises) WithRows(rows ...milp.Row) *Premises {
	p := s.Problem.WithRows(rows...)
	known := bounded.Box{Lower: slices.Concat(s.Known.Lower[:p.N], p.Lower[p.N:]), Upper: slices.Concat(s.Known.Upper[:p.N], p.Upper[p.N:])}
	return &Premises{Problem: p, Known: known, Implied: s.Implied, Meter: s.Meter}
}

// Follow takes on what has since been implied in the premises from which WithRows has made these.
func (s *Premises) Follow(from *Premises) {
	copy(s.Upper, from.Upper)
	s.Implied, s.madeChecker = from.Implied, nil
}

// Within returns the premises of a subproblem, whose first variables lie in box.
func (s *Premises) Within(box bounded.Box) *Premises {
	p := *s.Problem
	p.Box = s.Clone()
	local := &Premises{Problem: &p, Known: s.Known.Clone(), Implied: s.Implied, Meter: s.Meter, rays: s.rays}
	for j := range box.Lower {
		p.Lower[j], p.Upper[j] = max(p.Lower[j], box.Lower[j]), min(p.Upper[j], box.Upper[j])
		local.Known.Lower[j], local.Known.Upper[j] = max(s.Known.Lower[j], p.Lower[j]), min(s.Known.Upper[j], p.Upper[j])
	}
	return local
}

// Checker returns an exact checker that knows the premises.
func (s *Premises) Checker() *exact.Checker {
	if s.madeChecker == nil {
		s.madeChecker = exact.New(s.Model(s.Box))
		for _, bound := range s.Implied {
			_ = s.madeChecker.Bound(bound) // If it is refused, so is each proof that needs it.
		}
	}
	return s.madeChecker
}

// propagate derives absent bounds from sign·row·x ≥ rhs.
func (s *Premises) propagate(i int, sign, rhs float64) {
	if math.IsInf(rhs, 0) {
		return
	}
	row, greatest, magnitude, unbounded := s.Rows[i], 0.0, math.Abs(rhs), -1
	for k, j := range row.Index {
		switch most := -s.Known.Least(int(j), -sign*row.Value[k]); {
		case !math.IsInf(most, 0):
			greatest, magnitude = greatest+most, magnitude+math.Abs(most)
		case unbounded >= 0:
			return
		default:
			unbounded = k
		}
	}
	for k, j := range row.Index {
		a := sign * row.Value[k]
		if a == 0 || unbounded >= 0 && k != unbounded || !math.IsInf(s.Known.Least(int(j), a), 0) {
			continue
		}
		others := greatest
		if unbounded < 0 {
			others += s.Known.Least(int(j), -a)
		}
		value := (rhs - others - sumError(len(row.Index))*magnitude) / a
		if !(math.Abs(value) <= widestBound) {
			continue
		}
		s.Implied = append(s.Implied, proof.Bound{Column: int(j), Row: i, Upper: a < 0, Value: value})
		bounds, round := s.Known.Lower, math.Ceil
		if a < 0 {
			bounds, round = s.Known.Upper, math.Floor
		}
		bounds[j] = value
		if s.Integer[j] {
			bounds[j] = round(value)
		}
	}
}

// sumError bounds the error of a sum of that many short products, relative to
// the sum of their sizes, with a factor of two to spare.
func sumError(terms int) float64 { return float64(terms+8) * epsilon }
