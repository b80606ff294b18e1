package host

// #include "hooks/calls.h"
import "C"

import "slices"

// Root is HiGHS's root, before one of its rounds of cuts or at its end.
type Root struct {
	Node
	Done    bool
	Origins []int32 // The number that each column has through all restarts.
	// The objective is a multiple of 1/Scale, unless that is 0.
	Scale, AbsoluteGap, RelativeGap float64
}

// Pause is a point at which HiGHS checks its limits, and all its workers rest.
type Pause struct {
	Work, Nodes int64
	Restarts    int
	// The objectives are minimised, and lack the Offset, which a restart changes.
	Offset, Cutoff, Target, DualBound float64
	// Workers is 0 at the root, and otherwise the most that HiGHS's tree may have.
	Workers int
	Closed  float64 // HiGHS's estimate of the share of its tree that is done.
	Last    bool    // The search has met its time limit.
	// Search is nil inside a sub-MIP, where HiGHS takes nothing.
	Search Paused
}

// Paused is the search during a Pause, which its methods keep up to date.
type Paused interface {
	// Offer takes a solution in the columns that the model had after so many restarts.
	Offer(restarts int, x []float64)
	// TakeOffers tries the solutions that callbacks have offered.
	TakeOffers()
	// Raise takes a proof that no solution better than the incumbent has at most this objective, without the offset.
	// The solve ends if that closes the gap.
	Raise(level float64)
	// Show takes the nodes that our own trees have had, for HiGHS's log and callbacks.
	Show(nodes int64)
	// Incumbent is in the present columns, or nil.
	Incumbent() []float64
	Bounds() Bounds
}

// Reply is the answer to a Pause.
type Reply struct {
	Next   int64 // The work before which no other is needed.
	Urgent bool  // Go can end the solve, so sub-MIPs should give way.
	Oldest int   // No solution from before so many restarts is still to come.
}

type pauseInC struct {
	Pause
	c *C.vpc_pause
}

func pauseAt(c *C.vpc_pause) *Pause {
	p := &pauseInC{Pause{Work: int64(c.work), Nodes: int64(c.nodes), Restarts: int(c.restarts), Offset: float64(c.offset),
		Workers: int(c.workers), Closed: float64(c.closed), Last: c.last != 0}, c}
	p.update()
	if c.in_sub_mip == 0 {
		p.Search = p
	}
	return &p.Pause
}

func (p *pauseInC) update() {
	p.Cutoff, p.Target, p.DualBound = float64(p.c.cutoff), float64(p.c.target), float64(p.c.bound)
}

func (p *pauseInC) Offer(restarts int, x []float64) {
	C.vpc_pause_offer(p.c, C.int(restarts), C.int(len(x)), doubles(x))
	p.update()
}

func (p *pauseInC) TakeOffers() {
	C.vpc_pause_take_offers(p.c)
	p.update()
}

func (p *pauseInC) Raise(level float64) { C.vpc_pause_raise(p.c, C.double(level)) }
func (p *pauseInC) Show(nodes int64)    { C.vpc_pause_show(p.c, C.int64_t(nodes)) }
func (p *pauseInC) Incumbent() []float64 {
	return slices.Clone(borrow[float64](p.c.incumbent, p.c.columns))
}
func (p *pauseInC) Bounds() Bounds { return boundsAt(C.vpc_pause_bounds(p.c)) }
