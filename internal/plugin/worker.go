package plugin

import (
	"context"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/milp"
)

// Worker serves the calls of one of HiGHS's workers. It has books of its own, so that
// they need not wait for each other, and a parallel search does not depend on timing.
type Worker struct {
	*Scheduler
	books books
	marks []marks // Of the last cuts that HiGHS was handed.
}

// AcceptsPresolvedModel marks it as a highs.PresolvedSeparator.
func (w *Worker) AcceptsPresolvedModel() {}

// Schedule implements highs.ScheduledSeparator.
func (w *Worker) Schedule() highs.Schedule { return w.Settings.Schedule }

// Separate serves HiGHS after one of its own rounds of cuts, and when its root is done.
func (w *Worker) Separate(ctx context.Context, at *highs.Node) ([]milp.Cut, error) {
	now := w.enter(at)
	if now == nil {
		return nil, nil
	}
	var found findings
	if !now.rivalled {
		found = w.serve(ctx, at, now, singleSplits, vpcs)
	} else if at.Worker == 0 {
		found = w.companion.cutsFor(at, now)
		w.count(func(s *Statistics) { s.countFindings(now.depth, &found) })
	}
	w.marks = found.marks
	return found.cuts, found.err
}

// serve runs those activities that are due, in turn, until one has something for HiGHS to act on.
func (w *Worker) serve(ctx context.Context, at *highs.Node, now *moment, list ...*activity) (found findings) {
	for _, a := range list {
		for again := w.allows(a); again; again = found.again {
			job := a.due(&w.books, now)
			if job == nil {
				break
			}
			found = w.run(ctx, a, job, at, now)
			job.book(&found)
			w.apply(at, now, &found)
			if len(found.cuts) > 0 || found.err != nil || ctx.Err() != nil {
				return found
			}
		}
	}
	return found
}

// enter returns the moment of a call, or nil if it is not served.
func (w *Worker) enter(at *highs.Node) *moment {
	if w.books.follow(at.Epoch, at.Restarts); w.Idle || w.books.failures >= maxFailures {
		return nil
	}
	return w.momentOf(at)
}

// run gives a job its snapshot and workspace, and counts its cost even if it panics.
func (w *Worker) run(ctx context.Context, a *activity, job *job, at *highs.Node, now *moment) findings {
	space := w.books.workspaceFor(snapshotOf(at, now))
	space.solve = w.solve
	// A solution cannot wait for the findings, as the search goes on under the cutoff that HiGHS makes of it.
	space.submit = func(x []float64) (cutoff, target float64) {
		at.OfferSolution(x)
		w.count(func(s *Statistics) { s.Solutions++ })
		now.cutoff, now.target = at.Cutoff, at.Target
		return now.cutoff, now.target
	}
	defer func() {
		w.count(func(s *Statistics) { s.countCost(now.depth, &space.found) })
	}()
	space.as(a, func() { job.run(ctx, space) })
	return space.found
}

// apply hands HiGHS all findings but the cuts and the verdict, which the call returns.
func (w *Worker) apply(at *highs.Node, now *moment, found *findings) {
	if found.wantsRounds {
		at.AskForRounds()
	}
	w.count(func(s *Statistics) { s.countFindings(now.depth, found) })
}

// Observe takes the fate of a call.
func (w *Worker) Observe(outcome highs.Outcome) {
	w.count(func(s *Statistics) {
		s.Applied += outcome.Applied
		for k := range min(len(outcome.Entered()), len(w.marks)) {
			if outcome.Entered()[k] && w.marks[k].strengthened {
				s.AppliedStrengthened++
			}
		}
		s.reject(screen.Duplicate, outcome.Duplicate)
		s.reject("badly_scaled", outcome.Malformed)
	})
	if outcome.Err != nil {
		w.books.failures++
		w.fail(outcome.Err)
	}
}

func (s *Scheduler) momentOf(at *highs.Node) *moment {
	columns, rows, nonzeros := at.Size()
	now := &moment{size: size{float64(columns), float64(rows), float64(nonzeros)}, work: float64(at.Work), workers: float64(at.Workers),
		depth: at.Depth, round: at.Round, restarts: at.Restarts, rootDone: at.RootDone, nodes: at.Nodes,
		objective: at.Objective, cutoff: at.Cutoff, target: at.Target, tolerance: at.Tolerance}
	if c := s.companion; c != nil && c.race != nil {
		now.rivalled = c.race.isAlive()
	}
	return now
}

func snapshotOf(at *highs.Node, now *moment) *snapshot {
	from := &snapshot{moment: *now, model: at.LP(), modelRows: at.ModelRows, basis: highslp.FromHiGHS(at.Basis()), global: globalBoxOf(at)}
	from.local.Lower, from.local.Upper = at.LocalBounds()
	return from.withBranching(at)
}

func (s *snapshot) withBranching(at *highs.Node) *snapshot {
	s.down, s.up = at.Pseudocosts()
	s.priorities = at.BranchingPriorities()
	return s
}

func globalBoxOf(at *highs.Node) (box bounded.Box) {
	box.Lower, box.Upper = at.GlobalBounds()
	return box
}
