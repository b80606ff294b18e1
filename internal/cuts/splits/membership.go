package splits

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/milp"
)

const (
	// tight is the distance from a bound that is put down to the LP's tolerance.
	tight = 1e-7
	// noise is the size of a tableau entry that is put down to rounding.
	noise = 1e-11
	// leastShortfall, of the move that a split needs, gives a cut that is worth making.
	leastShortfall = 1e-3
	// price widens each bound, by the size of its row. In the dual it is a cost of the multipliers,
	// which picks the sparse ones among the very many that are optimal.
	price = 1e-5
	// mostPivots end an LP. Its basis so far may still give a cut.
	mostPivots = 300
)

// membership decides whether a point z lies in the convex hull of the two sides of a split.
// With f the fraction of the split's column k, it does if there is a move u with u_k = f(1−f)
// such that z + u/f and z − u/(1−f) are both within the bounds. So the LP has the model's own
// matrix, but for the columns that are at a bound, which cannot move.
type membership struct {
	*node.Relaxation
	point    []float64
	solver   *simplex.Solver
	variable []int     // The relaxation's, for each of the LP's.
	place    []int     // Of each column in the LP, or −1.
	price    []float64 // Of each of the LP's variables.
	movable  int
}

func newMembership(r *node.Relaxation, rows []int, point []float64) *membership {
	m, model := &membership{Relaxation: r, point: point, place: make([]int, r.N)}, new(milp.Model)
	for j := range r.N {
		m.place[j] = -1
		if min(m.room(j)) > 0 {
			m.place[j], m.variable = len(m.variable), append(m.variable, j)
			model.Columns = append(model.Columns, milp.Column{Lower: -1, Upper: 1})
		}
	}
	m.movable, m.price = len(m.variable), slices.Repeat([]float64{price}, len(m.variable))
	for _, i := range rows {
		var row milp.Row
		for k, j := range r.Rows[i].Index {
			if m.place[j] >= 0 {
				row.Index, row.Value = append(row.Index, m.place[j]), append(row.Value, r.Rows[i].Value[k])
			}
		}
		if values := r.Rows[i].Value; len(row.Index) > 0 {
			model.Rows, m.variable = append(model.Rows, row), append(m.variable, r.N+i)
			m.price = append(m.price, price*floats.Norm(values, 2)*math.Sqrt(float64(len(values))))
		}
	}
	r.Work += int64(4 * r.Nonzeros)
	m.solver = simplex.New(bounded.FromModel(model), r.Meter).(*simplex.Solver)
	m.solver.SetBasis(make([]lp.Status, m.movable))
	return m
}

// room returns how far variable j is from its lower and its upper bound.
func (m *membership) room(j int) (below, above float64) {
	if below = m.point[j] - m.Known.Lower[j]; below < tight {
		below = 0
	}
	if above = m.Known.Upper[j] - m.point[j]; above < tight {
		above = 0
	}
	return below, above
}

func (m *membership) fraction(k int) float64 { return m.point[k] - math.Floor(m.point[k]) }

// separate returns the multipliers of a tableau row of column k whose intersection cut
// cuts the point off. It finds none if the point is in the hull.
func (m *membership) separate(ctx context.Context, k int) (rows sparse.Vector, found bool) {
	f := m.fraction(k)
	for v, j := range m.variable {
		below, above := m.room(j)
		m.solver.SetBounds(v, -min(f*below, (1-f)*above)-m.price[v], min((1-f)*below, f*above)+m.price[v])
	}
	m.solver.SetBounds(m.place[k], 0, f*(1-f))
	m.Work += int64(20 * len(m.variable))
	m.solver.Maximise(m.place[k])
	enough := f * (1 - f) * (1 - leastShortfall)
	if result := m.solver.Solve(ctx, mostPivots, math.Inf(1)); result != lp.Optimal && result != lp.Stopped ||
		-m.solver.Objective() > enough || m.solver.Basis()[m.place[k]] != lp.Basic {
		return rows, false
	}
	rows = m.solver.InverseRow(m.place[k])
	for e, i := range rows.Index {
		rows.Index[e] = int32(m.variable[m.movable+int(i)] - m.N)
	}
	return rows, len(rows.Index) > 0
}

// leans returns the bound that each variable of column k's row is measured from: the one
// that stops it, on its way to make the move greater.
func (m *membership) leans(k int, row []float64) []lp.Status {
	f, status := m.fraction(k), make([]lp.Status, len(row))
	for j, t := range row {
		if t == 0 {
			continue
		}
		below, above := m.room(j)
		switch {
		case math.IsInf(min(below, above), 1) || math.Abs(t) < noise && min(below, above) > 0:
			status[j] = lp.Basic
		case t > 0 && (1-f)*above < f*below || t < 0 && f*above < (1-f)*below:
			status[j] = lp.AtUpper
		}
	}
	status[k] = lp.Basic
	return status
}
