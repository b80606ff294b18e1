// Package plan says what a benchmark measures. The tasks follow from the plan
// alone, so that shards, a resumed run and a merge all agree on them.
package plan

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/highsvpc/highs-vpc/internal/bench/instance"
)

// Plan is one experiment on a set of instances: either Cuts or Solves.
type Plan struct {
	Instances []instance.Instance `json:"instances"`
	VPC       Program             `json:"vpc"`
	Stock     Program             `json:"stock,omitzero"`
	// TimeLimit is in seconds for each task, and 0 for none.
	TimeLimit float64 `json:"time_limit,omitempty"`
	Cuts      *Cuts   `json:"cuts,omitempty"`
	Solves    *Solves `json:"solves,omitempty"`
}

// Program identifies an executable. The hash tells apart builds of one version.
type Program struct {
	Path    string `json:"-"`
	Version string `json:"version"`
	SHA256  string `json:"sha256"`
}

// Kind is the command that a task runs.
type Kind string

// The kinds of task.
const (
	KindCuts  Kind = "cuts"
	KindSolve Kind = "solve"
	KindStock Kind = "stock"
)

// Task is one run of a program on a model, with all that its result depends on.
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

// Key is equal for tasks whose results can stand in for one another.
func (t Task) Key() string {
	fields := []string{t.Instance, t.ModelSHA256, strconv.FormatBool(t.Presolve), string(t.Kind),
		t.Options, t.Program.Version, t.Program.SHA256}
	sum := sha256.Sum256([]byte(strings.Join(append(fields, t.Flags...), "\x00")))
	return hex.EncodeToString(sum[:16])
}

// String gives the command, without its model and files.
func (t Task) String() string {
	command := "vpc " + string(t.Kind)
	if t.Kind == KindStock {
		command = "highs"
	}
	return command + " " + strings.Join(t.Flags, " ")
}

// Tasks returns the tasks of one instance, in the order in which to run them.
func (p Plan) Tasks(in instance.Instance) []Task {
	if p.Solves != nil {
		return p.solveTasks(in)
	}
	return p.cutTasks(in)
}

// Shard returns the plan for every count-th instance from the index-th, counted
// from 1. An instance is not split, so its times come from one machine.
func (p Plan) Shard(index, count int) Plan {
	all := p.Instances
	p.Instances = nil
	for i, in := range all {
		if i%count == index-1 {
			p.Instances = append(p.Instances, in)
		}
	}
	return p
}

func (p Plan) task(in instance.Instance, kind Kind, options string, flags ...string) Task {
	if p.TimeLimit > 0 {
		flags = append(flags, "--time_limit", fmt.Sprint(p.TimeLimit))
	}
	task := Task{Instance: in.Name, ModelSHA256: in.SHA256, Kind: kind, Options: options, Program: p.VPC}
	task.Flags = append([]string{"--threads", "1"}, flags...)
	task.Presolve = p.Cuts != nil && p.Cuts.Presolve
	if kind == KindStock {
		task.Program = p.Stock
	}
	return task
}
