// Package mir makes sparse cuts by the thousand. Each is the intersection cut of one split for a sum of a few rows, strengthened
// by shifting that split: a mixed-integer rounding. Packages gomory and splits make the same kind with a certificate,
// in time that grows with the model. Here it grows only with the sum, and the proof is to round each step to the safe side.
package mir

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/bounded"
	"github.com/highsvpc/highs-vpc/internal/lp/work"
	"github.com/highsvpc/highs-vpc/internal/search/pool"
)

const (
	// tight is the distance from a bound that is put down to the LP's tolerance.
	tight = 1e-6
	// leastFraction is the distance from an integer at which a column is worth a cut.
	leastFraction = 0.005
	// leastDepth is that of a cut from the point.
	leastDepth = 1e-4
)

// Options say which cuts are made.
type Options struct {
	// Strengthens uses the integrality of all columns, and with IntegerRows that of rows. Otherwise only the split's counts.
	Strengthens, IntegerRows bool
	// Tolerance is that by which a solution may miss a row, and still meet the cuts.
	Tolerance float64
}

// Separator finds cuts for the points of an LP, whose rows may change in between.
type Separator struct {
	Options
	TableauRows int // The most rows of the LP that one of its tableau may add up.
	*bounded.Problem
	*work.Meter
	random *rand.Rand

	// At the present point.
	point        []float64
	isInteger    []bool    // By variable.
	squares      []float64 // By variable: of the coefficients by which it is a function of the columns.
	isFractional []bool
	bounds       [][2]variableBound // By continuous column: its nearest from below and from above.
	found        []pool.Cut

	sum        sum
	inequality inequality
	hasTies    bool    // Some column's bound was chosen by the sum's sign.
	natural    float64 // A scale that the sum was made for, or 0.
	mostScale  float64
	scratch    form
}

// variableBound is a row own·x + other·column of a continuous column x and an integer one.
type variableBound struct {
	row, column int32
	own, other  float64
	distance    float64 // Of x from the bound that it sets, which is +∞ without such a row.
}

// NewSeparator returns one for so many columns.
func NewSeparator(columns int, opts Options, meter *work.Meter) *Separator {
	return &Separator{Options: opts, Meter: meter, random: rand.New(rand.NewPCG(1, 4)), sum: sum{form: newForm(columns)},
		scratch: newForm(columns), isFractional: make([]bool, columns), bounds: make([][2]variableBound, columns)}
}

// Separate returns cuts that the LP's optimum violates, within about that much work. They hold for all integer points of the
// problem, which has the LP's rows. Its integer columns must have integer bounds.
func (s *Separator) Separate(ctx context.Context, p *bounded.Problem, solved lp.Solver, allowance int64) []pool.Cut {
	s.visit(p, solved.Point(s.point))
	for _, find := range []func(context.Context){s.followPaths, s.addHalves, func(ctx context.Context) { s.readTableau(ctx, solved) }} {
		release := s.Limit(allowance / 3)
		find(ctx)
		release()
	}
	return s.found
}

func (s *Separator) visit(p *bounded.Problem, point []float64) {
	s.Problem, s.point, s.found = p, point, nil
	s.isInteger, s.squares = append(s.isInteger[:0], p.Integer...), s.squares[:0]
	for j, x := range point[:p.N] {
		s.isFractional[j] = p.Integer[j] && math.Abs(x-math.Round(x)) > leastFraction
		s.bounds[j], s.squares = [2]variableBound{{distance: math.Inf(1)}, {distance: math.Inf(1)}}, append(s.squares, 1)
	}
	for i, row := range p.Rows {
		lower, upper := p.Lower[p.N+i], p.Upper[p.N+i]
		s.isInteger[p.N+i] = s.IntegerRows && p.Integer[p.N+i] && lower == math.Floor(lower) && upper == math.Floor(upper)
		s.squares = append(s.squares, floats.Dot(row.Value, row.Value))
		if len(row.Index) == 2 && p.Integer[row.Index[0]] != p.Integer[row.Index[1]] {
			s.noteBound(i)
		}
	}
	s.Work += int64(p.Nonzeros + 10*(p.N+p.M))
}

func (s *Separator) noteBound(i int) {
	row, k := s.Rows[i], 0
	if s.Integer[row.Index[0]] {
		k = 1
	}
	bound := variableBound{row: int32(i), column: row.Index[1-k], own: row.Value[k], other: row.Value[1-k]}
	for side, room := range [2]float64{s.point[s.N+i] - s.Lower[s.N+i], s.Upper[s.N+i] - s.point[s.N+i]} {
		if bound.distance = room / math.Abs(bound.own); bound.own < 0 {
			side = 1 - side
		}
		if nearest := &s.bounds[row.Index[k]][side]; bound.distance < nearest.distance {
			*nearest = bound
		}
	}
}

// distances returns how far a continuous column is from its nearest bounds of either kind.
func (s *Separator) distances(j int32) (below, above float64) {
	return min(s.point[j]-s.Lower[j], s.bounds[j][0].distance), min(s.Upper[j]-s.point[j], s.bounds[j][1].distance)
}

// boundFor returns the variable bound that a column with the coefficient t is measured from, or nil for a plain one.
// Of two that are as near, it takes the one that leaves the column out of the cut.
func (s *Separator) boundFor(j int32, t float64) *variableBound {
	if s.Integer[j] || math.Abs(t) < tight*tight {
		return nil
	}
	below, above := s.distances(j)
	tie := math.Abs(below-above) < tight
	bound, nearest := &s.bounds[j][0], below
	if tie && t < 0 || !tie && above < below {
		bound, nearest = &s.bounds[j][1], above
	}
	s.hasTies = s.hasTies || tie
	if bound.distance < nearest+tight {
		return bound
	}
	return nil
}

// room returns a variable's distance from its nearer bound.
func (s *Separator) room(j int) float64 {
	return max(0, min(s.point[j]-s.Lower[j], s.Upper[j]-s.point[j]))
}

func (s *Separator) offer(cut pool.Cut) (deep bool) {
	if deep = cut.Violation(s.point) > leastDepth*floats.Norm(cut.Value, 2); deep {
		s.found = append(s.found, cut)
	}
	return deep
}

// readTableau rounds its rows, as Gomory does, first those of the most fractional columns.
func (s *Separator) readTableau(ctx context.Context, solved lp.Solver) {
	var columns []int
	score := make([]float64, s.N)
	for j, fractional := range s.isFractional {
		if fractional {
			columns, score[j] = append(columns, j), math.Abs(s.point[j]-math.Round(s.point[j]))*(0.2+s.random.Float64())
		}
	}
	slices.SortStableFunc(columns, func(j, k int) int { return cmp.Compare(score[k], score[j]) })
	for _, j := range columns {
		if s.Exceeded() || ctx.Err() != nil {
			return
		}
		rows := solved.InverseRow(j)
		if len(rows.Index) == 0 || len(rows.Index) > s.TableauRows {
			continue
		}
		s.clearSum()
		for k, i := range rows.Index {
			s.addToSum(int(i), rows.Value[k])
		}
		s.natural = 1
		s.cutFromSum()
	}
}
