package solver

import (
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/search/mir"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/milp"
)

// Beside a hopeless tree, rounds of mixed-integer roundings go on for as long as they raise the bound. HiGHS gets their cuts,
// and the tree may restart from their LP.

const (
	// They get roundingShare of the work. Closing the whole gap ahead of the tree would earn roundingReward times the work so far,
	// up to mostRounding of it.
	roundingShare, roundingReward, mostRounding = 0.05, 6, 0.5
	// Cuts must close sizePrice of the gap for each time that they add the LP's size.
	sizePrice = 0.05
)

// rounding is their account.
type rounding struct {
	loop           *mir.Loop
	base, heard    *Problem             // The one that it has started from, and the last whose cuts it has got.
	worth          float64              // The best of its bounds, less their price.
	reported       map[*pool.Proof]bool // The cuts of that version that a Progress has had.
	roundingWork   float64
	roundingEarned float64
}

func (s *Solver) roundingIsDue() bool {
	credit := min(roundingShare*s.work+s.roundingEarned, mostRounding*s.work) - s.roundingWork
	return s.Roundings != nil && s.Judge == nil && (s.loop != nil || s.heard != s.latest) && s.isHopeless() &&
		credit > max(LeastPiece, 2*piecePasses*s.latest.Pass())
}

// cuts returns a problem's own as ≥ rows, and the statuses of its basis for those.
func (p *Problem) cuts() (cuts []pool.Cut, basis []lp.Status) {
	first := len(p.Model.Columns) + p.ModelRows
	basis = slices.Clone(p.Basis)
	for k, row := range p.Model.Rows[p.ModelRows:] {
		cut := milp.Cut{Index: row.Index, Value: row.Value, RHS: row.Lower}
		if math.IsInf(row.Lower, -1) {
			cut.Value, cut.RHS = floats.ScaleTo(slices.Clone(row.Value), -1, row.Value), -row.Upper
		}
		if cuts = append(cuts, pool.Cut{Cut: cut}); basis[first+k] != lp.Basic {
			basis[first+k] = lp.AtLower
		}
	}
	return cuts, basis
}

// followLatest gives the loop the cuts of the latest problem, or starts it again from that if it is ahead.
func (s *Solver) followLatest(ctx context.Context) (solved bool) {
	p, old := s.latest, s.loop
	cuts, basis := p.cuts()
	s.heard = p
	related := old != nil && s.base.Version == p.Version
	if related && old.Objective > p.Objective {
		old.Offer(cuts)
		return true
	}
	model := p.within(p.Global)
	model.Rows = model.Rows[:p.ModelRows]
	opts := *s.Roundings
	opts.Tolerance = p.Tolerance
	s.base, s.loop, s.worth = p, mir.NewLoop(bounded.FromModel(model), cuts, basis, opts), p.Objective
	if related {
		s.loop.Offer(old.Cuts)
	} else {
		s.reported = make(map[*pool.Proof]bool)
	}
	return s.loop.Solve(ctx)
}

func (s *Solver) roundCuts(ctx context.Context) {
	start, old, earlier, solved := time.Now(), s.loop, work.Meter{}, true
	if old != nil {
		earlier = old.Meter
	}
	if s.heard != s.latest {
		solved = s.followLatest(ctx)
	}
	if s.loop != old {
		earlier = work.Meter{}
	}
	l, added := s.loop, 0
	if solved {
		l.Show(s.gauge)
		added, solved = l.Round(ctx)
	}
	if solved && added > 0 {
		s.takeRoundings()
	}
	counts := l.Since(earlier)
	s.roundingWork += float64(counts.Work)
	s.charge(Roundings, start, counts.Work, counts)
	if !solved || l.IsExhausted() {
		s.loop = nil
	}
}

// takeRoundings passes the loop's tight cuts on, if they repay their size.
func (s *Solver) takeRoundings() {
	p, tight := s.rounded()
	offset := p.Model.Offset
	gap := max(node.Noticeable(p.Objective), min(s.cutoff.Below(offset)-s.worth, 1+math.Abs(s.worth+offset)))
	worth := p.Objective - sizePrice*gap*max(0, p.Pass()/s.base.Pass()-1)
	if !(worth > s.worth+node.Noticeable(worth)) {
		return
	}
	if lead := worth - max(s.worth, s.sub.Level(s.team.Bound()).Below(offset)); lead > 0 {
		s.roundingEarned += roundingReward * s.work * min(1, lead/gap)
		s.next = p
	}
	s.worth = worth
	fresh := Cuts{Version: p.Version}
	for _, cut := range tight {
		if cut.Proof != nil && !s.reported[cut.Proof] {
			fresh.List, s.reported[cut.Proof] = append(fresh.List, cut), true
		}
	}
	s.progress.Cuts.Add(fresh)
}

// rounded returns the latest problem with the loop's tight cuts in place of its own.
func (s *Solver) rounded() (_ *Problem, tight []pool.Cut) {
	l, p, model := s.loop, *s.latest, *s.latest.Model
	first := len(model.Columns) + p.ModelRows
	p.Model, p.Basis, p.Objective = &model, slices.Clone(l.Basis[:first]), l.Objective
	model.Rows = slices.Clone(model.Rows[:p.ModelRows])
	for k, cut := range l.Cuts {
		if l.Basis[first+k] != lp.Basic {
			model.Rows, p.Basis, tight = append(model.Rows, cut.Row("")), append(p.Basis, lp.AtLower), append(tight, cut)
		}
	}
	p.Rows, p.Nonzeros = float64(len(model.Rows)), 0
	for _, row := range model.Rows {
		p.Nonzeros += float64(len(row.Index))
	}
	return &p, tight
}
