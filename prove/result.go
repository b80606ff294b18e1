package prove

import (
	"compress/gzip"
	"errors"
	"io"
	"math"
	"math/big"
	"strings"

	"github.com/highsvpc/highs-vpc/highs"
	"github.com/highsvpc/highs-vpc/internal/files/atomicfile"
	"github.com/highsvpc/highs-vpc/internal/proof/number"
	"github.com/highsvpc/highs-vpc/internal/proof/vipr"
	"github.com/highsvpc/highs-vpc/internal/search/treelog"
)

// roundBound raises the last line to the next value that an integral objective can have.
func (a *attempt) roundBound() {
	objective := a.proof.Objective()
	step := a.proof.Step(objective)
	if a.last == nil || a.last.IsAbsurd() || step.Sign() == 0 {
		return
	}
	d := a.proof.NewDeriver()
	rounded := d.Row(d.Round(d.Row(a.last), 1))
	a.last = d.Derive(vipr.Exactly(number.One, rounded, step), vipr.Goal{Form: objective}, a.proof.Box(), nil)
}

// objectiveAt converts a value of the proof's objective into the user's, as minimised.
func (a *attempt) objectiveAt(value number.Fraction) *big.Rat {
	objective := value.Over(a.proof.Objective().Scale).Rat()
	return objective.Add(objective, a.offset())
}

// result has the status Unknown if the range is open.
func (a *attempt) result() Result {
	r := Result{Status: Unfinished}
	r.Maximize, r.Nodes, r.Infeasible = a.model.Maximize, a.nodes, a.last.IsAbsurd()
	var bound, reached *big.Rat
	if a.solution != nil {
		reached = a.objectiveAt(a.solution.Cost)
		for _, value := range a.solution.X {
			r.Solution = append(r.Solution, value.Rat())
		}
	}
	switch {
	case r.Infeasible:
		r.Status = highs.Infeasible
	case a.solution != nil && a.last.Reaches(a.solution.Cost):
		bound = new(big.Rat).Set(reached)
	case a.last != nil:
		bound = a.objectiveAt(a.last.Value())
	}
	if bound != nil && reached != nil {
		gap, _ := new(big.Rat).Sub(reached, bound).Float64()
		size, _ := reached.Float64()
		if bound.Cmp(reached) == 0 || gap < treelog.Closeness*math.Abs(size) && a.proof.Step(a.proof.Objective()).Sign() == 0 {
			r.Status = highs.Optimal
		}
	}
	r.Objective, r.DualBound = math.Inf(1), math.Inf(-1)
	if r.Infeasible {
		r.DualBound = math.Inf(1)
	}
	if reached != nil {
		r.Objective, _ = reached.Float64()
		reached = a.inModelSense(reached)
	}
	if bound != nil {
		r.DualBound, _ = bound.Float64()
		bound = a.inModelSense(bound)
	}
	r.Lower, r.Upper = bound, reached
	if r.Maximize {
		r.Lower, r.Upper, r.Objective, r.DualBound = reached, bound, -r.Objective, -r.DualBound
	}
	return r
}

// counter adds up what passes through it.
type counter struct {
	io.Writer
	bytes *int64
}

func (c counter) Write(text []byte) (int, error) {
	*c.bytes += int64(len(text))
	return c.Writer.Write(text)
}

// write also fills in the result's counts.
func (a *attempt) write(path string, r *Result) error {
	plain := func(out io.Writer) error {
		used, err := a.proof.Write(counter{out, &r.Bytes}, a.last, a.solution)
		r.Strengthened, r.Lines = used.Tagged[vipr.StrengthenedCut], used.Lines
		r.Cuts = r.Strengthened + used.Tagged[vipr.PlainCut]
		return err
	}
	return atomicfile.Write(path, func(out io.Writer) error {
		if !strings.HasSuffix(strings.ToLower(path), ".gz") {
			return plain(out)
		}
		packed, _ := gzip.NewWriterLevel(out, gzip.BestSpeed) // The level is valid.
		return errors.Join(plain(packed), packed.Close())
	})
}
