package splits

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/cuts/screen"
	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

// A sum of a few rows can stand in for a row of the tableau, with no LP to solve. Its strengthened intersection cut is then
// the mixed-integer rounding of Marchand and Wolsey (2001), which includes lifted covers and flow covers.

const (
	// A sum has at most mostRows, besides those that bound a continuous column by an integer one.
	mostRows = 6
	// A sum is tried with at most mostSplits columns.
	mostSplits = 8
	// The point must miss a cut's side of 1 by leastMiss. From ampleMiss on, a sum gets no more rows.
	leastMiss, ampleMiss = 0.02, 0.3
	// A miss counts for less by this power of the number of rows.
	lengthPower = 0.3
)

// passOverSums returns cuts for one point, from the sums that it violates most.
func (g *progress) passOverSums(ctx context.Context, point []float64, limit int, allowance int64) (cuts []*screen.Cut) {
	r, a := g.r, newAggregation(g.r, g.rows, point)
	defer r.Limit(allowance)()
	g.filter.Point = point
	g.turn++
	var found []candidate
	for _, i := range g.rows {
		if !a.usable[i] || i >= g.ModelRows && a.room(r.N+i) > tight || r.Left() < allowance/2 {
			continue
		}
		if c := a.from(i, g.turn); c.miss > 0 {
			found = append(found, c)
		}
	}
	score := func(c candidate) float64 {
		return c.miss / math.Pow(float64(len(c.rows.Index)), lengthPower)
	}
	slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(score(b), score(a)) })
	// The same sum is often reached from each of its rows.
	found = slices.CompactFunc(found, func(a, b candidate) bool { return a.column == b.column && math.Abs(a.miss-b.miss) < noise })
	for _, c := range found {
		if r.Exceeded() || ctx.Err() != nil || len(cuts) == 2*limit {
			break
		}
		row, status, value := a.tableauRow(c)
		if cut := g.certify(c.column, math.Floor(value), row, status); cut != nil {
			cuts = append(cuts, cut)
		}
	}
	return deepest(cuts, point, r.N, limit)
}

// aggregation looks for sums of rows at one point.
type aggregation struct {
	*node.Relaxation
	point  []float64
	usable []bool // By row.
	// For each continuous column: the row of its nearest variable bound or −1, and its distance from its nearest bound of either kind.
	boundRow []int32
	distance []float64

	rows    sparse.Vector // The multipliers of the present sum.
	sum     []float64     // By column: its entry in the identity that those stand for.
	columns []int32       // Those that have had one.
	listed  []bool
}

// candidate is a sum with a column to split.
type candidate struct {
	rows   sparse.Vector
	column int
	uppers []int32 // The variables that are measured from their upper bounds.
	miss   float64
}

// entry is a variable's part in an identity.
type entry struct {
	variable int32
	t        float64
	upper    bool
}

func newAggregation(r *node.Relaxation, rows []int, point []float64) *aggregation {
	a := &aggregation{Relaxation: r, point: point, usable: make([]bool, r.M), boundRow: slices.Repeat([]int32{-1}, r.N),
		distance: make([]float64, r.N), sum: make([]float64, r.N), listed: make([]bool, r.N)}
	for j := range r.N {
		a.distance[j] = a.room(j)
	}
	for _, i := range rows {
		a.usable[i] = !math.IsInf(a.room(r.N+i), 1)
		row := r.Rows[i]
		if len(row.Index) != 2 || r.Integer[row.Index[0]] == r.Integer[row.Index[1]] {
			continue
		}
		k := slices.IndexFunc(row.Index, func(j int32) bool { return !r.Integer[j] })
		j := row.Index[k]
		if distance := a.room(r.N+i) / math.Abs(row.Value[k]); distance < a.distance[j]+tight && a.distance[j] > tight {
			a.boundRow[j], a.distance[j] = int32(i), distance
		}
	}
	r.Work += int64(10 * (r.N + r.M))
	return a
}

// room returns a variable's distance from its nearer bound.
func (a *aggregation) room(j int) float64 {
	return max(0, min(a.point[j]-a.Known.Lower[j], a.Known.Upper[j]-a.point[j]))
}

// from returns the best candidate among the sums that start with a row. The turn varies the choice of further rows.
func (a *aggregation) from(first, turn int) (best candidate) {
	for _, j := range a.columns {
		a.sum[j], a.listed[j] = 0, false
	}
	a.columns = a.columns[:0]
	a.rows.Reset()
	for i, weight := first, 1.0; i >= 0; i, weight = a.next(turn) {
		a.rows.Append(i, weight)
		a.Rows[i].AddTo(a.sum, -weight)
		for _, j := range a.Rows[i].Index {
			if !a.listed[j] {
				a.listed[j], a.columns = true, append(a.columns, j)
			}
		}
		if found := a.bestSplit(); found.miss > best.miss {
			best = found
		}
		if best.miss > ampleMiss || len(a.rows.Index) == mostRows {
			break
		}
	}
	return best
}

// next returns a tight row that cancels the continuous column which is farthest from its bounds, or −1.
func (a *aggregation) next(turn int) (row int, weight float64) {
	row, farthest := -1, tight
	for _, j := range a.columns {
		if a.Integer[j] || math.Abs(a.sum[j]) < noise || a.distance[j] <= farthest {
			continue
		}
		column, shortest := a.Columns()[j], math.MaxInt
		for k, i := range column.Index {
			length := len(a.Rows[i].Index) * (2 + (int(i)+int(j))*turn%3)
			ratio := math.Abs(a.sum[j] / column.Value[k])
			if a.usable[i] && length < shortest && a.room(a.N+int(i)) <= tight && 1e-6 < ratio && ratio < 1e6 && !slices.Contains(a.rows.Index, i) {
				row, weight, shortest, farthest = int(i), a.sum[j]/column.Value[k], length, a.distance[j]
			}
		}
		a.Work += int64(5 * len(column.Index))
	}
	return row, weight
}

// identity returns the present sum, in which variable bounds have cancelled their continuous columns.
func (a *aggregation) identity() (rows sparse.Vector, entries []entry) {
	rows = a.rows.Clone()
	var moved []entry
	for _, j := range a.columns {
		i := a.boundRow[j]
		switch {
		case math.Abs(a.sum[j]) < noise:
		case i < 0 || slices.Contains(a.rows.Index, i):
			entries = append(entries, entry{variable: j, t: a.sum[j]})
		default:
			row := a.Rows[i]
			k := slices.Index(row.Index, j)
			weight := a.sum[j] / row.Value[k]
			rows.Append(int(i), weight)
			moved = append(moved, entry{variable: row.Index[1-k], t: -weight * row.Value[1-k]})
		}
	}
	for k, i := range rows.Index {
		moved = append(moved, entry{variable: int32(a.N) + i, t: rows.Value[k]})
	}
	entries = append(entries, moved...)
	slices.SortStableFunc(entries, func(e, other entry) int { return int(e.variable - other.variable) })
	merged := entries[:0]
	for _, e := range entries {
		if last := len(merged) - 1; last >= 0 && merged[last].variable == e.variable {
			merged[last].t += e.t
			continue
		}
		e.upper = a.Known.Upper[e.variable]-a.point[e.variable] < a.point[e.variable]-a.Known.Lower[e.variable]
		merged = append(merged, e)
	}
	a.Work += int64(100 + 60*len(entries))
	return rows, merged
}

// bestSplit tries the integer columns that are off their bounds, and then the other bound of each.
func (a *aggregation) bestSplit() (best candidate) {
	rows, entries := a.identity()
	var inside []int
	largest := -1
	for k, e := range entries {
		if j := int(e.variable); j < a.N && a.Integer[j] && math.Abs(e.t) > tight {
			if a.room(j) > tight {
				inside = append(inside, k)
			} else if e.upper && (largest < 0 || math.Abs(e.t) > math.Abs(entries[largest].t)) {
				largest = k
			}
		}
	}
	if len(inside) == 0 {
		return best
	}
	inside = inside[:min(len(inside), mostSplits)]
	split, miss := -1, 0.0
	for _, k := range append(slices.Clip(inside), largest) {
		if k < 0 {
			continue
		}
		if own := a.miss(entries, k); split < 0 || own > miss {
			split, miss = k, own
		}
	}
	for _, k := range inside {
		entries[k].upper = !entries[k].upper
		if other := a.miss(entries, split); other > miss {
			miss = other
		} else {
			entries[k].upper = !entries[k].upper
		}
	}
	if !(miss > leastMiss) {
		return best
	}
	best = candidate{rows: rows, column: int(entries[split].variable), miss: miss}
	for k := range rows.Value {
		rows.Value[k] /= entries[split].t
	}
	for _, e := range entries {
		if e.upper {
			best.uppers = append(best.uppers, e.variable)
		}
	}
	return best
}

func (a *aggregation) origin(e entry) float64 {
	if e.upper {
		return a.Known.Upper[e.variable]
	}
	return a.Known.Lower[e.variable]
}

// miss returns by how much the point falls short of the Gomory cut Σ γ·y ≥ 1, for the split of one entry's column.
func (a *aggregation) miss(entries []entry, split int) float64 {
	scale, value := 1/entries[split].t, 0.0
	for k, e := range entries {
		if k != split {
			value -= scale * e.t * a.origin(e)
		}
	}
	a.Work += int64(8 * len(entries))
	f, miss := value-math.Floor(value), 1.0
	if !(away < f && f < 1-away) {
		return math.Inf(-1)
	}
	for k, e := range entries {
		y, t := a.point[e.variable]-a.origin(e), scale*e.t
		if e.upper {
			y, t = -y, -t
		}
		switch {
		case k == split || y <= tight:
		case a.Integer[e.variable]:
			t -= math.Floor(t)
			miss -= y * min(t/f, (1-t)/(1-f))
		default:
			miss -= y * max(t/f, -t/(1-f))
		}
	}
	return miss
}

// tableauRow returns a candidate's identity in full, with the bound of each variable, and the value that those give its column.
func (a *aggregation) tableauRow(c candidate) (row []float64, status []lp.Status, value float64) {
	row, status = make([]float64, a.N+a.M), make([]lp.Status, a.N+a.M)
	a.AddRows(row, c.rows, 1)
	for _, j := range c.uppers {
		status[j] = lp.AtUpper
	}
	status[c.column] = lp.Basic
	for j, t := range row {
		if t != 0 && math.Abs(t) < noise && a.room(j) > tight {
			status[j] = lp.Basic
		} else if t != 0 && j != c.column {
			value -= t * a.origin(entry{variable: int32(j), upper: status[j] == lp.AtUpper})
		}
	}
	a.Work += int64(20 * len(row))
	return row, status, value
}
