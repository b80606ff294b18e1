package modelfile

import (
	"fmt"
	"strings"
	"testing"
)

func lpWith(pairs ...string) string { return edit(bakeryLP, pairs...) }

func TestValidLPIsUntouched(t *testing.T) {
	for name, content := range map[string]string{
		"plain":                  bakeryLP,
		"upper case":             strings.ToUpper(bakeryLP),
		"CR LF":                  strings.ReplaceAll(bakeryLP, "\n", "\r\n"),
		"no last line end":       strings.TrimSpace(bakeryLP),
		"no objective":           "Subject To\n x >= 1\nEnd\n",
		"no spaces":              "max\n3x+2e1y-.5z\nst\nc:x+-y<=+1e+3\nend\n",
		"commas and brackets":    strings.ReplaceAll(bakeryLP, "pies", "pies(1,2)_{a,9}"),
		"comma between digits":   strings.ReplaceAll(bakeryLP, "pies", "buns,5"),
		"accents":                strings.ReplaceAll(bakeryLP, "pies", "pâtés"),
		"dash in a name":         strings.ReplaceAll(bakeryLP, "pies", "Paris–Lyon"),
		"variable named inf":     strings.ReplaceAll(bakeryLP, "pies", "inf"),
		"keywords within names":  strings.ReplaceAll(bakeryLP, "pies", "end_of_bin.free"),
		"keywords as row names":  lpWith("flour:", "end:", "heat:", "free :"),
		"number as a row name":   lpWith("flour:", "17:"),
		"objective constant":     lpWith("3 oven", "3 oven + 7"),
		"zero cost, then cost":   lpWith("4 buns", "0 buns + 4 buns"),
		"comments":               lpWith("Maximize", "\\ 9,5 End\nMaximize \\ Bounds", "<= 11", "<= 11 \\ kg"),
		"symbols in names":       strings.NewReplacer("pies", "O−", "oven", "(a", "buns", "∆≥早\u3000番", "flour", "a≤b\u00a0").Replace(bakeryLP),
		"names like numbers":     strings.NewReplacer("pies", "inflow", "oven", "nano", "buns", "e5/2").Replace(bakeryLP),
		"keyword as a variable":  "max\n 3 bin + max\nst\n Max: 2 bin + max <= 4\nbounds\n 0 <= bin <= 9\ngen\n x max\nbin\n y\nend\n",
		"British heading":        lpWith("Maximize", "Maximise", "Subject To", "ST."),
		"comparisons":            lpWith("<= 11", "< 11", "<= 0", "=< 0", "<= 4", "== 4"),
		"repeated cost":          lpWith("3 oven", "3 * buns"),
		"section resumed":        lpWith("End", "General\n oven\nEnd"),
		"falling bound":          lpWith("buns <= 4", "Inf >= buns >= 1"),
		"bounds that agree":      lpWith("buns <= 4", "buns free\n buns <= 4\n 0 <= oven <= +inf"),
		"empty row":              lpWith("2 buns + pies", ""),
		"quadratic":              lpWith("3 oven", "3 oven + [ - 2 buns ^2 + buns * pies ]/2 + 1"),
		"every bound":            lpWith("buns <= 4", "-inf <= a <= +Infinity\n 1 <= b\n -2 >= c\n d = 3\n e FREE"),
		"semi-continuous":        lpWith("End", "Semi-Continuous\n buns\nEnd"),
		"general, then integers": lpWith(" buns pies", " buns\nIntegers\n pies"),
		"a term a line":          "\\* m *\\\n\nmin \no:\n+1 x\n+2 y\n\ns.t.\n\nc_l_:\n+1 x\n-1 y\n>= 1\n\nbounds\n   0 <= x <= +inf\nbinary\n  y\nend\n",
		"empty sections":         "min\n obj: -1 x \nst\nbounds\n x <= 2\nbin\ngen\nsemi\nend\n",
		"variable named subject": "min\n x + subject\nst\n x + subject\n >= 1\nend\n",
	} {
		t.Run(name, func(t *testing.T) { wantUntouched(t, "m.lp", content) })
	}
}

func TestLPRepairs(t *testing.T) {
	const flush = "Minimize\nx + 2 %[1]s\nBounds\n%[1]s <= 4\nGenerals\nx\n%[1]s\nEnd\n"
	cases := map[string]repairCase{
		"title":                  {"Min-cost flow model\nBin packing\n" + bakeryLP, bakeryLP, "line 1: the text before"},
		"one line":               {strings.ReplaceAll(bakeryLP, "\n", " "), bakeryLP, "more than one statement"},
		"unnamed rows in line":   {"min x + 3 st x >= 1 y + x <= 4 end", "min\nx + 3\nst\nx >= 1\ny + x <= 4\nend", "heading"},
		"heading in a list":      {lpWith("pies\nBinary", "pies Binary"), bakeryLP, `line 9: "Binary"`},
		"heading on two lines":   {lpWith("Subject To", "Subject\nTo"), bakeryLP, "line 3"},
		"short heading":          {lpWith("Subject To", "s.t"), bakeryLP, "line 3"},
		"split comparison":       {lpWith("<= 11", "< = 11"), bakeryLP, "line 4"},
		"semicolons":             {lpWith("<= 11", "<= 11; \\ kg", "End", "; by the baker\nEnd"), bakeryLP, "line 4: a semicolon"},
		"block comment":          {lpWith("Bounds", "/* no\nEnd */Bounds"), bakeryLP, "line 6"},
		"constant on the left":   {lpWith("pies <= 11", "pies - 1 <= 10"), bakeryLP, "line 4: a constant"},
		"dashes":                 {lpWith("- 3", "– 3", "- 8", "−8", "<= 11", "≤ 110e−1"), bakeryLP, "line 2: typographic"},
		"dash after a name":      {lpWith(" - 3", "– 3"), bakeryLP, "typographic"},
		"dash before a name":     {lpWith("pies - 8", "pies– "), lpWith("- 8", "-"), "typographic"},
		"dash before a constant": {lpWith("3 oven", "3 oven + −7"), lpWith("3 oven", "3 oven - 7"), "typographic"},
		"odd space after a list": {lpWith("Binary", "Binary\u00a0"), bakeryLP, "line 10: typographic"},
		"odd space alone":        {lpWith(" oven\nEnd", " oven \u00a0\nEnd"), bakeryLP, "line 11: typographic"},
		"dash that starts":       {lpWith("heat: buns", "heat: −buns"), lpWith("heat: buns", "heat: -buns"), "line 5: typographic"},
		"odd spaces":             {lpWith("4 buns", "4\u00a0buns", "2 buns", "2\u202fbu\u200bns"), bakeryLP, "typographic"},
		"odd indentation":        {lpWith(" buns <= 4", "\u00a0buns <= 4"), bakeryLP, "line 7: typographic"},
		"odd space in heading":   {lpWith("Maximize", "Maximize\u00a0"), bakeryLP, "line 1: typographic"},
		"hidden in a name":       {lpWith("2 buns", "2 bu\u200bns"), bakeryLP, "line 4: typographic"},
		"dash beside a repair":   {strings.ReplaceAll(lpWith("- 3", "– 3"), "buns", "O−"), strings.ReplaceAll(bakeryLP, "buns", "O−"), "typographic"},
		"free binary":            {lpWith("buns <= 4", "buns <= 4\n oven free"), bakeryLP, `column "oven" is declared twice`},
		"wide binary":            {lpWith("buns <= 4", "buns <= 4\n oven <= 5"), bakeryLP, `column "oven" is declared twice`},
		"two bounds":             {lpWith("buns <= 4", "buns <= 9\n buns <= 4"), bakeryLP, `line 8: column "buns"`},
		"bound, then free":       {lpWith("<= 4", "<= 4\n buns free"), lpWith("buns <= 4", "-inf <= buns <= 4"), `column "buns"`},
	}
	cases["dash in two rows"] = repairCase{lpWith("2 buns", "2 −buns", "t: buns", "t: −buns"),
		lpWith("2 buns", "2 -buns", "t: buns", "t: -buns"), "typographic"}
	for _, keyword := range []string{"bin", "gen", "end", "Max", "st", "bounds"} {
		plain := fmt.Sprintf("min\nx + 2 %[1]s\nbounds\n0 <= %[1]s <= 4\nGenerals x %[1]s\nend\n", keyword)
		cases["variable named "+keyword] = repairCase{fmt.Sprintf(flush, keyword), plain, "is read as a variable"}
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) { wantCopy(t, "m.lp", c.content, c.plain, c.warning) })
	}
}

func TestLPRefusals(t *testing.T) {
	const gurobi = "\\ LP format - for model browsing.\n"
	wantRefusals(t, "m.lp", nil, []refusalCase{
		{"decimal comma", lpWith("2.5", "2,5"), 2, `"2,5" has a comma`},
		{"comma on the right", lpWith("<= 11", "<= 1,100"), 4, "comma"},
		{"space in a number", lpWith("<= 11", "<= 1 100"), 4, "right side"},
		{"unit", lpWith("<= 11", "<= 11 kg"), 4, "right side"},
		{"variable on the right", lpWith("<= 11", "<= oven"), 4, "right side"},
		{"sides that disagree", lpWith("flour: 2", "flour: 1 >= 2"), 4, "lower <= sum <= upper"},
		{"two equals", lpWith("flour: 2", "flour: 1 = 2", "<= 11", "= 11"), 4, "lower <= sum <= upper"},
		{"only a left side", lpWith("flour: 2", "flour: 1 <= 2", " <= 11", ""), 4, "right side"},
		{"infinite lower side", lpWith("flour: 2", "flour: inf <= 2"), 4, "+inf"},
		{"no operator", lpWith("buns + pies <=", "buns pies <="), 4, `found "pies"`},
		{"times sign", lpWith("4 buns", "4×buns"), 2, "ASCII"},
		{"bracketed sum", lpWith("2 buns + pies", "2 (buns + pies)"), 4, "multiply"},
		{"open bracket", lpWith("4 buns", "4 buns[1,2"), 2, "square bracket"},
		{"space before an index", lpWith("4 buns", "4 buns [1]"), 2, "square bracket"},
		{"index spelt two ways", lpWith("4 buns", "4 b[1,2]", "2 buns", "2 b[1, 2]"), 4, "only in spaces"},
		{"divided index", lpWith("4 buns", "4 b[1-2]", "2 buns", "b[1-2]/2"), 4, "new variable"},
		{"dash in two rows", lpWith("2 buns + pies", "buns–pies", "buns + pies", "buns–pies"), 4, "new variable"},
		{"inf as a term", lpWith("3 oven", "3 oven + inf"), 2, "no finite number"},
		{"nan as a term", lpWith("pies <= 11", "pies - nan <= 11"), 4, "no finite number"},
		{"sum typed into Gurobi's", gurobi + lpWith("2 buns + pies", "buns+pies", "3 oven", "3 gas-hob"), 5, "new variable"},
		{"factor typed into Gurobi's", gurobi + lpWith("2 buns", "2buns", "3 oven", "3 gas-hob"), 5, "new variable"},
		{"two of Gurobi's constants", gurobi + lpWith("3 oven", "Constant + 2 Constant"), 3, "rename"},
		{"Gurobi's constant, free", gurobi + lpWith("buns <= 4", "Constant free\n Constant = 1"), 9, "rename"},
		{"Gurobi's scenario", gurobi + lpWith("End", "Scenario s\nBounds\n buns <= 1\nEnd"), 13, "scenarios"},
		{"list with commas", lpWith(" buns pies", " buns, pies"), 9, `"buns,"`},
		{"dash between variables", lpWith("pies - 8 oven", "pies–oven"), 5, "new variable"},
		{"semicolon", lpWith("buns <= 4", "buns <= 4; pies <= 2"), 7, `found "pies"`},
		{"misspelt objective", lpWith("Maximize", "Maximze"), 1, "Minimize or Maximize"},
		{"row before the model", "c: x <= 1\n" + bakeryLP, 1, "before any heading"},
		{"two objectives", lpWith("Bounds", "Minimize\n buns\nBounds"), 6, "second objective"},
		{"lp_solve", "max: 3 x;\nc: x <= 1;\n", 1, "lp_solve"},
		{"text after the end", bakeryLP + "pies <= 1\n", 13, "after End"},
		{"nan", lpWith("2.5", "NaN"), 2, `found "pies"`},
		{"infinite coefficient", lpWith("2.5", "1e999"), 2, "infinite"},
		{"division", lpWith("+ pies <=", "+ pies/2 <="), 4, "new variable"},
		{"unfinished bound", lpWith("buns <= 4", "buns <="), 8, "a number"},
		{"variable or heading", "min\nx + 2 bin\ngen\nx\nbin\ny\nend\n", 5, "both a variable and a heading"},
		{"half a letter", "min\n x\x95\\ + y\nend\n", 2, "UTF-8"},
		{"zero byte", lpWith("4 buns", "4 bu\x00ns"), 2, "control character"},
	})
}

func TestDoubtfulNamesAreKept(t *testing.T) {
	for _, name := range []string{"buns\u00a0", "−buns", "buns,", "buns–oven"} {
		path := save(t, "m.lp", strings.ReplaceAll(bakeryLP, "pies", name))
		if file := mustPrepare(t, path); file.Path != path || !strings.Contains(fmt.Sprint(file.Warnings), quote(name)+" is read as a variable") {
			t.Errorf("%s: got %s with %v, want the file itself and a warning", name, file.Path, file.Warnings)
		}
	}
}
