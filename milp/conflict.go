package milp

import (
	"math"
	"slices"
)

// Conflict is a part of a model that has no solution by itself. Each list has increasing numbers.
// Integer columns stay integers, and the column that switches an indicator constraint stays binary.
type Conflict struct {
	Rows             []int
	Columns          []int // Those whose bounds take part.
	Indicators, Sets []int
	// Minimal says that without any one of them there is a solution, but for those that are Untested.
	Minimal bool
	// Untested are binaries among the Columns. Their bounds 0 and 1 are dropped only where that is quick to decide.
	Untested []int
}

// Of returns the conflict as a model without costs, and the number that each of its columns has in the whole.
// It has only the columns that it needs.
func (c Conflict) Of(whole *Model) (part *Model, origins []int) {
	part = &Model{Name: whole.Name}
	origins = slices.Clone(c.Columns)
	for _, i := range c.Rows {
		part.Rows, origins = append(part.Rows, whole.Rows[i]), append(origins, whole.Rows[i].Index...)
	}
	for _, k := range c.Indicators {
		indicator := whole.Indicators[k]
		part.Indicators = append(part.Indicators, indicator)
		origins = append(append(origins, indicator.Binary), indicator.Row.Index...)
	}
	for _, k := range c.Sets {
		part.Sets, origins = append(part.Sets, whole.Sets[k]), append(origins, whole.Sets[k].Columns...)
	}
	slices.Sort(origins)
	origins = slices.Compact(origins)
	place := make([]int, len(whole.Columns))
	for k, j := range origins {
		free := Column{Name: whole.Columns[j].Name, Lower: math.Inf(-1), Upper: math.Inf(1)}
		if whole.Columns[j].IsInteger() {
			free.Kind = Integer
		}
		place[j], part.Columns = k, append(part.Columns, free)
	}
	part.renumber(place)
	for _, indicator := range part.Indicators {
		binary := &part.Columns[indicator.Binary]
		binary.Lower, binary.Upper, binary.Kind = 0, 1, Integer
	}
	for _, j := range c.Columns {
		part.Columns[place[j]] = whole.Columns[j]
		part.Columns[place[j]].Cost = 0
	}
	return part, origins
}

// renumber gives the constraints lists of columns of their own.
func (m *Model) renumber(place []int) {
	moved := func(columns []int) []int {
		columns = slices.Clone(columns)
		for k, j := range columns {
			columns[k] = place[j]
		}
		return columns
	}
	for i := range m.Rows {
		m.Rows[i].Index = moved(m.Rows[i].Index)
	}
	for k, indicator := range m.Indicators {
		m.Indicators[k].Binary, m.Indicators[k].Row.Index = place[indicator.Binary], moved(indicator.Row.Index)
	}
	for k := range m.Sets {
		m.Sets[k].Columns = moved(m.Sets[k].Columns)
	}
}
