package simplex

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
)

const (
	// pivotThreshold trades the growth of entries against fill in the LU factors.
	pivotThreshold = 0.1
	// singularPivot is the size, in the scaled matrix, below which a column
	// counts as dependent on the others.
	singularPivot = 1e-10
)

// elimination builds a factor by Gaussian elimination. It pivots on singletons while there
// are any, as they cause no fill, and otherwise in a shortest column on its shortest stable row.
type elimination struct {
	*matrix
	basic    []int32 // By position, so far.
	row      []int32
	inverse  []float64
	position []int32 // By row, or −1 while it is open.

	// The basic columns are numbered from 0.
	variable   []int32
	open       []sparse.Vector // The entries of each in the open rows.
	place      []int32         // Its position, or pending, or dependent.
	users      [][]int32       // By row: the columns that have had an entry there.
	rowCount   []int32         // Of the pending ones among them.
	byLength   [][]int32       // Columns, each perhaps also under earlier lengths.
	shortest   int             // No pending column is listed below.
	singleRows []int32

	lower, upper []entry
	multiplier   []float64 // By row, during one pivot.
	seen         []bool
	work         int
}

const pending, dependent = -1, -2

// entry is one of L or U, in a row and a basic column.
type entry struct {
	row, column int32
	value       float64
}

// factorise puts the basic variables into their positions and returns their factor. A
// row's own variable takes the place of each dependent or surplus column.
func (e *elimination) factorise(a *matrix, status []lp.Status, basic []int32) (f *factor, work int) {
	e.matrix, e.work = a, 0
	for {
		e.load(status, basic)
		for c, i := e.choose(); c >= 0; c, i = e.choose() {
			e.pivot(c, i)
		}
		if len(e.basic) == a.m && !slices.Contains(e.place, dependent) {
			return e.finish(), e.work + 6*a.m + a.n + 10*(len(e.lower)+len(e.upper)) + 60*len(e.variable)
		}
		for c, place := range e.place {
			if place == dependent {
				status[e.variable[c]] = lp.AtLower
			}
		}
		for i, position := range e.position {
			if position < 0 {
				status[a.n+i] = lp.Basic
			}
		}
	}
}

func (e *elimination) load(status []lp.Status, basic []int32) {
	if e.users == nil {
		e.users, e.byLength, e.rowCount = make([][]int32, e.m), make([][]int32, e.m+1), make([]int32, e.m)
		e.multiplier, e.seen = make([]float64, e.m), make([]bool, e.m)
	}
	e.basic, e.row, e.inverse, e.position = basic[:0], make([]int32, 0, e.m), make([]float64, 0, e.m), make([]int32, e.m)
	e.variable, e.place, e.singleRows, e.lower, e.upper = e.variable[:0], e.place[:0], e.singleRows[:0], e.lower[:0], e.upper[:0]
	for i := range int32(e.m) {
		e.position[i], e.users[i] = -1, e.users[i][:0]
		if status[e.n+int(i)] == lp.Basic {
			e.take(int32(e.n)+i, i, 1)
		}
	}
	for j, status := range status[:e.n] {
		if status != lp.Basic {
			continue
		}
		c := int32(len(e.variable))
		e.variable, e.place = append(e.variable, int32(j)), append(e.place, pending)
		if int(c) == len(e.open) {
			e.open = append(e.open, sparse.Vector{})
		}
		open, column := &e.open[c], e.columns[j]
		open.Reset()
		for k, i := range column.Index {
			if e.position[i] >= 0 {
				e.upper = append(e.upper, entry{i, c, column.Value[k]})
			} else {
				open.Append(int(i), column.Value[k])
				e.users[i] = append(e.users[i], c)
			}
		}
		e.list(c)
	}
	for i, users := range e.users {
		e.rowCount[i] = int32(len(users))
		if len(users) == 1 {
			e.singleRows = append(e.singleRows, int32(i))
		}
	}
}

// take gives a variable and a row the next position.
func (e *elimination) take(variable, row int32, pivot float64) {
	e.position[row] = int32(len(e.basic))
	e.basic, e.row, e.inverse = append(e.basic, variable), append(e.row, row), append(e.inverse, 1/pivot)
}

func (e *elimination) list(c int32) {
	length := len(e.open[c].Index)
	e.byLength[length], e.shortest = append(e.byLength[length], c), min(e.shortest, length)
}

// shortestColumn returns a pending column, or −1.
func (e *elimination) shortestColumn() int32 {
	for ; e.shortest <= e.m; e.shortest++ {
		for list := &e.byLength[e.shortest]; len(*list) > 0; *list = (*list)[:len(*list)-1] {
			if c := (*list)[len(*list)-1]; e.place[c] == pending && len(e.open[c].Index) == e.shortest {
				return c
			}
		}
	}
	return -1
}

// choose returns the next pivot's column and its entry there. The row is −1 for a dependent column.
func (e *elimination) choose() (column int32, at int) {
	if column = e.shortestColumn(); column < 0 {
		return -1, -1
	}
	for e.shortest > 1 && len(e.singleRows) > 0 {
		i := e.singleRows[len(e.singleRows)-1]
		e.singleRows = e.singleRows[:len(e.singleRows)-1]
		if e.position[i] >= 0 || e.rowCount[i] != 1 {
			continue
		}
		c := e.users[i][slices.IndexFunc(e.users[i], func(c int32) bool { return e.place[c] == pending })]
		open := e.open[c]
		// It changes no other column, and so may be smaller.
		if k := slices.Index(open.Index, i); math.Abs(open.Value[k]) >= max(singularPivot, pivotThreshold*pivotThreshold*largest(open.Value)) {
			return c, k
		}
	}
	open, at := e.open[column], -1
	least, count, size := max(singularPivot, pivotThreshold*largest(open.Value)), int32(math.MaxInt32), 0.0
	for k, i := range open.Index {
		if v := math.Abs(open.Value[k]); v >= least && (e.rowCount[i] < count || e.rowCount[i] == count && v > size) {
			at, count, size = k, e.rowCount[i], v
		}
	}
	return column, at
}

func largest(values []float64) (size float64) {
	for _, v := range values {
		if v = math.Abs(v); v > size {
			size = v
		}
	}
	return size
}

func (e *elimination) pivot(c int32, at int) {
	open := &e.open[c]
	for _, i := range open.Index {
		e.rowCount[i]--
		if e.rowCount[i] == 1 {
			e.singleRows = append(e.singleRows, i)
		}
	}
	e.place[c] = dependent
	if at < 0 {
		return
	}
	row := open.Index[at]
	pivot := remove(open, at)
	e.place[c] = int32(len(e.basic))
	e.take(e.variable[c], row, pivot)
	first := len(e.lower)
	for k, i := range open.Index {
		if v := open.Value[k] / pivot; v*v > negligible*negligible {
			e.lower, e.multiplier[i] = append(e.lower, entry{i, c, v}), v
		}
	}
	below := e.lower[first:]
	for _, other := range e.users[row] {
		if e.place[other] != pending {
			continue
		}
		column := &e.open[other]
		if v := remove(column, slices.Index(column.Index, row)); v*v > negligible*negligible {
			e.upper = append(e.upper, entry{row, other, v})
			if len(below) > 0 {
				e.subtract(other, v, below)
			}
		}
		e.list(other)
		e.work += 15 + len(column.Index)/2
	}
	for _, l := range below {
		e.multiplier[l.row] = 0
	}
}

func remove(v *sparse.Vector, at int) (value float64) {
	last := len(v.Index) - 1
	value, v.Index[at], v.Value[at] = v.Value[at], v.Index[last], v.Value[last]
	v.Index, v.Value = v.Index[:last], v.Value[:last]
	return value
}

// subtract takes a multiple of the pivot's column from another.
func (e *elimination) subtract(c int32, factor float64, below []entry) {
	column, multiplier, seen := &e.open[c], e.multiplier, e.seen[:len(e.multiplier)]
	for _, l := range below {
		seen[l.row] = false
	}
	value := column.Value[:len(column.Index)]
	for k, i := range column.Index {
		value[k] -= factor * multiplier[i]
		seen[i] = true
	}
	for _, l := range below {
		if !seen[l.row] {
			column.Append(int(l.row), -factor*l.value)
			e.users[l.row] = append(e.users[l.row], c)
			e.rowCount[l.row]++
		}
	}
	e.work += len(value) + 2*len(below)
}

func (e *elimination) finish() *factor {
	f := &factor{position: e.position, row: e.row}
	for _, entries := range [][]entry{e.lower, e.upper} {
		for k := range entries {
			entries[k].row, entries[k].column = e.position[entries[k].row], e.place[entries[k].column]
		}
	}
	f.lower, f.lowerByRows = newTriangles(e.lower, e.m, nil)
	f.upper, f.upperByRows = newTriangles(e.upper, e.m, e.inverse)
	return f
}
