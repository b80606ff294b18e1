package vipr

import (
	"math"
	"math/big"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/rational"
	"github.com/highsvpc/highs-vpc/internal/proof/number"
)

// Multipliers are rounded to as few digits as still prove the goal, since they are most of a file.
const (
	// If the present digits fail, moreDigits are tried, then cleanDigits, which hide the noise on short multipliers, and then allDigits.
	moreDigits, cleanDigits, allDigits = 2, 11, 17
	// The present digits rise by failureStep and fall by successStep, so that about one first try in twenty fails.
	failureStep, successStep = 0.4, 0.02
	// tiny is the share of its terms up to which a residual is put down to rounding.
	tiny = 1e-9
	// A repair may upset further columns repairRounds times, and each elimination has repairEffort.
	repairRounds, repairEffort = 4, 400_000
	// Exact multipliers for ties get tieEffort, and tieShare for each term of each sum so far.
	tieEffort, tieShare = 50_000, 0.1
)

// precision is what a Deriver has learnt of the digits that it needs.
type precision struct {
	rayDigits, objectiveDigits float64
	tieCredit                  float64
}

var firstPrecision = precision{rayDigits: 4, objectiveDigits: 5, tieCredit: tieEffort}

// Multipliers propose a sum of rows, in which a positive one leans on its row's lower side. Each row comes once.
type Multipliers struct {
	Rows   []*Row
	Values []float64
	// IsRay says that the sum is to be absurd, and not to bound the goal.
	IsRay   bool
	Implied []Implied

	// Those of an exact LP have these in place of the Values.
	weight  number.Int
	weights []number.Int
}

// Exactly returns the multipliers for weight·(the goal's Value·x) = rowWeight·(the row's Value·x) + a residual.
func Exactly(weight number.Int, row *Row, rowWeight number.Int) *Multipliers {
	return &Multipliers{Rows: []*Row{row}, IsRay: weight.Sign() == 0, weight: weight, weights: []number.Int{rowWeight}}
}

// Goal is a form to bound from below.
type Goal struct {
	*Form
	// Claims are the bounds on Value·x that would do, from the greatest down. The first that holds is claimed.
	Claims []number.Fraction
	// Insistent has the exact multipliers of the basis tried, however far the rounded ones fall short.
	Insistent bool
}

// Derive returns what some multipliers show of a goal within a box. That is less than its Claims if they fall short,
// and nil if they show nothing. The extra row, if any, has entries of ±1, and gets the multiplier that suits it.
func (d *Deriver) Derive(m *Multipliers, goal Goal, box Box, extra *Row) *Fact {
	d.goal = goal.Form
	tries, present := []float64{cleanDigits + moreDigits, cleanDigits, allDigits}, new(float64)
	switch {
	case m.weights != nil || len(m.Rows) == 0 || len(m.Rows) == 1 && m.IsRay:
		tries = []float64{cleanDigits}
	case m.IsRay:
		present = &d.rayDigits
	case goal.Form == d.sought:
		present = &d.objectiveDigits
	}
	if *present > 0 {
		tries = slices.Compact([]float64{*present, min(*present+moreDigits, cleanDigits), cleanDigits, allDigits})
	}
	bounded := false
	for k, digits := range tries {
		bounded = d.try(m, digits, box, extra)
		if fact := d.claim(bounded, goal, box); fact != nil {
			if k == 0 {
				*present = max(1, *present-successStep)
			} else {
				*present = min(cleanDigits, *present+failureStep)
			}
			return fact
		}
	}
	if bounded && (goal.Insistent || d.isTie(goal)) {
		effort := d.cancel(d.nearlyCancelled(box))
		d.tieCredit -= float64(effort + len(d.residual.Touched())*(2+len(d.weight.Big().Bits())))
		if fact := d.claim(d.evaluate(box), goal, box); fact != nil {
			return fact
		}
		bounded = d.try(m, allDigits, box, extra)
	}
	if !bounded || d.weight.Sign() == 0 {
		return nil
	}
	return d.conclude(d.value.Over(d.weight).Reduced(), box)
}

func (d *Deriver) claim(bounded bool, goal Goal, box Box) *Fact {
	switch {
	case !bounded:
		return nil
	case d.weight.Sign() == 0:
		return d.conclude(number.Whole(number.One), box)
	}
	for _, value := range goal.Claims {
		if fact := d.conclude(value, box); fact != nil {
			return fact
		}
	}
	return nil
}

// try sums and evaluates rounded multipliers, and reports whether they give a bound.
func (d *Deriver) try(m *Multipliers, digits float64, box Box, extra *Row) bool {
	if !d.round(m, digits) {
		return false
	}
	d.sum()
	d.tieCredit += tieShare * float64(len(d.terms))
	d.replaceImplied(m.Implied, box, digits)
	if extra != nil {
		d.take(extra)
	}
	var cancelled []int32
	for round := 0; !d.evaluate(box); round++ {
		if len(d.open) == 0 || round == repairRounds {
			return false
		}
		cancelled = append(cancelled, d.open...)
		if round == 1 { // The first repair has upset others, and so all that it could upset are taken.
			cancelled = append(cancelled, slices.DeleteFunc(d.nearlyCancelled(box), func(j int32) bool { return !math.IsInf(box[2*j]+box[2*j+1], 0) })...)
		}
		d.cancel(cancelled)
	}
	return true
}

// round sets the weights. Each row's error is that many digits below the size of the whole sum.
func (d *Deriver) round(m *Multipliers, digits float64) (finite bool) {
	d.terms = d.terms[:0]
	if m.weights != nil {
		d.weight = m.weight
		for k, row := range m.Rows {
			d.terms = append(d.terms, term{row, m.weights[k]})
		}
		return true
	}
	scale, size, longest := d.goal.Scale.Float(), 0.0, 0.0
	if m.IsRay {
		scale = 1
	}
	for k, row := range m.Rows {
		size, longest = size+math.Abs(m.Values[k])*scale/row.Scale.Float()*row.reach, max(longest, row.digits)
	}
	if !(size <= math.MaxFloat64) {
		return false
	}
	digits -= math.Log10(max(size, 1e-100))
	places := int(math.Ceil(longest + digits))
	if size == 0 {
		places = cleanDigits
	}
	d.weight = number.Int{}
	if !m.IsRay {
		places = max(0, places)
		d.weight = number.PowerOfTen(places)
	}
	for k, row := range m.Rows {
		own := min(places, int(math.Ceil(row.digits+digits)))
		units := m.Values[k] * scale / row.Scale.Float() * math.Pow10(own)
		if !(math.Abs(units) <= math.MaxFloat64) {
			return false
		}
		if weight := number.Nearest(units); weight.Sign() != 0 && row.side(weight.Sign()) != nil {
			d.terms = append(d.terms, term{row, weight.Mul(number.PowerOfTen(places - own))})
		}
	}
	return true
}

// isTie reports whether the bound misses the least claim so narrowly that exact multipliers may meet it, and can be afforded.
func (d *Deriver) isTie(goal Goal) bool {
	if len(goal.Claims) == 0 || d.weight.Sign() == 0 || d.goal == d.sought && d.tieCredit < 0 {
		return false
	}
	claim := goal.Claims[len(goal.Claims)-1].Float()
	return claim-d.value.Over(d.weight).Float() <= tiny*(math.Abs(claim)+d.goal.Scale.Float())
}

// nearlyCancelled returns the columns that look basic, but for those that the box fixes.
func (d *Deriver) nearlyCancelled(box Box) (columns []int32) {
	sizes := make(map[int32]float64)
	for _, t := range d.terms {
		for k, j := range t.Index {
			sizes[j] += math.Abs(t.weight.Float() * t.Value[k].Float())
		}
	}
	for _, j := range d.residual.Touched() {
		if math.Abs(d.residual.At(j).Float()) <= tiny*sizes[j] && box[2*j] != -box[2*j+1] {
			columns = append(columns, j)
		}
	}
	return columns
}

// cancel changes the weights so that some columns have no residual at all, as far as it can. It returns its effort.
func (d *Deriver) cancel(columns []int32) int {
	var equations []*rational.Equation
	byColumn := make(map[int32]*rational.Equation)
	for _, j := range columns {
		if byColumn[j] == nil {
			byColumn[j] = &rational.Equation{Entries: make(map[int32]*big.Rat), Side: new(big.Rat).SetInt(d.residual.At(j).Big())}
			equations = append(equations, byColumn[j])
		}
	}
	for i, t := range d.terms {
		for k, j := range t.Index {
			if e := byColumn[j]; e != nil {
				e.Entries[int32(i)] = new(big.Rat).SetInt(t.Value[k].Big())
			}
		}
	}
	change := rational.Eliminate(equations, repairEffort)
	common := number.FromBig(rational.CommonDenominator(change.Values))
	d.weight = d.weight.Mul(common)
	for i := range d.terms {
		t := &d.terms[i]
		t.weight = t.weight.Mul(common)
		if more := change.Values[int32(i)]; more != nil {
			t.weight = t.weight.Add(number.FromRat(more).Times(common).Reduced().Num)
		}
	}
	d.sum()
	return change.Effort
}
