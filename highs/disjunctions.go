package highs

import (
	"fmt"
	"math"
	"runtime"

	"github.com/highsvpc/highs-vpc/internal/disjunctive"
	"github.com/highsvpc/highs-vpc/internal/host"
	"github.com/highsvpc/highs-vpc/milp"
)

// AddIndicator adds an indicator constraint to the model. It needs no big M, and adds no row or column.
// SolveLP and the option solve_relaxation leave it out.
func (s *Solver) AddIndicator(indicator milp.Indicator) error {
	return s.addDisjunctions(milp.Disjunctions{Indicators: []milp.Indicator{indicator}})
}

// AddSOS adds a special ordered set to the model, as AddIndicator does.
func (s *Solver) AddSOS(set milp.SOS) error {
	return s.addDisjunctions(milp.Disjunctions{Sets: []milp.SOS{set}})
}

func (s *Solver) addDisjunctions(added milp.Disjunctions) error {
	lp, err := s.view()
	if err != nil {
		return err
	}
	defer runtime.KeepAlive(s)
	if err := added.CheckDisjunctions(lp.Columns(), lp.Column); err != nil {
		return err
	}
	added, all := added.CloneDisjunctions(), &s.disjunctions
	all.Indicators, all.Sets = append(all.Indicators, added.Indicators...), append(all.Sets, added.Sets...)
	return nil
}

func (r *run) BeginParts(lp *host.LP, opts disjunctive.Options) {
	r.parts, r.part = nil, nil
	if lp.Quadratic {
		r.abort(fmt.Errorf("%w, which HiGHS cannot solve together with indicator constraints or sets", ErrQuadratic))
	} else if err := r.disjunctions.CheckDisjunctions(lp.Columns(), lp.Column); err != nil {
		r.abort(err)
	} else {
		model := lp.Model()
		model.Disjunctions = r.disjunctions
		r.parts = disjunctive.NewSearch(model, opts)
	}
}

func (r *run) NextPart() (*disjunctive.Part, disjunctive.Outcome) {
	r.part = r.parts.Next(r.caller)
	return r.part, r.parts.Outcome
}

func (r *run) Part() *disjunctive.Part { return r.part }

func (r *run) EndPart(outcome disjunctive.Outcome) bool {
	if r.part.Role != disjunctive.Whole {
		r.rootBound = math.NaN()
	}
	return r.parts.Report(outcome)
}

// withOwnColumns appends to a point of the model the binaries that we and HiGHS have added.
func (r *run) withOwnColumns(x []float64) []float64 {
	if r.part != nil {
		x = r.part.Extend(x)
	}
	return withSwitches(x, &r.Given, r.Given.Rows())
}
