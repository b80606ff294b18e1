package modelfile

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"
)

// mpsHeadings maps each heading to what HiGHS cannot solve in it, or to "".
var mpsHeadings = map[string]string{
	"NAME": "", "OBJSENSE": "", "OBJSENS": "", "OBJNAME": "", "ROWS": "", "LAZYCONS": "", "USERCUTS": "", "COLUMNS": "",
	"RHS": "", "RANGES": "", "BOUNDS": "", "QUADOBJ": "", "QMATRIX": "", "QSECTION": "", "QCMATRIX": "", "ENDATA": "",
	"SOS": "", "SETS": "", "INDICATORS": "", "CSECTION": "cones",
	"DELAYEDROWS": "delayed rows", "MODELCUTS": "model cuts", "GENCONS": "general constraints",
	"PWLOBJ": "piecewise functions", "PWLNAM": "piecewise functions", "PWLCON": "piecewise functions",
}

// cardNumberColumn is where a punched card's number starts, counted from 0.
const cardNumberColumn = 72

// fixedFields are the columns of fixed MPS, counted from 0. A value may run on
// to the next field, as HiGHS allows.
var fixedFields = [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 39}, {39, 47}, {49, cardNumberColumn}}

// takesWords reports whether HiGHS takes any line that starts with word for a heading.
func takesWords(word string) bool {
	return slices.ContainsFunc([]string{"NAME", "OBJSENSE", "QSECTION", "QCMATRIX", "CSECTION"},
		func(heading string) bool { return len(word) == len(heading) && strings.EqualFold(word, heading) })
}

func startsMPS(line string) bool {
	if first := strings.TrimSpace(line); first == "" || !strings.ContainsRune("oOrR", rune(first[0])) {
		return false // spares most lines of junk the rest
	}
	words := strings.Fields(strings.ToUpper(line[:min(len(line), cardNumberColumn)]))
	return len(words) > 0 && (strings.TrimSuffix(words[0], "E") == "OBJSENS" || words[0] == "ROWS" && len(words) == 1)
}

type mpsParser struct {
	*model
	source
	section string
	seen    map[string]bool
	line    int
	raw     string // the current line
	fields  []string

	modelName, objectiveName string
	pulp                     pulpMarks
	rowIndex                 map[string]int
	lastColumn               []int // for each row, 1 + the latest column with a value in it
	inIntegers               bool
	quadraticRow             string
	sets                     map[string]*sets // by section
	boundOnly                []int            // the columns that BOUNDS was the first to name
}

func parseMPS(src source) (*model, error) {
	p := mpsParser{model: newModel(), source: src}
	p.seen, p.rowIndex, p.sets = map[string]bool{}, map[string]int{}, map[string]*sets{}
	for line := range strings.Lines(src.text) {
		if err := src.ctx.Err(); err != nil {
			return nil, err
		}
		p.line, p.raw = p.line+1, strings.TrimRightFunc(line, isBlank)
		p.fields = slices.AppendSeq(p.fields[:0], strings.FieldsFuncSeq(p.raw, isBlank))
		if err := p.readLine(); err != nil && p.section == "ENDATA" {
			return nil, err
		} else if err != nil {
			return nil, src.orTruncated(err, "ENDATA")
		}
	}
	switch {
	case p.section != "ENDATA":
		return nil, refusal(ErrTruncated, p.line, "there is no ENDATA after this line")
	case len(p.rows) == 0 && len(p.columns) == 0:
		return nil, refusal(ErrNoModel, 0, "it has no rows and no columns")
	case p.objectiveName != "" && p.objective < 0:
		return nil, faultAt(0, "OBJNAME is %s, which is no N row", quote(p.objectiveName))
	}
	p.ambiguity = cmp.Or(p.applySenseComment(), p.checkBoundOnly(), p.finishBounds())
	p.needsCopy = p.needsCopy || p.second // HiGHS's fixed parser misreads much
	return p.model, nil
}

func (p *mpsParser) fault(format string, args ...any) error { return faultAt(p.line, format, args...) }

func (p *mpsParser) readLine() error {
	switch {
	case len(p.fields) == 0 || p.raw[0] == '*':
		p.pulp.noteComment(p.fields, p.line, p.seen["NAME"])
		return nil
	case p.section == "ENDATA":
		if heading := p.heading(); heading == "QUADOBJ" || heading == "QMATRIX" {
			return p.fault("HiGHS would ignore this section: move it before ENDATA")
		}
		return nil
	}
	if i := strings.IndexFunc(p.raw, func(r rune) bool { return r < ' ' && !isBlank(r) }); i >= 0 {
		return p.fault("control character %U in the model", p.raw[i])
	}
	if heading := p.heading(); heading != "" {
		return p.enter(heading)
	}
	if first, _ := utf8.DecodeRuneInString(p.raw); isOddSpace(first) || !p.seen["ROWS"] && p.hidesHeading() {
		return p.fault("HiGHS would take an unusual space in this line for part of a word")
	}
	if p.seen["ROWS"] && takesWords(p.fields[0]) {
		p.repair(p.line, "%s is read as a name, where HiGHS would start a section", quote(p.fields[0]))
	}
	if p.second && p.seen["ROWS"] && p.section != "OBJSENSE" && !p.isMarkerLine() {
		if err := p.splitAtColumns(); err != nil {
			return err
		}
	}
	switch p.section {
	case "", "NAME":
		if len(p.fields) == 1 && senseOf(p.fields[0]) == "MAX" && lpKeywords[strings.ToLower(p.fields[0])] == lpObjective {
			return p.fault("HiGHS would ignore %s: put OBJSENSE on the line before it", quote(p.fields[0]))
		}
		return nil
	case "OBJSENSE":
		p.dropRemark(1)
		return p.readSense(p.fields)
	case "OBJNAME":
		// HiGHS would still be in OBJSENSE, and take a name like MINCOST for the sense.
		p.objectiveName, p.needsCopy = p.fields[0], p.needsCopy || p.seen["OBJSENSE"]
		return nil
	case "ROWS", "LAZYCONS", "USERCUTS":
		if p.seen["COLUMNS"] {
			return p.fault("the rows of %s must come before COLUMNS", p.section)
		}
		return p.readRow()
	case "COLUMNS":
		return p.readColumn()
	case "RHS", "RANGES":
		return p.readRowValues()
	case "BOUNDS":
		return p.readBound()
	case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX":
		return p.readProducts()
	case "SOS", "SETS":
		return p.readSetLine()
	case "INDICATORS":
		return p.readIndicator()
	}
	return p.fault("HiGHS does not solve %s (%s)", mpsHeadings[p.section], p.section)
}

// hidesHeading keeps a heading with an odd space in it from passing for a title.
func (p *mpsParser) hidesHeading() bool {
	plain, _ := plainText(p.raw, formatMPS)
	return plain != p.raw && startsMPS(plain)
}

// heading returns the section that the line opens, or "". Indentation does not
// count, so a keyword with words after it is a name if it can be one.
func (p *mpsParser) heading() string {
	n, first := len(p.fields), p.fields[0]
	// Among the rows a line starts with a type, and later only a row's name has just one field after it.
	if p.seen["ROWS"] && (!p.seen["COLUMNS"] || n == 2 && !p.isRow(first)) && mpsPools[strings.ToUpper(first)] != noPool {
		return strings.ToUpper(first)
	}
	if n > 1 && p.seen["ROWS"] && !takesWords(first) {
		return ""
	}
	word := strings.ToUpper(first)
	_, known := mpsHeadings[word]
	switch {
	case !known:
	case n == 1, !p.seen["ROWS"] && (word == "NAME" || strings.HasPrefix(word, "OBJ")),
		n == 2 && word != "NAME" && takesWords(word) && (word == "OBJSENSE" || !p.isRow(first)),
		word == "CSECTION" && !p.isRow(p.fields[1]) && !p.isColumn(first):
		return word
	}
	return ""
}

func (p *mpsParser) enter(heading string) error {
	switch {
	case heading == "NAME" || strings.HasPrefix(heading, "OBJ"):
		if p.seen["ROWS"] && (heading == "NAME" || heading == "OBJNAME") {
			return p.fault("%s must come before ROWS", heading)
		}
	case p.seen[heading] && (heading == "ROWS" || heading == "COLUMNS"):
		return p.fault("a second %s section", heading)
	case heading != "ROWS" && !p.seen["ROWS"], heading == "COLUMNS" && len(p.columns) > 0:
		return p.fault("%s is out of order: ROWS comes first, then COLUMNS", heading)
	case mpsPools[heading] != noPool:
		return p.enterPool(heading)
	case p.seen[heading] || heading == "RHS" && p.seen["RANGES"]:
		p.repair(p.line, "%s is read as if the sections came once and in order", heading)
	case mpsHeadings[heading] != "", heading == "SOS", heading == "SETS", heading == "INDICATORS":
		p.needsCopy = true // HiGHS refuses some of these even when they are empty
	}
	words := p.fields[1:]
	if heading == "OBJSENS" || heading == "OBJSENSE" && len(words) > 0 && (len(words[0]) != len("MAX") || p.section != "" && p.section != "NAME") {
		heading = "OBJSENSE"
		p.repair(p.line, "the objective sense is read from this section, which HiGHS would overlook")
	}
	p.pulp.senseFirst = p.pulp.senseFirst || heading == "OBJSENSE" && p.section == ""
	p.section, p.seen[heading] = heading, true
	switch {
	case len(words) == 0:
	case heading == "OBJSENSE":
		return p.readSense(words[:1])
	case heading == "NAME":
		p.modelName = words[0]
	case heading == "OBJNAME":
		p.objectiveName = words[0]
	default:
		p.quadraticRow = words[0]
	}
	return nil
}

func senseOf(word string) string { return strings.ToUpper(word[:min(len(word), len("MAX"))]) }

func (p *mpsParser) readSense(words []string) error {
	sense := senseOf(words[0])
	if len(words) > 1 || sense != "MAX" && sense != "MIN" {
		return p.fault("the objective sense is %s, not MAX or MIN", quote(strings.Join(words, " ")))
	}
	p.maximize = sense == "MAX"
	return nil
}

// splitAtColumns splits the line afresh, by the columns of fixed MPS.
func (p *mpsParser) splitAtColumns() error {
	text, at := []rune(p.raw), 0
	between := func(start, end int) string {
		return strings.TrimFunc(string(text[min(start, len(text)):min(end, len(text))]), isBlank)
	}
	p.fields = p.fields[:0]
	for _, span := range fixedFields {
		if between(at, span[0]) != "" {
			return p.fault("the line fits neither free MPS nor the columns of fixed MPS")
		}
		if at = span[1]; between(span[0], at) != "" {
			p.fields = append(p.fields, between(span[0], at))
		}
	}
	if len(p.fields) == 0 {
		return p.fault("the line has nothing in the columns of fixed MPS")
	}
	return nil
}

// dropRemark drops a comment or a card's number that starts at field i, where
// the line may end.
func (p *mpsParser) dropRemark(i int) {
	if i >= len(p.fields) {
		return
	}
	field := p.fields[i]
	isCardNumber := i == len(p.fields)-1 && len(p.raw)-len(field) == cardNumberColumn
	if field[0] == '$' || field[0] == '*' || isCardNumber {
		p.fields = p.fields[:i]
		p.repair(p.line, "text after the last field is read as a comment")
	}
}

// keyword returns a field as HiGHS spells the keyword.
func (p *mpsParser) keyword(field string) string {
	word := strings.ToUpper(field)
	if word != field {
		p.repair(p.line, "types of row and bound are read in any letter case")
	}
	return word
}
