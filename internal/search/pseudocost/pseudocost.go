// Package pseudocost remembers the mean gain per unit seen in branching on each variable.
package pseudocost

// memory is about the number of a column's latest samples that count. Gains drift as a search moves on.
const memory = 16

// Table holds the pseudocosts. Side 0 is down, and side 1 up.
type Table struct {
	// Report, if set, is told of each sample while its column has few.
	Report func(j, side int, unitGain float64)

	byVariable []*history
	all        *samples
}

type history struct {
	sides    [2]samples
	priority int
}

type samples struct{ sum, count float64 }

func (s *samples) add(value float64) { s.sum, s.count = s.sum+value, s.count+1 }

// New returns a table that has seen nothing.
func New(variables int) *Table {
	return (&Table{all: new(samples)}).Widened(variables)
}

// Widened returns a table that shares t's samples, and has room for that many variables.
func (t *Table) Widened(variables int) *Table {
	wider, histories := &Table{byVariable: make([]*history, variables), all: t.all}, make([]history, variables-len(t.byVariable))
	first := copy(wider.byVariable, t.byVariable)
	for k := range histories {
		wider.byVariable[first+k] = &histories[k]
	}
	return wider
}

// For returns a view for a subproblem that has kept the given columns.
func (t *Table) For(columns []int) *Table {
	view := &Table{byVariable: make([]*history, len(columns)), all: t.all}
	for k, j := range columns {
		view.byVariable[k] = t.byVariable[j]
	}
	return view
}

// Seed takes another solver's estimates, where they are not negative, as one
// sample for each column that has none.
func (t *Table) Seed(down, up []float64) {
	for side, costs := range [2][]float64{down, up} {
		for j, cost := range costs {
			if cost >= 0 && t.byVariable[j].sides[side].count == 0 {
				t.Observe(j, side, cost)
			}
		}
	}
}

// Hope gives a new variable twice the pseudocosts of another, or of the least given, so
// that it is probed. They have little weight once it has been. It also gets the other's priority.
func (t *Table) Hope(j, like int, least float64) {
	const weight = 1e-3
	t.byVariable[j].priority = t.byVariable[like].priority
	for side, seen := range t.byVariable[like].sides {
		t.byVariable[j].sides[side] = samples{weight * 2 * max(seen.sum/max(1, seen.count), least), weight}
	}
}

// Prioritise takes the user's priorities for the first variables.
func (t *Table) Prioritise(priorities []int) {
	for j, priority := range priorities {
		t.byVariable[j].priority = priority
	}
}

// Priority counts before any pseudocost. The default is 0.
func (t *Table) Priority(j int) int { return t.byVariable[j].priority }

// Observe adds a sample.
func (t *Table) Observe(j, side int, unitGain float64) {
	seen := &t.byVariable[j].sides[side]
	if seen.count >= memory {
		*seen = samples{seen.sum * (memory - 1) / seen.count, memory - 1}
	} else if t.Report != nil {
		t.Report(j, side, unitGain)
	}
	seen.add(unitGain)
	t.all.add(unitGain)
}

// Samples returns the lesser number of samples of a variable's two sides.
func (t *Table) Samples(j int) float64 {
	return min(t.byVariable[j].sides[0].count, t.byVariable[j].sides[1].count)
}

// Mean is over all samples, and stands in where there are none.
func (t *Table) Mean() float64 {
	if t.all.sum > 0 {
		return t.all.sum / t.all.count
	}
	return 1
}

// UnitGain returns the pseudocost of one side.
func (t *Table) UnitGain(j, side int) float64 {
	if seen := t.byVariable[j].sides[side]; seen.count > 0 {
		return seen.sum / seen.count
	}
	return t.Mean()
}

// Clone returns a table with the same samples, which it does not share.
func (t *Table) Clone() *Table {
	clone := New(len(t.byVariable))
	for j, seen := range t.byVariable {
		*clone.byVariable[j] = *seen
	}
	*clone.all = *t.all
	return clone
}

// Len returns the number of variables.
func (t *Table) Len() int { return len(t.byVariable) }
