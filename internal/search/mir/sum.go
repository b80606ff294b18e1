package mir

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
)

// tracked is a number with a bound on its rounding error, which is 0 if no step was rounded.
type tracked struct{ value, err float64 }

func (t *tracked) addProduct(a, b float64) {
	product := float64(a * b)
	sum := t.value + product
	part := sum - t.value
	t.err += 2 * (math.Abs(math.FMA(a, b, -product)) + math.Abs((t.value-(sum-part))+(product-part)))
	t.value = sum
}

// above returns a double that is at least the number.
func (t tracked) above() float64 {
	if t.err == 0 {
		return t.value
	}
	return math.Nextafter(t.value+t.err, math.Inf(1))
}

func (t tracked) below() float64 { return -tracked{-t.value, t.err}.above() }

// form is a linear function of the columns, which is quick to clear.
type form struct {
	by      []tracked // By column.
	columns []int32   // Those that have had an entry.
	listed  []bool
}

func newForm(columns int) form {
	return form{by: make([]tracked, columns), listed: make([]bool, columns)}
}

func (f *form) reset() {
	for _, j := range f.columns {
		f.by[j], f.listed[j] = tracked{}, false
	}
	f.columns = f.columns[:0]
}

func (f *form) at(j int32) *tracked {
	if !f.listed[j] {
		f.listed[j], f.columns = true, append(f.columns, j)
	}
	return &f.by[j]
}

func (f *form) add(row sparse.Vector, factor float64) {
	for k, j := range row.Index {
		f.at(j).addProduct(factor, row.Value[k])
	}
}

// sum is one of rows. As a row's activity is a variable too, it stands for the identity form·x − multipliers·activities = 0.
type sum struct {
	form
	multipliers sparse.Vector
}

func (s *Separator) clearSum() {
	s.sum.reset()
	s.sum.multipliers.Reset()
}

func (s *Separator) addToSum(i int, factor float64) {
	s.sum.multipliers.Append(i, factor)
	s.sum.add(s.Rows[i], factor)
	s.Work += int64(10 + 6*len(s.Rows[i].Index))
}
