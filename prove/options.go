package prove

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"time"

	"go.uber.org/zap"

	"github.com/highsvpc/highs-vpc/internal/cuts/rounds"
	"github.com/highsvpc/highs-vpc/internal/cuts/technique"
	"github.com/highsvpc/highs-vpc/internal/highslp"
	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/separator"
)

// DefaultMaxBytes is 20 GB.
const DefaultMaxBytes = 20e9

// Options control a proof. The zero value of a field is its default.
type Options struct {
	TimeLimit time.Duration // For the search. Writing the file comes after it.
	Threads   int           // Default: all cores.
	Seed      int
	// MaxBytes bounds the steps that are kept on disk, of which the file has those that it needs. Default DefaultMaxBytes.
	MaxBytes int64

	NoCuts     bool
	Strengthen separator.Strengthening
	Leaves     int // Fixes the size of each VPC's disjunction.

	// Watch is told of the progress many times a second, from the goroutine that has called Solve.
	Watch  func(Progress)
	Logger *zap.Logger // Default: silent.
}

// Limit converts a time limit as HiGHS states it, in seconds from 0 to +∞, into a TimeLimit.
func Limit(seconds float64) time.Duration {
	if seconds > 1e9 {
		return 0
	}
	return max(1, time.Duration(seconds*float64(time.Second)))
}

// Bytes converts megabytes into MaxBytes.
func Bytes(megabytes float64) int64 { return int64(math.Ceil(min(megabytes*1e6, 1e18))) }

// Validate returns an error that wraps separator.ErrOption and names the option.
func (o Options) Validate() error {
	for name, value := range map[string]int64{
		"time_limit": int64(o.TimeLimit), "threads": int64(o.Threads), "random_seed": int64(o.Seed), "max_size": o.MaxBytes,
	} {
		if value < 0 {
			return fmt.Errorf("%w: %s must not be negative", separator.ErrOption, name)
		}
	}
	return separator.Options{Strengthen: o.Strengthen, Leaves: o.Leaves}.Validate()
}

func (o Options) threads() int { return min(cmp.Or(o.Threads, math.MaxInt), runtime.GOMAXPROCS(0)) }

// forSolver takes valid options.
func (o Options) forSolver() solver.Options {
	opts := solver.Options{Engine: highslp.Fallback, Seed: o.Seed, AlwaysVPCs: o.Leaves > 0}
	if !o.NoCuts {
		techniques, _ := technique.Parse(cmp.Or(string(o.Strengthen), "best"))
		opts.Generators = rounds.ForProofs(techniques, o.Leaves, o.Logger).Generators()
	}
	return opts
}
