package disjunctive

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/rational"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// At the usual tolerance, a big M of tameM lets a whole unit through. Beyond largestM, branching takes its place.
	tameM, largestM = 1e6, 1e13
	// lostDigits is the error that a big M may cause in a side, far below any tolerance.
	lostDigits = 1e-10
	// propagationRounds is how often the rows and the implications take turns to narrow the bounds.
	propagationRounds = 4
	// lpWork is the allowance, in about nanoseconds, for the LPs that look for big Ms.
	lpWork = 1e9
)

// region is a part of the form that is to be searched.
type region struct {
	*form
	problem *bounded.Problem // With the cutoff as a row.
	box     bounded.Box      // It holds each solution of the region that meets the cutoff.
}

func (f *form) region(cutoff float64, decided []literal) region {
	r := region{form: f, problem: f.Problem}
	if !math.IsInf(cutoff, 1) {
		r.problem = f.WithRows(f.ObjectiveRow(cutoff))
	}
	r.box = r.problem.Clone()
	for _, l := range decided {
		r.box.Lower[l.column], r.box.Upper[l.column] = l.value, l.value
	}
	r.propagate()
	return r
}

func (r region) propagate() {
	byLiteral := make(map[literal][]implication)
	var literals []literal
	for _, i := range r.implications {
		if byLiteral[i.literal] == nil {
			literals = append(literals, i.literal)
		}
		byLiteral[i.literal] = append(byLiteral[i.literal], i)
	}
	for round, changed := 0, true; changed && round < propagationRounds; round++ {
		r.problem.Propagate(r.box)
		changed = false
		for _, l := range literals {
			if l.isCertain(r.box) {
				changed = r.narrow(byLiteral[l]) || changed
			} else if others := byLiteral[l.opposite()]; l.value == 1 && others != nil {
				changed = r.narrowByEither(byLiteral[l], others) || changed
			}
		}
	}
}

func (r region) narrow(implications []implication) (changed bool) {
	for _, i := range implications {
		changed = r.problem.Narrow(r.box, i.terms, 1, i.side) || changed
	}
	return changed
}

// narrowByEither takes the bounds that follow from both values of a binary. It reports whether a remote one has gone.
func (r region) narrowByEither(first, second []implication) (changed bool) {
	type interval struct{ lower, upper float64 }
	before := make(map[int32]interval)
	for _, i := range slices.Concat(first, second) {
		for _, j := range i.terms.Index {
			before[j] = interval{r.box.Lower[j], r.box.Upper[j]}
		}
	}
	r.narrow(first)
	afterFirst := make(map[int32]interval, len(before))
	for j, old := range before {
		afterFirst[j] = interval{r.box.Lower[j], r.box.Upper[j]}
		r.box.Lower[j], r.box.Upper[j] = old.lower, old.upper
	}
	r.narrow(second)
	for j, other := range afterFirst {
		r.box.Lower[j], r.box.Upper[j] = min(r.box.Lower[j], other.lower), max(r.box.Upper[j], other.upper)
		changed = changed || before[j].lower < r.box.Lower[j]-tameM || before[j].upper > r.box.Upper[j]+tameM
	}
	return changed
}

// excess returns by how much a solution in the box can violate an implication's inequality.
func (r region) excess(i implication) float64 {
	const roundingError = 1e-15
	if i.isCertain(r.box) {
		return 0
	}
	excess, size := -i.side, math.Abs(i.side)
	for k, j := range i.terms.Index {
		most := -r.box.Least(int(j), -i.terms.Value[k])
		excess, size = excess+most, size+math.Abs(most)
	}
	if size > tameM {
		excess += roundingError * size * float64(len(i.terms.Index))
	}
	return max(0, min(excess, i.most))
}

// beyond returns the implications that matter in the region, and whose big M would exceed a limit.
func (r region) beyond(limit float64) (wide []implication) {
	for _, i := range r.implications {
		if !i.opposite().isCertain(r.box) && r.excess(i) > limit {
			wide = append(wide, i)
		}
	}
	return wide
}

// confine gives up the solutions in which a column of a wide implication goes far from its least size.
func (r region) confine(reach float64) {
	for _, i := range r.beyond(tameM) {
		for _, j := range i.terms.Index {
			nearest := min(max(0, r.box.Lower[j]), r.box.Upper[j])
			r.box.Lower[j], r.box.Upper[j] = max(r.box.Lower[j], nearest-reach), min(r.box.Upper[j], nearest+reach)
		}
	}
}

// limitByLPs finds the big Ms that only several rows together imply. The region must be the whole form.
func (r region) limitByLPs(ctx context.Context) {
	var meter work.Meter
	meter.Limit(lpWork)
	basis := slices.Repeat([]lp.Status{lp.AtLower}, r.N)
	for k, i := range r.implications {
		if r.excess(i) <= largestM || meter.Exceeded() || ctx.Err() != nil {
			continue
		}
		p := *r.problem
		p.Cost = make([]float64, r.N)
		i.terms.AddTo(p.Cost, -1)
		meter.Work += int64(100 * p.Pass())
		solver := simplex.New(&p, &meter)
		solver.SetBasis(basis)
		if solver.Solve(ctx, math.MaxInt32, math.Inf(1)) == lp.Optimal {
			basis = slices.Clone(solver.Basis())
			if exact := rational.New(&p, 0, &meter); exact.Solve(ctx, p.Box, basis) == rational.Optimal {
				const margin = 1e-9
				r.implications[k].most = -exact.Objective() - i.side + margin*math.Abs(exact.Objective())
			}
		}
		solver.Close()
	}
}

// part states the region as a MIP, without the implications that have no big M.
func (r region) part() *Part {
	part := &Part{Rows: slices.Clip(r.rows), Blamed: -1, form: r.form}
	stated, complements := make(map[literal]bool), make(map[int]int)
	for _, i := range r.implications {
		for _, l := range []literal{i.literal, i.opposite()} {
			if l.isCertain(r.box) && !l.isCertain(r.Box) && !stated[l] {
				stated[l], part.Rows = true, append(part.Rows, l.cut())
			}
		}
		if i.opposite().isCertain(r.box) {
			continue
		}
		m := rounded(r.excess(i))
		if m > largestM {
			part.open = append(part.open, i)
			continue
		}
		part.closed = append(part.closed, i)
		cut := milp.Cut{RHS: -i.side}
		for k, j := range i.terms.Index {
			cut.Index, cut.Value = append(cut.Index, int(j)), append(cut.Value, -i.terms.Value[k])
		}
		switch {
		case m == 0:
		case i.value == 0:
			cut.Index, cut.Value = append(cut.Index, i.column), append(cut.Value, m)
		case math.Abs(i.side+m-m-i.side) <= lostDigits:
			cut.Index, cut.Value, cut.RHS = append(cut.Index, i.column), append(cut.Value, -m), cut.RHS-m
		default:
			if _, known := complements[i.column]; !known {
				complements[i.column] = part.addComplement(i.column)
			}
			cut.Index, cut.Value = append(cut.Index, complements[i.column]), append(cut.Value, m)
		}
		part.Rows = append(part.Rows, cut)
	}
	return part
}

// rounded makes a big M whole where that costs nothing, as a whole entry of a binary has no rounding error.
// It raises a tiny one, which is mostly a bound's margin, and would mislead presolve.
func rounded(m float64) float64 {
	const noise, small, large = 1e-9, 1e-3, 1e3
	if m > large || math.Abs(m-math.Round(m)) < noise {
		return math.Ceil(m - noise)
	}
	return max(m, small)
}
