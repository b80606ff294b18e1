package vipr

import "github.com/highsvpc/highs-vpc/milp"

// Traced is New for a proof that keeps only which lines each line uses.
func Traced(model *milp.ExactModel) *Proof {
	return (&Proof{model: model, traced: true}).stateModel()
}

func (p *Proof) keepsLines() bool { return p.spool != nil || p.traced }

// Premises marks the rows, and the columns with a bound, on which a fact of a traced proof rests.
func (p *Proof) Premises(last *Fact) (rows, columns []bool) {
	used := make([]bool, p.lines)
	used[last.line] = true
	for line := last.line; line >= p.stated; line-- {
		for k := 0; used[line] && k < len(p.trace[line-p.stated]); k++ {
			used[p.trace[line-p.stated][k]] = true
		}
	}
	for _, row := range p.rows {
		rows = append(rows, row.lower != nil && used[row.lower.line] || row.upper != nil && used[row.upper.line])
	}
	line := 0 // The bounds come first.
	for _, column := range p.model.Columns {
		isUsed := false
		for _, isStated := range []bool{column.Lower != nil, column.Upper != nil} {
			if isStated {
				isUsed, line = isUsed || used[line], line+1
			}
		}
		columns = append(columns, isUsed)
	}
	return rows, columns
}
