package bench

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/highsvpc/highs-vpc/bench/internal/child"
	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/files/modelfile"
)

// Proofs measures vpc prove on one thread, checks each proof with vpc verify, and compares with exact SCIP if RunOptions names it.
type Proofs struct {
	// Variants are further flags of vpc prove, such as "--no_cuts". Each is measured beside Default.
	Variants []string `json:"variants"`
	Seeds    []int    `json:"seeds"` // Values of --random_seed. Default 0.
}

// Default and SCIP name the provers that are no variant.
const Default, SCIP = "default", "exact SCIP"

const proofFile = "proof.vipr"

// Proof is what a run of KindProve or KindSCIP has written.
type Proof struct {
	Bytes int64 `json:"bytes"`
	// These are for KindProve. The first is the processor time of vpc verify.
	CheckSeconds float64 `json:"check_seconds"`
	Cuts         int     `json:"cuts"`
	Strengthened int     `json:"strengthened"`
}

func (p Proofs) settled() (*Proofs, error) {
	variants := []string{}
	for _, variant := range p.Variants {
		if variant = strings.Join(strings.Fields(variant), " "); !strings.HasPrefix(variant, "--") {
			return nil, badOption("variants has %q, which must be flags of vpc prove", variant)
		}
		if !slices.Contains(variants, variant) {
			variants = append(variants, variant)
		}
	}
	p.Variants, p.Seeds = variants, sortedSet(p.Seeds)
	if len(p.Seeds) == 0 {
		p.Seeds = []int{0}
	}
	if p.Seeds[0] < 0 {
		return nil, badOption("seeds has %d, and must have no negative number", p.Seeds[0])
	}
	return &p, nil
}

// Provers returns those of a plan with Proofs: Default, the variants, and perhaps SCIP.
func (p Plan) Provers() []string {
	provers := append([]string{Default}, p.Proofs.Variants...)
	if p.SCIP != (Program{}) {
		provers = append(provers, SCIP)
	}
	return provers
}

func (p Plan) proofTask(in Instance, prover string, seed int) Task {
	task := p.task(in, KindProve, "", "--random_seed", strconv.Itoa(seed))
	if prover == SCIP {
		task.Kind, task.Program = KindSCIP, p.SCIP
	} else if prover != Default {
		task.Flags = append(task.Flags, strings.Fields(prover)...)
	}
	return task
}

// proofTasks rotates the first place, as solveTasks does.
func (p Plan) proofTasks(in Instance) (tasks []Task) {
	provers := p.Provers()
	position := slices.IndexFunc(p.Instances, func(other Instance) bool { return other.Name == in.Name })
	for round, seed := range p.Proofs.Seeds {
		for i := range provers {
			tasks = append(tasks, p.proofTask(in, provers[(position+round+i)%len(provers)], seed))
		}
	}
	return tasks
}

// prove fails unless the proof is valid.
func (r processes) prove(ctx context.Context, dir, model string, record *Record) error {
	args := slices.Concat([]string{"prove", model, "--certificate", proofFile, "--json", resultFile}, record.Task.Flags)
	result, err := r.run(ctx, dir, r.vpc, "", args)
	record.Seconds, record.CPUSeconds, record.PeakBytes = result.Seconds, result.CPUSeconds, result.PeakBytes
	if err != nil {
		return err
	}
	if err := errors.Join(readResult(dir, &record.Solve), readResult(dir, &record.Proof)); err != nil {
		return err
	}
	checked, err := child.Run(ctx, dir, r.vpc, "verify", model, proofFile)
	if err == nil && checked.Warned {
		return errors.New("vpc verify refuses the proof")
	}
	record.Proof.CheckSeconds = checked.CPUSeconds
	return err
}

var scipStatuses = map[string]highs.Status{"optimal solution found": highs.Optimal, "infeasible": highs.Infeasible, "time limit reached": highs.TimeLimit}

// proveBySCIP has presolve off, as SCIP does not prove it. Its file is not checked, since that takes viprcomp first.
func (r processes) proveBySCIP(ctx context.Context, dir, model string, record *Record) error {
	link := "model" + strings.TrimPrefix(filepath.Base(model), modelfile.Stem(model)) // SCIP's commands part at spaces.
	if err := os.Symlink(model, filepath.Join(dir, link)); err != nil {
		return err
	}
	commands := []string{"set exact enable TRUE", "set certificate filename " + proofFile, "set presolving maxrounds 0",
		"set randomization randomseedshift " + record.Task.flag("--random_seed")}
	if limit := record.Task.flag("--time_limit"); limit != "" {
		commands = append(commands, "set limits time "+limit)
	}
	var args []string
	for _, command := range append(commands, "read "+link, "optimize", "quit") { //nolint:misspell // It is SCIP's word.
		args = append(args, "-c", command)
	}
	result, err := r.run(ctx, dir, r.scip, "", args)
	record.Seconds, record.CPUSeconds, record.PeakBytes = result.Seconds, result.CPUSeconds, result.PeakBytes
	if err != nil {
		return err
	}
	if record.Solve, err = parseSCIPLog(result.Stdout); err != nil {
		return err
	}
	info, err := os.Stat(filepath.Join(dir, proofFile))
	if err != nil {
		return errors.New("SCIP has written no proof; is it built for exact solving?")
	}
	record.Proof.Bytes = info.Size()
	return nil
}

func parseSCIPLog(log string) (solve Solve, err error) {
	field := func(pattern string) string {
		if match := regexp.MustCompile(`(?m)^` + pattern).FindStringSubmatch(log); match != nil {
			return match[1]
		}
		return ""
	}
	value := func(name string) *float64 {
		const infinite = 1e20
		if number, err := strconv.ParseFloat(field(name+` *: (\S+)`), 64); err == nil && -infinite < number && number < infinite {
			return &number
		}
		return nil
	}
	status := field(`SCIP Status *:.*\[(.*)\]`)
	solve = Solve{Status: scipStatuses[status], Objective: value("Primal Bound"), DualBound: value("Dual Bound")}
	if nodes := value("Solving Nodes"); nodes != nil {
		solve.Nodes = int64(*nodes)
	}
	if solve.Status == "" {
		return solve, fmt.Errorf("SCIP has ended with the status %q", status)
	}
	return solve, nil
}
