package branchbound

import (
	"context"
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/search/branching"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
)

// Arbiter solves a node's LP without rounding errors. It gets the node's bounds, of which those of
// the integer columns count, and a basis to start from. It keeps the solutions that it finds.
type Arbiter func(ctx context.Context, box bounded.Box, basis []lp.Status) treelog.Ruling

// arbitrate closes the current node, or branches on it, by the Arbiter's ruling.
func (s *Search) arbitrate(ctx context.Context) {
	ruling := s.Arbiter(ctx, s.current, s.LP.Basis())
	s.SetCutoff(ruling.Cutoff)
	s.raiseBy(&s.at, ruling.Bound, ruling.Reason)
	switch {
	case s.at.proved > s.Cutoff || ruling.Bound > math.MaxFloat64:
		s.leave(beyondCutoff, len(s.trail))
	case ruling.Column >= 0:
		s.branchOn(branching.Candidate{Variable: ruling.Column, Value: ruling.Floor + 0.5}, s.at.proved, s.at.doubts+1)
	default:
		s.lose()
	}
}
