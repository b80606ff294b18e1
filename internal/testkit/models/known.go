package models

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/highsvpc/highs-vpc/milp"
)

// Known is a model in awkward numbers whose optimum has been found without a solver.
type Known struct {
	Kind      string
	Model     *milp.Model
	Optimum   float64 // As minimised, and without the offset. It is +Inf if there is no solution.
	Tolerance float64 // The least mip_feasibility_tolerance that the model needs, or 0.
}

// KnownKinds are the families of Solved.
var KnownKinds = []string{"schedule", "lot sizing", "depots", "near equations", "remote bounds", "noisy equations", "fractional costs"}

// Solved returns a model of one of the KnownKinds.
func Solved(kind string, seed uint64) Known {
	v := &variation{Rand: rand.New(rand.NewPCG(seed, 13)), model: &milp.Model{}}
	known := Known{Kind: kind, Model: v.model}
	switch kind {
	case "schedule":
		known.Optimum = v.schedule(3+v.IntN(5), v.bigM())
	case "lot sizing":
		known.Optimum = v.lotSizing(6+v.IntN(12), v.bigM())
	case "depots":
		known.Optimum = v.depots(4+v.IntN(5), v.bigM())
	case "near equations":
		known.Optimum = v.nearEquations()
	case "remote bounds":
		known.Optimum = v.remoteBounds()
	case "noisy equations":
		known.Tolerance = math.Pow10(-3 - v.IntN(3))
		known.Optimum = v.noisyEquations(known.Tolerance)
	default:
		known.Optimum = v.fractionalItems()
	}
	if v.IntN(3) == 0 {
		v.turnOver()
	}
	if v.IntN(4) == 0 {
		v.model.Offset = math.Pow10(6+v.IntN(7)) * v.sign()
	}
	return known
}

// Schedule returns jobs on one machine, which a big M keeps apart.
func Schedule(jobs int, bigM float64, seed uint64) Known {
	v := &variation{Rand: rand.New(rand.NewPCG(seed, 14)), model: &milp.Model{}}
	return Known{Kind: "schedule", Model: v.model, Optimum: v.schedule(jobs, bigM)}
}

// LotSizing returns a plan of production, in which a big M charges for each set-up.
func LotSizing(periods int, bigM float64, seed uint64) Known {
	v := &variation{Rand: rand.New(rand.NewPCG(seed, 14)), model: &milp.Model{}}
	return Known{Kind: "lot sizing", Model: v.model, Optimum: v.lotSizing(periods, bigM)}
}

func (v variation) sign() float64 { return float64(2*v.IntN(2) - 1) }

func (v variation) between(least, most int) float64 { return float64(least + v.IntN(most-least+1)) }

// bigM lies between 10^5 and 10^9, and is often round.
func (v variation) bigM() float64 {
	return []float64{math.Pow10(5 + v.IntN(5)), math.Round(math.Pow(10, 5+4*v.Float64()))}[v.IntN(2)]
}

// none is what people write for a bound that is not there.
func (v variation) none() float64 {
	return []float64{math.Inf(1), math.Inf(1), 1e9, 1e10, 1e12, 1e15}[v.IntN(6)]
}

func (v variation) column(cost, lower, upper float64, kind milp.Kind) int {
	v.model.Columns = append(v.model.Columns, milp.Column{Cost: cost, Lower: lower, Upper: upper, Kind: kind})
	return len(v.model.Columns) - 1
}

func (v variation) binary(cost float64) int { return v.column(cost, 0, 1, milp.Integer) }

func (v variation) row(lower, upper float64, index []int, value ...float64) {
	v.model.Rows = append(v.model.Rows, milp.Row{Lower: lower, Upper: upper, Index: index, Value: value})
}

func (v variation) atMost(upper float64, index []int, value ...float64) {
	v.row(math.Inf(-1), upper, index, value...)
}

// schedule minimises the weighted starts, lateness or number of late jobs. The optimum is that of the best order.
func (v variation) schedule(count int, bigM float64) float64 {
	type job struct {
		length, release, due, weight float64
		start                        int
	}
	jobs, aim, none, unit := make([]job, count), v.IntN(3), v.none(), []float64{1, 1, 0.1}[v.IntN(3)]
	for j := range jobs {
		a := job{unit * v.between(1, 20), unit * v.between(0, 20), unit * v.between(15, 50), v.between(1, 9), 0}
		switch a.start = v.column(0, a.release, none, milp.Continuous); aim {
		case 0:
			v.model.Columns[a.start].Cost = a.weight
		case 1:
			v.atMost(a.due-a.length, []int{a.start, v.column(a.weight, 0, none, milp.Continuous)}, 1, -1)
		default:
			v.atMost(a.due-a.length, []int{a.start, v.binary(a.weight)}, 1, -bigM)
		}
		for _, b := range jobs[:j] {
			pair := []int{a.start, b.start, v.binary(0)}
			v.atMost(bigM-a.length, pair, 1, -1, bigM)
			v.atMost(-b.length, pair, -1, 1, -bigM)
		}
		jobs[j] = a
	}
	var best func(rest []job, now float64) float64
	best = func(rest []job, now float64) float64 {
		least := math.Inf(1)
		for k, a := range rest {
			start := max(now, a.release)
			cost := []float64{start, max(0, start+a.length-a.due), 0}[aim]
			if aim == 2 && start+a.length > a.due+1e-9 {
				cost = 1
			}
			least = min(least, a.weight*cost+best(slices.Delete(slices.Clone(rest), k, k+1), start+a.length))
		}
		if len(rest) == 0 {
			return 0
		}
		return least
	}
	return best(jobs, 0)
}

// lotSizing has the optimum of Wagner and Whitin's recursion: each lot covers the periods until the next.
func (v variation) lotSizing(periods int, bigM float64) float64 {
	demand, setUp, price := make([]float64, periods), make([]float64, periods), make([]float64, periods)
	holding, none, unit, stock := v.between(0, 3), v.none(), []float64{1, 1, 0.01}[v.IntN(3)], -1
	for t := range periods {
		demand[t], setUp[t], price[t] = unit*v.between(1, 100), v.between(50, 400), v.between(0, 2)
		made, before := v.column(price[t], 0, none, milp.Continuous), stock
		stock = v.column(holding, 0, none, milp.Continuous)
		if t == 0 {
			v.row(demand[t], demand[t], []int{made, stock}, 1, -1)
		} else {
			v.row(demand[t], demand[t], []int{made, stock, before}, 1, -1, 1)
		}
		v.atMost(0, []int{made, v.binary(setUp[t])}, 1, -bigM)
	}
	from := make([]float64, periods+1)
	for t := periods - 1; t >= 0; t-- {
		from[t] = math.Inf(1)
		for cost, last := setUp[t], t; last < periods; last++ {
			cost += demand[last] * (price[t] + holding*float64(last-t))
			from[t] = min(from[t], cost+from[last+1])
		}
	}
	return from[0]
}

// depots serves each customer from open sites. The optimum is that of the best set of them.
func (v variation) depots(sites int, bigM float64) float64 {
	opening, shipped := make([]float64, sites), make([][]int, sites)
	serving := make([][]float64, 5+v.IntN(6))
	for c := range serving {
		demand, flows := 1+40*v.Float64(), []int(nil)
		for site := range sites {
			price := 1 + 19*v.Float64()
			flow := v.column(price, 0, math.Inf(1), milp.Continuous)
			flows, shipped[site], serving[c] = append(flows, flow), append(shipped[site], flow), append(serving[c], demand*price)
		}
		v.row(demand, math.Inf(1), flows, slices.Repeat([]float64{1}, sites)...)
	}
	for site := range sites {
		opening[site] = v.between(100, 600)
		v.atMost(0, append(shipped[site], v.binary(opening[site])), append(slices.Repeat([]float64{1}, len(serving)), -bigM)...)
	}
	best := math.Inf(1)
	for open := 1; open < 1<<sites; open++ {
		total, nearest := 0.0, slices.Repeat([]float64{math.Inf(1)}, len(serving))
		for site := range sites {
			if open>>site&1 == 0 {
				continue
			}
			total += opening[site]
			for c := range serving {
				nearest[c] = min(nearest[c], serving[c][site])
			}
		}
		for _, cost := range nearest {
			total += cost
		}
		best = min(best, total)
	}
	return best
}

// ManyLotSizings returns so many plans side by side, which only cuts can settle, and their optimum.
func ManyLotSizings(count uint64, bigM float64) (model *milp.Model, optimum float64) {
	model = new(milp.Model)
	for seed := range count {
		part := LotSizing(12, bigM, seed)
		for _, row := range part.Model.Rows {
			for k := range row.Index {
				row.Index[k] += len(model.Columns)
			}
		}
		model.Columns, model.Rows = append(model.Columns, part.Model.Columns...), append(model.Rows, part.Model.Rows...)
		optimum += part.Optimum
	}
	return model, optimum
}
