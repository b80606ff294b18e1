package plugin

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
)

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
	Pruned       int     `json:"pruned"`        // Searches that ended because our own tree was closed.
	Solutions    int     `json:"solutions"`     // Integer points offered to HiGHS.
	BoundCuts    int     `json:"bound_cuts"`    // The generated cuts that have one column.
	SubMIPs      int     `json:"sub_mips"`      // The neighbourhoods that it searched.

	AppliedStrengthened int `json:"applied_strengthened"` // The applied cuts that were strengthened.
	// BackgroundSeconds is the part of Seconds that ran on spare cores. WaitedSeconds, which is no part, is how long HiGHS stood idle for that.
	BackgroundSeconds float64 `json:"background_seconds"`
	WaitedSeconds     float64 `json:"waited_seconds"`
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

func newStatistics() Statistics {
	s := Statistics{Rejected: make(map[string]int), Activities: make(map[string]Cost)}
	for _, a := range activities {
		s.Activities[a.name] = Cost{}
	}
	return s
}

func (s *Statistics) countTime(found *findings) {
	for _, part := range found.parts {
		cost, seconds := s.Activities[part.activity.name], part.took.Seconds()
		cost.Seconds, s.Seconds = cost.Seconds+seconds, s.Seconds+seconds
		if s.Activities[part.activity.name] = cost; found.background {
			s.BackgroundSeconds += seconds
		}
	}
}

func (s *Statistics) countCost(depth int, found *findings) {
	s.countTime(found)
	for _, part := range found.parts {
		cost, meter := s.Activities[part.activity.name], &part.meter
		s.Activities[part.activity.name] = Cost{cost.Calls + 1, cost.Seconds, cost.Nodes + meter.Nodes, cost.LPIterations + meter.Pivots}
		s.Calls, s.Nodes, s.LPIterations = s.Calls+1, s.Nodes+meter.Nodes, s.LPIterations+meter.Pivots
		if part.activity == neighbourhoods {
			s.SubMIPs++
		}
		if depth > 0 {
			s.NodeCalls++
		}
		s.reject(screen.LPFailure, int(meter.Failures))
	}
}

func (s *Statistics) countFindings(depth int, found *findings) {
	for reason, count := range found.rejected {
		s.reject(reason, count)
	}
	for _, cut := range found.marks {
		if cut.strengthened {
			s.Strengthened++
		}
		if cut.shifted {
			s.Shifted++
		}
	}
	s.Generated += len(found.cuts)
	for _, cut := range found.cuts {
		if len(cut.Index) == 1 {
			s.BoundCuts++
		}
	}
	if depth == 0 && found.gain > 0 && !math.IsInf(found.gain, 1) {
		s.BoundGain += found.gain
	}
}

func (s *Statistics) reject(reason screen.Reason, count int) {
	if count > 0 {
		s.Rejected[string(reason)] += count
	}
}
