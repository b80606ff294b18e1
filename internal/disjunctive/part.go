package disjunctive

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/milp"
)

// Role says what a Part is solved for.
type Role uint8

// The roles.
const (
	Whole       Role = iota // It has the model's optimum, and each of its solutions is one of the model.
	Probe                   // A first solution is enough, and it gets a short while.
	Confined                // It has only some of the model's solutions.
	Branch                  // It is a relaxation of one branch.
	Feasibility             // Only whether it has a solution matters.
)

// Part is a MIP: the model without its disjunctions, and with further binaries and rows.
type Part struct {
	Role Role
	Rows []milp.Cut
	// Blamed is, for the first Branch, a column whose lack of bounds makes branching necessary. It is otherwise −1.
	Blamed int

	form         *form
	complements  []int         // The binaries that the last ones are the opposites of.
	closed, open []implication // Those that it has with a big M, and those that it lacks.
	tolerance    float64
}

// Binaries returns the number of further ones.
func (p *Part) Binaries() int { return len(p.form.rules) + len(p.complements) }

// addComplement adds a binary that can be 1 only where another is 0.
func (p *Part) addComplement(binary int) (column int) {
	column = p.form.N + len(p.complements)
	p.complements = append(p.complements, binary)
	p.Rows = append(p.Rows, milp.Cut{Index: []int{binary, column}, Value: []float64{-1, -1}, RHS: -1})
	return column
}

// Extend returns a point of the model with the values that suit the further binaries.
func (p *Part) Extend(x []float64) []float64 {
	x = p.form.extend(x)
	for _, binary := range p.complements {
		x = append(x, 1-x[binary])
	}
	return x
}

// Holds reports whether a solution of the part is one of the model.
func (p *Part) Holds(x []float64) bool {
	violates := func(x []float64, implications []implication) bool {
		return slices.ContainsFunc(implications, func(i implication) bool { return i.isViolatedBy(x, p.tolerance) })
	}
	if !violates(x, p.open) {
		return true
	}
	x = p.form.extend(x) // Nothing has tied the binaries of an open set to its members.
	isViolated := func(row milp.Cut) bool { return row.Violation(x) > p.tolerance }
	return !violates(x, p.form.implications) && !slices.ContainsFunc(p.form.rows, isViolated)
}

// Leaks reports whether a point owes so much to a binary's being off by the tolerance that no check could pass it.
func (p *Part) Leaks(x []float64) bool {
	const roundingError = 1e-13
	return slices.ContainsFunc(p.closed, func(i implication) bool {
		size := 0.0
		for k, j := range i.terms.Index {
			size += math.Abs(i.terms.Value[k] * x[j])
		}
		return i.isViolatedBy(x, 2*p.tolerance+roundingError*size)
	})
}

// mostViolated returns the open implication to branch on. Without a point, any will do.
func (p *Part) mostViolated(x []float64) implication {
	worst, most := p.open[0], 0.0
	if x == nil {
		return worst
	}
	// The binaries of an open set are arbitrary, so a set that holds may seem not to until they suit its members.
	for _, point := range [][]float64{p.form.extend(x), x} {
		for _, i := range p.open {
			if i.isViolatedBy(point, most) {
				worst, most = i, i.terms.Dot(point)-i.side
			}
		}
		if most > p.tolerance {
			break
		}
	}
	return worst
}
