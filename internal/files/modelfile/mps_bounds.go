package modelfile

import (
	"math"
	"slices"
)

// infiniteBound is the size from which HiGHS takes a bound to be infinite.
const infiniteBound = 1e20

// boundTypes has what each type says of a column. The valued ones, which have
// no bounds here, take them from the line.
var boundTypes = map[string]column{
	"LO": {hasLower: true},
	"UP": {hasUpper: true},
	"FX": {hasLower: true, hasUpper: true},
	"LI": {hasLower: true, integer: true},
	"UI": {hasUpper: true, integer: true},
	"SC": {hasUpper: true, semi: true},
	"SI": {hasUpper: true, semi: true, integer: true},
	"MI": {hasLower: true, lower: number{value: -inf}},
	"PL": {hasUpper: true, upper: number{value: inf}},
	"FR": {hasLower: true, hasUpper: true, lower: number{value: -inf}, upper: number{value: inf}},
	"BV": {hasLower: true, hasUpper: true, upper: number{value: 1}, integer: true},
}

func (p *mpsParser) readBound() error {
	kind := p.keyword(p.fields[0])
	bound, known := boundTypes[kind]
	if !known {
		return p.fault("%s is neither a type of bound nor a section that HiGHS reads", quote(p.fields[0]))
	}
	valued, need, expected := bound.lower.value == 0 && bound.upper.value == 0, 3, "a set and a column"
	if valued {
		need, expected = 4, "a set, a column and a value"
	}
	// HiGHS takes the set to be absent if the second field names a column.
	if len(p.fields) > 1 && p.isColumn(p.fields[1]) {
		if len(p.fields) >= need && p.isColumn(p.fields[2]) {
			p.repair(p.line, "a set in BOUNDS has the name of a column, which HiGHS would misread")
		} else {
			p.fields = slices.Insert(p.fields, 1, "")
		}
	}
	p.dropRemark(need)
	p.dropRemark(4)
	if len(p.fields) < need || len(p.fields) > 4 {
		return p.fault("expected %s after %s", expected, kind)
	}
	if len(p.fields) == 4 {
		value, err := p.number(p.fields[3])
		if err != nil {
			return err
		}
		if valued {
			bound.lower, bound.upper = value, value
		}
	}
	name := p.fields[2]
	if !p.isColumn(name) {
		p.boundOnly = append(p.boundOnly, len(p.columns))
	}
	c := &p.columns[p.columnNamed(name, p.line)]
	if set := p.fields[1]; !p.isFirstSet(set) {
		replaces := bound.hasLower && c.hasLower && bound.lower.value != c.lower.value ||
			bound.hasUpper && c.hasUpper && bound.upper.value != c.upper.value
		adds := bound.hasLower && !c.hasLower || bound.hasUpper && !c.hasUpper
		if err := p.noteLaterSet(set, replaces, adds); err != nil {
			return err
		}
		if replaces {
			p.warn(p.line, "column %s keeps its bound from an earlier set", quote(c.name))
			return nil
		}
	}
	p.applyBound(c, bound, valued)
	return nil
}

// applyBound honours every declaration. HiGHS drops a line whose side already
// has a bound, and keeps only the last of integer and semi-continuous.
func (p *mpsParser) applyBound(c *column, bound column, valued bool) {
	before := *c
	dropped := bound.hasLower && c.hasLower || bound.hasUpper && c.hasUpper
	if bound.hasLower && (!c.hasLower || bound.lower.value > c.lower.value) {
		c.lower, c.hasLower = bound.lower, true
	}
	if bound.hasUpper && (!c.hasUpper || bound.upper.value < c.upper.value) {
		c.upper, c.hasUpper = bound.upper, true
	}
	c.integer, c.semi, c.declaredAt = c.integer || bound.integer, c.semi || bound.semi, p.line
	changed := differ(c.lower, before.lower) || differ(c.upper, before.upper) || c.integer != before.integer || c.semi != before.semi
	overruled := valued && (bound.hasLower && differ(bound.lower, c.lower) || bound.hasUpper && differ(bound.upper, c.upper))
	switch {
	case dropped && (changed || overruled):
		p.declaredTwice(p.line, c)
	case c.integer && c.semi && bound.integer != bound.semi:
		p.repair(p.line, "column %s is both integer and semi-continuous, and HiGHS would drop one of the two", quote(c.name))
	case dropped:
		p.needsCopy = p.needsCopy || c.hasLower != before.hasLower || c.hasUpper != before.hasUpper
	}
}

// differ takes all infinite bounds of one sign for the same.
func differ(first, second number) bool {
	a, b := first.value, second.value
	return a != b && (a*b < 0 || min(math.Abs(a), math.Abs(b)) < infiniteBound)
}

// checkBoundOnly looks at the names that only BOUNDS has. Some writers leave an unused column out of COLUMNS,
// which is harmless. But a misspelt name would take a bound from the column that it was meant for.
func (p *mpsParser) checkBoundOnly() error {
	if len(p.boundOnly) == 0 {
		return nil
	}
	// Columns that differ in a digit are siblings, so only those with the same digits are compared.
	open := map[string][]string{}
	for _, c := range p.columns[:p.boundOnly[0]] {
		if (!c.hasLower || !c.hasUpper) && !p.pulp.wroteIt() {
			open[digitsOf(c.name)] = append(open[digitsOf(c.name)], c.name)
		}
	}
	for _, j := range p.boundOnly {
		c := p.columns[j]
		for _, meant := range open[digitsOf(c.name)] {
			if isMisspelling(c.name, meant) {
				return faultAt(c.line, "column %s is not in the COLUMNS section: if %s is not meant, add it there",
					quote(c.name), quote(meant))
			}
		}
		p.warn(c.line, "column %s is not in the COLUMNS section, so it is in no row and has no cost", quote(c.name))
	}
	return nil
}

// finishBounds applies the conventions for the bounds that a column lacks.
func (p *mpsParser) finishBounds() error {
	for j := range p.columns {
		switch c := &p.columns[j]; {
		case c.integer && c.declaredAt == 0:
			c.upper = number{value: 1}
		case c.upper.value >= 0 || c.hasLower:
		case p.pulp.wroteIt(): // It writes MI where there is no lower bound.
			p.warn(c.declaredAt, "column %s has a negative upper bound, and in PuLP a lower bound of 0", quote(c.name))
		case p.second:
			c.lower = number{value: -inf} // as HiGHS's fixed parser has it
			p.warn(c.declaredAt, "column %s has a negative upper bound, so in fixed MPS its lower bound is -inf",
				quote(c.name))
		default:
			return faultAt(c.declaredAt, "column %s has a negative upper bound and no lower bound, "+
				"which is 0 to some solvers and -inf to others: add an MI or LO bound", quote(c.name))
		}
	}
	return nil
}

// sets is what the named sets of RHS, RANGES or BOUNDS have shown. Some readers take the first set alone, and
// others ignore the names and keep the first of two values. They differ if a later set both replaces a value,
// so that it is an alternative and no mere label, and gives one that the first set lacks.
type sets struct {
	first          string
	replaces, adds bool
}

// isFirstSet reports whether set is the first of the current section.
func (p *mpsParser) isFirstSet(set string) bool {
	if p.sets[p.section] == nil {
		p.sets[p.section] = &sets{first: set}
	}
	return p.sets[p.section].first == set
}

// noteLaterSet takes in a value of a later set, and refuses a section that readers would differ on.
func (p *mpsParser) noteLaterSet(set string, replaces, adds bool) error {
	s := p.sets[p.section]
	s.replaces = s.replaces || replaces
	s.adds = s.adds || adds
	if s.replaces && s.adds {
		return p.fault("%s has the sets %s and %s, which disagree and cover different names: keep one of them",
			p.section, quote(s.first), quote(set))
	}
	return nil
}
