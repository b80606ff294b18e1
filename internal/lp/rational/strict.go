package rational

import (
	"math/big"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp/work"
)

// Line is a sum of columns in integers. Its indices increase, and no value is 0.
type Line struct {
	Index []int
	Value []*big.Int
}

// NewStrict returns a solver for data that are not rounded. No side gives way, and no ray is level.
func NewStrict(columns int, rows []Line, cost Line, meter *work.Meter) *Solver {
	variables := columns + len(rows)
	s := &Solver{Meter: meter, rowOf: make([]*equation, variables), point: make([]float64, variables)}
	stating := func(variable int, line Line) *equation {
		e := &equation{variable: variable, divisor: big.NewInt(1)}
		for k, j := range line.Index {
			e.terms = append(e.terms, term{j, line.Value[k]})
		}
		return e
	}
	for i, row := range rows {
		s.rowOf[columns+i] = stating(columns+i, row)
	}
	s.rows, s.optimum = slices.Clone(s.rowOf[columns:]), stating(-1, cost)
	return s
}

// Exactly returns a variable's value.
func (s *Solver) Exactly(j int) *big.Rat {
	e := s.rowOf[j]
	if e == nil {
		return new(big.Rat).SetFloat64(s.point[j])
	}
	value, _ := s.sumOf(e).Rat(nil)
	return value.Quo(value, new(big.Rat).SetInt(e.divisor))
}

// Multipliers returns the proof of an Optimal or an Infeasible solve, as an identity cost·weight = Σ factor·z. The weight
// is 0 for the latter. A positive factor leans on its variable's lower bound. The box must not have had crossed bounds.
func (s *Solver) Multipliers(result Result) (weight *big.Int, factors map[int]*big.Int) {
	factors = make(map[int]*big.Int)
	e, weight, sign := s.optimum, s.optimum.divisor, 1
	if result == Infeasible {
		row, direction := s.violated()
		e, weight, sign = row, new(big.Int), -direction
		factors[e.variable] = signed(e.divisor, direction)
	}
	for _, t := range e.terms {
		factors[t.variable] = signed(t.factor, sign)
	}
	return weight, factors
}
