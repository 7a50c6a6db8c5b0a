package integer_test

import (
	"bytes"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
)

// edges returns the neighbours of the powers of two where words or their products overflow.
func edges() []*big.Int {
	var numbers []*big.Int
	for _, exponent := range []uint{0, 2, 31, 32, 62, 63, 64, 130} {
		for offset := int64(-2); offset <= 2; offset++ {
			n := new(big.Int).Lsh(big.NewInt(1), exponent)
			n.Add(n, big.NewInt(offset))
			numbers = append(numbers, n, new(big.Int).Neg(n))
		}
	}
	return numbers
}

func TestArithmeticAgreesWithBig(t *testing.T) {
	t.Parallel()
	for _, a := range edges() {
		for _, b := range edges() {
			x, y := integer.OfBig(a), integer.OfBig(b)
			check := func(name string, got integer.Int, want *big.Int) {
				t.Helper()
				// Equal keys also show that a number has one representation.
				if got.Big().Cmp(want) != 0 || !bytes.Equal(got.AppendKey(nil), integer.OfBig(want).AppendKey(nil)) {
					t.Fatalf("%v %s %v: got %v, want %v", a, name, b, got, want)
				}
			}
			check("+", x.Add(y), new(big.Int).Add(a, b))
			check("-", x.Sub(y), new(big.Int).Sub(a, b))
			check("+ neg", x.Add(y.Neg()), new(big.Int).Sub(a, b))
			check("*", x.Mul(y), new(big.Int).Mul(a, b))
			check("gcd", x.GCD(y), new(big.Int).GCD(nil, nil, a, b))
			check("from its key", integer.OfKey(x.AppendKey(nil)), a)
			if n := b.BitLen(); x.Bit(n) != (a.Bit(n) == 1) || y.BitLen() != n || n > 0 && y.TrailingZeros() != int(b.TrailingZeroBits()) {
				t.Fatalf("the bits of %v or %v are wrong", a, b)
			}
			check(">> the bits of", x.Shr(b.BitLen()), new(big.Int).Rsh(a, uint(b.BitLen())))
			if want, _ := a.Float64(); math.Abs(x.Float64()-want) > math.Abs(want)*1e-15 {
				t.Fatalf("%v is not near %v", a, x.Float64())
			}
			order := a.Cmp(b)
			if x.Cmp(y) != order || x.Equal(y) != (order == 0) || bytes.Equal(x.AppendKey(nil), y.AppendKey(nil)) != (order == 0) {
				t.Fatalf("%v and %v are in the wrong order", a, b)
			}
			if b.Sign() == 0 {
				continue
			}
			check("div", x.Div(y), new(big.Int).Div(a, b))
			check("mod", x.Mod(y), new(big.Int).Mod(a, b))
			if rest := x.Sub(x.DivNearest(y).Mul(y)).Abs(); y.Abs().Less(rest.Add(rest)) {
				t.Fatalf("%v / %v is not nearest to %v", a, b, x.DivNearest(y))
			}
			if excess := x.DivUp(y).Mul(y).Sub(x); b.Sign() > 0 && (excess.Sign() < 0 || !excess.Less(y)) {
				t.Fatalf("%v / %v does not round up to %v", a, b, x.DivUp(y))
			}
		}
	}
}

func TestCombineCancelsTheCommonDivisor(t *testing.T) {
	t.Parallel()
	number := rapid.Map(rapid.SampledFrom(edges()), integer.OfBig)
	positive := rapid.Map(number, func(n integer.Int) integer.Int { return n.Abs().Plus(1) })
	oracle.Check(t, 1000, func(t *rapid.T) {
		p, q := positive.Draw(t, "p"), number.Draw(t, "q")
		xs := []integer.Int{positive.Draw(t, "x"), number.Draw(t, "x"), number.Draw(t, "x")}
		ys := []integer.Int{{}, number.Draw(t, "y"), number.Draw(t, "y")}
		var sums []integer.Int
		var g integer.Int
		for i := range xs {
			sums = append(sums, p.Mul(xs[i]).Add(q.Mul(ys[i])))
			g = g.GCD(sums[i])
		}
		new(integer.Workspace).Combine(p, xs, q, ys)
		for i := range xs {
			if !xs[i].Mul(g).Equal(sums[i]) {
				t.Fatalf("got %v, want %v over %v", xs, sums, g)
			}
		}
	})
}

func TestFormsAreLinear(t *testing.T) {
	t.Parallel()
	number := rapid.Map(rapid.SampledFrom(edges()), integer.OfBig)
	term := rapid.Custom(func(t *rapid.T) integer.Term {
		return integer.Term{Var: integer.Var(rapid.IntRange(0, 3).Draw(t, "var")), Coefficient: number.Draw(t, "coefficient")}
	})
	oracle.Check(t, 300, func(t *rapid.T) {
		point := rapid.SliceOfN(number, 4, 4).Draw(t, "point")
		value := func(v integer.Var) integer.Int { return point[v] }
		fs, gs, k := rapid.SliceOf(term).Draw(t, "f"), rapid.SliceOf(term).Draw(t, "g"), number.Draw(t, "k")
		want := integer.Form(fs).At(value).Add(k.Mul(integer.Form(gs).At(value)))
		sum := integer.Collect(fs).AddMultiple(k, integer.Collect(gs))
		if got := sum.At(value); !got.Equal(want) {
			t.Fatalf("got %v, want %v", got, want)
		}
		for i, term := range sum {
			if term.Coefficient.IsZero() || i > 0 && sum[i-1].Var >= term.Var {
				t.Fatalf("%v is no form", sum)
			}
		}
		if s := (integer.Sum{Form: sum, Constant: number.Draw(t, "constant")}); k.Sign() > 0 {
			whole, rest, divisor := s.Div(k)
			if got := whole.At(value).Add(rest.At(value).Div(divisor)); !got.Equal(s.At(value).Div(k)) || rest.IsConstant() && !rest.Constant.IsZero() {
				t.Fatalf("%v over %v is not %v and %v over %v", s, k, whole, rest, divisor)
			}
		}
		if len(sum) > 0 {
			p, factor := sum.Primitive()
			if !p.At(value).Mul(factor).Equal(want) || !p.Content().IsOne() || p[0].Coefficient.Sign() < 0 {
				t.Fatalf("%v is not %v times a primitive %v", sum, factor, p)
			}
		}
	})
}
