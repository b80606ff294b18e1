package measure

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/highsvpc/highs-vpc/internal/bench/child"
	"github.com/highsvpc/highs-vpc/internal/bench/plan"
	"github.com/highsvpc/highs-vpc/internal/bench/store"
)

// A solver checks its clock only now and then, and not while it reads the
// model. A child is taken to hang only well beyond its limit.
const (
	overrunFactor  = 2
	overrunSeconds = 60
	longestSeconds = 1e9 // Fits a time.Duration.
)

const (
	optionsFile = "options.txt"
	resultFile  = "result.json"
)

type runner struct {
	plan    plan.Plan
	scratch string
}

// perform fills in the record of its task.
func (r runner) perform(ctx context.Context, m model, record *store.Record) error {
	if record.Skipped = m.skipped; m.skipped != "" {
		return nil
	}
	dir, err := os.MkdirTemp(r.scratch, "")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	task := record.Task
	args := slices.Concat([]string{m.path}, task.Flags)
	if task.Kind != plan.KindStock {
		args = slices.Concat([]string{string(task.Kind)}, args, []string{"--json", resultFile})
	}
	result, err := r.runChild(ctx, dir, task.Program.Path, task.Options, args)
	record.Usage = result.Usage
	if err != nil {
		return err
	}
	if err := readResult(dir, result, record); err != nil {
		return err
	}
	if m.negated {
		negateBounds(record)
	}
	return nil
}

func (r runner) runChild(ctx context.Context, dir, program, options string, args []string) (child.Result, error) {
	if options != "" {
		if err := os.WriteFile(filepath.Join(dir, optionsFile), []byte(options), 0o600); err != nil {
			return child.Result{}, err
		}
		args = append(args, "--options_file", optionsFile)
	}
	limit := r.plan.TimeLimit
	if limit == 0 && r.plan.Solves != nil {
		limit = r.plan.Solves.Option("time_limit", 0)
	}
	if limit > 0 {
		allowed := time.Duration(min(overrunFactor*limit+overrunSeconds, longestSeconds)) * time.Second
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, allowed, fmt.Errorf("killed after %v, far beyond its time limit", allowed))
		defer cancel()
	}
	return child.Run(ctx, dir, program, args...)
}

func readResult(dir string, result child.Result, record *store.Record) (err error) {
	switch record.Task.Kind {
	case plan.KindCuts:
		record.Limited = result.Warned
		return readJSON(dir, &record.Cuts)
	case plan.KindSolve:
		err = readJSON(dir, &record.Solve)
	case plan.KindStock:
		record.Solve = parseStockLog(result.Stdout)
	}
	status := record.Solve.Status
	record.Limited = status == store.StatusTimeLimit
	switch {
	case err != nil:
		return err
	case status == "":
		return errors.New("the solver reported no status; does the options file silence its log?")
	case endedAbnormally(status):
		return fmt.Errorf("the solve ended with the status %q", status)
	}
	return nil
}

// endedAbnormally recognises a solve whose time says nothing of the model.
func endedAbnormally(status string) bool {
	return slices.ContainsFunc([]string{"Interrupt", "error", "Memory", "Not Set", "Unknown"},
		func(word string) bool { return strings.Contains(status, word) })
}

func readJSON(dir string, result any) error {
	content, err := os.ReadFile(filepath.Join(dir, resultFile))
	if err != nil {
		return errors.New("the program ended without writing its result")
	}
	if err := json.Unmarshal(content, result); err != nil {
		return fmt.Errorf("the program's result is malformed: %w", err)
	}
	return nil
}

func negateBounds(record *store.Record) {
	cuts, solve := record.Cuts, record.Solve
	for _, bound := range []*float64{cuts.LPBound, cuts.DisjunctiveBound, cuts.Bound, solve.Objective, solve.DualBound} {
		if bound != nil {
			*bound = -*bound
		}
	}
}
