package modelfile

import (
	"bytes"
	"math"
	"slices"
	"strconv"
)

type mpsColumn struct {
	lower, upper       float64
	hasLower, hasUpper bool
	integer, semi      bool
}

type boundType struct {
	name string
	// sets is what the bound does to a column.
	sets mpsColumn
	// valued types take their bounds from the line.
	valued bool
	// classic types are those that HiGHS's fixed parser knows.
	classic bool
}

var boundTypes = map[string]*boundType{
	"lo": {name: "LO", valued: true, classic: true, sets: mpsColumn{hasLower: true}},
	"up": {name: "UP", valued: true, classic: true, sets: mpsColumn{hasUpper: true}},
	"fx": {name: "FX", valued: true, classic: true, sets: mpsColumn{hasLower: true, hasUpper: true}},
	"mi": {name: "MI", classic: true, sets: mpsColumn{hasLower: true, lower: math.Inf(-1)}},
	"pl": {name: "PL", classic: true, sets: mpsColumn{hasUpper: true, upper: math.Inf(1)}},
	"fr": {name: "FR", classic: true, sets: mpsColumn{hasLower: true, hasUpper: true, lower: math.Inf(-1), upper: math.Inf(1)}},
	"bv": {name: "BV", sets: mpsColumn{hasLower: true, hasUpper: true, upper: 1, integer: true}},
	"li": {name: "LI", valued: true, sets: mpsColumn{hasLower: true, integer: true}},
	"ui": {name: "UI", valued: true, sets: mpsColumn{hasUpper: true, integer: true}},
	"sc": {name: "SC", valued: true, sets: mpsColumn{hasUpper: true, semi: true}},
	"si": {name: "SI", valued: true, sets: mpsColumn{hasUpper: true, integer: true, semi: true}},
}

// infiniteBound is the size from which HiGHS takes a bound to be infinite.
const infiniteBound = 1e20

func (c *mpsChecker) isColumn(name []byte) bool {
	_, ok := c.columnIndex[keyOf(name)]
	return ok
}

// columnNamed finds a column, and adds it if it is new.
func (c *mpsChecker) columnNamed(name []byte) (index int32, isNew bool) {
	key := keyOf(name)
	if index, ok := c.columnIndex[key]; ok {
		return index, false
	}
	index = int32(len(c.columns))
	c.columnIndex[key] = index
	c.columns = append(c.columns, mpsColumn{upper: math.Inf(1)})
	return index, true
}

func (c *mpsChecker) checkBound() error {
	kind := lookUp(boundTypes, c.fields[0])
	if kind == nil {
		return c.fault("%s is neither a type of bound nor a section that HiGHS reads", quote(c.fields[0]))
	}
	c.replace(0, kind.name)
	if err := c.arrangeBound(kind); err != nil {
		return err
	}
	set, name, bound := c.fields[1], c.fields[2], kind.sets
	if len(c.fields) > 3 {
		if err := c.checkNumber(c.fields[3]); err != nil {
			return err
		}
	}
	if kind.valued {
		bound.lower = boundValue(c.fields[3])
		bound.upper = bound.lower
	}
	index, isNew := c.columnNamed(name)
	if isNew {
		c.found.warnOnce(c.line.number, "the column is not in the COLUMNS section, so this bound makes a new one")
	}
	c.requireOfFixed(kind.classic && !isNew)
	if c.boundSet == nil {
		c.boundSet = append([]byte{}, set...)
	}
	// A later set is an alternative to the first, so it may well disagree.
	if !c.columns[index].apply(bound) && bytes.Equal(set, c.boundSet) {
		return c.fault("HiGHS would ignore this bound, as column %s already has one on that side", quote(name))
	}
	c.noteFixedBound(index)
	return nil
}

// arrangeBound leaves the fields as type, set, column and any value. HiGHS
// takes the set to be absent if the second field names a column.
func (c *mpsChecker) arrangeBound(kind *boundType) error {
	need := 3
	if kind.valued {
		need = 4
	}
	for i := 3; i < len(c.fields); i++ {
		if field := c.fields[i]; (isRemark(field) || c.isCardNumber(field)) && !c.isColumn(field) {
			c.keep(i)
		}
	}
	if len(c.fields) > 1 && c.isColumn(c.fields[1]) {
		if len(c.fields) >= need && c.isColumn(c.fields[2]) {
			c.replace(1, unusedName(c.columnIndex))
		} else {
			c.fields = slices.Insert(c.fields, 1, nil)
		}
	}
	switch {
	case len(c.fields) >= need && len(c.fields) <= 4:
		return nil
	case kind.valued:
		return c.fault("expected a set, a column and a value after %s", kind.name)
	}
	return c.fault("expected a set and a column after %s", kind.name)
}

// apply sets a bound as HiGHS does, where the first on each side wins. It
// reports whether the column then has all that the bound asks for.
func (m *mpsColumn) apply(bound mpsColumn) bool {
	if bound.hasLower && m.hasLower || bound.hasUpper && m.hasUpper {
		return (!bound.hasLower || bound.lower == m.lower) && (!bound.hasUpper || bound.upper == m.upper) &&
			(!bound.integer || m.integer) && (!bound.semi || m.semi)
	}
	if bound.hasLower {
		m.lower, m.hasLower = bound.lower, true
	}
	if bound.hasUpper {
		m.upper, m.hasUpper = bound.upper, true
	}
	m.integer, m.semi = m.integer || bound.integer, m.semi || bound.semi
	return true
}

// boundValue takes a valid number.
func boundValue(number []byte) float64 {
	if i := bytes.IndexAny(number, "dD"); i >= 0 {
		number = slices.Concat(number[:i], []byte("e"), number[i+1:])
	}
	value, _ := strconv.ParseFloat(string(number), 64) // out of range gives infinity
	if math.Abs(value) >= infiniteBound {
		return math.Copysign(math.Inf(1), value)
	}
	return value
}
