// Package exact checks the proof of a cut in rational arithmetic, with no
// tolerance. It trusts the model and nothing else. Its parts:
//
//   - checker.go: the rules that make a disjunction and a strengthening valid
//   - claim.go: the inequality that one leaf's multipliers prove
//   - dyadic.go: the arithmetic
//
// repair.go helps to write proofs, and takes no part in checking them.
package exact

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/proof"
	"github.com/highsvpc/highs-vpc/milp"
)

// Checker knows a model, and the bounds and cuts that it has accepted.
type Checker struct {
	arithmetic
	n        int
	rows     []milp.Row
	box      bounded.Box // On z = (x, Ax).
	integer  []bool
	residual []dyadic
}

// New returns a checker for a model that has passed Validate.
func New(model *milp.Model) *Checker {
	c := &Checker{n: len(model.Columns)}
	for _, column := range model.Columns {
		lower, upper := column.Range()
		c.addVariable(lower, upper, column.IsInteger())
	}
	for _, row := range model.Rows {
		c.AddRow(row)
	}
	return c
}

// AddRow lets later proofs use a row, which the caller knows to be valid.
func (c *Checker) AddRow(row milp.Row) {
	integer := true
	for k, j := range row.Index {
		integer = integer && c.integer[j] && isInteger(row.Value[k])
	}
	c.rows = append(c.rows, row)
	c.addVariable(row.Lower, row.Upper, integer)
}

func (c *Checker) addVariable(lower, upper float64, integer bool) {
	c.box.Lower, c.box.Upper = append(c.box.Lower, lower), append(c.box.Upper, upper)
	c.integer, c.residual = append(c.integer, integer), append(c.residual, dyadic{})
}

// Bound checks an implied bound, and lets later proofs use it.
func (c *Checker) Bound(b proof.Bound) error {
	if b.Row < 0 || b.Row >= len(c.rows) || !isFinite(b.Value) {
		return errors.New("its row does not exist, or its value is not finite")
	}
	row := c.rows[b.Row]
	k := slices.Index(row.Index, b.Column)
	if k < 0 || row.Value[k] == 0 {
		return errors.New("its column is not in its row")
	}
	// The claim is a·x ≥ a·value, for the entry a of the row times ±1.
	sign := 1.0
	if row.Value[k] > 0 == b.Upper {
		sign = -1
	}
	// It is proved from the row alone, as a model may have an implied bound for each column.
	var spare dyadic
	finite := c.addLeast(&spare, from(sign), c.box, c.n+b.Row)
	c.addProduct(&spare, from(-sign*row.Value[k]), b.Value)
	for e, j := range row.Index {
		finite = finite && (e == k || c.addLeast(&spare, from(-sign*row.Value[e]), c.box, j))
	}
	if !finite || spare.sign() < 0 {
		return errors.New("its row and the bounds of the other columns do not imply it")
	}
	switch j := b.Column; {
	case b.Upper && c.integer[j]:
		c.box.Upper[j] = min(c.box.Upper[j], math.Floor(b.Value))
	case b.Upper:
		c.box.Upper[j] = min(c.box.Upper[j], b.Value)
	case c.integer[j]:
		c.box.Lower[j] = max(c.box.Lower[j], math.Ceil(b.Value))
	default:
		c.box.Lower[j] = max(c.box.Lower[j], b.Value)
	}
	return nil
}

// Assume narrows the integer columns and the rows to a box, until release is called.
func (c *Checker) Assume(box bounded.Box) (release func()) {
	before := c.box
	c.box = before.Clone()
	for j := range box.Lower {
		if j >= c.n || c.integer[j] {
			c.box.Lower[j], c.box.Upper[j] = max(c.box.Lower[j], box.Lower[j]), min(c.box.Upper[j], box.Upper[j])
		}
	}
	return func() { c.box = before }
}

// Disjunction checks that the leaves without a ray hold every feasible point.
func (c *Checker) Disjunction(ctx context.Context, d *proof.Disjunction) error {
	leaves := make([]int, len(d.Leaves))
	for t := range leaves {
		leaves[t] = t
	}
	if err := c.covers(d, leaves, 0); err != nil {
		return err
	}
	for t, leaf := range d.Leaves {
		if leaf.Ray != nil {
			if err := cmp.Or(ctx.Err(), c.refutes(d, t, nil)); err != nil {
				return err
			}
		}
	}
	return nil
}

// covers checks that leaves, which agree in their first depth steps, are those
// of a whole binary tree, each of whose splits leaves out no integer point.
func (c *Checker) covers(d *proof.Disjunction, leaves []int, depth int) error {
	if len(leaves) == 0 {
		return errors.New("the tree has no term")
	}
	first := d.Leaves[leaves[0]].Path
	if len(leaves) == 1 && len(first) == depth {
		return nil
	}
	var down, up []int
	for _, t := range leaves {
		switch path := d.Leaves[t].Path; {
		case len(path) == depth || path[depth].Split != first[depth].Split:
			return fmt.Errorf("term %d: its path does not fit the tree at step %d", t, depth)
		case path[depth].Up:
			up = append(up, t)
		default:
			down = append(down, t)
		}
	}
	if len(down) == 0 || len(up) == 0 {
		return fmt.Errorf("term %d: no term covers the other side of its step %d", leaves[0], depth)
	}
	if !c.isIntegerSplit(d, first[depth].Split) {
		return fmt.Errorf("term %d: the split at its step %d can leave out integer points", leaves[0], depth)
	}
	if err := c.covers(d, down, depth+1); err != nil {
		return err
	}
	return c.covers(d, up, depth+1)
}

func (c *Checker) isIntegerSplit(d *proof.Disjunction, index int) bool {
	if index < 0 || index >= len(d.Splits) || !fits(d.Splits[index].Form, c.n) {
		return false
	}
	split := d.Splits[index]
	for k, j := range split.Form.Index {
		if !c.integer[j] || !isInteger(split.Form.Value[k]) {
			return false
		}
	}
	return isInteger(split.Below) && isInteger(split.Above) && split.Above-split.Below == 1
}

func (c *Checker) refutes(d *proof.Disjunction, t int, p *proof.Cut) error {
	if err := c.proves(Claim{Disjunction: d, Leaf: t, Multipliers: d.Leaves[t].Ray, Shifts: p}, from(0), true); err != nil {
		return fmt.Errorf("term %d: its Farkas ray fails: %w", t, err)
	}
	return nil
}

// Cut checks a cut's proof over a disjunction that Disjunction has accepted.
func (c *Checker) Cut(ctx context.Context, cut milp.Cut, d *proof.Disjunction, p *proof.Cut) error {
	if err := cut.Validate(c.n); err != nil {
		return err
	}
	if len(p.Terms) != len(d.Leaves) {
		return fmt.Errorf("term %d: the tree has %d terms, and the proof %d", min(len(p.Terms), len(d.Leaves)), len(d.Leaves), len(p.Terms))
	}
	if err := c.strengthening(d, p); err != nil {
		return err
	}
	for t, leaf := range d.Leaves {
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case leaf.Ray == nil:
			if err := c.proves(Claim{cut, d, t, p.Terms[t], p}, from(cut.RHS), false); err != nil {
				return fmt.Errorf("term %d: %w", t, err)
			}
		case p.Terms[t] != nil:
			return fmt.Errorf("term %d: it has both multipliers and a ray", t)
		case len(p.SplitShifts) > 0: // The leaf has moved, and must still be empty.
			if err := c.refutes(d, t, p); err != nil {
				return err
			}
		}
	}
	return nil
}

// strengthening checks the conditions under which shifted terms still cover
// every feasible point.
//
// A split stays a split if an integer multiple of an integer y is added to its
// form. For the monoid, let M_t = Σ m_t·y over the shifts. The M_t are integers
// with a sum of at least 0. So either all are 0, and the point's own term
// applies unchanged, or some M_t ≥ 1, and term t holds by the bounds alone.
func (c *Checker) strengthening(d *proof.Disjunction, p *proof.Cut) error {
	if len(p.Monoid) > 0 && len(p.SplitShifts) > 0 {
		return errors.New("it uses both a monoid and shifted splits")
	}
	for k, shift := range p.SplitShifts {
		if !c.isIntegerShift(shift, len(d.Splits)) {
			return fmt.Errorf("split shift %d, which every term uses, is not an integer multiple of an integer variable", k)
		}
	}
	for k, shift := range p.Monoid {
		if !c.isIntegerShift(shift, len(d.Leaves)) {
			return fmt.Errorf("monoid element %d, for terms %v, is not an integer multiple of an integer variable", k, shift.M.Index)
		}
		if c.box.Least(shift.Variable, shift.Sign()) < shift.Sign()*shift.Origin {
			return fmt.Errorf("monoid element %d, for terms %v, has a variable that can pass its origin", k, shift.M.Index)
		}
		var sum dyadic
		for e, t := range shift.M.Index {
			if d.Leaves[t].Ray != nil {
				return fmt.Errorf("term %d: it is empty, yet monoid element %d counts on it", t, k)
			}
			c.addProduct(&sum, from(1), shift.M.Value[e])
		}
		if sum.sign() < 0 {
			return fmt.Errorf("monoid element %d, for terms %v, has a negative sum", k, shift.M.Index)
		}
	}
	return nil
}

func (c *Checker) isIntegerShift(shift proof.Shift, length int) bool {
	return shift.Variable >= 0 && shift.Variable < len(c.integer) && c.integer[shift.Variable] &&
		isInteger(shift.Origin) && fits(shift.M, length) &&
		!slices.ContainsFunc(shift.M.Value, func(m float64) bool { return !isInteger(m) })
}

// fits reports whether v has finite values at indices below length.
func fits(v sparse.Vector, length int) bool {
	return len(v.Index) == len(v.Value) &&
		!slices.ContainsFunc(v.Index, func(j int32) bool { return j < 0 || int(j) >= length }) &&
		!slices.ContainsFunc(v.Value, func(value float64) bool { return !isFinite(value) })
}

func isFinite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }

func isInteger(value float64) bool { return isFinite(value) && value == math.Trunc(value) }
