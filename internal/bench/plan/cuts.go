package plan

import (
	"slices"
	"strconv"

	"github.com/highsvpc/highs-vpc/internal/bench/instance"
)

// Cuts is the paper's experiment: one round of cuts for each size of tree.
type Cuts struct {
	Leaves     []int    `json:"leaves"`
	Columns    []Column `json:"columns"`
	Strengthen string   `json:"strengthen"`
	Presolve   bool     `json:"presolve,omitempty"`
}

// Column is a column of the paper's Table 1, or stock HiGHS's root node.
type Column string

// G stands for GMICs and V for VPCs; a final plus means strengthened VPCs.
const (
	G      Column = "G"
	V      Column = "V"
	VPlus  Column = "V+"
	GV     Column = "G+V"
	GVPlus Column = "G+V+"
	Root   Column = "root"
)

// AllColumns is in the order of the tables.
var AllColumns = []Column{G, V, VPlus, GV, GVPlus, Root}

// HasTree reports whether the column depends on the number of leaves.
func (c Column) HasTree() bool { return c != G && c != Root }

// Has reports whether the experiment measures the column.
func (c Cuts) Has(column Column) bool { return slices.Contains(c.Columns, column) }

// CutTask returns the task behind one cell of Table 1.
func (p Plan) CutTask(in instance.Instance, column Column, leaves int) Task {
	if column == Root {
		return p.task(in, KindStock, "mip_max_nodes = 1\n")
	}
	family, strengthen := "vpc", "none"
	switch column {
	case G:
		family = "gmic"
	case GV, GVPlus:
		family = "both"
	}
	if column == VPlus || column == GVPlus {
		strengthen = p.Cuts.Strengthen
	}
	flags := []string{"--family", family, "--strengthen", strengthen}
	if column.HasTree() {
		flags = append(flags, "--leaves", strconv.Itoa(leaves))
	}
	if in.CutLimit > 0 {
		flags = append(flags, "--limit", strconv.Itoa(in.CutLimit))
	}
	return p.task(in, KindCuts, "", flags...)
}

func (p Plan) cutTasks(in instance.Instance) []Task {
	var tasks []Task
	for _, leaves := range p.Cuts.Leaves {
		for _, column := range p.Cuts.Columns {
			tasks = appendNew(tasks, p.CutTask(in, column, leaves))
		}
	}
	return tasks
}

// appendNew lets cells with the same command share one run.
func appendNew(tasks []Task, task Task) []Task {
	key := task.Key()
	if slices.ContainsFunc(tasks, func(t Task) bool { return t.Key() == key }) {
		return tasks
	}
	return append(tasks, task)
}
