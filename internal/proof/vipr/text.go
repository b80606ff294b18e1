package vipr

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/highsvpc/highs-vpc/internal/proof/number"
	"github.com/highsvpc/highs-vpc/internal/proof/spool"
)

// orientation is −1 for the form whose lines are written negated: a maximised objective.
func (p *Proof) orientation(form *Form) int {
	if form == p.objective && p.model.Maximize {
		return -1
	}
	return 1
}

func appendIndex(text []byte, index int) []byte {
	return strconv.AppendInt(append(text, ' '), int64(index), 10)
}

func appendForm(text []byte, form *Form, sign int) []byte {
	text = appendIndex(text, len(form.Index))
	for k, j := range form.Index {
		text = number.Whole(signed(form.Value[k], sign)).Over(form.Scale).Append(append(appendIndex(text, int(j)), ' '))
	}
	return text
}

func appendConstraint(text []byte, sense byte, value number.Fraction, form *Form) []byte {
	return appendForm(value.Over(form.Scale).Append(append(text, sense, ' ')), form, 1)
}

// appendBound writes sign·x ≥ value as a bound on x.
func appendBound(text []byte, slot int32, value number.Fraction) []byte {
	if signOf(slot) < 0 {
		return appendConstraint(text, 'L', value.Neg(), BoundForm(slot^1))
	}
	return appendConstraint(text, 'G', value, BoundForm(slot))
}

// begin starts the text of a line, up to the numbers in its reason.
func (d *Deriver) begin(form *Form, value number.Fraction, rule string) {
	text := d.text[:0]
	switch {
	case form == nil:
		text = append(text, "G 1 0"...)
	case form != d.objective:
		text = appendConstraint(text, 'G', value, form)
	case d.model.Maximize:
		text = append(value.Neg().Over(form.Scale).Append(append(text, "L "...)), " OBJ"...)
	default:
		text = append(value.Over(form.Scale).Append(append(text, "G "...)), " OBJ"...)
	}
	d.text, d.uses = append(append(text, " { "...), rule...), d.uses[:0]
}

func (d *Deriver) refer(line int64) {
	switch {
	case d.traced:
		d.uses = append(d.uses, line)
	case line < d.stated:
		d.text = appendIndex(d.text, int(line))
	default:
		d.text, d.uses = append(d.text, ' ', spool.Hole), append(d.uses, line-d.stated)
	}
}

func (d *Deriver) multiply(line int64, multiplier number.Fraction) {
	d.refer(line)
	d.text = multiplier.Append(append(d.text, ' '))
}

// end adds the line, and returns its number.
func (d *Deriver) end(tag spool.Tag) int64 {
	if d.spool != nil {
		d.text = append(d.text, " }"...)
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.add(d.text, d.uses, tag)
}

// add needs the mutex.
func (p *Proof) add(text []byte, uses []int64, tag spool.Tag) int64 {
	if p.spool != nil {
		p.spool.Add(text, uses, tag)
	} else if p.traced {
		p.trace = append(p.trace, slices.Clone(uses))
	}
	p.lines++
	return p.lines - 1
}

// Write writes the file of a proof that has a spool. The fact is unconditional, and absurd or on the objective.
// It may be nil, and so may the solution.
func (p *Proof) Write(out io.Writer, last *Fact, solution *Solution) (used spool.Used, err error) {
	if last != nil {
		if used, err = p.spool.Trim(last.line - p.stated); err != nil {
			return used, err
		}
	}
	w := bufio.NewWriter(out) // It keeps its first error for Flush.
	if offset := p.model.Offset; offset != nil && offset.Sign() != 0 {
		fmt.Fprintf(w, "%% The objective here lacks the model's constant, %s.\n", offset.RatString())
	}
	p.writeModel(w)
	p.writeClaim(w, last, solution)
	fmt.Fprintf(w, "DER %d\n", used.Lines)
	if err := w.Flush(); err != nil || last == nil {
		return used, err
	}
	return used, p.spool.Copy(out, p.stated, used)
}

// writeModel has the lines in the order in which New has numbered them.
func (p *Proof) writeModel(w io.Writer) {
	var integers []byte
	var lines [][]byte
	count := 0
	fmt.Fprintf(w, "VER 1.0\nVAR %d\n", len(p.model.Columns))
	for j, column := range p.model.Columns {
		name := strings.Join(strings.FieldsFunc(column.Name, func(r rune) bool { return r <= ' ' }), "_")
		if name == "" {
			name = "c" + strconv.Itoa(j)
		}
		fmt.Fprintln(w, name)
		if column.Integer {
			integers, count = appendIndex(integers, j), count+1
		}
		if column.Lower != nil {
			lines = append(lines, appendBound(fmt.Appendf(nil, "lower%d ", j), Slot(j, false), number.FromRat(column.Lower)))
		}
		if column.Upper != nil {
			lines = append(lines, appendBound(fmt.Appendf(nil, "upper%d ", j), Slot(j, true), number.FromRat(column.Upper).Neg()))
		}
	}
	sense := "min"
	if p.model.Maximize {
		sense = "max"
	}
	objective := appendForm(nil, p.objective, p.orientation(p.objective))
	fmt.Fprintf(w, "INT %d\n%s\nOBJ %s\n%s\nCON %d %d\n", count, integers, sense, objective, p.stated, len(lines))
	for _, line := range lines {
		fmt.Fprintf(w, "%s\n", line)
	}
	for i, row := range p.rows {
		if row.lower != nil && row.lower == row.upper {
			fmt.Fprintf(w, "row%d %s\n", i, appendConstraint(nil, 'E', row.lower.value, row.Form))
			continue
		}
		if row.lower != nil {
			fmt.Fprintf(w, "row%d_lower %s\n", i, appendConstraint(nil, 'G', row.lower.value, row.Form))
		}
		if row.upper != nil {
			fmt.Fprintf(w, "row%d_upper %s\n", i, appendConstraint(nil, 'L', row.upper.value, row.Form))
		}
	}
}

func (p *Proof) writeClaim(w io.Writer, last *Fact, solution *Solution) {
	if last.IsAbsurd() {
		fmt.Fprint(w, "RTP infeas\nSOL 0\n")
		return
	}
	ends, derived := [2]string{"-inf", "inf"}, 0
	if p.model.Maximize {
		derived = 1
	}
	stated := func(value number.Fraction) string {
		return string(value.Times(signed(number.One, p.orientation(p.objective))).Over(p.objective.Scale).Append(nil))
	}
	if last != nil {
		ends[derived] = stated(last.value)
	}
	if solution == nil {
		fmt.Fprintf(w, "RTP range %s %s\nSOL 0\n", ends[0], ends[1])
		return
	}
	ends[1-derived] = stated(solution.Cost)
	if last.Reaches(solution.Cost) {
		ends[derived] = ends[1-derived]
	}
	var values []byte
	count := 0
	for j, value := range solution.X {
		if value.Num.Sign() != 0 {
			values, count = value.Append(append(appendIndex(values, j), ' ')), count+1
		}
	}
	fmt.Fprintf(w, "RTP range %s %s\nSOL 1\nbest %d%s\n", ends[0], ends[1], count, values)
}
