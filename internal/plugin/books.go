package plugin

import (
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
	costs                           *pseudocost.Table
}

// ledger is what lasts for a whole solve.
type ledger struct {
	vpcs, splits account
	failures     int
}

// follow notices a restart, or a new solve.
func (b *books) follow(epoch uint64, restarts int) {
	if epoch == b.epoch {
		return
	}
	next := books{Settings: b.Settings, epoch: epoch, leaves: firstLeaves, lastNode: -1}
	if sameSolve := epoch-b.epoch <= uint64(restarts); sameSolve {
		next.ledger = b.ledger
	}
	*b = next
}

func (b *books) workspaceFor(from *snapshot) *workspace {
	if b.costs == nil {
		b.costs = pseudocost.New(len(from.down))
	}
	return &workspace{Settings: b.Settings, from: from, now: from.moment, costs: b.costs}
}
