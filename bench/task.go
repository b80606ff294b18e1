package bench

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Kind is the command that a task stands for.
type Kind string

// The kinds of task.
const (
	KindCuts  Kind = "cuts"  // vpc cuts
	KindSolve Kind = "solve" // vpc solve
	KindStock Kind = "stock" // highs
	KindProve Kind = "prove" // vpc prove
	KindSCIP  Kind = "scip"  // scip, in its exact mode
)

// Task is one run on a model, with all that its result depends on. A task that
// runs in this process is also written as the command that would do the same.
type Task struct {
	Instance    string   `json:"instance"`
	ModelSHA256 string   `json:"model_sha256"`
	Presolve    bool     `json:"presolve,omitempty"`
	Kind        Kind     `json:"kind"`
	Flags       []string `json:"flags"`
	// Options is the text of a HiGHS options file.
	Options string  `json:"options,omitempty"`
	Program Program `json:"program"`
}

// String gives the command, without its model and files.
func (t Task) String() string {
	command := "vpc " + string(t.Kind)
	if t.Kind == KindStock {
		command = "highs"
	}
	if t.Kind == KindSCIP {
		command = "scip"
	}
	return command + " " + strings.Join(t.Flags, " ")
}

// key is equal for tasks whose results can stand in for one another. Stored
// records are named by it, so it must never change.
func (t Task) key() string {
	fields := []string{t.Instance, t.ModelSHA256, strconv.FormatBool(t.Presolve), string(t.Kind),
		t.Options, t.Program.Version, t.Program.SHA256}
	sum := sha256.Sum256([]byte(strings.Join(append(fields, t.Flags...), "\x00")))
	return hex.EncodeToString(sum[:16])
}

// flag returns the value of a flag, or "" if the task does not give it.
func (t Task) flag(name string) string {
	if i := slices.Index(t.Flags, name); i >= 0 && i+1 < len(t.Flags) {
		return t.Flags[i+1]
	}
	return ""
}

// tasks returns the tasks of one instance, in the order in which to run them.
func (p Plan) tasks(in Instance) []Task {
	if p.Solves != nil {
		return p.solveTasks(in)
	}
	if p.Proofs != nil {
		return p.proofTasks(in)
	}
	return p.cutTasks(in)
}

func (p Plan) task(in Instance, kind Kind, options string, flags ...string) Task {
	task := Task{Instance: in.Name, ModelSHA256: in.SHA256, Kind: kind, Options: options, Program: p.VPC}
	task.Presolve = p.Cuts != nil && p.Cuts.Presolve
	threads := 1
	if p.Solves != nil && kind != KindCuts {
		threads = p.Solves.ThreadsOption()
	}
	task.Flags = append([]string{"--threads", strconv.Itoa(threads)}, flags...)
	if p.TimeLimit > 0 {
		task.Flags = append(task.Flags, "--time_limit", fmt.Sprint(p.TimeLimit))
	}
	// A mode's own choice of engine stands, so that one run can compare the engines.
	choosesLP := func(flag string) bool { return flag == "--lp" || strings.HasPrefix(flag, "--lp=") }
	if kind == KindStock {
		task.Program = p.Stock
	} else if p.LP != "" && !slices.ContainsFunc(flags, choosesLP) {
		task.Flags = append(task.Flags, "--lp", p.LP)
	}
	return task
}

// appendNew lets cells with the same command share one run.
func appendNew(tasks []Task, task Task) []Task {
	if slices.ContainsFunc(tasks, func(t Task) bool { return t.Kind == task.Kind && slices.Equal(t.Flags, task.Flags) }) {
		return tasks
	}
	return append(tasks, task)
}
