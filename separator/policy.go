package separator

import (
	"cmp"
	"math"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/generator"
	"github.com/highsvpc/highs-vpc/internal/tree"
	"github.com/highsvpc/highs-vpc/internal/tune"
)

const (
	// solveRange is the greatest ratio between a cut's coefficients that HiGHS's
	// LP takes without numerical trouble.
	solveRange = 1e6
	// shortCut is a length that the limit on density always allows.
	shortCut = 20
	// maxFailures of LPs, or panics, end the separator's work on a model.
	maxFailures = 10
	// headStart, in work, lets the smallest models have a round at all.
	headStart = 5e6
)

var modeDefaults = map[Mode]Options{
	Auto:  {Rounds: 3, Limit: 10, Effort: 0.05, Density: 0.1, MaxDepth: math.MaxInt},
	Root:  {Rounds: 20, Limit: 50, Effort: 1.5, Density: 1, MaxDepth: math.MaxInt},
	Nodes: {Rounds: 3, Limit: 20, Effort: 0.3, Density: 1, MaxDepth: math.MaxInt, Frequency: 1},
}

func (o Options) withDefaults() Options {
	o.Mode = cmp.Or(o.Mode, Auto)
	d := modeDefaults[o.Mode]
	o.Rounds, o.Limit, o.Effort = cmp.Or(o.Rounds, d.Rounds), cmp.Or(o.Limit, d.Limit), cmp.Or(o.Effort, d.Effort)
	o.Density, o.Frequency, o.MaxDepth = cmp.Or(o.Density, d.Density), cmp.Or(o.Frequency, d.Frequency), cmp.Or(o.MaxDepth, d.MaxDepth)
	return o
}

// policy decides when to separate, and with how much work.
type policy struct {
	epoch      uint64
	iterations int64 // HiGHS's, at the last call.
	spent      int64 // In this solve.
	failures   int

	rootRounds int
	leaves     int // For the next round at the root.
	lastNode   int64
	costs      *tree.Pseudocosts
	pruning
}

// follow starts afresh when the model has changed.
func (p *policy) follow(node *highs.Node) {
	if node.Epoch != p.epoch {
		next := policy{epoch: node.Epoch, leaves: int(tune.F("L0", 16)), lastNode: -1}
		if node.LPIterations >= p.iterations && node.Restarts > 0 {
			next.spent, next.failures, next.balance = p.spent, p.failures, p.balance
		}
		*p = next
	}
	p.iterations = node.LPIterations
}

// highsWork estimates, in the units of simplex.Solver.Work, what HiGHS has done.
func highsWork(node *highs.Node) int64 {
	columns, rows, nonzeros := node.Size()
	return node.LPIterations * int64(20_000+10*(columns+rows)+nonzeros) + (node.Nodes+int64(tune.F("N0", 300)))*highsNodeWork(node)
}

func highsNodeWork(node *highs.Node) int64 {
	columns, rows, nonzeros := node.Size()
	return int64(100_000+100*(columns+rows)+10*nonzeros)
}

// plan returns the options of the next round, if one is due.
func (p *policy) plan(o Options, node *highs.Node) (plan generator.Options, due bool) {
	allowance := int64(min(o.Effort*float64(highsWork(node))+headStart, math.MaxInt64/4)) - p.spent
	columns, rows, nonzeros := node.Size()
	leaves, pass := p.leaves, int64(nonzeros+2*(columns+rows))
	switch {
	case p.failures >= maxFailures || allowance < 300*pass:
		return plan, false
	case node.RootDone && p.rootRounds < o.Rounds && tune.F("NOCUT", 0) == 0:
	case node.Depth > 0 && o.Frequency > 0 && node.Depth%o.Frequency == 0 && node.Depth <= o.MaxDepth && node.Nodes != p.lastNode:
		leaves, allowance = 4, min(allowance, 5000*pass)
	default:
		return plan, false
	}
	leaves = cmp.Or(o.Leaves, leaves)
	techniques, _ := o.Strengthen.techniques() // Validated.
	work := min(allowance/4, int64(tune.F("RW", 3e4)*float64(leaves)*math.Sqrt(float64(pass))))
	return generator.Options{
		Tree:  tree.Options{Leaves: leaves, Work: work, MaxWork: allowance / 2},
		Limit: o.Limit, Techniques: techniques, CutWork: int64(float64(work) * tune.F("RC", 0.5)),
		MaxNonzeros: max(shortCut, int(o.Density*float64(columns))), Range: solveRange,
		BindingOnly: true, LeastGain: math.Inf(-1), Exact: o.Exact,
	}, true
}

func (p *policy) record(node *highs.Node, work int64, result generator.Result) {
	p.spent, p.lastNode = p.spent+work, node.Nodes
	if node.RootDone {
		p.rootRounds++
		p.leaves = min(int(tune.F("LMAX", 512)), int(tune.F("LG", 2))*p.leaves)
	}
}

func (p *policy) pseudocosts(node *highs.Node) *tree.Pseudocosts {
	down, up := node.Pseudocosts()
	if p.costs == nil {
		p.costs = tree.NewPseudocosts(len(down))
	}
	p.costs.Seed(down, up)
	return p.costs
}
