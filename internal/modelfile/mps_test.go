package modelfile

import (
	"strings"
	"testing"
)

func mpsWith(pairs ...string) string { return edit(bakeryMPS, pairs...) }

func TestValidMPSIsUntouched(t *testing.T) {
	for name, content := range map[string]string{
		"free":                  bakeryMPS,
		"tabs":                  strings.ReplaceAll(bakeryMPS, " ", "\t"),
		"no indentation":        strings.ReplaceAll(bakeryMPS, "\n ", "\n"),
		"title and comments":    "Maximize profit\n" + mpsWith("RHS\n", "* 9,5\n\nRHS\n"),
		"lower-case headings":   mpsWith("ROWS", "rows", "ENDATA", "Endata"),
		"sense on its heading":  mpsWith("OBJSENSE\n", "OBJSENSE"),
		"named objective":       mpsWith("ROWS", "OBJNAME\n gain\nROWS"),
		"forms of number":       mpsWith("2.5", "+.25D1", "-8", "-8.", "buns 4", "buns Infinity"),
		"sets with no names":    mpsWith("rhs flour", "flour", "UP bnd", "UP", "BV bnd", "BV"),
		"keywords as names":     strings.NewReplacer("pies", "RHS", "oven", "OBJNAME", "heat", "ROWS").Replace(bakeryMPS),
		"odd names":             strings.NewReplacer("pies", "p[1,2]", "flour", "$f", "heat", "*h*").Replace(bakeryMPS),
		"objective constant":    mpsWith("flour 11", "flour 11 gain 5"),
		"harmless second bound": mpsWith("ENDATA", " UP bnd oven 1\n UP other buns 9\nENDATA"),
		"semi-continuous":       mpsWith("ENDATA", " SC bnd pies 7\nENDATA"),
		"quadratic":             mpsWith("ENDATA", "QUADOBJ\n pies pies -2\nQSECTION gain\n buns buns -1\nENDATA"),
		"sets":                  mpsWith("ENDATA", "SOS\n S1 s\n buns 1\nENDATA"),
		"text after the end":    bakeryMPS + "Solved in May\n",
		"spaces in names":       spacedMPS,
		"spaces in columns":     strings.ReplaceAll(spacedMPS, "RYE MEAL", "RYE_MEAL"),
	} {
		t.Run(name, func(t *testing.T) { wantUntouched(t, "m.mps", content) })
	}
}

func TestMPSRepairs(t *testing.T) {
	for name, c := range map[string]struct{ content, want string }{
		"lower-case types":  {mpsWith("L flour", "l flour", "UP", "up", "'MARKER' 'INTORG'", "'marker' ‘intorg’"), bakeryMPS},
		"long sense":        {mpsWith("OBJSENSE\n MAX", "OBJSENSE MAXIMIZE"), mpsWith(" MAX", "  MAX")},
		"late sense":        {mpsWith("ENDATA", "OBJSENSE MIN\nENDATA"), mpsWith("ENDATA", "OBJSENSE\n  MIN\nENDATA")},
		"remarks":           {mpsWith("N gain", "N gain $ in pence", "buns heat 1", "buns heat 1 $ 2", "buns 4", "buns 4 * a day"), bakeryMPS},
		"minus sign":        {mpsWith("-3", "−3"), bakeryMPS},
		"unnamed ranges":    {mpsWith("rng ", ""), mpsWith("rng", "RANGE")},
		"set named as row":  {mpsWith("rhs", "heat"), mpsWith("rhs", "SET")},
		"set named as col":  {mpsWith("UP bnd", "UP pies"), mpsWith("UP bnd", "UP SET")},
		"side of a spare N": {mpsWith("L heat", "N heat", "flour 11", "heat 5 flour 11"), mpsWith("L heat", "N heat")},
	} {
		t.Run(name, func(t *testing.T) { wantCopy(t, "m.mps", c.content, c.want) })
	}
}

func TestFixedMPSThatHiGHSMisreadsBecomesFree(t *testing.T) {
	const free = `NAME          BAKERY
ROWS
 N COST
 L RYE_MEAL
COLUMNS
    M1        'MARKER'                 'INTORG'
 HOT_BUNS COST -4 RYE_MEAL 2
    M2        'MARKER'                 'INTEND'
 PIES COST -1.5 RYE_MEAL 1
RHS
  RYE_MEAL 11
BOUNDS
 UP BND HOT_BUNS 4
ENDATA
`
	for name, change := range map[string][]string{
		"integer bound":     {" UP", " UI"},
		"unbounded integer": {" UP", " LO"},
		"blank line":        {"RHS\n", "\nRHS\n"},
		"no name":           {"NAME          BAKERY\n", ""},
		"lower case":        {"BOUNDS", "bounds"},
	} {
		t.Run(name, func(t *testing.T) { wantCopy(t, "m.mps", edit(spacedMPS, change...), edit(free, change...)) })
	}
}

func TestMPSRefusals(t *testing.T) {
	wantRefusals(t, "m.mps", nil, []refusalCase{
		{"decimal comma", mpsWith("2.5", "2,5"), 13, `"2,5" has a comma`},
		{"comma in a bound", mpsWith("buns 4", "buns 4,5"), 21, "comma"},
		{"comma in fixed format", edit(spacedMPS, "1.5", "1,5"), 9, "comma"},
		{"comma in a product", mpsWith("ENDATA", "QMATRIX\n pies pies 2,5\nENDATA"), 24, "comma"},
		{"nan", mpsWith("11", "nan"), 17, "not a number"},
		{"unit", mpsWith("11", "11kg"), 17, "not a number"},
		{"space in a number", mpsWith("11", "1 100"), 17, "4 fields"},
		{"no value", mpsWith("gain 4 flour 2", "gain 4 flour"), 10, "4 fields"},
		{"three pairs", mpsWith("flour 2", "flour 2 heat 1"), 10, "7 fields"},
		{"unknown row", mpsWith("rhs flour", "rhs Flour"), 17, `row "Flour"`},
		{"repeated row", mpsWith("L heat", "L flour"), 7, "second row"},
		{"repeated value", mpsWith("buns heat", "buns flour"), 11, "second value"},
		{"split column", mpsWith("pies heat", "buns heat"), 14, "comes again"},
		{"column as heading", mpsWith("oven gain", "name gain"), 15, "section heading"},
		{"row type", mpsWith("L heat", "X heat"), 7, "row type"},
		{"marker", mpsWith("INTEND", "INTORG"), 12, "'INTEND'"},
		{"sense", mpsWith(" MAX", " HIGHEST"), 3, "sense"},
		{"sense with no heading", mpsWith("OBJSENSE\n", ""), 2, "OBJSENSE"},
		{"other objective", mpsWith("ROWS", "OBJNAME loss\nROWS"), 6, "OBJNAME"},
		{"ranges first", mpsWith("RHS\n rhs flour 11\n", "", "BOUNDS", "RHS\n rhs flour 11\nBOUNDS"), 18, "before RANGES"},
		{"misspelt section", mpsWith("BOUNDS", "BOUND"), 20, "not a section"},
		{"ignored bound", mpsWith("ENDATA", " FR bnd buns\nENDATA"), 23, "ignore this bound"},
		{"product after the end", bakeryMPS + "QMATRIX\n", 24, "before ENDATA"},
		{"negative upper bound", edit(spacedMPS, "UP BND       HOT BUNS  4", "UI BND       HOT BUNS  -4"), 13, "ambiguous"},
	})
}
