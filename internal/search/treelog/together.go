package treelog

import (
	"slices"

	"github.com/highsvpc/highs-vpc/internal/proof/number"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
)

// One sum often fixes hundreds of columns, and each line that refutes the opposite of one would name all of the sum's columns.
// So the proof splits once, on whether any of them leaves its bound. The sum refutes that. If none does, dividing their
// total shows the same of each, in short lines.

// It takes leastTogether fixings, by a sum with more than shortLine entries. A line of that length is not divided.
const leastTogether, shortLine = 2, 8

// excludeTogether frees a fact of those changes that fix their columns, if it can.
func (c *Cursor) excludeTogether(box vipr.Box, f *vipr.Fact, used []change, sum *vipr.Multipliers) *vipr.Fact {
	fixings := slices.DeleteFunc(slices.Clone(used), func(made change) bool { return made.Bound != -box[made.Slot^1] })
	if len(fixings) < leastTogether || sum.IsRay && len(sum.Rows) == 1 && len(sum.Rows[0].Index) <= 2*shortLine {
		return f
	}
	slices.SortFunc(fixings, func(a, b change) int { return int(a.Slot - b.Slot) })
	form, total := totalOf(fixings)
	split, ok := c.deriver.Split(form.Neg(), total.Neg())
	goal := c.log.goal.Load()
	if !ok {
		return f
	}
	refuted := c.deriver.Derive(sum, goal.Goal, box, split.Up)
	if !goal.isMetBy(refuted) {
		return f
	}
	return c.deriver.Join(c.excludeBy(box, f, fixings, split.Down, number.One.Neg()), split, refuted)
}

// totalOf returns the sum of some bounds, as form ≥ total.
func totalOf(fixings []change) (form *vipr.Form, total number.Int) {
	form = &vipr.Form{Scale: number.One}
	for _, made := range fixings {
		bound := vipr.BoundForm(made.Slot)
		form.Index, form.Value = append(form.Index, bound.Index[0]), append(form.Value, bound.Value[0])
		total = total.Add(number.Nearest(made.Bound))
	}
	return form, total
}

// excludeBy frees a fact of some fixings, whose total is the row times the sign.
func (c *Cursor) excludeBy(box vipr.Box, f *vipr.Fact, fixings []change, row *vipr.Row, sign number.Int) *vipr.Fact {
	if len(fixings) <= shortLine {
		ray, goal := vipr.Exactly(number.Int{}, row, sign), vipr.Goal{Form: row.Form}
		for _, made := range fixings {
			f = c.exclude(box, f, made, func() *vipr.Fact { return c.deriver.Derive(ray, goal, box, nil) })
		}
		return f
	}
	for part := range slices.Chunk(fixings, max(shortLine, (len(fixings)+3)/4)) {
		form, total := totalOf(part)
		goal := vipr.Goal{Form: form, Claims: []number.Fraction{number.Whole(total)}}
		shown := c.deriver.Derive(vipr.Exactly(number.One, row, sign), goal, box, nil)
		if shown == nil {
			return nil
		}
		f = c.excludeBy(box, f, part, c.deriver.Row(shown), number.One)
	}
	return f
}
