package viprcheck

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"

	"github.com/highsvpc/highs-vpc/milp"
)

// readModel checks that the file has the model's variables in order, its objective, and its constraints.
func (c *checker) readModel() {
	columns := c.model.Columns
	c.expect("VAR")
	if count := c.count(); count != len(columns) {
		c.fail(ErrOtherModel, "it has %d variables, and the model %d", count, len(columns))
	}
	for range columns {
		c.word()
	}
	c.readIntegers()

	c.expect("OBJ")
	maximize := c.accept("max")
	if !maximize {
		c.expect("min")
	}
	var costs []entry
	for j, column := range columns {
		costs = append(costs, entry{j, column.Cost.Num(), column.Cost.Denom()})
	}
	c.objective, _ = newForm(costs) // No column comes twice.
	if !c.areSame(c.form(), c.objective) || maximize != c.model.Maximize {
		c.fail(ErrOtherModel, "its objective, or the sense of that, is not the model's")
	}
	c.readConstraints()
}

func (c *checker) readIntegers() {
	c.expect("INT")
	integer := make([]bool, len(c.model.Columns))
	for left := c.count(); left > 0 && c.err == nil; left-- {
		if j := c.count(); j < len(integer) {
			integer[j] = true
		} else {
			c.fail(ErrMalformed, "there is no variable %d", j)
		}
	}
	for j, column := range c.model.Columns {
		if column.Integer != integer[j] {
			c.fail(ErrOtherModel, "column %d %q is an integer in only one of the two", j, column.Name)
		}
	}
}

// readConstraints takes them in any order and at any scale. A bound is a constraint like any other.
func (c *checker) readConstraints() {
	known := c.inequalitiesOfModel()
	missing := maps.Clone(known)
	c.expect("CON")
	left := c.count()
	c.count() // How many of them are bounds.
	for ; left > 0 && c.err == nil; left-- {
		line := c.constraint()
		for _, inequality := range inequalities(line) {
			if known[inequality] == "" {
				c.fail(ErrOtherModel, "its constraint %d is not in the model", c.current)
			}
			delete(missing, inequality)
		}
		c.stated, c.current = append(c.stated, line), c.current+1
	}
	if len(missing) > 0 {
		c.fail(ErrOtherModel, "it lacks a bound of the model's %s", slices.Min(slices.Collect(maps.Values(missing))))
	}
}

// inequalitiesOfModel says where each comes from.
func (c *checker) inequalitiesOfModel() map[string]string {
	origins := make(map[string]string)
	add := func(origin string, entries []entry, lower, upper *big.Rat) {
		f, _ := newForm(entries) // The model is valid.
		for sense, side := range map[int]*big.Rat{atLeast: lower, atMost: upper} {
			if side != nil {
				for _, inequality := range inequalities(f.compared(sense, side.Num(), side.Denom())) {
					origins[inequality] = origin
				}
			}
		}
	}
	for j, column := range c.model.Columns {
		add(fmt.Sprintf("column %d %q", j, column.Name), []entry{{j, one, one}}, column.Lower, column.Upper)
	}
	for i, row := range c.model.Rows {
		var entries []entry
		for k, j := range row.Index {
			entries = append(entries, entry{j, row.Value[k].Num(), row.Value[k].Denom()})
		}
		add(fmt.Sprintf("row %d %q", i, row.Name), entries, row.Lower, row.Upper)
	}
	return origins
}

// inequalities spells each side of a constraint as a ≥ in coprime integers. It leaves out one such as 0 ≥ −1.
func inequalities(line *constraint) (spelt []string) {
	numbers, divisor := []*big.Int{new(big.Int).Mul(line.side, line.denominator)}, new(big.Int)
	for _, value := range line.values {
		numbers = append(numbers, new(big.Int).Mul(value, line.sideDenominator))
	}
	for _, number := range numbers {
		if divisor.Cmp(one) != 0 {
			divisor.GCD(nil, nil, divisor, number)
		}
	}
	for _, sense := range []int{atLeast, atMost} {
		if line.sense != -sense && (len(line.columns) > 0 || line.side.Sign() == sense) {
			var text []byte
			for _, j := range line.columns {
				text = append(strconv.AppendInt(text, int64(j), 10), ',')
			}
			for _, number := range numbers {
				text = append(new(big.Int).Quo(number, divisor).Append(text, 16), ' ')
			}
			spelt = append(spelt, string(text))
		}
		divisor.Neg(divisor)
	}
	return spelt
}

// objectiveOfSolution fails unless the point, whose other values are 0, is feasible in the model.
func objectiveOfSolution(model *milp.ExactModel, point *form) (*big.Rat, error) {
	x := slices.Repeat([]*big.Rat{new(big.Rat)}, len(model.Columns))
	for k, j := range point.columns {
		x[j] = new(big.Rat).SetFrac(point.values[k], point.denominator)
	}
	within := func(value, lower, upper *big.Rat) bool {
		return (lower == nil || lower.Cmp(value) <= 0) && (upper == nil || value.Cmp(upper) <= 0)
	}
	objective := new(big.Rat)
	for j, column := range model.Columns {
		if !within(x[j], column.Lower, column.Upper) || column.Integer && !x[j].IsInt() {
			return nil, fmt.Errorf("gives column %d %q a value that it cannot have", j, column.Name)
		}
		objective.Add(objective, new(big.Rat).Mul(column.Cost, x[j]))
	}
	for i, row := range model.Rows {
		activity := new(big.Rat)
		for k, j := range row.Index {
			if x[j].Sign() != 0 {
				activity.Add(activity, new(big.Rat).Mul(row.Value[k], x[j]))
			}
		}
		if !within(activity, row.Lower, row.Upper) {
			return nil, fmt.Errorf("violates row %d %q", i, row.Name)
		}
	}
	return objective, nil
}
