package modelfile

import (
	"strings"
	"testing"
)

// Each file must mean what its twin without the headings does.
func TestLPPoolsAreOrdinaryRows(t *testing.T) {
	const heat = " heat: buns + pies - 8 oven <= 0\n"
	for _, heading := range []string{"Lazy Constraints", "LAZY  CONSTRAINTS 1", "lazy\tconstraints 3 \\ eager"} {
		before := func(rows string) string { return lpWith(heat, heading+"\n"+rows) }
		same := func(rows string) repairCase { return repairCase{content: before(rows), plain: lpWith(heat, rows)} }
		last := func(rows string) repairCase {
			return repairCase{content: lpWith(heat, "", "End", heading+"\n"+rows+"End"), plain: lpWith(heat, rows)}
		}
		named := strings.NewReplacer("buns", "lazy", "pies", "constraints", "oven", "user", "heat", "cuts", "flour", "Lazy")
		for name, c := range map[string]repairCase{
			"named row":              same(heat),
			"no rows":                same(""),
			"unnamed row":            same(" buns + pies <= 7\n"),
			"factor like a level":    same(" 2 buns + pies <= 7\n"),
			"factor on its own line": same("2\nbuns + pies <= 7\n"),
			"name like a level":      same(" 2: buns >= 1\n"),
			"name of another row":    same(" flour: buns = 1\n"),
			"row named as a heading": same("Bounds: buns >= 1\n"),
			"variable only here":     same(" more: rolls - buns >= 1\n"),
			"after a list":           last(heat),
			"unnamed after a list":   last("buns <= 3\n"),
			"signed after a list":    last("- buns >= -3\n"),
			"no rows after a list":   last(""),
			"every row":              {content: lpWith(" flour", heading+"\n flour"), plain: bakeryLP},
			"no other section":       {content: lpWith("Subject To", heading), plain: bakeryLP},
			"after a constant":       {content: lpWith("oven\nSubject To", "oven + 7\n"+heading), plain: lpWith("oven\n", "oven + 7\n")},
			"several sections":       {content: lpWith(" flour", "User Cuts\nLazy Constraints 2\n flour", " heat", heading+"\n heat"), plain: bakeryLP},
			"names like the heading": {content: named.Replace(before(heat)), plain: named.Replace(bakeryLP)},
		} {
			t.Run(heading+"/"+name, func(t *testing.T) { wantCopy(t, "m.lp", c.content, c.plain, "are read as ordinary rows") })
		}
	}
	for name, c := range map[string]repairCase{
		"one line":       {strings.ReplaceAll(lpWith(" heat", "Lazy Constraints 2\n heat", "Bounds", "User Cuts 1\nBounds"), "\n", " "), bakeryLP, "ordinary"},
		"level, factor":  {lpWith(" flour:", "Lazy Constraints 3"), lpWith("flour:", ""), "ordinary"},
		"plain factor":   {lpWith(" flour: 2", "Lazy Constraints 5"), lpWith("flour: 2", "5"), "ordinary"},
		"numbered row":   {lpWith(" flour", "Lazy Constraints 2"), lpWith("flour", "2"), "ordinary"},
		"no-break space": {lpWith(" heat:", "Lazy\u00a0Constraints\n -"), lpWith("heat:", "-"), "typographic"},
	} {
		t.Run(name, func(t *testing.T) { wantCopy(t, "m.lp", c.content, c.plain, c.warning) })
	}
}

func TestMPSPoolsAreOrdinaryRows(t *testing.T) {
	for _, heading := range []string{"LAZYCONS", "LAZYCONS 2", "lazycons\t3", " LazyCons      1 $ rarely"} {
		named := strings.NewReplacer("flour", "LAZYCONS", "heat", "USERCUTS", "pies", "usercuts", "rhs ", "")
		noObjective := mpsWith(" N gain\n", "", "gain 4", "", "gain 2.5", "", "gain -3", "")
		for name, c := range map[string]repairCase{
			"side and range":         {content: mpsWith(" L flour", heading+"\n L flour"), plain: bakeryMPS},
			"no rows":                {content: mpsWith("COLUMNS", heading+"\nCOLUMNS"), plain: bakeryMPS},
			"no rows, and late":      {content: mpsWith("BOUNDS", strings.TrimSuffix(heading, "$ rarely")+"\nBOUNDS"), plain: bakeryMPS},
			"several sections":       {content: mpsWith(" L flour", "USERCUTS\nLAZYCONS\n L flour\n"+heading), plain: bakeryMPS},
			"fixed":                  {content: edit(spacedMPS, " L ", heading+"\n L "), plain: spacedMPS},
			"column only here":       {content: mpsWith(" L heat", heading+"\n L heat", "gain -3", ""), plain: mpsWith("gain -3", "")},
			"free row":               {content: edit(mpsWith(" N gain\n", ""), "COLUMNS", heading+"\n N gain\nCOLUMNS"), plain: noObjective},
			"names like the heading": {content: named.Replace(mpsWith(" L heat", heading+"\n L heat")), plain: named.Replace(bakeryMPS)},
		} {
			t.Run(heading+"/"+name, func(t *testing.T) { wantCopy(t, "m.mps", c.content, c.plain, "are read as ordinary rows") })
		}
	}
}

func TestUserCutsAreLeftOut(t *testing.T) {
	for _, heading := range []string{"User Cuts", "user cuts 2"} {
		cuts := heading + "\n wrong: buns <= 1\n pies >= 9\n"
		wantCopy(t, "m.lp", lpWith("Bounds", cuts+"Bounds"), bakeryLP, "line 6: the rows in")
		wantCopy(t, "m.lp", lpWith(" heat", cuts+"Lazy Constraints\n heat"), bakeryLP, "are left out")
		wantCopy(t, "m.lp", lpWith(" heat", cuts+"Subject To\n heat"), bakeryLP, "are left out")
	}
	for _, heading := range []string{"USERCUTS", "usercuts 1"} {
		cut := mpsWith(" L heat", heading+"\n G cut\nLAZYCONS\n L heat", "pies heat 1", "pies heat 1 cut 1",
			"flour 11", "flour 11 cut 9", "flour 6", "flour 6 cut 1")
		wantCopy(t, "m.mps", cut, bakeryMPS, "are left out")
	}
}

func TestWordsOfPoolsMayBeNames(t *testing.T) {
	named := strings.NewReplacer("buns", "user", "pies", "cuts").Replace
	for name, content := range map[string]string{
		"in a list":        named(bakeryLP),
		"in a flush list":  named(strings.ReplaceAll(bakeryLP, "\n ", "\n")),
		"one a line":       named(lpWith(" buns pies", "buns\npies")),
		"before bounds":    named(lpWith("Binary", "Bounds\n -1 <= pies\nBinary")),
		"only in the list": lpWith(" buns pies", " buns pies\n lazy constraints"),
	} {
		t.Run(name, func(t *testing.T) { wantUntouched(t, "m.lp", content) })
	}
	wantUntouched(t, "m.mps", "USERCUTS 2\n"+strings.NewReplacer("pies", "LAZYCONS", "flour", "USERCUTS", "rhs ", "").Replace(bakeryMPS))
	wantCopy(t, "m.lp", "User cuts\nMinimize with lazy constraints\n"+bakeryLP, bakeryLP, "title")
}

func TestPoolRefusals(t *testing.T) {
	wantRefusals(t, "m.lp", nil, []refusalCase{
		{"level too high", lpWith(" heat:", "Lazy Constraints 4\n"), 5, `level of 1, 2 or 3, not by "4"`},
		{"negative level", lpWith(" heat:", "Lazy Constraints -1\n"), 5, `not by "-1"`},
		{"level or factor", lpWith(" flour:", "Lazy Constraints"), 4, "a level to Gurobi and part of the row to CPLEX"},
		{"row cut off by a heading", lpWith("<= 11\n", "+\nUser Cuts\n"), 5, "expected a variable"},
	})
	wantRefusals(t, "m.mps", nil, []refusalCase{
		{"level in words", mpsWith(" L heat", "LAZYCONS high\n L heat"), 7, `not by "high"`},
		{"row on the heading's line", mpsWith(" L heat", "USERCUTS L heat"), 7, `not by "L heat"`},
		{"name of another row", mpsWith(" L heat", "USERCUTS\n L flour"), 8, "second row"},
		{"before the rows", mpsWith("ROWS", "USERCUTS\nROWS"), 4, "out of order"},
		{"after the columns", mpsWith("RHS", "LAZYCONS 2\n L late\nRHS"), 17, "before COLUMNS"},
	})
}
