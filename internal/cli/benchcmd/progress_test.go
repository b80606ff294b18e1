package benchcmd

import (
	"strings"
	"testing"
	"time"

	"github.com/highsvpc/highs-vpc/bench"
)

func TestLongRunsShowTheTimeRemaining(t *testing.T) {
	for elapsed, want := range map[time.Duration]string{
		time.Second:      "[12/20]",
		10 * time.Second: "[12/20, about 40 s left]",
		time.Minute:      "[12/20, about 4 min left]",
		40 * time.Minute: "[12/20, about 2 h 40 min left]",
	} {
		var out strings.Builder
		var clock time.Time
		p := progress{out: &out, now: func() time.Time { return clock }}
		p.show(bench.Progress{Done: 10, Total: 20}) // Stored runs say nothing of the pace.
		clock = clock.Add(elapsed)
		p.show(bench.Progress{Done: 12, Total: 20, Latest: &bench.Record{}})
		contains(t, out.String(), want)
	}
}
