package separator

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/bounded"
	"github.com/highsvpc/highs-vpc/internal/generator"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/tree"
	"github.com/highsvpc/highs-vpc/milp"
)

// errLP marks a call whose LP could not be solved again.
var errLP = errors.New("the node's LP could not be solved")

// Separator adds VPCs to a HiGHS solve: pass it to highs.Solver.AddSeparator.
// Solves that run at once should each have their own.
type Separator struct {
	opts   Options
	logger *zap.Logger

	mutex      sync.Mutex
	statistics Statistics
	policy     policy
	// solve is Relaxation.Solve; tests put failures in its place.
	solve func(*tree.Relaxation, context.Context) simplex.Result
}

// New returns a separator, or the error of opts.Validate.
func New(opts Options) (*Separator, error) {
	if err := opts.Validate(); err != nil {
		return nil, err
	}
	return &Separator{opts: opts.withDefaults(), logger: cmp.Or(opts.Logger, zap.NewNop()),
		statistics: Statistics{Rejected: make(map[string]int)}, solve: (*tree.Relaxation).Solve}, nil
}

// Statistics returns a copy of the counts so far.
func (s *Separator) Statistics() Statistics {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	statistics := s.statistics
	statistics.Rejected = maps.Clone(statistics.Rejected)
	return statistics
}

// AcceptsPresolvedModel marks the separator as a highs.PresolvedSeparator.
func (s *Separator) AcceptsPresolvedModel() {}

// Separate implements highs.Separator.
func (s *Separator) Separate(ctx context.Context, node *highs.Node) ([]milp.Cut, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.serves(node) {
		return nil, nil
	}
	for {
		opts, due := s.policy.plan(s.opts, node)
		if !due {
			return nil, nil
		}
		// HiGHS calls again only after cuts, so a fruitless round is followed up here.
		if cuts, err := s.round(ctx, node, opts); len(cuts) > 0 || err != nil || ctx.Err() != nil {
			return cuts, err
		}
	}
}

// serves keeps to HiGHS's first worker: shared budgets would make a parallel
// search depend on timing.
func (s *Separator) serves(node *highs.Node) bool {
	if s.opts.Mode == Off || node.Worker != 0 {
		return false
	}
	s.policy.follow(node)
	return s.policy.failures < maxFailures
}

func (s *Separator) round(ctx context.Context, node *highs.Node, opts generator.Options) ([]milp.Cut, error) {
	defer s.count(node, time.Now())
	r := relaxationOf(node)
	var result generator.Result
	defer func() {
		s.statistics.LPIterations += r.LP.Pivots
		s.policy.record(s.opts, node, r.Spent(), len(result.Cuts) > 0)
	}()
	if s.solve(r, ctx) != simplex.Optimal {
		if ctx.Err() != nil {
			return nil, nil
		}
		return nil, errLP
	}
	opts.Tree.Pseudocosts = s.policy.pseudocosts(node)
	result = generator.VPCs(ctx, r, opts)
	s.offer(node, result.Tree.Solution)
	if ctx.Err() != nil { // The solve is ending, and should not wait for an LP.
		return nil, nil
	}
	for reason, count := range result.Rejected {
		s.reject(string(reason), count)
	}
	s.logger.Info("round", zap.Int("depth", node.Depth), zap.Int("terms", len(result.Tree.Terms)), zap.Int("cuts", len(result.Cuts)),
		zap.Float64("lp", node.Objective), zap.Float64("disjunctive", result.Tree.Bound()), zap.Float64("bound", result.Bound),
		zap.Float64("cutoff", node.Cutoff), zap.Int64("work", r.Spent()), zap.Int64("highs_work", int64(highsWork(node))))
	cuts := make([]milp.Cut, len(result.Cuts))
	for k, cut := range result.Cuts {
		if cuts[k] = cut.Cut; len(cut.Index) == 0 {
			cuts[k] = contradiction(r)
		}
		if cut.Strengthened > 0 {
			s.statistics.Strengthened++
		}
	}
	s.statistics.Generated += len(cuts)
	if gain := min(result.Bound, node.Cutoff) - node.Objective; node.Depth == 0 && gain > 0 && !math.IsInf(gain, 1) {
		s.statistics.BoundGain += gain
	}
	return cuts, nil
}

// contradiction states the cut 0 ≥ 1, which HiGHS cannot hold, as a bound that a
// column cannot meet. Where no point is left, every inequality is valid.
func contradiction(r *tree.Relaxation) milp.Cut {
	for j := range r.N {
		for _, sign := range []float64{1, -1} {
			if most := -r.Least(j, -sign); math.Abs(most) < 1e9 {
				return milp.Cut{Index: []int{j}, Value: []float64{sign}, RHS: most + 1}
			}
		}
	}
	return milp.Cut{Index: []int{0}, Value: []float64{1}, RHS: math.Floor(r.LP.Point(nil)[0]) + 1}
}

func (s *Separator) count(node *highs.Node, start time.Time) {
	s.statistics.Seconds += time.Since(start).Seconds()
	if s.statistics.Calls++; node.Depth > 0 {
		s.statistics.NodeCalls++
	}
}

func (s *Separator) offer(node *highs.Node, solution []float64) {
	if solution != nil {
		node.OfferSolution(solution)
		s.statistics.Solutions++
	}
}

// Observe implements highs.Observer.
func (s *Separator) Observe(outcome highs.Outcome) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.statistics.Applied += outcome.Applied
	s.reject(string(generator.Duplicate), outcome.Duplicate)
	s.reject("badly_scaled", outcome.Malformed)
	if outcome.Err != nil {
		s.fail(outcome.Err)
	}
}

func (s *Separator) fail(err error) {
	s.logger.Info("a call gave nothing", zap.Error(err))
	if s.policy.failures++; errors.Is(err, highs.ErrPanic) {
		s.reject("panic", 1)
	} else {
		s.reject("lp_failure", 1)
	}
}

func (s *Separator) reject(reason string, count int) {
	if count > 0 {
		s.statistics.Rejected[reason] += count
	}
}

// relaxationOf copies a node's LP, with the global bounds for proofs.
func relaxationOf(node *highs.Node) *tree.Relaxation {
	p := bounded.FromModel(node.LP())
	local := p.Clone()
	lower, upper := node.GlobalBounds()
	copy(p.Lower, lower)
	copy(p.Upper, upper)
	return tree.NewNodeRelaxation(p, node.Cutoff, local, simplexBasis(node.Basis()))
}
