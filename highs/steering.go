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
