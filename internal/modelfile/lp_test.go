package modelfile

import (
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
		"one line":               "min x + 3 st x >= 1 y + x <= 4 bounds y free end",
		"no objective":           "Subject To\n x >= 1\nEnd\n",
		"no spaces":              "max\n3x+2e1y-.5z\nst\nc:x+-y<=+1e+3\nend\n",
		"commas and brackets":    strings.ReplaceAll(bakeryLP, "pies", "pies(1,2)_{a,9}"),
		"comma between digits":   strings.ReplaceAll(bakeryLP, "pies", "buns,5"),
		"accents":                strings.ReplaceAll(bakeryLP, "pies", "pâtés"),
		"dash in a name":         strings.ReplaceAll(bakeryLP, "pies", "Paris–Lyon"),
		"keywords within names":  strings.ReplaceAll(bakeryLP, "pies", "end_of_bin.free"),
		"keywords as row names":  lpWith("flour:", "end:", "heat:", "free :"),
		"number as a row name":   lpWith("flour:", "17:"),
		"comments":               lpWith("Maximize", "\\ 9,5 End\n; by the baker\nMaximize \\ Bounds", "<= 11", "<= 11; \\ kg"),
		"objective constant":     lpWith("3 oven", "3 oven + 7"),
		"zero cost, then cost":   lpWith("4 buns", "0 buns + 4 buns"),
		"empty row":              lpWith("2 buns + pies", ""),
		"quadratic":              lpWith("3 oven", "3 oven + [ - 2 buns ^2 + buns * pies ]/2 + 1"),
		"every bound":            lpWith("buns <= 4", "-inf <= a <= +Infinity\n 1 <= b\n -2 >= c\n d = 3\n e FREE"),
		"semi-continuous":        lpWith("End", "Semi-Continuous\n buns\nEnd"),
		"general, then integers": lpWith(" buns pies", " buns\nIntegers\n pies"),
		"sets":                   lpWith("End", "SOS\n s: S1:: buns:1 pies:2\nEnd"),
		"a term a line":          "\\* m *\\\n\nmin \no:\n+1 x\n+2 y\n\ns.t.\n\nc_l_:\n+1 x\n-1 y\n>= 1\n\nbounds\n   0 <= x <= +inf\nbinary\n  y\nend\n",
		"empty sections":         "min\n obj: -1 x \nst\nbounds\n x <= 2\nbin\ngen\nsemi\nend\n",
		"heading on two lines":   lpWith("Subject To", "Subject\nTo"),
		"variable named subject": "min\n x + subject\nst\n x + subject\n >= 1\nend\n",
	} {
		t.Run(name, func(t *testing.T) { wantUntouched(t, "m.lp", content) })
	}
}

func TestLPRepairs(t *testing.T) {
	for name, c := range map[string]struct{ content, want string }{
		"title":                {"Plan for the end of May\n" + bakeryLP, "\n" + bakeryLP},
		"title with a keyword": {"Min-cost flow model\nBin packing\n" + bakeryLP, "\n\n" + bakeryLP},
		"British heading":      {lpWith("Maximize", "Maximise"), lpWith("Maximize", "maximize")},
		"short heading":        {lpWith("Subject To", "ST."), lpWith("Subject To", "st")},
		"comparisons":          {lpWith("<= 11", "< 11", "<= 0", "=< 0", "<= 4", "≤ 4"), bakeryLP},
		"double equals":        {lpWith("<= 11", "== 11"), lpWith("<= 11", "= 11")},
		"not hexadecimal":      {lpWith("4 buns", "0x1"), lpWith("4 buns", "0 x1")},
		"block comment":        {lpWith("Bounds", "/* no\nEnd */Bounds"), lpWith("Bounds", "   \n Bounds")},
		"dashes":               {lpWith("- 3", "– 3", "- 8", "−8", "<= 11", "<= 1e−1"), lpWith("- 8", "-8", "<= 11", "<= 1e-1")},
		"odd spaces":           {lpWith("4 buns", "4\u00a0buns", "2 buns", "2\u202fbu\u200bns") + "\x1a", bakeryLP + "\n"},
	} {
		t.Run(name, func(t *testing.T) { wantCopy(t, "m.lp", c.content, c.want) })
	}
}

func TestLPRefusals(t *testing.T) {
	wantRefusals(t, "m.lp", nil, []refusalCase{
		{"decimal comma", lpWith("2.5", "2,5"), 2, `"2,5" has a comma`},
		{"comma on the right", lpWith("<= 11", "<= 1,100"), 4, "comma"},
		{"space in a number", lpWith("<= 11", "<= 1 100"), 4, "right side"},
		{"unit", lpWith("<= 11", "<= 11 kg"), 4, "right side"},
		{"variable on the right", lpWith("<= 11", "<= oven"), 4, "right side"},
		{"range", lpWith("flour: 2", "flour: 1 <= 2"), 4, "right side"},
		{"no operator", lpWith("buns + pies <=", "buns pies <="), 4, `found "pies"`},
		{"product", lpWith("4 buns", "4 * buns"), 2, `found "*"`},
		{"times sign", lpWith("4 buns", "4×buns"), 2, "ASCII"},
		{"bracketed sum", lpWith("2 buns + pies", "2 (buns + pies)"), 4, "multiplied out"},
		{"square brackets", lpWith("4 buns", "4 buns[1,2]"), 2, "square bracket"},
		{"nan", lpWith("2.5", "NaN"), 2, "not a number"},
		{"infinite coefficient", lpWith("2.5", "inf"), 2, "infinite"},
		{"name read as a number", lpWith("+ pies <=", "+ inflow <="), 4, "use another name"},
		{"keyword as a variable", lpWith("3 oven", "3 bin"), 2, "keyword"},
		{"keyword as a row name", lpWith("flour:", "Max:"), 4, "heading"},
		{"repeated cost", lpWith("3 oven", "3 buns"), 2, "twice"},
		{"list with commas", lpWith(" buns pies", " buns, pies"), 9, `"buns,"`},
		{"dash between variables", lpWith("pies - 8 oven", "pies–oven"), 5, "new variable"},
		{"semicolon", lpWith("buns <= 4", "buns <= 4; pies <= 2"), 7, "semicolon"},
		{"misspelt objective", lpWith("Maximize", "Maximze"), 1, "Minimize or Maximize"},
		{"row before the model", "c: x <= 1\n" + bakeryLP, 1, "before any heading"},
		{"two objectives", lpWith("Bounds", "Minimize\n buns\nBounds"), 6, "second objective"},
		{"section resumed", lpWith("End", "General\n oven\nEnd"), 13, "once"},
		{"falling bound", lpWith("buns <= 4", "4 >= buns >= 1"), 7, "lower <= x <= upper"},
		{"unfinished bound", lpWith("buns <= 4", "buns <="), 8, "within a statement"},
		{"indicator", lpWith("heat:", "heat: oven = 1 ->"), 5, "indicator"},
		{"quadratic not halved", lpWith("3 oven", "3 oven + [ buns^2 ] + 1"), 2, "/ 2"},
		{"lp_solve", "max: 3 x;\nc: x <= 1;\n", 1, "lp_solve"},
		{"text after the end", bakeryLP + "pies <= 1\n", 13, "after End"},
		{"zero byte", lpWith("4 buns", "4 bu\x00ns"), 2, "control character"},
	})
}

func TestConstantOnTheLeftIsWarnedOf(t *testing.T) {
	path := save(t, "m.lp", lpWith("pies <= 11", "pies + 1 <= 11", "oven <= 0", "oven + 1 <= 0"))
	warnings := mustPrepare(t, path).Warnings
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0].Error(), path+": line 4: HiGHS ignores a constant") {
		t.Errorf("got %v, want one warning, of line 4", warnings)
	}
}
