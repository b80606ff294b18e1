package bench

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/host/version"
	"github.com/highsvpc/highs-vpc/milp"
	"github.com/highsvpc/highs-vpc/separator"
	"github.com/highsvpc/highs-vpc/tree"
)

// inProcess runs the tasks of Cuts through the library. Its times leave out
// reading the model.
type inProcess struct {
	presolve  bool
	timeLimit float64
}

func newInProcess(p *Plan, opts RunOptions) (runner, error) {
	if p.Cuts == nil || opts.Highs != "" {
		return nil, badOption("Proofs, Solves and Highs need the vpc program; name it in RunOptions.VPC")
	}
	// The hash keeps the records of one build from standing in for another's.
	hash, err := hashFile("/proc/self/exe")
	highsVersion, _ := highs.Version()
	p.VPC = Program{fmt.Sprintf("highs-vpc %s with HiGHS %s, in process", version.Number, highsVersion), hash}
	p.Stock = Program{}
	if slices.Contains(p.Cuts.Columns, Root) {
		p.Stock = Program{fmt.Sprintf("HiGHS %s, in process", highsVersion), hash}
	}
	return inProcess{p.Cuts.Presolve, p.TimeLimit}, err
}

func (r inProcess) prepare(ctx context.Context, dir string, in Instance) (s subject, err error) {
	if r.presolve {
		presolved, log := filepath.Join(dir, presolvedFile), filepath.Join(dir, "log")
		err := withSolver(ctx, in, func(solver *highs.Solver) error {
			return cmp.Or(solver.SetOption("log_to_console", false), solver.SetOption("output_flag", true),
				solver.SetOption("log_file", log), solver.WritePresolvedModel(presolved))
		})
		logged, _ := os.ReadFile(log) // Without a log, err has the cause.
		if s.skipped = presolveVerdict(string(logged), in); s.skipped != "" {
			return s, nil
		}
		if err != nil {
			return s, fmt.Errorf("presolve: %w", err)
		}
		in.Path, in.Model = presolved, nil
	}
	if s.model = in.Model; s.model == nil {
		err = withSolver(ctx, in, func(solver *highs.Solver) (err error) {
			s.model, err = solver.Model()
			return err
		})
	}
	s.disjunction = in.Disjunction
	s.negated = err == nil && s.model.Maximize != in.Maximise
	return s, err
}

func (r inProcess) perform(ctx context.Context, _ string, s subject, record *Record) error {
	start := time.Now()
	defer func() { record.Seconds = time.Since(start).Seconds() }()
	if record.Task.Kind == KindStock {
		return r.solveRoot(ctx, s.model, record)
	}
	return r.generate(ctx, s, record)
}

func (r inProcess) generate(ctx context.Context, s subject, record *Record) error {
	if r.timeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(min(r.timeLimit, longestSeconds)*float64(time.Second)))
		defer cancel()
	}
	opts := generateOptions(record.Task)
	opts.Disjunction = s.disjunction
	g, err := separator.Generate(ctx, s.model, opts)
	if err != nil {
		return err
	}
	record.Limited = g.Stopped
	record.Cuts = Round{
		LPBound: existing(g.LPBound), DisjunctiveBound: existing(g.DisjunctiveBound), Bound: existing(g.Bound),
		Terms: g.Terms, Cuts: len(g.Cuts), Strengthened: g.Strengthened,
		Coefficients: g.Coefficients, CoefficientsStrengthened: g.CoefficientsStrengthened, Shifted: &g.Shifted,
	}
	return nil
}

// generateOptions reads a task as vpc cuts would. An absent number is 0, the default.
func generateOptions(task Task) separator.GenerateOptions {
	leaves, _ := strconv.Atoi(task.flag("--leaves"))
	limit, _ := strconv.Atoi(task.flag("--limit"))
	return separator.GenerateOptions{
		Family: separator.Family(task.flag("--family")), Strengthen: separator.Strengthening(task.flag("--strengthen")),
		Leaves: leaves, Limit: limit, LP: tree.Engine(task.flag("--lp")),
	}
}

func (r inProcess) solveRoot(ctx context.Context, model *milp.Model, record *Record) error {
	return withSolver(ctx, Instance{Model: model}, func(solver *highs.Solver) error {
		if err := cmp.Or(solver.SetOption("mip_max_nodes", 1),
			solver.SetOption("time_limit", cmp.Or(r.timeLimit, math.Inf(1)))); err != nil {
			return err
		}
		result, err := solver.Run(ctx)
		record.Solve = Solve{
			Status: result.Status, Objective: existing(result.Objective), DualBound: existing(result.DualBound),
			Nodes: result.Nodes, LPIterations: result.LPIterations,
		}
		return err
	})
}

// withSolver calls use with a solver of one thread that holds the instance's model.
func withSolver(ctx context.Context, in Instance, use func(*highs.Solver) error) error {
	solver, err := highs.New()
	if err != nil {
		return err
	}
	defer solver.Close()
	if in.Model != nil {
		err = solver.SetModel(in.Model)
	} else {
		err = solver.ReadModel(ctx, in.Path)
	}
	if err != nil {
		return err
	}
	if err := solver.SetOption("threads", 1); err != nil {
		return err
	}
	return use(solver)
}
