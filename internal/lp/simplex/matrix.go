package simplex

import (
	"math"

	"github.com/highsvpc/highs-vpc/internal/bounded"
	"github.com/highsvpc/highs-vpc/internal/sparse"
)

// scalingPasses of geometric scaling are enough to settle.
const scalingPasses = 2

// matrix holds −A, scaled, so that the constraints read [−A I]·z = 0. A
// variable's true value is its scale times its scaled value. Scales are powers
// of two, and so change no digit.
type matrix struct {
	n, m          int
	rows, columns []sparse.Vector
	nonzeros      int
	scale         []float64
}

func newMatrix(p *bounded.Problem, passes int) *matrix {
	a := &matrix{n: p.N, m: p.M, scale: make([]float64, p.N+p.M), rows: make([]sparse.Vector, p.M)}
	columnFactor, rowFactor := a.scale[:p.N], a.scale[p.N:]
	for j := range columnFactor {
		columnFactor[j] = 1
	}
	for range passes {
		for i, row := range p.Rows {
			low, high := extremes(row, columnFactor)
			rowFactor[i] = 1 / math.Sqrt(low*high)
		}
		for j, column := range p.Columns {
			// An integer's tolerance must stay far below 1.
			if low, high := extremes(column, rowFactor); !p.Integer[j] {
				columnFactor[j] = powerOfTwo(1 / math.Sqrt(low*high))
			}
		}
	}
	var store arena
	for i, row := range p.Rows {
		_, high := extremes(row, columnFactor)
		a.scale[p.N+i] = powerOfTwo(high)
		inverse := -1 / a.scale[p.N+i]
		index, value := store.reserve(len(row.Index))
		count := 0
		for k, j := range row.Index {
			if row.Value[k] != 0 {
				index[count], value[count] = j, row.Value[k]*columnFactor[j]*inverse
				count++
			}
		}
		a.rows[i] = store.take(count)
		a.nonzeros += len(row.Index)
	}
	a.columns = sparse.Transpose(a.rows, p.N)
	return a
}

// extremes returns the least and greatest scaled size in a line. Entries far
// below the greatest are noise, which must not steer the scaling.
func extremes(line sparse.Vector, factor []float64) (low, high float64) {
	const widestRange = 1e-6
	low = math.Inf(1)
	for k, j := range line.Index {
		size := math.Abs(line.Value[k]) * factor[j]
		if size > high {
			high = size
		}
		if size < low {
			low = size
		}
	}
	if high == 0 {
		return 1, 1
	}
	return max(low, widestRange*high), high
}

func powerOfTwo(value float64) float64 {
	_, exponent := math.Frexp(value * math.Sqrt2)
	return math.Ldexp(1, exponent-1)
}

// addColumn adds factor times variable j's column to dense.
func (a *matrix) addColumn(dense []float64, j int, factor float64) {
	if j < a.n {
		a.columns[j].AddTo(dense, factor)
	} else {
		dense[j-a.n] += factor
	}
}
