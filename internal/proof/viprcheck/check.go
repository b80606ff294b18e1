// Package viprcheck checks a proof in the VIPR format against a model. It computes with math/big alone, reads the
// file once, and forgets each line after its last use. Its parts:
//
//   - check.go: the file's sections, and what a whole proof must show
//   - model.go: that the file speaks of the user's model
//   - constraint.go: what a line says, and when one implies another
//   - rules.go: the rules by which one line follows from others
//   - words.go: the reading of words and numbers
package viprcheck

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/highsvpc/highs-vpc/milp"
)

// The ways in which a check fails. Package certificate explains them.
var (
	ErrMalformed  = errors.New("not a readable certificate")
	ErrOtherModel = errors.New("the certificate is for another model")
	ErrNotProved  = errors.New("not proved")
)

// Claim is what a proof says of the optimum, without the objective's constant. An open end of the range is nil.
type Claim struct {
	Infeasible   bool
	Lower, Upper *big.Rat
}

type checker struct {
	*words
	model     *milp.ExactModel
	objective *form
	best      *big.Rat // The best objective of the file's solutions.

	stated  []*constraint       // The model's, which have the first numbers.
	derived map[int]*constraint // Those that may yet be used.
	current int                 // The number of the line that is being checked.
	combination
}

// Check returns the claim of a proof that holds.
func Check(ctx context.Context, model *milp.ExactModel, proof io.Reader) (Claim, error) {
	c := &checker{words: newWords(ctx, proof), model: model, derived: make(map[int]*constraint)}
	c.sum = make([]big.Int, len(model.Columns))
	c.expect("VER")
	if !c.accept("1.0") && !c.accept("1.1") {
		c.fail(ErrMalformed, "its VIPR version is not 1.0 or 1.1")
	}
	c.readModel()
	claim := c.readClaim()
	c.checkSolutions(claim)
	c.checkDerivations(claim)
	if c.err != nil {
		return Claim{}, c.err
	}
	return claim, nil
}

func (c *checker) readClaim() (claim Claim) {
	c.expect("RTP")
	if claim.Infeasible = c.accept("infeas"); claim.Infeasible {
		return claim
	}
	c.expect("range")
	if !c.accept("-inf") {
		claim.Lower = c.rational()
	}
	if !c.accept("inf") {
		claim.Upper = c.rational()
	}
	return claim
}

// ends returns the end of the range that a solution must reach, the end that must be derived, and the latter's sense.
func (c *checker) ends(claim Claim) (reached, derived *big.Rat, sense int) {
	if c.model.Maximize {
		return claim.Lower, claim.Upper, atMost
	}
	return claim.Upper, claim.Lower, atLeast
}

func (c *checker) checkSolutions(claim Claim) {
	reached, derived, sense := c.ends(claim)
	c.expect("SOL")
	for left := c.count(); left > 0 && c.err == nil; left-- {
		name := string(c.word())
		objective, err := objectiveOfSolution(c.model, c.form())
		if err != nil {
			c.fail(ErrNotProved, "solution %q %v", name, err)
		} else if c.best == nil || sense*objective.Cmp(c.best) < 0 {
			c.best = objective
		}
	}
	if reached != nil && (c.best == nil || sense*c.best.Cmp(reached) > 0) {
		c.fail(ErrNotProved, "no solution has an objective as good as %s", reached.RatString())
	}
	// The rule sol leaves the file's own solutions out of the derivation.
	if c.best != nil && (claim.Infeasible || derived != nil && sense*c.best.Cmp(derived) < 0) {
		c.fail(ErrNotProved, "its own solution refutes its claim")
	}
}

func (c *checker) checkDerivations(claim Claim) {
	_, bound, sense := c.ends(claim)
	shown := !claim.Infeasible && bound == nil
	goal := (&form{denominator: one}).compared(atLeast, one, one)
	if bound != nil {
		goal = c.objective.compared(sense, bound.Num(), bound.Denom())
	}
	c.expect("DER")
	for left := c.count(); left > 0 && c.err == nil; left-- {
		line := c.constraint()
		if err := c.justify(line); err != nil {
			c.fail(ErrNotProved, "constraint %d: %v", c.current, err)
		}
		line.lastUse = -1
		if !c.accept("-1") {
			line.lastUse = c.count()
		}
		shown = shown || c.err == nil && len(line.assumptions) == 0 && c.dominates(line, goal)
		c.keep(line)
	}
	if !c.atEnd() {
		c.fail(ErrMalformed, "there is more after the last derivation")
	}
	if !shown {
		c.fail(ErrNotProved, "no constraint shows its claim without an assumption")
	}
}

// keep stores the line that has just been checked, and drops those that it was the last to use.
func (c *checker) keep(line *constraint) {
	for _, number := range c.spent {
		delete(c.derived, number)
	}
	if line.lastUse < 0 || line.lastUse > c.current {
		c.derived[c.current] = line
	}
	c.spent, c.current = c.spent[:0], c.current+1
}

// earlier reads the number of a line that the current one uses.
func (c *checker) earlier() (number int, line *constraint, err error) {
	if number = c.count(); number < len(c.stated) {
		return number, c.stated[number], nil
	}
	if line = c.derived[number]; line == nil || 0 <= line.lastUse && line.lastUse < c.current {
		return number, nil, fmt.Errorf("constraint %d does not come before it, or is past its last use", number)
	}
	if line.lastUse == c.current {
		c.spent = append(c.spent, number)
	}
	return number, line, nil
}

// constraint reads a name, a sense, a side and a form.
func (c *checker) constraint() *constraint {
	c.word()
	sense := equal
	switch {
	case c.accept("G"):
		sense = atLeast
	case c.accept("L"):
		sense = atMost
	default:
		c.expect("E")
	}
	side, denominator := new(big.Int), new(big.Int)
	c.fraction(side, denominator)
	if c.accept("OBJ") {
		return c.objective.compared(sense, side, denominator)
	}
	return c.form().compared(sense, side, denominator)
}

// form reads a count, and so many columns with their coefficients.
func (c *checker) form() *form {
	var entries []entry
	for left := c.count(); left > 0 && c.err == nil; left-- {
		e := entry{c.count(), new(big.Int), new(big.Int)}
		c.fraction(e.numerator, e.denominator)
		if e.column >= len(c.model.Columns) {
			c.fail(ErrMalformed, "there is no variable %d", e.column)
		} else {
			entries = append(entries, e)
		}
	}
	read, err := newForm(entries)
	if err != nil {
		c.fail(ErrMalformed, "%v", err)
	}
	return read
}
