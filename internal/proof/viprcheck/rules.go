package viprcheck

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// combination is the memory for one sum of constraints.
type combination struct {
	arithmetic
	terms   []*term
	used    []int     // The numbers of their constraints.
	spent   []int     // Those that the current line is the last to use.
	sum     []big.Int // By column.
	touched []int
	result  form
	weight  big.Int
}

// term is a constraint with its multiplier.
type term struct {
	*constraint
	numerator, denominator big.Int
	formOver, sideOver     big.Int // The denominators of the product.
}

// justify reads a line's reason, checks that the line follows by it, and gives the line its assumptions.
func (c *checker) justify(line *constraint) (err error) {
	c.expect("{")
	switch {
	case c.accept("asm"):
		line.assumptions = []int{c.current}
	case c.accept("lin"):
		err = c.combine(line, false)
	case c.accept("rnd"):
		err = c.combine(line, true)
	case c.accept("uns"):
		err = c.unsplit(line)
	case c.accept("sol"):
		err = c.improve(line)
	default:
		c.fail(ErrMalformed, "expected asm, lin, rnd, uns or sol, found %.40q", c.word())
	}
	if err == nil {
		c.expect("}")
	}
	return err
}

// combine checks that a sum of earlier lines, perhaps rounded, dominates the line.
func (c *checker) combine(line *constraint, round bool) error {
	if c.accept("weak") || c.accept("incomplete") {
		c.fail(ErrMalformed, "this step is incomplete: complete the proof with viprcomp first")
	}
	terms, sense, err := c.readTerms()
	if err != nil || c.err != nil {
		return err
	}
	for _, t := range terms {
		line.assumptions = append(line.assumptions, t.assumptions...)
	}
	slices.Sort(line.assumptions)
	line.assumptions = slices.Compact(line.assumptions)
	total := c.add(terms, sense)
	if round {
		if sense == equal || !c.isIntegral(total.form) {
			return errors.New("it rounds a sum that is no inequality in integer multiples of integer variables")
		}
		// Div rounds down, and so the side of a ≥ is negated before and after.
		mirror := big.NewInt(int64(-sense))
		total.side.Mul(total.side, mirror).Div(total.side, total.sideDenominator).Mul(total.side, mirror)
		total.sideDenominator = one
	}
	if !c.dominates(total, line) {
		return errors.New("the sum of its reasons does not imply it")
	}
	return nil
}

// readTerms returns those whose multiplier is not 0, and the sense of their sum.
func (c *checker) readTerms() (terms []*term, sense int, err error) {
	count := 0
	c.used = c.used[:0]
	for left := c.count(); left > 0 && c.err == nil; left-- {
		if count == len(c.terms) {
			c.terms = append(c.terms, new(term))
		}
		t, number := c.terms[count], 0
		if number, t.constraint, err = c.earlier(); err != nil {
			return nil, 0, err
		}
		c.used = append(c.used, number)
		c.fraction(&t.numerator, &t.denominator)
		direction := t.sense * t.numerator.Sign()
		if direction*sense < 0 {
			return nil, 0, fmt.Errorf("the multiplier of constraint %d has the wrong sign", number)
		}
		sense = cmp.Or(sense, direction)
		if t.numerator.Sign() != 0 {
			count++
		}
	}
	slices.Sort(c.used)
	if len(slices.Compact(c.used)) < len(c.used) {
		return nil, 0, errors.New("it uses one constraint twice")
	}
	return c.terms[:count], sense, nil
}

// add returns the sum of some terms, which is valid until the next.
func (c *combination) add(terms []*term, sense int) *constraint {
	for _, j := range c.touched {
		c.sum[j].SetInt64(0)
	}
	total := c.result.compared(sense, new(big.Int), big.NewInt(1))
	c.result = form{c.result.columns[:0], c.result.values[:0], big.NewInt(1)}
	for _, t := range terms {
		c.extend(c.result.denominator, t.formOver.Mul(&t.denominator, t.form.denominator))
		if t.side.Sign() != 0 {
			c.extend(total.sideDenominator, t.sideOver.Mul(&t.denominator, t.sideDenominator))
		}
	}
	c.touched = c.touched[:0]
	for _, t := range terms {
		c.weigh(t, c.result.denominator, &t.formOver)
		for k, j := range t.columns {
			if c.sum[j].Sign() == 0 {
				c.touched = append(c.touched, j)
			}
			c.sum[j].Add(&c.sum[j], c.left.Mul(&c.weight, t.values[k]))
		}
		if t.side.Sign() != 0 {
			c.weigh(t, total.sideDenominator, &t.sideOver)
			total.side.Add(total.side, c.left.Mul(&c.weight, t.side))
		}
	}
	c.touched = slices.DeleteFunc(c.touched, func(j int) bool { return c.sum[j].Sign() == 0 })
	slices.Sort(c.touched)
	c.touched = slices.Compact(c.touched)
	for _, j := range c.touched {
		c.result.columns, c.result.values = append(c.result.columns, j), append(c.result.values, &c.sum[j])
	}
	return total
}

// weigh sets the weight to a term's numerator, once its own denominator is extended to the common one.
func (c *combination) weigh(t *term, common, own *big.Int) {
	c.left.QuoRem(common, own, &c.right)
	c.weight.Mul(&c.left, &t.numerator)
}

// isIntegral reports whether a form is an integer at each feasible point.
func (c *checker) isIntegral(f *form) bool {
	for k, j := range f.columns {
		if !c.model.Columns[j].Integer || c.left.Rem(f.values[k], f.denominator).Sign() != 0 {
			return false
		}
	}
	return true
}

// unsplit checks that the line holds on both sides of a split, and so without either.
func (c *checker) unsplit(line *constraint) error {
	var sides [2]*constraint
	var kept [2][]int
	for k := range sides {
		holder, holds, err := c.earlier()
		assumed, side, sideErr := c.earlier()
		if err = cmp.Or(err, sideErr); err != nil || c.err != nil {
			return err
		}
		if !c.dominates(holds, line) {
			return fmt.Errorf("constraint %d does not imply it", holder)
		}
		sides[k] = side
		kept[k] = slices.DeleteFunc(slices.Clone(holds.assumptions), func(number int) bool { return number == assumed })
	}
	line.assumptions = union(kept[0], kept[1])
	down, up := sides[0], sides[1]
	if down.sense != atMost {
		down, up = up, down
	}
	below, rest := new(big.Int).QuoRem(down.side, down.sideDenominator, new(big.Int))
	if down.sense != atMost || up.sense != atLeast || !c.areSame(down.form, up.form) || !c.isIntegral(down.form) ||
		rest.Sign() != 0 || c.compare(below.Add(below, one), one, up.side, up.sideDenominator) != 0 {
		return errors.New("its two cases are not a·x ≤ b and a·x ≥ b + 1, for integers a, x and b")
	}
	return nil
}

// union merges two increasing lists.
func union(a, b []int) []int {
	merged := make([]int, 0, max(len(a), len(b)))
	for len(a) > 0 && len(b) > 0 {
		if b[0] < a[0] {
			a, b = b, a
		}
		if b[0] == a[0] {
			b = b[1:]
		}
		merged, a = append(merged, a[0]), a[1:]
	}
	return append(append(merged, a...), b...)
}

// improve checks that the line holds for each solution that is better than the file's best.
func (c *checker) improve(line *constraint) error {
	if c.best == nil {
		return errors.New("it rests on a solution, and the file has none")
	}
	_, _, sense := c.ends(Claim{})
	limit := new(big.Rat).Set(c.best)
	if c.isIntegral(c.objective) {
		limit.Sub(limit, big.NewRat(int64(sense), 1))
	}
	if !c.dominates(c.objective.compared(-sense, limit.Num(), limit.Denom()), line) {
		return errors.New("the file's best solution does not imply it")
	}
	return nil
}
