package number

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// awkward returns integers about the powers of two, where a word overflows.
func awkward(random *rand.Rand) *big.Int {
	value := new(big.Int).Lsh(big.NewInt(1), []uint{0, 5, 31, 32, 62, 63, 64, 130}[random.IntN(8)])
	value.Mul(value, big.NewInt([]int64{0, 1, 1, 1, 3, 1000}[random.IntN(6)])).Add(value, big.NewInt(random.Int64N(3)-1))
	if random.IntN(2) == 0 {
		value.Neg(value)
	}
	return value
}

func TestAllAgreesWithMathBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	sums, total := NewSums(1), new(big.Int)
	for round := range 20000 {
		a, b, c, d := awkward(random), awkward(random), awkward(random), awkward(random)
		x, y := FromBig(a), FromBig(b)
		same := func(what string, got Int, want *big.Int) {
			if string(got.Append(nil)) != want.String() || got.Sign() != want.Sign() || got.wide == nil != (want.BitLen() < 64) {
				t.Fatalf("%s of %v, %v, %v and %v is %v, want %v", what, a, b, c, d, got.Big(), want)
			}
		}
		same("the sum", x.Add(y), new(big.Int).Add(a, b))
		same("the product", x.Mul(y), new(big.Int).Mul(a, b))
		same("the opposite", x.Neg(), new(big.Int).Neg(a))
		same("the divisor", GCD(x, y), new(big.Int).GCD(nil, nil, a, b))
		if round%5 == 0 {
			sums.Clear()
			total.SetInt64(0)
		}
		sums.Add(x, []int32{0}, []Int{y})
		same("the running sum", sums.At(0), total.Add(total, new(big.Int).Mul(a, b)))
		if c.Sign() <= 0 || d.Sign() <= 0 {
			continue
		}
		f, g, p, q := Fraction{x, FromBig(c)}, Fraction{y, FromBig(d)}, new(big.Rat).SetFrac(a, c), new(big.Rat).SetFrac(b, d)
		below := new(big.Int).Div(new(big.Int).Neg(a), c)
		same("the ceiling", f.Ceil(), below.Neg(below))
		if string(f.Add(g).Append(nil)) != new(big.Rat).Add(p, q).RatString() || f.Cmp(g) != p.Cmp(q) {
			t.Fatalf("%v and %v are added or compared wrongly", p, q)
		}
		if short := Shortest(f, g); p.Cmp(q) <= 0 && (short.Cmp(f) < 0 || short.Cmp(g) > 0) {
			t.Fatalf("%v is not between %v and %v", short.Rat(), p, q)
		}
	}
}

func TestNearIsShort(t *testing.T) {
	if got := string(Near(-1.2345, -1.15).Append(nil)) + " " + string(Near(0.1234, 0.1299).Append(nil)); got != "-6/5 129/1000" {
		t.Error(got)
	}
}
