package highs

// #include "shim.h"
import "C"

import (
	"math"
	"unsafe"

	"github.com/highsvpc/highs-vpc/internal/host/usercut"
)

// AskForRounds lets HiGHS's own separators follow up on the cuts of this call. It has no
// effect unless RootDone is set, since they otherwise do so anyway.
func (n *Node) AskForRounds() {
	n.lp()
	C.vpc_node_ask_for_rounds(n.c)
}

// RationRounds makes HiGHS's own separators earn their rounds in the tree, for the rest of the solve.
// They run at every tenth request, and more often where they raise the nodes' bounds. Cuts from
// HiGHS's pool and the calls of Separate are as before. It may have no effect on a parallel search.
func (n *Node) RationRounds() {
	n.lp()
	C.vpc_node_ration_rounds(n.c)
}

// CloseRoot ends the solve, from a call of Separate at the root. The caller must have proved
// that no solution has an objective of at most Target. It has no effect elsewhere, or
// while Target is infinite.
func (n *Node) CloseRoot() {
	n.lp()
	C.vpc_node_close_root(n.c)
}

// TakeOverProbing, in a call of Prune, keeps HiGHS from strong branching at this node. It
// returns the columns that HiGHS would have probed, and that have fewer than that
// many samples on a side. ObserveBranching takes what the caller's own probes find.
func (n *Node) TakeOverProbing(samples int) (columns []int) {
	found := make([]C.int, n.lp().columns)
	for _, j := range found[:C.vpc_node_take_over_probing(n.c, C.int(min(samples, math.MaxInt32)), unsafe.SliceData(found))] {
		columns = append(columns, int(j))
	}
	return columns
}

// ObserveBranching adds a sample to HiGHS's pseudocosts: the objective's rise per unit that a branch
// has moved an integer column. HiGHS takes none once it relies on that side's own samples.
func (n *Node) ObserveBranching(column int, up bool, unitGain float64) {
	if 0 <= column && column < int(n.lp().columns) && 0 <= unitGain && unitGain < usercut.HugeBound {
		C.vpc_node_observe_branching(n.c, C.int(column), flag(up), C.double(unitGain))
	}
}

// RaiseDualBound takes a proof that no solution better than the incumbent has an objective of at most level.
// It shows in the solve's final bound and gap, and does not change the search.
func (n *Node) RaiseDualBound(level float64) {
	if n.lp(); math.Abs(level) < usercut.HugeBound {
		C.vpc_node_raise_dual_bound(n.c, C.double(level))
		n.DualBound = float64(n.c.bound)
	}
}
