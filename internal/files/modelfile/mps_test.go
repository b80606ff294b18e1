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
		"named objective":       mpsWith("OBJSENSE", "OBJNAME\n gain\nOBJSENSE"),
		"title like a sense":    "Maxwell\n" + bakeryMPS,
		"sets with no names":    mpsWith("rhs flour", "flour", "UP bnd", "UP", "BV bnd", "BV"),
		"keywords as names":     strings.NewReplacer("pies", "RHS", "oven", "OBJNAME", "heat", "ROWS").Replace(bakeryMPS),
		"odd names":             strings.NewReplacer("pies", "p[1,2]", "flour", "$f", "heat", "*h*").Replace(bakeryMPS),
		"forms of number":       mpsWith("2.5", "+.25E1", "-8", "-8.", "buns 4", "buns Infinity"),
		"harmless second bound": mpsWith("ENDATA", " UP bnd oven 1\nENDATA"),
		"symbols in names":      strings.NewReplacer("pies", "−age≥65", "oven", "早\u3000番", "heat", "\u00a0h").Replace(bakeryMPS),
		"sets as mere labels":   mpsWith("BV bnd", "BV b2", "RANGES", " r2 heat 1\nRANGES"),
		"value in column 73":    mpsWith("buns 4", "buns"+strings.Repeat(" ", 60)+"4"),
		"comment and sense":     "*SENSE:Maximize\n" + bakeryMPS,
		"objective constant":    mpsWith("flour 11", "flour 11 gain 5"),
		"semi-continuous":       mpsWith("ENDATA", " SC bnd pies 7\nENDATA"),
		"quadratic":             mpsWith("ENDATA", "QUADOBJ\n pies pies -2\nQSECTION gain\n buns buns -1\nENDATA"),
		"text after the end":    bakeryMPS + "Solved in May\n",
	} {
		t.Run(name, func(t *testing.T) { wantUntouched(t, "m.mps", content) })
	}
}

func TestMPSRepairs(t *testing.T) {
	bounds := func(lines string) string { return mpsWith(" UP bnd buns 4\n", lines+"\n") }
	for name, c := range map[string]repairCase{
		"lower-case types":  {mpsWith("L flour", "l flour", "UP", "up"), bakeryMPS, "line 6"},
		"curly quotes":      {mpsWith("'MARKER' 'INTORG'", "'marker' ‘intorg’"), bakeryMPS, "line 9"},
		"long sense":        {mpsWith("OBJSENSE\n MAX", "OBJSENSE MAXIMIZE"), bakeryMPS, "line 2"},
		"late sense":        {mpsWith("OBJSENSE\n MAX\n", "", "ENDATA", "OBJSENSE MAX\nENDATA"), bakeryMPS, "sense"},
		"odd space":         {mpsWith("OBJSENSE\n MAX", "OBJSENSE\u00a0MAX"), bakeryMPS, "line 2: typographic"},
		"remarks":           {mpsWith("N gain", "N gain $ in pence", "buns heat 1", "buns heat 1 $ 2", "buns 4", "buns 4 * a day"), bakeryMPS, "line 5"},
		"card number":       {mpsWith("buns heat 1", "buns heat 1"+strings.Repeat(" ", 60)+"0110"), bakeryMPS, "line 11"},
		"minus sign":        {mpsWith("-3", "−3"), bakeryMPS, "line 15"},
		"Fortran exponent":  {mpsWith("2.5", ".25D1"), bakeryMPS, ""},
		"unnamed ranges":    {mpsWith("rng ", ""), bakeryMPS, "line 19"},
		"set named as row":  {mpsWith("rhs", "heat"), bakeryMPS, "line 17"},
		"set named as col":  {mpsWith("UP bnd", "UP pies"), bakeryMPS, "line 21"},
		"set named NAME":    {mpsWith("rhs", "name"), bakeryMPS, "line 17"},
		"side of spare N":   {mpsWith("L heat", "N heat", "flour 11", "heat 5 flour 11"), mpsWith("L heat", "N heat"), ""},
		"other objective":   {mpsWith("ROWS", "OBJNAME gain\nROWS\n N loss"), bakeryMPS, "OBJNAME"},
		"name like a sense": {strings.ReplaceAll(mpsWith("ROWS", "OBJNAME\n gain\nROWS"), "gain", "MINT"), strings.ReplaceAll(bakeryMPS, "gain", "MINT"), ""},
		"ranges first":      {mpsWith("RHS\n rhs flour 11\n", "", "BOUNDS", "RHS\n rhs flour 11\nBOUNDS"), bakeryMPS, "line 18"},
		"lazy rows":         {mpsWith(" L heat", "LAZYCONS\n L heat"), bakeryMPS, "LAZYCONS"},
		"tighter bound":     {bounds(" UP bnd buns 9\n UP bnd buns 4"), bakeryMPS, `line 22: column "buns"`},
		"looser bound":      {bounds(" UP bnd buns 4\n UP bnd buns 9"), bakeryMPS, `line 22: column "buns"`},
		"free, then bound":  {bounds(" FR bnd buns\n UP bnd buns 4"), bounds(" MI bnd buns\n UP bnd buns 4"), `column "buns"`},
		"bound, then kind":  {bounds(" UP bnd buns 4\n UP bnd oven 5"), bakeryMPS, `column "oven"`},
		"semi in markers":   {bounds(" SC bnd buns 4"), bounds(" SI bnd buns 4"), `column "buns"`},
	} {
		t.Run(name, func(t *testing.T) { wantCopy(t, "m.mps", c.content, c.plain, c.warning) })
	}
}

// commented gives its sense as PuLP does.
var commented = "*SENSE:Maximize\n" + mpsWith("OBJSENSE\n MAX\n", "")

func TestSenseInAComment(t *testing.T) {
	wantCopy(t, "m.mps", commented, bakeryMPS, "line 1: the model is maximised")
	wantCopy(t, "m.mps", edit(commented, "flour 11", "flour 1.100000000000e+01"), bakeryMPS, "maximised")
	negated := edit(commented, "gain 4", "gain -4", "2.5", "-2.500000000000e0", "-3", "3")
	wantCopy(t, "m.mps", negated, bakeryMPS, "PuLP 4")
}

func TestMPSDoubts(t *testing.T) {
	byPuLP := func(bound string) string { return "*SENSE:Minimize\n" + mpsWith("buns 4", bound) }
	for want, content := range map[string]string{
		`line 22: column "buns" has a negative`:          byPuLP("buns -4.000000000000e+00"),
		`line 22: column "bun" is not in the`:            byPuLP("bun 4.000000000000e0"),
		`line 21: column "pies2" is not in the`:          mpsWith("buns 4", "pies2 4"),
		`line 21: column "rolls" is not in the COLUMNS`:  mpsWith("buns 4", "rolls 4"),
		`line 23: column "buns" keeps its bound from an`: mpsWith("ENDATA", " UP other buns 2\nENDATA"),
	} {
		path := save(t, "m.mps", content)
		if file := mustPrepare(t, path); file.Path != path || len(file.Warnings) != 1 || !strings.Contains(file.Warnings[0].Error(), want) {
			t.Errorf("got %s with %v, want the file itself and %q", file.Path, file.Warnings, want)
		}
	}
}

func TestMPSRefusals(t *testing.T) {
	aligned := strings.NewReplacer("HOT BUNS  4", "HOT_BUNS  -4", "HOT B", "HOT_B", "RYE M", "RYE_M").Replace(spacedMPS)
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
		{"row type", mpsWith("L heat", "X heat"), 7, "row type"},
		{"marker", mpsWith("INTEND", "INTORG"), 12, "'INTEND'"},
		{"sense", mpsWith(" MAX", " HIGHEST"), 3, "sense"},
		{"sense with no heading", mpsWith("OBJSENSE\n", ""), 2, "OBJSENSE"},
		{"misspelt section", mpsWith("BOUNDS", "BOUND"), 20, "not a section"},
		{"repeated side", mpsWith("flour 11", "flour 11 flour 12"), 17, "second value"},
		{"negative upper bound", mpsWith("buns 4", "buns -4"), 21, "add an MI or LO bound"},
		{"the same in columns", aligned, 13, "add an MI"},
		{"bound in another case", mpsWith("buns 4", "Buns 4"), 21, `if "buns" is not meant`},
		{"bound with a letter lost", mpsWith("buns 4", "bus 4"), 21, `if "buns" is not meant`},
		{"bound with letters swapped", mpsWith("buns 4", "peis 4"), 21, `if "pies" is not meant`},
		{"sets of bounds", mpsWith("ENDATA", " UP b buns 2\n UP b pies 1\nENDATA"), 24, `"bnd" and "b"`},
		{"sets of sides", mpsWith("RANGES", " b heat 1 flour 9\nRANGES"), 18, `"rhs" and "b"`},
		{"either PuLP", edit(commented, "2.5", "2.500000000000e-10"), 1, "either"},
		{"product after the end", bakeryMPS + "QMATRIX\n", 24, "before ENDATA"},
	})
}
