// Package walk looks for solutions without an LP, by local search. It changes one column at a time, just far enough to
// meet some row, and gives more weight to the rows that stay violated (Lin, Zou and Cai, CP 2024).
package walk

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
)

const (
	// tolerance is well below that of the check which a solution must pass.
	tolerance = 1e-8
	// A step looks at sampledRows of the violated ones, and at sampledColumns of each.
	sampledRows, sampledColumns = 4, 40
	// A column may not move back for leastTabu steps, and up to moreTabu more.
	leastTabu, moreTabu = 3, 10
	// farthest is the size that a column without bounds may reach.
	farthest = 1e9
)

// row is the state of one. The last is the objective, up to the cutoff.
type row struct {
	activity, lower, upper float64
	weight                 int32
	place                  int32 // Among the violated ones, or −1.
}

func (r *row) miss(activity float64) float64 {
	if activity > r.upper+tolerance {
		return activity - r.upper
	} else if activity < r.lower-tolerance {
		return r.lower - activity
	}
	return 0
}

// move is a change of one column.
type move struct {
	column int
	by     float64
	score  int64
}

// Walk can stop and go on at any step. The Nodes of its meter are its steps.
type Walk struct {
	work.Meter

	problem  *bounded.Problem
	columns  []sparse.Vector
	offer    func(x []float64) float64
	random   *rand.Rand
	x        []float64
	rows     []row
	violated []int32
	tabu     [][2]int64 // By column: the steps until which it may not fall, and not rise.
	moved    []int64    // By column: its last step.
}

// New returns a walk that starts as near to 0 as the bounds allow. Those of integer columns must be whole.
// offer takes a solution, and returns the cutoff that holds after it.
func New(p *bounded.Problem, seed uint64, offer func(x []float64) float64) *Walk {
	p = p.WithRows(p.ObjectiveRow(math.Inf(1)))
	w := &Walk{problem: p, columns: p.Columns(), offer: offer, random: rand.New(rand.NewPCG(seed, 3)), x: make([]float64, p.N),
		rows: make([]row, p.M), tabu: make([][2]int64, p.N), moved: make([]int64, p.N)}
	for i := range w.rows {
		w.rows[i] = row{lower: p.Lower[p.N+i], upper: p.Upper[p.N+i]}
	}
	w.Work += int64(10 * p.Nonzeros)
	w.Restart(nil)
	return w
}

func (w *Walk) limitCost(cutoff float64) {
	w.rows[len(w.rows)-1].upper = cutoff
	w.note(int32(len(w.rows) - 1))
}

// Restart goes on from another point, which may have NaN for some columns.
func (w *Walk) Restart(from []float64) {
	for j := range w.x {
		if j < len(from) && !math.IsNaN(from[j]) {
			w.x[j] = from[j]
		}
		if w.problem.Integer[j] {
			w.x[j] = math.Round(w.x[j])
		}
		w.x[j] = w.within(j, w.x[j])
	}
	for i := range w.rows {
		w.rows[i].weight = 1
	}
	w.recount()
}

func (w *Walk) within(j int, value float64) float64 {
	return min(max(value, w.problem.Lower[j], -farthest), w.problem.Upper[j], farthest)
}

// recount clears the activities of their rounding errors.
func (w *Walk) recount() {
	w.violated = w.violated[:0]
	for i, line := range w.problem.Rows {
		w.rows[i].activity, w.rows[i].place = line.Dot(w.x), -1
		w.note(int32(i))
	}
	w.Work += int64(2 * w.problem.Pass())
}

// note keeps the list of violated rows up to date.
func (w *Walk) note(i int32) {
	r := &w.rows[i]
	if violated := r.miss(r.activity) > 0; violated && r.place < 0 {
		r.place, w.violated = int32(len(w.violated)), append(w.violated, i)
	} else if !violated && r.place >= 0 {
		last := w.violated[len(w.violated)-1]
		w.violated[r.place], w.rows[last].place = last, r.place
		r.place, w.violated = -1, w.violated[:len(w.violated)-1]
	}
}

// Run goes on for about that much work, in search of solutions up to a cutoff.
func (w *Walk) Run(ctx context.Context, cutoff float64, allowance int64) {
	const pollInterval = 64
	w.limitCost(cutoff)
	defer w.Limit(allowance)()
	for ; !w.Exceeded() && (w.Nodes%pollInterval > 0 || ctx.Err() == nil); w.Nodes++ {
		w.Work += 100
		if len(w.violated) > 0 {
			w.step()
		} else if !w.keepSolution() {
			return
		}
	}
}

// keepSolution offers the point, once no single column can lower its cost. It reports false if the cutoff stays.
func (w *Walk) keepSolution() bool {
	cost := w.problem.Rows[len(w.rows)-1]
	for k, j := range cost.Index {
		w.lift(int(j), -math.Copysign(1, cost.Value[k]))
	}
	if w.recount(); len(w.violated) > 0 {
		return true
	}
	w.limitCost(w.offer(slices.Clone(w.x)))
	return len(w.violated) > 0
}

// lift moves a column in one direction, for as long as no row is violated.
func (w *Walk) lift(j int, direction float64) {
	room, column := math.Abs(w.within(j, direction*math.Inf(1))-w.x[j]), w.columns[j]
	for k := 0; k < len(column.Index) && room > 0; k++ {
		r, a := &w.rows[column.Index[k]], direction*column.Value[k]
		if w.Work += 8; a > 0 {
			room = min(room, (r.upper-r.activity)/a)
		} else if a < 0 {
			room = min(room, (r.lower-r.activity)/a)
		}
	}
	if w.problem.Integer[j] {
		room = math.Floor(room + tolerance)
	}
	if room > tolerance {
		w.apply(move{column: j, by: direction * room})
	}
}

// step makes the best of some moves. If none gains, the violated rows get more weight, and one of them has its way.
func (w *Walk) step() {
	best := move{column: -1}
	if len(w.violated) <= sampledRows {
		for _, i := range w.violated {
			w.sample(i, &best)
		}
	} else {
		for range sampledRows {
			w.sample(w.violated[w.random.IntN(len(w.violated))], &best)
		}
	}
	if best.score <= 0 {
		for _, i := range w.violated {
			if int(i) < len(w.rows)-1 || len(w.violated) == 1 {
				w.rows[i].weight++
			}
		}
		w.Work += int64(2 * len(w.violated))
		best.column = -1
		w.sample(w.violated[w.random.IntN(len(w.violated))], &best)
	}
	if best.column >= 0 {
		w.apply(best)
	}
}

// sample tries moves that would meet a violated row.
func (w *Walk) sample(i int32, best *move) {
	r, line := &w.rows[i], w.problem.Rows[i]
	if len(line.Index) == 0 {
		return
	}
	needed := min(max(r.activity, r.lower), r.upper) - r.activity
	for k, left, tried := w.random.IntN(len(line.Index)), len(line.Index), 0; left > 0 && tried < sampledColumns; k, left = k+1, left-1 {
		if k == len(line.Index) {
			k = 0
		}
		j, rises := int(line.Index[k]), needed*line.Value[k] > 0
		w.Work += 5
		if rises && (w.x[j] >= w.problem.Upper[j] || w.tabu[j][1] > w.Nodes) || !rises && (w.x[j] <= w.problem.Lower[j] || w.tabu[j][0] > w.Nodes) {
			continue
		}
		by := needed / line.Value[k]
		if w.problem.Integer[j] {
			by = math.Copysign(max(1, math.Ceil(math.Abs(by)-tolerance)), by)
		}
		m := move{column: j, by: w.within(j, w.x[j]+by) - w.x[j]}
		if !(math.Abs(m.by) > 0) {
			continue
		}
		tried, m.score = tried+1, w.score(m)
		if best.column < 0 || m.score > best.score || m.score == best.score && w.moved[j] < w.moved[best.column] {
			*best = m
		}
	}
}

// score counts a row's weight twice if the move meets or violates it, and once if it only changes the miss.
func (w *Walk) score(m move) (score int64) {
	column := w.columns[m.column]
	for k, i := range column.Index {
		r := &w.rows[i]
		after, weight := r.miss(r.activity+m.by*column.Value[k]), int64(r.weight)
		switch {
		case r.place < 0:
			if after > 0 {
				score -= 2 * weight
			}
		case after == 0:
			score += 2 * weight
		case after < r.miss(r.activity):
			score += weight
		default:
			score -= weight
		}
	}
	w.Work += int64(30 + 4*len(column.Index))
	return score
}

func (w *Walk) apply(m move) {
	j, column, back := m.column, w.columns[m.column], 0
	if m.by < 0 {
		back = 1
	}
	w.x[j], w.moved[j], w.tabu[j][back] = w.within(j, w.x[j]+m.by), w.Nodes, w.Nodes+leastTabu+w.random.Int64N(moreTabu)
	for k, i := range column.Index {
		w.rows[i].activity += m.by * column.Value[k]
		w.note(i)
	}
	w.Work += int64(30 + 8*len(column.Index))
}
