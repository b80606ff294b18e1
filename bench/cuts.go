package bench

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/highsvpc/highs-vpc/separator"
)

// Cuts is the paper's experiment: one round of cuts for each size of tree.
type Cuts struct {
	Leaves  []int    `json:"leaves"`  // Sizes of the disjunction. Default 2, 4, 8, 16, 32 and 64.
	Columns []Column `json:"columns"` // Default: all but Root.
	// Strengthen applies to V++ and G+V++, and is separator.Best by default. If it is given and
	// Columns has neither of them, they take the place of V+ and G+V+.
	Strengthen separator.Strengthening `json:"strengthen"`
	// Presolve has HiGHS presolve each model first, untimed.
	Presolve bool `json:"presolve,omitempty"`
}

// Column is a column of the paper's Table 1, or stock HiGHS's root node.
type Column string

// G stands for GMICs and V for VPCs. A final plus means that the VPCs are strengthened by the
// paper's Theorem 1 alone, and two mean that they get our additions too.
const (
	G          Column = "G"
	V          Column = "V"
	VPlus      Column = "V+"
	VPlusPlus  Column = "V++"
	GV         Column = "G+V"
	GVPlus     Column = "G+V+"
	GVPlusPlus Column = "G+V++"
	Root       Column = "root"
)

// allColumns is in the order of the tables.
var allColumns = []Column{G, V, VPlus, VPlusPlus, GV, GVPlus, GVPlusPlus, Root}

func (c Column) isOurs() bool   { return c == VPlusPlus || c == GVPlusPlus }
func (c Column) isPapers() bool { return c == VPlus || c == GVPlus }

// HasTree reports whether the column depends on the number of leaves.
func (c Column) HasTree() bool { return c != G && c != Root }

func (c Cuts) settled() (*Cuts, error) {
	if c.Leaves = sortedSet(c.Leaves); len(c.Leaves) == 0 {
		c.Leaves = []int{2, 4, 8, 16, 32, 64}
	}
	if c.Leaves[0] < 2 {
		return nil, badOption("leaves is %d, and must be at least 2", c.Leaves[0])
	}
	var chosen []Column
	for _, given := range c.Columns {
		name := strings.TrimSpace(string(given))
		i := slices.IndexFunc(allColumns, func(column Column) bool { return strings.EqualFold(string(column), name) })
		if i < 0 {
			return nil, badOption("columns has %q, which is none of %v", given, allColumns)
		}
		chosen = append(chosen, allColumns[i])
	}
	if len(chosen) == 0 {
		chosen = allColumns[:len(allColumns)-1]
	}
	c.Columns = chosen
	c.nameByStrengthening()
	c.Columns = slices.DeleteFunc(slices.Clone(allColumns), func(column Column) bool { return !slices.Contains(c.Columns, column) })
	if c.Columns[0] == Root {
		return nil, badOption("columns must include a column of cuts, which gives the LP bound")
	}
	return &c, separator.GenerateOptions{Leaves: slices.Max(c.Leaves), Strengthen: c.Strengthen}.Validate()
}

// nameByStrengthening gives one plus to the columns that Theorem 1 alone strengthens, and two to the others.
// A stored plan may have V+ for either, and says which by its Strengthen.
func (c *Cuts) nameByStrengthening() {
	hasOurs := slices.ContainsFunc(c.Columns, Column.isOurs)
	if hasOurs {
		c.Strengthen = cmp.Or(c.Strengthen, separator.Best)
	}
	c.Strengthen, c.Columns = cmp.Or(c.Strengthen, separator.Monoidal), slices.Clone(c.Columns)
	for k, column := range c.Columns {
		if c.Strengthen == separator.Monoidal && column.isOurs() {
			c.Columns[k] = column[:len(column)-1]
		} else if c.Strengthen != separator.Monoidal && column.isPapers() && !hasOurs {
			c.Columns[k] = column + "+"
		}
	}
}

// cutTask returns the task behind one cell of Table 1.
func (p Plan) cutTask(in Instance, column Column, leaves int) Task {
	if column == Root {
		return p.task(in, KindStock, "mip_max_nodes = 1\n")
	}
	family, strengthen := "vpc", "none"
	switch column {
	case G:
		family = "gmic"
	case GV, GVPlus, GVPlusPlus:
		family = "both"
	}
	if column.isPapers() {
		strengthen = string(separator.Monoidal)
	} else if column.isOurs() {
		strengthen = string(p.Cuts.Strengthen)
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

func (p Plan) cutTasks(in Instance) []Task {
	var tasks []Task
	for _, leaves := range p.Cuts.Leaves {
		for _, column := range p.Cuts.Columns {
			tasks = appendNew(tasks, p.cutTask(in, column, leaves))
		}
	}
	return tasks
}
