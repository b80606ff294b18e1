package plugin

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/internal/search/pseudocost"
)

// books are what the scheduler remembers from call to call.
type books struct {
	*Settings
	ledger
	epoch uint64

	// The rest starts afresh at a restart.
	rootRounds, splitRounds, leaves int
	lastNode                        int64 // Of a round of VPCs.
	skipUntil                       int   // The depth from which to try pruning again in this dive.
	lastDepth                       int
	lastBounds                      lastBounds
	root                            *node.Subproblem
	costs                           *pseudocost.Table
}

// ledger is what lasts for a whole solve.
type ledger struct {
	vpcs, splits, bounds, pruning, strongBranching account

	ventured        float64 // What large attempts at pruning have lost.
	fruitlessBounds int     // Calls in a row.
	failures        int
}

// follow notices a restart, or a new solve.
func (b *books) follow(epoch uint64, restarts int) {
	if epoch == b.epoch {
		return
	}
	next := books{Settings: b.Settings, epoch: epoch, leaves: firstLeaves, lastNode: -1, lastBounds: lastBounds{cutoff: math.Inf(1)}}
	if sameSolve := epoch-b.epoch <= uint64(restarts); sameSolve {
		next.ledger = b.ledger
	}
	*b = next
}

// keepsRoot reports whether bound cuts will need the root's LP in the tree.
func (b *books) keepsRoot(now *moment) bool {
	return now.rootDone && b.InTree && b.Leaves == 0 && !now.rivalled && b.pruning.cheapness(now) > leastShare
}

func (b *books) workspaceFor(from *snapshot) *workspace {
	if b.costs == nil {
		b.costs = pseudocost.New(len(from.down))
	}
	return &workspace{Settings: b.Settings, from: from, now: from.moment, costs: b.costs}
}
