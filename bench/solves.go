package bench

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/highsvpc/highs-vpc/separator"
)

// Solves compares whole solves by vpc with those of the stock highs program.
type Solves struct {
	// Modes are values of --vpc, each perhaps followed by more flags of vpc solve,
	// such as "root --leaves 16". Default "auto".
	Modes []string `json:"modes"`
	Seeds []int    `json:"seeds"` // Values of --random_seed. Default 0, 1 and 2.
	// Options is the text of a HiGHS options file for both programs, in any form
	// that vpc reads. It must leave the log on, from which stock results are read.
	Options string `json:"options,omitempty"`
	// Threads is the value of --threads for both programs, which overrides Options.
	// 0 leaves the number to HiGHS, which takes every core. Default 1.
	Threads *int `json:"threads,omitempty"`
	// Chance also runs the stock program with other seeds, as the solver Reseeded. Its ratios show how much of a difference is chance.
	Chance bool `json:"chance,omitempty"`
}

// Stock names the baseline among the solvers, and Reseeded the same program with reseeding added to each seed.
const Stock, Reseeded, reseeding = "stock", "stock, other seeds", 1_000_000

// Solvers returns Stock, the modes, and perhaps Reseeded.
func (s Solves) Solvers() []string {
	solvers := append([]string{Stock}, s.Modes...)
	if s.Chance {
		solvers = append(solvers, Reseeded)
	}
	return solvers
}

// RootOnly reports whether the options stop each solve after its root node.
func (s Solves) RootOnly() bool { return s.option("mip_max_nodes") == 1 }

// ThreadsOption returns the value of HiGHS's option threads in every solve.
// Unless it is 1, solves are compared by wall time and not by processor time.
func (s Solves) ThreadsOption() int {
	if s.Threads == nil {
		return 1
	}
	return *s.Threads
}

func (s Solves) settled() (_ *Solves, err error) {
	var modes []string
	for _, mode := range s.Modes {
		words := strings.Fields(mode)
		if len(words) == 0 || (separator.Options{Mode: separator.Mode(words[0])}).Validate() != nil {
			return nil, badOption("modes has %q, which must start with auto, root, nodes or off", mode)
		}
		if mode = strings.Join(words, " "); !slices.Contains(modes, mode) {
			modes = append(modes, mode)
		}
	}
	s.Modes = modes
	if len(modes) == 0 {
		s.Modes = []string{string(separator.Auto)}
	}
	if s.Seeds = sortedSet(s.Seeds); len(s.Seeds) == 0 {
		s.Seeds = []int{0, 1, 2}
	}
	if s.Seeds[0] < 0 {
		return nil, badOption("seeds has %d, and must have no negative number", s.Seeds[0])
	}
	switch threads := s.ThreadsOption(); {
	case threads < 0 || threads > math.MaxInt32:
		return nil, badOption("threads is %d, and must be a number of threads, or 0 for all cores", threads)
	case threads == 1:
		s.Threads = nil // One spelling, so that shards merge whether or not they name it.
	default:
		s.Threads = &threads
	}
	if s.Options, err = plainOptions(s.Options); err != nil {
		return nil, badOption("the options file: %w", err)
	}
	return &s, nil
}

// solveTask returns the task of one solver with one seed.
func (p Plan) solveTask(in Instance, solver string, seed int) Task {
	if solver == Reseeded {
		solver, seed = Stock, seed+reseeding
	}
	flags := []string{"--random_seed", strconv.Itoa(seed)}
	if solver == Stock {
		return p.task(in, KindStock, p.Solves.Options, flags...)
	}
	return p.task(in, KindSolve, p.Solves.Options, slices.Concat(flags, []string{"--vpc"}, strings.Fields(solver))...)
}

// solveTasks interleaves the solvers and rotates the first place, so that a
// drift in the machine's speed or a cold cache hits all alike.
func (p Plan) solveTasks(in Instance) []Task {
	var tasks []Task
	if p.Solves.RootOnly() && in.Optimum != nil && in.LPBound == nil {
		tasks = append(tasks, p.cutTask(in, G, 0)) // Gap closed needs the LP bound.
	}
	solvers := p.Solves.Solvers()
	position := slices.IndexFunc(p.Instances, func(other Instance) bool { return other.Name == in.Name })
	for round, seed := range p.Solves.Seeds {
		for i := range solvers {
			tasks = appendNew(tasks, p.solveTask(in, solvers[(position+round+i)%len(solvers)], seed))
		}
	}
	return tasks
}
