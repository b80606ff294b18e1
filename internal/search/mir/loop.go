package mir

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// A round looks for cuts for leastPasses over the LP, or for as long as its last solve has taken.
	leastPasses = 150
	// It adds leastEntries, and entryShare of the model's. No two of its cuts have more than mostCosine.
	leastEntries, entryShare, mostCosine = 500, 0.2, 0.7
	// A cut's depth counts for less by this power of its length.
	lengthPower = 0.3
	// A cut leaves the LP once it has been slack for mostAge rounds.
	mostAge = 2
	// A round stalls if it gains under stalledGain of what they all have. A degenerate LP may move again after several.
	stalledGain, mostStalls = 0.01, 30
	// A row of the tableau may add up shortSum of the LP's, and longSum after a stall.
	shortSum, longSum = 40, 400
)

// Loop raises an LP's bound by round after round of cuts.
type Loop struct {
	work.Meter
	// Cuts are those in the LP, after the model's rows. Basis and Objective are those of its last optimum.
	Cuts      []pool.Cut
	Basis     []lp.Status
	Objective float64

	model     *bounded.Problem // With the bounds that the LP has,
	known     bounded.Box      // and with implied ones where it has none.
	problem   *bounded.Problem // With the cuts.
	solver    lp.Solver
	separator *Separator
	pool      *pool.Pool
	ages      []int
	lastSolve int64
	gain      float64
	stalls    int
}

// NewLoop starts from a basis of a model and some cuts. Solve must come next.
func NewLoop(model *bounded.Problem, cuts []pool.Cut, basis []lp.Status, opts Options) *Loop {
	l := &Loop{Cuts: cuts, Basis: basis, model: model, pool: pool.New(model.N), ages: make([]int, len(cuts))}
	l.separator = NewSeparator(model.N, opts, &l.Meter)
	premises := farkas.NewPremises(model)
	l.known, l.Work, l.separator.TableauRows = premises.Known, premises.Work, shortSum
	for j, integer := range model.Integer[:model.N] {
		if integer {
			l.known.Lower[j], l.known.Upper[j] = math.Ceil(l.known.Lower[j]-tight), math.Floor(l.known.Upper[j]+tight)
		}
	}
	return l
}

// Offer takes cuts from elsewhere, for the rounds that find them violated.
func (l *Loop) Offer(cuts []pool.Cut) {
	for _, cut := range cuts {
		l.pool.Add(cut)
		l.Work += int64(100 + 30*len(cut.Index))
	}
}

// Solve reports whether the LP has an optimum. If not, the loop is of no more use.
func (l *Loop) Solve(ctx context.Context) bool { return l.solveWithout(ctx, nil) }

func (l *Loop) solveWithout(ctx context.Context, dropped []int) bool {
	start, rows := l.Work, make([]milp.Row, len(l.Cuts))
	for k, cut := range l.Cuts {
		rows[k] = cut.Row("")
	}
	l.problem = l.model.WithRows(rows...)
	l.Work += int64(3 * l.problem.Pass())
	if changer, ok := l.solver.(lp.RowChanger); !ok || !changer.ChangeRows(l.problem, dropped) {
		l.solver = simplex.New(l.problem, &l.Meter)
	}
	l.solver.SetBasis(l.Basis)
	if l.solver.Solve(ctx, node.MostPivots, math.Inf(1)) != lp.Optimal {
		return false
	}
	l.Basis, l.Objective, l.lastSolve = slices.Clone(l.solver.Basis()), l.solver.Objective(), l.Work-start
	return true
}

// Round adds some cuts, and solves the LP again. It returns how many, and what Solve does.
func (l *Loop) Round(ctx context.Context) (added int, solved bool) {
	premises := *l.problem
	premises.Box = premises.Clone()
	copy(premises.Lower, l.known.Lower)
	copy(premises.Upper, l.known.Upper)
	found := l.separator.Separate(ctx, &premises, l.solver, max(l.lastSolve, int64(leastPasses*l.problem.Pass())))
	violated, scanned := l.pool.Violated(l.separator.point, leastDepth)
	for _, row := range violated {
		found = append(found, row.Cut)
	}
	l.pool.Trim(scanned / 10)
	l.Work += int64(2 * scanned)
	chosen := l.separator.Choose(found, leastEntries+int(entryShare*float64(l.model.Nonzeros)))
	before := l.Objective
	defer l.noteGain(before)
	if len(chosen) == 0 {
		l.stalls += mostStalls / 3
		return 0, true
	}
	dropped := l.dropSlack()
	l.Cuts, l.ages = append(l.Cuts, chosen...), append(l.ages, make([]int, len(chosen))...)
	return len(chosen), l.solveWithout(ctx, dropped)
}

// noteGain lets the separator read longer rows of the tableau for as long as the short ones gain little.
func (l *Loop) noteGain(before float64) {
	gain := l.Objective - before
	l.gain += gain
	l.stalls++
	if gain > stalledGain*l.gain+node.Noticeable(before) {
		l.stalls = 0
	}
	l.separator.TableauRows = shortSum
	if l.stalls > 0 {
		l.separator.TableauRows = longSum
	}
}

// IsExhausted reports whether many rounds in a row have gained next to nothing.
func (l *Loop) IsExhausted() bool { return l.stalls >= mostStalls }

// dropSlack moves the cuts that have long been slack to the pool, and returns their rows.
func (l *Loop) dropSlack() (dropped []int) {
	first, cuts, ages := l.model.N+l.model.M, []pool.Cut(nil), l.ages[:0]
	statuses, basis := l.Basis[first:], slices.Clone(l.Basis[:first])
	for k, cut := range l.Cuts {
		age := l.ages[k] + 1
		if statuses[k] != lp.Basic {
			age = 0
		}
		if age < mostAge {
			cuts, ages, basis = append(cuts, cut), append(ages, age), append(basis, statuses[k])
			continue
		}
		dropped = append(dropped, l.model.M+k)
		l.Offer(l.Cuts[k : k+1])
	}
	l.Cuts, l.ages, l.Basis = cuts, ages, basis
	return dropped
}

// Choose returns the deepest short cuts that are not close to parallel.
func (s *Separator) Choose(found []pool.Cut, room int) (chosen []pool.Cut) {
	type rated struct {
		pool.Cut
		norm, score float64
	}
	type share struct {
		cut  int
		unit float64
	}
	all := make([]rated, len(found))
	for k, cut := range found {
		norm := floats.Norm(cut.Value, 2)
		all[k] = rated{cut, norm, cut.Violation(s.point) / norm / math.Pow(float64(len(cut.Index)), lengthPower)}
		s.Work += int64(200 + 6*len(cut.Index))
	}
	slices.SortStableFunc(all, func(a, b rated) int { return cmp.Compare(b.score, a.score) })
	byColumn, cosines := make([][]share, s.N), []float64{0}
	for _, cut := range all {
		if room <= 0 || cut.score < 0.02*all[0].score {
			break
		}
		clear(cosines)
		for k, j := range cut.Index {
			for _, other := range byColumn[j] {
				cosines[other.cut] += other.unit * cut.Value[k] / cut.norm
			}
			s.Work += int64(4 + 3*len(byColumn[j]))
		}
		if s.Work += int64(len(cosines)); floats.Max(cosines) > mostCosine {
			continue
		}
		for k, j := range cut.Index {
			byColumn[j] = append(byColumn[j], share{len(chosen), cut.Value[k] / cut.norm})
		}
		chosen, cosines, room = append(chosen, cut.Cut), append(cosines, 0), room-len(cut.Index)
	}
	return chosen
}
