// Package conflict finds a minimal part of a model that has no solution.
//
// It leaves out elements for as long as the rest has none: first constraints, with all bounds in force, and then
// the bounds of columns. Two things spare most of the solves. What a proof does not use goes at once. And a solution
// that shows one element to be needed can often be changed a little to show that of others.
package conflict

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/solver"
	"github.com/highsvpc/highs-vpc/milp"
)

// The ways in which there is no conflict to give.
var (
	ErrFeasible  = errors.New("the model is feasible")
	ErrUndecided = errors.New("no solve has shown that the model is infeasible")
)

// The effort for the whole model, and that for the bounds of binaries.
const Unlimited, Least = math.MaxInt, 0

// An element whose test is not decided waits for the next effort. After the last it stays, as the search
// for a solution among unbounded integers may never end.
var efforts = []int{1, 8, 64}

// Each test of a binary's bounds can be as hard as the model, and tells people little. So those tests
// get binaryWork, in about nanoseconds, and binaryShare of the work before them.
const binaryWork, binaryShare = 2e7, 0.05

// Oracle decides a model, whose costs it may take as a guide. It may give up, after work that grows with the effort.
type Oracle func(ctx context.Context, model *milp.Model, effort int) (solver.Decision, error)

// finder numbers the elements: the rows, the indicator constraints, the sets, and then the columns.
type finder struct {
	model        *milp.Model
	oracle       Oracle
	firstColumn  int
	kept, needed []bool
	usedBounds   []bool // By column, those that the kept constraints need at most.
	proved       bool   // A proof has shown that the kept elements conflict.
	rotation     *rotation
	work         int64
}

// Find takes a valid model. If the context ends once that is known to be infeasible, it returns the conflict so far.
func Find(ctx context.Context, model *milp.Model, tolerance float64, oracle Oracle) (milp.Conflict, error) {
	for j, column := range model.Columns {
		if lower, upper := within(column, tolerance); lower > upper+tolerance {
			return milp.Conflict{Columns: []int{j}, Minimal: true}, nil
		}
	}
	f := &finder{model: model, oracle: oracle, firstColumn: len(model.Rows) + len(model.Indicators) + len(model.Sets)}
	f.kept = slices.Repeat([]bool{true}, f.firstColumn+len(model.Columns))
	f.needed = make([]bool, len(f.kept))
	f.rotation = newRotation(f, tolerance)
	switch d, err := f.test(ctx, nil, Unlimited); {
	case err != nil:
		return milp.Conflict{}, err
	case d.Solution != nil:
		return milp.Conflict{}, ErrFeasible
	case !d.Infeasible:
		return milp.Conflict{}, ErrUndecided
	}
	return f.reduce(ctx)
}

func (f *finder) reduce(ctx context.Context) (milp.Conflict, error) {
	isConstraint := func(e int) bool { return e < f.firstColumn }
	isBinary := func(e int) bool {
		if isConstraint(e) {
			return false
		}
		column := f.model.Columns[e-f.firstColumn]
		return column.Kind == milp.Integer && column.Lower == 0 && column.Upper == 1
	}
	isOtherBound := func(e int) bool { return !isConstraint(e) && !isBinary(e) }
	if err := f.minimise(ctx, isConstraint, efforts, math.MaxInt64); err != nil {
		return milp.Conflict{}, err
	}
	copy(f.kept[f.firstColumn:], f.usedBounds)
	err := f.minimise(ctx, isOtherBound, efforts, math.MaxInt64)
	if err == nil {
		err = f.minimise(ctx, isBinary, []int{Least}, f.work+int64(binaryWork+binaryShare*float64(f.work)))
	}
	conflict := f.conflict(f.kept)
	conflict.Minimal = f.unsettled(isConstraint) == nil && f.unsettled(isOtherBound) == nil
	for _, e := range f.unsettled(isBinary) {
		conflict.Untested = append(conflict.Untested, e-f.firstColumn)
	}
	return conflict, err
}

// within returns the least and the greatest value of a column.
func within(column milp.Column, tolerance float64) (lower, upper float64) {
	if lower, upper = column.Range(); column.IsInteger() {
		return math.Ceil(lower - tolerance), math.Floor(upper + tolerance)
	}
	return lower, upper
}

func (f *finder) unsettled(among func(element int) bool) (elements []int) {
	for e, isKept := range f.kept {
		if isKept && !f.needed[e] && among(e) {
			elements = append(elements, e)
		}
	}
	return elements
}

// minimise leaves out runs of elements. A run is half as long after a failure, and twice as long after a
// success. Proofs leave little to gain, so after one of them that takes a second success.
func (f *finder) minimise(ctx context.Context, among func(element int) bool, efforts []int, mostWork int64) error {
	for pass, effort := range efforts {
		waiting, size, succeeded := f.unsettled(among), 1, false
		if pass == 0 && !f.proved && effort != Least {
			size = (len(waiting) + 1) / 2
		}
		for len(waiting) > 0 && f.work < mostWork && ctx.Err() == nil {
			run := waiting[:min(size, len(waiting))]
			d, err := f.test(ctx, run, effort)
			switch {
			case err != nil:
				return err
			case d.Infeasible && (succeeded || !f.proved):
				size = 2 * len(run)
			case d.Infeasible:
			case len(run) > 1:
				size = len(run) / 2
			default:
				f.needed[run[0]], waiting, size = d.Solution != nil, waiting[1:], 1
			}
			succeeded = d.Infeasible
			if d.Solution != nil {
				f.rotation.learnFrom(d.Solution)
			}
			waiting = slices.DeleteFunc(waiting, func(e int) bool { return !f.kept[e] || f.needed[e] })
		}
	}
	return nil
}

// test decides the kept elements without some, which go for good if the rest conflict. A solution is in the model's columns.
func (f *finder) test(ctx context.Context, without []int, effort int) (solver.Decision, error) {
	kept := slices.Clone(f.kept)
	for _, e := range without {
		kept[e] = false
	}
	tried := f.conflict(kept)
	part, origins := tried.Of(f.model)
	part.Maximize = f.model.Maximize
	for k, j := range origins {
		part.Columns[k].Cost = f.model.Columns[j].Cost
	}
	d, err := f.oracle(ctx, part, effort)
	f.work += d.Work
	if d.Solution != nil {
		x := make([]float64, len(f.model.Columns))
		for j, column := range f.model.Columns {
			lower, upper := within(column, 0)
			x[j] = min(max(0, lower), upper)
		}
		for k, j := range origins {
			x[j] = d.Solution[k]
		}
		d.Solution = x
	}
	if !d.Infeasible {
		return d, err
	}
	f.kept, f.proved, f.usedBounds = kept, d.Rows != nil, make([]bool, len(f.model.Columns))
	for k, used := range d.Rows {
		kept[tried.Rows[k]] = used
	}
	for _, j := range f.conflict(kept).Columns {
		k, _ := slices.BinarySearch(origins, j)
		f.usedBounds[j] = !f.proved || d.Columns[k]
	}
	if len(without) > 0 && without[0] >= f.firstColumn {
		copy(kept[f.firstColumn:], f.usedBounds)
	}
	return d, err
}

// conflict lists some elements, but for the columns that have no bound or are in none of the constraints.
func (f *finder) conflict(kept []bool) (c milp.Conflict) {
	list := func(from, count int) (numbers []int) {
		for k, isKept := range kept[from : from+count] {
			if isKept {
				numbers = append(numbers, k)
			}
		}
		return numbers
	}
	m := f.model
	c.Rows, c.Indicators = list(0, len(m.Rows)), list(len(m.Rows), len(m.Indicators))
	c.Sets = list(len(m.Rows)+len(m.Indicators), len(m.Sets))
	_, used := c.Of(m)
	c.Columns = slices.DeleteFunc(used, func(j int) bool {
		return !kept[f.firstColumn+j] || math.IsInf(m.Columns[j].Lower, -1) && math.IsInf(m.Columns[j].Upper, 1)
	})
	return c
}
