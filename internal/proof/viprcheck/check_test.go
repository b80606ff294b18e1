package viprcheck

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/highsvpc/highs-vpc/milp"
)

// mixed is min x + y + z, with 2x + 2y ≥ 1 and 2z ≥ 1. Only z is continuous. Its optimum is 3/2.
func mixed(t testing.TB) *milp.ExactModel {
	inf := math.Inf(1)
	model := milp.Model{
		Columns: []milp.Column{{Cost: 1, Upper: 1, Kind: milp.Integer}, {Cost: 1, Upper: inf, Kind: milp.Integer}, {Cost: 1, Lower: -inf, Upper: inf}},
		Rows:    []milp.Row{{Lower: 1, Upper: inf, Index: []int{0, 1}, Value: []float64{2, 2}}, {Lower: 1, Upper: inf, Index: []int{2}, Value: []float64{2}}},
	}
	exact, err := model.Exact()
	if err != nil {
		t.Fatal(err)
	}
	return exact
}

const valid = `% Each rule is used.
VER 1.0
VAR 3 x y z
INT 2 0 1
OBJ min 3 0 1 1 1 2 1
CON 5 3
xl G 0 1 0 1
xu L 1 1 0 1
yl G 0 1 1 1
pair G 1 2 0 2 1 2
half G 0.5 1 2 1
RTP range 3/2 3/2
SOL 1 best 2 0 1 2 1/2
DER 7
down L 0 1 0 1 { asm } 10
up G 1 1 0 1 { asm } 10
y G 1 1 1 1 { rnd 2 3 1/2 5 -1 } 8
left G 3/2 OBJ { lin 3 7 1 0 1 4 1 } 10
right G 3/2 OBJ { lin 3 6 1 2 1 4 1 } 10
both G 3/2 OBJ { uns 8 5 9 6 } -1
spare L 3/2 OBJ { sol } -1
`

func TestAValidProofGivesItsClaim(t *testing.T) {
	claim, err := Check(t.Context(), mixed(t), strings.NewReader(valid))
	if got := fmt.Sprint(claim.Infeasible, claim.Lower, claim.Upper, err); got != "false 3/2 3/2 <nil>" {
		t.Error(got)
	}
}

// Each forgery is a list of replacements in the valid proof. Most prove a false claim if one rule is lax.
func TestForgeriesAreRefusedForTheirCause(t *testing.T) {
	const last, split = "L 3/2 OBJ { sol }", "two cases"
	for _, c := range []struct {
		kind    error
		cause   string
		changes []string
	}{
		{ErrNotProved, "does not imply", []string{"left G 3/2", "left G 1500000000000000000000001/1000000000000000000000000"}},
		{ErrNotProved, "does not imply", []string{"lin 3 7 1 0 1 4 1", "lin 2 7 1 4 1"}},
		{ErrNotProved, "does not imply", []string{last, "L 0 1 0 1 { lin 1 0 1 }"}},
		{ErrNotProved, "does not imply", []string{last, "E 0 1 0 1 { lin 1 0 1 }"}},
		{ErrNotProved, "does not imply", []string{last, "G 1 0 { lin 2 0 1 1 -1 }"}},
		{ErrNotProved, "does not imply", []string{last, "G 1 0 { lin 0 }"}},
		{ErrNotProved, "wrong sign", []string{last, "G 1 0 { lin 2 0 -1 1 -1 }"}},
		{ErrNotProved, "twice", []string{last, "G 0 1 0 2 { lin 2 0 1 0 1 }"}},
		{ErrNotProved, "before it", []string{last, "G 1 0 { lin 1 11 1 }"}},
		{ErrNotProved, "last use", []string{last, "G 1 1 1 1 { lin 1 7 1 }"}},
		{ErrNotProved, "rounds a sum", []string{last, "G 1 1 2 1 { rnd 1 4 1 }"}},
		{ErrNotProved, "rounds a sum", []string{last, "G 1 2 0 1/2 1 1/2 { rnd 1 3 1/4 }"}},
		{ErrNotProved, "does not imply", []string{last, "G 2 2 0 1 1 1 { rnd 1 3 1/2 }"}},
		{ErrNotProved, "does not imply", []string{last, "L -2 2 0 -1 1 -1 { rnd 1 3 -1/2 }"}},
		{ErrNotProved, split, []string{"up G 1 1", "up G 2 1"}},
		{ErrNotProved, split, []string{"down L 0", "down L 1/4", "up G 1 1", "up G 5/4 1"}},
		{ErrNotProved, split, []string{"uns 8 5 9 6", "uns 8 6 9 6"}},
		{ErrNotProved, split, []string{"up G 1 1 0 1", "up G 1 1 1 1", "6 1 2 1 4 1", "6 1 0 1 4 1"}},
		{ErrNotProved, split, []string{"DER 7", "DER 9", last, "L 0 1 2 1 { asm } -1\nb G 1 1 2 1 { asm } -1\nc G 3/2 OBJ { uns 10 11 10 12 }"}},
		{ErrNotProved, split, []string{"DER 7", "DER 9", last, "L 0 1 0 1/2 { asm } -1\nb G 1 1 0 1/2 { asm } -1\nc G 3/2 OBJ { uns 10 11 10 12 }"}},
		{ErrNotProved, "constraint 9 does not imply", []string{"right G 3/2", "right G 1"}},
		{ErrNotProved, "without an assumption", []string{"uns 8 5 9 6", "uns 8 6 9 5"}},
		{ErrNotProved, "without an assumption", []string{"uns 8 5 9 6", "asm"}},
		{ErrNotProved, "without an assumption", []string{"both G 3/2", "both G 1"}},
		{ErrNotProved, "without an assumption", []string{"range 3/2 3/2", "infeas", "SOL 1 best 2 0 1 2 1/2", "SOL 0", last, "G 1 0 { asm }"}},
		{ErrNotProved, "best solution does not", []string{last, "L 1/2 OBJ { sol }"}},
		{ErrNotProved, "has none", []string{"range 3/2 3/2", "range 3/2 inf", "SOL 1 best 2 0 1 2 1/2", "SOL 0"}},
		{ErrNotProved, "violates row 1", []string{"2 1/2\nDER", "2 0.49999999999999999999\nDER"}},
		{ErrNotProved, "cannot have", []string{"best 2 0 1", "best 2 0 1/2"}},
		{ErrNotProved, "cannot have", []string{"best 2 0 1", "best 2 0 2"}},
		{ErrNotProved, "as good as", []string{"range 3/2 3/2", "range 1 1"}},
		{ErrNotProved, "as good as", []string{"SOL 1 best 2 0 1 2 1/2", "SOL 0"}},
		{ErrNotProved, "refutes its claim", []string{"range 3/2 3/2", "range 2 2"}},
		{ErrNotProved, "refutes its claim", []string{"range 3/2 3/2", "infeas"}},
		{ErrOtherModel, "constraint 4 is not", []string{"half G 0.5", "half G 0.50000000000000000001"}},
		{ErrOtherModel, "constraint 3 is not", []string{"pair G", "pair E"}},
		{ErrOtherModel, "lacks", []string{"xu L 1 1 0 1", "xl G 0 1 0 1"}},
		{ErrOtherModel, "is an integer", []string{"INT 2 0 1", "INT 3 0 1 2"}},
		{ErrOtherModel, "objective", []string{"OBJ min", "OBJ max"}},
		{ErrOtherModel, "objective", []string{"min 3 0 1", "min 3 0 2"}},
		{ErrOtherModel, "variables", []string{"VAR 3 x", "VAR 4 w x"}},
		{ErrMalformed, "version", []string{"VER 1.0", "VER 2.0"}},
		{ErrMalformed, "a number", []string{"3 1/2 5", "3 1/0 5"}},
		{ErrMalformed, "a number", []string{"3 1/2 5", "3 -1/-2 5"}},
		{ErrMalformed, "a number", []string{"3 1/2 5", "3 1e999999999 5"}},
		{ErrMalformed, "given twice", []string{"y G 1 1 1 1", "y G 1 2 1 1 1 1"}},
		{ErrMalformed, "no variable 3", []string{"y G 1 1 1 1", "y G 1 1 3 1"}},
		{ErrMalformed, "ends early", []string{"DER 7", "DER 9000000000000000000"}},
		{ErrMalformed, "more after", []string{"DER 7", "DER 6"}},
		{ErrMalformed, "viprcomp", []string{"{ sol }", "{ lin weak { 0 } 0 }"}},
		{ErrMalformed, "limit", []string{"3 1/2 5", "3 " + strings.Repeat("1", longestWord) + " 5"}},
	} {
		forged := strings.NewReplacer(c.changes...).Replace(valid)
		if _, err := Check(t.Context(), mixed(t), strings.NewReader(forged)); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%.80q: got %v, want %q for %q", c.changes, err, c.kind, c.cause)
		}
	}
}

func TestLinesAreForgottenAfterTheirLastUse(t *testing.T) {
	c := &checker{derived: make(map[int]*constraint), words: newWords(t.Context(), strings.NewReader("0"))}
	c.keep(&constraint{lastUse: 1})
	if _, _, err := c.earlier(); err != nil {
		t.Fatal(err)
	}
	c.keep(&constraint{lastUse: 0})
	if len(c.derived) > 0 {
		t.Errorf("it keeps %v", c.derived)
	}
}

// Whatever it is given, it must not panic, and what it accepts must be true.
func FuzzCheck(f *testing.F) {
	f.Add(valid)
	f.Add(strings.NewReplacer("range 3/2 3/2", "infeas", "SOL 1 best 2 0 1 2 1/2", "SOL 0").Replace(valid))
	f.Add(strings.NewReplacer("range 3/2 3/2", "range 2 inf", "SOL 1 best 2 0 1 2 1/2", "SOL 0", "DER 7", "DER 6").Replace(valid))
	model, optimum := mixed(f), big.NewRat(3, 2)
	f.Fuzz(func(t *testing.T, proof string) {
		claim, err := Check(t.Context(), model, strings.NewReader(proof))
		if err == nil && (claim.Infeasible || claim.Lower != nil && claim.Lower.Cmp(optimum) > 0 || claim.Upper != nil && claim.Upper.Cmp(optimum) < 0) {
			t.Errorf("it accepts %+v", claim)
		}
	})
}
