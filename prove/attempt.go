package prove

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"time"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/rational"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/proof/derive"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// stride is the work between two looks at the progress and the disk.
	stride = 2e7
	// Without a solution after helpWork and helpPasses over the LP, HiGHS gets helpNodes to find one.
	helpWork, helpPasses, helpNodes = 3e8, 1e4, 1000
)

// attempt is one call of Solve.
type attempt struct {
	Options
	start time.Time
	model *milp.ExactModel
	proof *vipr.Proof

	nodes    int64
	last     *vipr.Fact // The proof's last line, or nil.
	solution *vipr.Solution
}

// run leaves the last line and the solution. It fails with ErrUnbounded, or if the steps cannot be kept.
func (a *attempt) run(ctx context.Context, rounded *milp.Model) error {
	presolved := derive.Presolve(ctx, a.proof, rounded)
	if a.last = presolved.Absurd; a.last != nil {
		return nil
	}
	if unbounded, err := a.search(ctx, presolved); !unbounded || err != nil {
		return err
	}
	// The data are rational, so the model is unbounded unless it has no solution at all.
	if a.solution == nil {
		presolved.Model.Columns = slices.Clone(presolved.Model.Columns)
		for j := range presolved.Model.Columns {
			presolved.Model.Columns[j].Cost = 0
		}
		a.proof.DropObjective()
		if _, err := a.search(ctx, presolved); err != nil {
			return err
		}
	}
	if a.solution != nil {
		return ErrUnbounded
	}
	if !a.last.IsAbsurd() {
		a.last = nil
	}
	return nil
}

// offset is the constant of the objective, as minimised.
func (a *attempt) offset() *big.Rat {
	if a.model.Offset == nil {
		return new(big.Rat)
	}
	return a.inModelSense(a.model.Offset)
}

func (a *attempt) inModelSense(value *big.Rat) *big.Rat {
	if a.model.Maximize {
		return new(big.Rat).Neg(value)
	}
	return value
}

// search reports whether the LP is unbounded.
func (a *attempt) search(ctx context.Context, presolved derive.Presolved) (unbounded bool, err error) {
	p := solver.Proving(a.proof, a.offset(), presolved)
	log := p.Log
	solved, err := highslp.SolveWhole(ctx, bounded.FromModel(p.Model), nil)
	if err == nil { // Otherwise our solver finds a basis.
		p.Basis, p.Objective = solved.Basis, solved.Objective
	} else if solved.Status != highs.Infeasible && ctx.Err() == nil {
		exact := a.proof.NewDeriver().SolveLP(ctx, a.proof.Box(), new(vipr.Multipliers), new(work.Meter))
		if exact.Result == rational.Unbounded {
			return true, nil
		}
	}
	s := solver.New(a.forSolver())
	defer s.Close()
	s.Give(p)
	helpFrom := helpWork + helpPasses*p.Pass()
	for busy, spent := true, 0.0; busy && ctx.Err() == nil; {
		progress := s.Advance(ctx, stride, a.threads(), nil)
		if err := a.note(log, progress); err != nil {
			return false, err
		}
		busy = !progress.Idle
		if spent += float64(progress.Span); busy && a.solution == nil && spent > helpFrom {
			helpFrom = math.Inf(1)
			s.Try(a.solutionOfHiGHS(ctx, p.Model))
		}
	}
	s.Conclude()
	a.last, a.solution = log.Result()
	a.roundBound()
	return log.IsUnbounded(), nil
}

// solutionOfHiGHS returns the first that a short search finds, or nil.
func (a *attempt) solutionOfHiGHS(ctx context.Context, model *milp.Model) []float64 {
	helper, err := highs.New()
	var solution highs.Solution
	if err == nil {
		defer helper.Close()
		err = errors.Join(helper.SetModel(model), helper.SetOption("random_seed", a.Seed), helper.SetOption("parallel", "off"),
			helper.SetOption("mip_max_nodes", helpNodes), helper.SetOption("mip_max_improving_sols", 1))
	}
	if deadline, limited := ctx.Deadline(); limited && err == nil { // Its presolve heeds only the clock.
		err = helper.SetOption("time_limit", max(0, time.Until(deadline).Seconds()))
	}
	if err == nil {
		_, err = helper.Run(ctx)
	}
	if err == nil {
		solution, err = helper.Solution()
	}
	a.Logger.Info("HiGHS has looked for a solution", zap.Error(err))
	return solution.Columns
}

// note takes the progress of one advance, and fails if the steps can no longer be kept.
func (a *attempt) note(log *treelog.Log, progress solver.Progress) error {
	a.nodes += progress.TreeNodes()
	if len(progress.Rejected) > 0 {
		a.Logger.Info("cuts left out", zap.Any("reasons", progress.Rejected))
	}
	_, a.solution = log.Result()
	bytes, err := a.proof.Spooled()
	if a.Watch != nil {
		a.Watch(a.progress(progress.Proved, bytes))
	}
	return err
}

func (a *attempt) progress(proved node.Cutoff, bytes int64) Progress {
	p := Progress{Objective: math.Inf(1), DualBound: proved.Value(), Nodes: a.nodes, Bytes: bytes, Elapsed: time.Since(a.start)}
	if a.solution != nil {
		p.Objective, _ = a.objectiveAt(a.solution.Cost).Float64()
		p.DualBound = min(p.DualBound, p.Objective)
	}
	if a.model.Maximize {
		p.Objective, p.DualBound = -p.Objective, -p.DualBound
	}
	return p
}
