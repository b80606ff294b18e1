package prove

import (
	"context"
	"math"
	"math/big"
	"slices"
	"time"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/proof/derive"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/milp"
)

// stride is the work between two looks at the progress and the disk.
const stride = 2e7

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
	log, err := a.search(ctx, presolved)
	if err != nil || !log.IsUnbounded() {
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

func (a *attempt) search(ctx context.Context, presolved derive.Presolved) (*treelog.Log, error) {
	log, p := treelog.Proving(a.proof, a.offset()), solver.ProblemOf(presolved.Model)
	p.Log, p.Logged = log, presolved.Rows
	if solved, err := highslp.SolveWhole(ctx, bounded.FromModel(p.Model), nil); err == nil { // Otherwise our solver finds a basis.
		p.Basis, p.Objective = solved.Basis, solved.Objective
	}
	s := solver.New(a.forSolver())
	defer s.Close()
	s.Give(p)
	for busy := true; busy && ctx.Err() == nil; {
		progress := s.Advance(ctx, stride, a.threads(), nil)
		for _, cost := range progress.Costs {
			if cost.Activity == solver.Tree {
				a.nodes += cost.Nodes
			}
		}
		if len(progress.Rejected) > 0 {
			a.Logger.Info("cuts left out", zap.Any("reasons", progress.Rejected))
		}
		bytes, err := a.proof.Spooled()
		if err != nil {
			return nil, err
		}
		_, a.solution = log.Result()
		if a.Watch != nil {
			a.Watch(a.progress(progress.Proved, bytes))
		}
		busy = !progress.Idle && !progress.Finished && !log.IsProved() && !log.IsUnbounded()
	}
	s.Conclude()
	a.last, a.solution = log.Result()
	a.roundBound()
	return log, nil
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
