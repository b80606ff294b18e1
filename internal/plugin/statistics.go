package plugin

import (
	"maps"
	"math"
	"sync"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
	"github.com/highsvpc/highs-vpc/internal/solver"
)

// activities are in the order of the report.
var activities = []solver.Activity{solver.Tree, solver.Neighbourhoods, solver.ClauseLearning, solver.LocalSearch,
	solver.Symmetries, solver.Roundings, solver.SingleSplits, solver.VPCs, subMIPs}

// Statistics say what a Separator has cost and given, over all of its solves.
type Statistics struct {
	Calls        int     `json:"calls"`        // In which it did any work.
	NodeCalls    int     `json:"node_calls"`   // Those of them below the root.
	Generated    int     `json:"generated"`    // Cuts handed to HiGHS.
	Strengthened int     `json:"strengthened"` // Those in which strengthening improved a coefficient.
	Shifted      int     `json:"shifted"`      // Those from a tree with shifted splits.
	Applied      int     `json:"applied"`      // Cuts that entered HiGHS's LP.
	Seconds      float64 `json:"seconds"`
	// Rejected counts, by reason, the candidate cuts that were left out and the
	// calls that failed. docs/options.md lists the reasons.
	Rejected map[string]int `json:"rejected"`

	LPIterations int64   `json:"lp_iterations"` // In its trees.
	Nodes        int64   `json:"nodes"`         // Of its trees.
	BoundGain    float64 `json:"bound_gain"`    // What its cuts added to the root's LP bound.
	Pruned       int     `json:"pruned"`        // Searches of HiGHS that our solver has ended.
	Solutions    int     `json:"solutions"`     // Integer points offered to HiGHS.
	BoundCuts    int     `json:"bound_cuts"`    // The generated cuts that have one column.
	SubMIPs      int     `json:"sub_mips"`      // Those of HiGHS's heuristics that it searched.

	AppliedStrengthened int `json:"applied_strengthened"` // The applied cuts that were strengthened.
	// BackgroundSeconds is the part of Seconds that ran on spare cores. WaitedSeconds, which is no part, is how long HiGHS stood idle for that.
	BackgroundSeconds float64 `json:"background_seconds"`
	WaitedSeconds     float64 `json:"waited_seconds"`
	// Exact says that the option is on. CheckedTrees then counts the searches that our solver has ended, with a tree
	// that its log has confirmed. CheckedSteps are those of such trees.
	Exact        bool  `json:"exact"`
	CheckedTrees int   `json:"checked_trees"`
	CheckedSteps int64 `json:"checked_steps"`
	// Activities has the cost of each, by its name. They add up to the costs above.
	Activities map[string]Cost `json:"activities"`
}

// Cost is what one activity has taken.
type Cost struct {
	Calls        int     `json:"calls"`
	Seconds      float64 `json:"seconds"`
	Nodes        int64   `json:"nodes"`
	LPIterations int64   `json:"lp_iterations"`
}

// ledger keeps the statistics, which any goroutine may read.
type ledger struct {
	guard  sync.Mutex
	totals Statistics
}

func newLedger(exact bool) ledger {
	costs := make(map[string]Cost)
	for _, a := range activities {
		costs[string(a)] = Cost{}
	}
	return ledger{totals: Statistics{Exact: exact, Rejected: make(map[string]int), Activities: costs}}
}

func (l *ledger) count(add func(*Statistics)) {
	l.guard.Lock()
	defer l.guard.Unlock()
	add(&l.totals)
}

// Statistics returns a copy of the counts so far.
func (l *ledger) Statistics() (statistics Statistics) {
	l.count(func(s *Statistics) {
		statistics = *s
		statistics.Rejected, statistics.Activities = maps.Clone(s.Rejected), maps.Clone(s.Activities)
	})
	return statistics
}

func (l *ledger) countWork(depth int, costs []solver.Cost, rejected map[string]int) {
	l.count(func(s *Statistics) {
		s.addSeconds(costs)
		for _, c := range costs {
			sum := s.Activities[string(c.Activity)]
			s.Activities[string(c.Activity)] = Cost{sum.Calls + 1, sum.Seconds, sum.Nodes + c.Nodes, sum.LPIterations + c.Pivots}
			s.Calls, s.Nodes, s.LPIterations = s.Calls+1, s.Nodes+c.Nodes, s.LPIterations+c.Pivots
			s.NodeCalls += oneIf(depth > 0)
			s.reject(screen.LPFailure, int(c.Failures))
		}
		for reason, count := range rejected {
			s.reject(screen.Reason(reason), count)
		}
	})
}

func (l *ledger) countBackground(costs []solver.Cost) {
	for _, c := range costs {
		l.count(func(s *Statistics) { s.BackgroundSeconds += c.Took.Seconds() })
	}
}

func (l *ledger) countCuts(depth int, cuts solver.Cuts) {
	l.count(func(s *Statistics) {
		for _, cut := range cuts.List {
			s.Generated++
			s.Strengthened += oneIf(cut.Proof.Strengthened)
			s.Shifted += oneIf(cut.Proof.Shifted)
			s.BoundCuts += oneIf(len(cut.Index) == 1)
		}
		if depth == 0 && cuts.Gain > 0 && !math.IsInf(cuts.Gain, 1) {
			s.BoundGain += cuts.Gain
		}
	})
}

func (l *ledger) countOutcome(outcome highs.Outcome, handed []pool.Cut) {
	l.count(func(s *Statistics) {
		s.Applied += outcome.Applied
		for k, entered := range outcome.Entered() {
			s.AppliedStrengthened += oneIf(entered && k < len(handed) && handed[k].Proof.Strengthened)
		}
		s.reject(screen.Duplicate, outcome.Duplicate)
		s.reject("badly_scaled", outcome.Malformed)
	})
}

func (s *Statistics) addSeconds(costs []solver.Cost) {
	for _, c := range costs {
		sum := s.Activities[string(c.Activity)]
		sum.Seconds += c.Took.Seconds()
		s.Activities[string(c.Activity)] = sum
		s.Seconds += c.Took.Seconds()
	}
}

func (s *Statistics) reject(reason screen.Reason, count int) {
	if count > 0 {
		s.Rejected[string(reason)] += count
	}
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
