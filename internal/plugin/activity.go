package plugin

import (
	"context"
	"errors"
	"time"

	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/milp"
)

// errLP marks a call whose LP could not be solved again.
var errLP = errors.New("the node's LP could not be solved")

// activity is one thing that the plugin does.
type activity struct {
	name string
	cuts bool // It makes cuts.
	// due returns a job if it is time for one, and there is credit.
	due func(b *books, now *moment) *job
}

// job is one run of an activity, with its allowance.
type job struct {
	// run sees only its workspace, and so neither HiGHS nor the books.
	run func(ctx context.Context, w *workspace)
	// book enters what the run has cost and earned. The moment is by then the one after it.
	book func(found *findings)
}

// findings are all that comes of a job, but for the solutions that it hands over at once.
type findings struct {
	cuts        []milp.Cut
	restarts    int     // Those of their columns, if they were made beside HiGHS.
	marks       []marks // By cut.
	gain        float64 // Of the LP's bound, by the cuts.
	rejected    map[screen.Reason]int
	wantsRounds bool // Of HiGHS's own separators.

	// Of the rival. Objectives have the offset.
	solution           *solution
	raised             bool // The whole tree holds no solution up to the level.
	level              float64
	exhausted, resting bool // The level is its target; it has nothing more to try.
	standing           *standing

	again bool // The activity may be due once more.
	err   error

	parts      []part
	span       int64 // The work of its longest thread.
	background bool
	work       float64
	fruitful   float64 // The work that has paid.
}

// marks say how a cut was made.
type marks struct{ strengthened, shifted bool }

// takeCuts adds those of other findings, in place of any from before a restart.
func (f *findings) takeCuts(other *findings) {
	if f.restarts != other.restarts {
		f.cuts, f.marks, f.gain, f.restarts = nil, nil, 0, other.restarts
	}
	f.cuts, f.marks, f.gain = append(f.cuts, other.cuts...), append(f.marks, other.marks...), f.gain+other.gain
}

// part is what one activity has cost in a job. The rival's jobs can have several.
type part struct {
	activity *activity
	meter    work.Meter
	took     time.Duration
}

func (f *findings) reject(counts map[screen.Reason]int) {
	for reason, count := range counts {
		if f.rejected == nil {
			f.rejected = make(map[screen.Reason]int)
		}
		f.rejected[reason] += count
	}
}
