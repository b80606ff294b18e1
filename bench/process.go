package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/highsvpc/highs-vpc/bench/internal/child"
	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/files/modelfile"
)

// A solver checks its clock only now and then, and not while it reads the
// model. A child is taken to hang only well beyond its limit.
const (
	overrunFactor  = 2
	overrunSeconds = 60
	longestSeconds = 1e9 // Fits a time.Duration.
)

const (
	optionsFile   = "options.txt"
	resultFile    = "result.json"
	presolvedFile = "presolved.mps"
)

// processes runs each task as a process of vpc, highs or scip.
type processes struct {
	vpc, stock, scip string
	presolve         bool
	timeLimit        float64
}

func newProcesses(ctx context.Context, p *Plan, opts RunOptions) (_ runner, err error) {
	debug.FreeOSMemory() // What reading the models took, the children may need.
	r := processes{presolve: p.Cuts != nil && p.Cuts.Presolve, timeLimit: p.TimeLimit}
	if r.timeLimit == 0 && p.Solves != nil {
		r.timeLimit = p.Solves.option("time_limit")
	}
	if r.vpc, p.VPC, err = identify(ctx, opts.VPC); err != nil {
		return nil, err
	}
	p.Stock, p.SCIP = Program{}, Program{}
	if p.Proofs != nil && opts.SCIP != "" {
		r.scip, p.SCIP, err = identify(ctx, opts.SCIP)
		p.SCIP.Version, _, _ = strings.Cut(p.SCIP.Version, " [")
	}
	if p.Solves != nil || p.Cuts != nil && slices.Contains(p.Cuts.Columns, Root) {
		r.stock, p.Stock, err = findStock(ctx, opts.Highs, r.vpc, p.VPC)
	}
	return r, err
}

func (r processes) prepare(ctx context.Context, dir string, in Instance) (subject, error) {
	if in.Model != nil {
		in.Path = filepath.Join(dir, "model.mps")
		if err := withSolver(ctx, Instance{Model: in.Model}, func(s *highs.Solver) error { return s.WriteModel(in.Path) }); err != nil {
			return subject{}, err
		}
	}
	if !r.presolve {
		return subject{path: in.Path}, nil
	}
	result, err := r.run(ctx, dir, r.vpc, "write_presolved_model_file = "+presolvedFile+"\n", []string{"solve", in.Path, "--threads", "1"})
	if skipped := presolveVerdict(result.Stdout, in); skipped != "" {
		return subject{skipped: skipped}, nil
	}
	if err != nil {
		return subject{}, fmt.Errorf("presolve: %w", err)
	}
	path := filepath.Join(dir, presolvedFile)
	if _, err := os.Stat(path); err != nil {
		return subject{}, errors.New("presolve wrote no model")
	}
	return subject{path: path, negated: modelfile.IsMaximised(ctx, path) != in.Maximise}, nil
}

func (r processes) perform(ctx context.Context, dir string, s subject, record *Record) error {
	task := record.Task
	if task.Kind == KindProve {
		return r.prove(ctx, dir, s.path, record)
	}
	if task.Kind == KindSCIP {
		return r.proveBySCIP(ctx, dir, s.path, record)
	}
	program, args := r.stock, slices.Concat([]string{s.path}, task.Flags)
	if task.Kind != KindStock {
		program, args = r.vpc, slices.Concat([]string{string(task.Kind)}, args, []string{"--json", resultFile})
	}
	result, err := r.run(ctx, dir, program, task.Options, args)
	record.Seconds, record.CPUSeconds, record.PeakBytes = result.Seconds, result.CPUSeconds, result.PeakBytes
	switch {
	case err != nil:
		return err
	case task.Kind == KindCuts:
		record.Limited = result.Warned
		return readResult(dir, &record.Cuts)
	case task.Kind == KindSolve:
		err = readSolve(dir, &record.Solve)
	default:
		record.Solve = parseStockLog(result.Stdout)
	}
	if err == nil && record.Solve.Status == "" {
		return errors.New("the solver reported no status; does the options file silence its log?")
	}
	return err
}

func (r processes) run(ctx context.Context, dir, program, options string, args []string) (child.Result, error) {
	if options != "" {
		if err := os.WriteFile(filepath.Join(dir, optionsFile), []byte(options), 0o600); err != nil {
			return child.Result{}, err
		}
		args = append(args, "--options_file", optionsFile)
	}
	if r.timeLimit > 0 {
		allowed := time.Duration(min(overrunFactor*r.timeLimit+overrunSeconds, longestSeconds)) * time.Second
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, allowed, fmt.Errorf("killed after %v, far beyond its time limit", allowed))
		defer cancel()
	}
	return child.Run(ctx, dir, program, args...)
}

// readSolve keeps HiGHS's own nodes, where a report also counts those of our trees.
func readSolve(dir string, solve *Solve) error {
	report := struct {
		*Solve
		HiGHSNodes *int64 `json:"highs_nodes"`
	}{Solve: solve}
	err := readResult(dir, &report)
	if report.HiGHSNodes != nil {
		solve.Nodes = *report.HiGHSNodes
	}
	return err
}

func readResult(dir string, result any) error {
	content, err := os.ReadFile(filepath.Join(dir, resultFile))
	if err != nil {
		return errors.New("the program ended without writing its result")
	}
	if err := json.Unmarshal(content, result); err != nil {
		return fmt.Errorf("the program's result is malformed: %w", err)
	}
	return nil
}
