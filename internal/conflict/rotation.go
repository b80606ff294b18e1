package conflict

import (
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// Each solution's search goes through an element at most this often.
	mostVisits = 2
	// From this size on, the rounding error of a term could pass for a row's being met.
	largestTerm = 1e7
)

// rotation finds needed elements without a solve. A point that violates only one shows that it is needed. Moving
// a single column to mend that often violates just one other. This is the model rotation of Marques-Silva and
// Lynce (SAT 2011), for rows and bounds.
type rotation struct {
	*finder
	problem   *bounded.Problem
	tolerance float64

	z        []float64 // The point, and its rows' activities.
	violated []int     // The variables of the kept elements that it violates.
	visits   []int
}

func newRotation(f *finder, tolerance float64) *rotation {
	return &rotation{finder: f, problem: bounded.FromModel(f.model), tolerance: tolerance}
}

func (r *rotation) element(variable int) int {
	if variable < r.problem.N {
		return r.firstColumn + variable
	}
	return variable - r.problem.N
}

func (r *rotation) isViolated(variable int) bool {
	lower, upper, value := r.problem.Lower[variable], r.problem.Upper[variable], r.z[variable]
	if variable < r.problem.N && r.model.Columns[variable].Kind >= milp.SemiContinuous && value != 0 {
		lower, upper = r.model.Columns[variable].Lower, r.model.Columns[variable].Upper
	}
	return r.kept[r.element(variable)] && !(lower-r.tolerance <= value && value <= upper+r.tolerance)
}

// learnFrom takes a point whose integer columns are whole.
func (r *rotation) learnFrom(x []float64) {
	if slices.Contains(r.kept[r.problem.M:r.firstColumn], true) {
		return // It knows nothing of disjunctions.
	}
	r.z, r.violated, r.visits = slices.Clone(x), nil, make([]int, r.problem.N+r.problem.M)
	for i, row := range r.problem.Rows {
		for k, j := range row.Index {
			if r.kept[i] && math.Abs(row.Value[k]*x[j]) > largestTerm {
				return
			}
		}
		r.z = append(r.z, row.Dot(x))
	}
	for variable := range r.z {
		if r.isViolated(variable) {
			r.violated = append(r.violated, variable)
		}
	}
	r.visit()
}

func (r *rotation) visit() {
	if len(r.violated) != 1 || r.visits[r.violated[0]] == mostVisits {
		return
	}
	variable := r.violated[0]
	r.visits[variable]++
	r.needed[r.element(variable)] = true
	if variable >= r.problem.N {
		r.mendRow()
		return
	}
	// Back within its bounds, the column may violate several rows, all of which another can mend.
	lower, upper := within(r.model.Columns[variable], r.tolerance)
	r.move(variable, min(max(r.z[variable], lower), upper), r.mendRow)
}

// mendRow tries each column of the first violated row.
func (r *rotation) mendRow() {
	if len(r.violated) == 0 || r.violated[0] < r.problem.N {
		return
	}
	p, variable := r.problem, r.violated[0]
	row, lack := p.Rows[variable-p.N], min(max(r.z[variable], p.Lower[variable]), p.Upper[variable])-r.z[variable]
	for k, j := range row.Index {
		step := lack / row.Value[k]
		if p.Integer[j] {
			step = math.Copysign(math.Ceil(math.Abs(step)-r.tolerance), step)
		}
		r.move(int(j), r.z[j]+step, r.visit)
	}
}

// move gives a column a value for the length of a call.
func (r *rotation) move(j int, value float64, call func()) {
	column, step := r.problem.Columns()[j], value-r.z[j]
	if slices.ContainsFunc(column.Value, func(a float64) bool { return !(math.Abs(a*value) <= largestTerm) }) {
		return
	}
	before, violatedBefore := []float64{r.z[j]}, r.violated
	r.z[j], r.violated = value, nil
	touched := []int{j}
	for k, i := range column.Index {
		variable := r.problem.N + int(i)
		before, touched = append(before, r.z[variable]), append(touched, variable)
		r.z[variable] += column.Value[k] * step
	}
	for _, variable := range slices.Concat(violatedBefore, touched) {
		if r.isViolated(variable) && !slices.Contains(r.violated, variable) {
			r.violated = append(r.violated, variable)
		}
	}
	call()
	for k, variable := range touched {
		r.z[variable] = before[k]
	}
	r.violated = violatedBefore
}
