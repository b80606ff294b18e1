package highs

// #include "shim.h"
import "C"

import (
	"context"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/host/beside"
	"github.com/highsvpc/highs-vpc/internal/host/lazy"
)

// companion is what a separator's beside.Anchor gives for one MIP search.
type companion interface {
	// IsRival reports whether it searches the whole problem itself.
	IsRival() bool
	// SeeRoot comes before each of HiGHS's rounds at the root, and at its end.
	SeeRoot(at *Node, root *beside.Root)
	Pause(ctx context.Context, at *beside.Pause) beside.Reply
	// End returns once nothing runs any more.
	End()
}

// accompany asks the first separator that has an anchor for a companion.
func (s *search) accompany(plan *C.vpc_plan) {
	for _, separator := range s.separators {
		begin := beside.BeginOf(separator)
		if begin == nil || needsOriginalSpace(separator) {
			continue
		}
		if s.companion, _ = begin(s.ctx.Context, beside.Terms{Threads: int(plan.threads), Lazy: len(s.lazy) > 0, Ruled: len(s.rules) > 0}).(companion); s.companion != nil {
			plan.accompanied = 1
			if plan.rivalled = flag(s.companion.IsRival()); plan.rivalled != 0 && len(s.lazy) > 0 {
				s.recent = lazy.NewRecent(s.columns)
			}
		}
		return
	}
}

func (s *search) showRoot(c *C.vpc_node) {
	root := &beside.Root{Offset: float64(c.lp.offset), Origins: slices.Clone(borrow[int32](c.origins, c.lp.columns)), Scale: float64(c.objective_scale),
		AbsoluteGap: float64(c.absolute_gap), RelativeGap: float64(c.relative_gap), Tolerance: float64(c.tolerance)}
	if s.recent != nil {
		root.Callbacks = &borrowed{s, s.spaces[uintptr(c.space)]}
	}
	s.note(s.lend(c, &scales{}, func(node *Node) error { s.companion.SeeRoot(node, root); return nil }))
}

// pause is the beside.Host of one call.
type pause struct {
	beside.Pause
	c *C.vpc_node
}

func (s *search) pause(c *C.vpc_node) {
	p := &pause{beside.Pause{Work: int64(c.work), Restarts: int(c.restarts), Workers: int(c.workers), Closed: float64(c.closed), Symmetric: c.symmetric != 0}, c}
	if p.read(); c.place == C.VPC_PAUSE {
		p.Host = p
	}
	s.paused = p
	defer func() { s.paused = nil }()
	reply := s.companion.Pause(s.ctx, &p.Pause)
	c.next, c.urgent, c.oldest = C.int64_t(reply.Next), flag(reply.Urgent), C.int(reply.Oldest)
}

func (p *pause) read() {
	p.Cutoff, p.Target, p.DualBound = float64(p.c.cutoff+p.c.lp.offset), float64(p.c.target+p.c.lp.offset), float64(p.c.bound+p.c.lp.offset)
}

func (p *pause) Offer(restarts int, x []float64) {
	C.vpc_pause_offer(p.c, C.int(restarts), C.int(len(x)), doubles(x))
	p.read()
}

func (p *pause) Raise(level float64) {
	C.vpc_pause_raise(p.c, C.double(level))
	p.read()
}

func (p *pause) Show(nodes int64) { C.vpc_pause_show(p.c, C.int64_t(nodes)) }

func (p *pause) Incumbent() []float64 {
	return slices.Clone(borrow[float64](p.c.reduced_incumbent, p.c.lp.columns))
}
