package linear_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

func newGenerator(t *testing.T, huge bool) generator {
	return generator{Rand: rand.New(rand.NewPCG(oracle.Seed(t), 0)), huge: huge}
}

// assign gives v the value n, by dividing by -2.
func assign(m *ws1s.Model, v *linear.Int, n *big.Int) {
	var ones []int
	rest, digit := new(big.Int).Set(n), new(big.Int)
	for place := 0; rest.Sign() != 0; place++ {
		rest.DivMod(rest, big.NewInt(-2), digit)
		if digit.Sign() != 0 {
			ones = append(ones, place)
		}
	}
	m.AssignSet(v.Vars()[0].(*ws1s.SetVar), ones...)
}

func TestAtomsAndValuesAgreeWithBigInt(t *testing.T) {
	t.Parallel()
	g := newGenerator(t, true)
	for range oracle.Cases(1000) {
		var m ws1s.Model
		v := values{g.constant(), g.constant(), g.constant()}
		for i := range ints {
			assign(&m, ints[i], v[i])
		}
		f, u := g.atom(), g.term(3)
		if got, err := ws1s.Eval(t.Context(), f.Formula, &m); got != f.holds(v) || err != nil {
			t.Fatalf("%s at %v: got %v, %v", f.text, v, got, err)
		}
		if got := u.Value(&m); got.Cmp(u.value(v)) != 0 {
			t.Fatalf("%s at %v: got %v", u.text, v, got)
		}
	}
}

// A constant is right to the last bit, in equations, bounds and congruences.
func TestConstantsAreExact(t *testing.T) {
	t.Parallel()
	g := newGenerator(t, true)
	for range oracle.Cases(30) {
		c := g.constant()
		for _, f := range []ws1s.Formula{
			linear.Eq(x, linear.Const(c)),
			ws1s.And(linear.LessEq(x, linear.Const(c)), linear.Greater(linear.Sum(x, linear.Const(1)), linear.Const(c))),
			ws1s.And(linear.Congruent(x, linear.Const(c), uint64(3)<<62), linear.Eq(linear.Div(linear.Sub(x, linear.Const(c)), 5), linear.Const(0))),
		} {
			var got []string
			for m, err := range ws1s.Models(t.Context(), f) {
				if err != nil || len(got) > 1 {
					t.Fatalf("%v: got %v, %v", f, got, err)
				}
				got = append(got, x.Value(m).String())
			}
			if !slices.Equal(got, []string{c.String()}) {
				t.Fatalf("%v: got %v, want %v", f, got, c)
			}
		}
	}
}

// coinProblem says that n is the largest amount that the coins a and b cannot pay.
func coinProblem(a, b int, n *linear.Int) ws1s.Formula {
	unpayable := func(amount *linear.Int) ws1s.Formula {
		return ws1s.ForAll(ws1s.VarsOf(x.Vars(), y.Vars()), ws1s.Implies(
			ws1s.And(linear.LessEq(linear.Const(0), x), linear.LessEq(linear.Const(0), y)),
			linear.NotEq(linear.Sum(linear.Times(a, x), linear.Times(b, y)), amount)))
	}
	other := linear.NewInt("other")
	return ws1s.And(linear.LessEq(linear.Const(0), n), unpayable(n),
		ws1s.ForAll(other.Vars(), ws1s.Implies(unpayable(other), linear.LessEq(other, n))))
}

func solveCoins(t testing.TB, a, b int) ws1s.Stats {
	res, err := ws1s.Decide(t.Context(), coinProblem(a, b, z))
	if err != nil || z.Value(res.Model).Int64() != int64(a*b-a-b) {
		t.Fatalf("got %v, %v, want %d by Sylvester's formula", z.Value(res.Model), err, a*b-a-b)
	}
	return res.Stats
}

func TestCoinProblem(t *testing.T) { solveCoins(t, 23, 29) }

func BenchmarkCoinProblem(b *testing.B) {
	for _, coins := range [][2]int{{53, 59}, {113, 127}, {251, 257}, {349, 353}, {601, 607}} {
		b.Run(fmt.Sprintf("%d_%d", coins[0], coins[1]), func(b *testing.B) {
			var stats ws1s.Stats
			for b.Loop() {
				stats = solveCoins(b, coins[0], coins[1])
			}
			b.ReportMetric(float64(stats.Steps), "steps")
		})
	}
}

func steps(t *testing.T, f ws1s.Formula) int64 {
	t.Helper()
	res, err := ws1s.Decide(t.Context(), f, ws1s.WithEngine(ws1s.Explicit), ws1s.WithStepLimit(1e7))
	if err != nil {
		t.Fatal(err)
	}
	return res.Stats.Steps
}

func TestConstantCostsItsBits(t *testing.T) {
	t.Parallel()
	cost := func(exponent int64) int64 {
		c := new(big.Int).Exp(big.NewInt(7), big.NewInt(exponent), nil)
		return steps(t, linear.Eq(linear.Sum(linear.Times(3, x), linear.Times(5, y)), linear.Const(c)))
	}
	if short, long := cost(20), cost(200); long > 15*short {
		t.Errorf("ten times the bits take %d steps, after %d", long, short)
	}
}

func TestCommonFactorCostsNothing(t *testing.T) {
	t.Parallel()
	huge := new(big.Int).Lsh(big.NewInt(3), 100)
	for _, c := range comparisons {
		sum := linear.Sum(linear.Times(2, x), y)
		plain, scaled := c.build(sum, z), c.build(linear.Times(huge, sum), linear.Times(huge, z))
		if plain.String() != scaled.String() {
			t.Errorf("%v became %v", plain, scaled)
		}
	}
}

func TestCommonFactorMustDivideTheConstant(t *testing.T) {
	t.Parallel()
	f := linear.Eq(linear.Sum(linear.Times(6, x), linear.Times(4, y)), linear.Const(3))
	if f.String() != "false" {
		t.Errorf("got %v", f)
	}
}

func TestLargeDivisorCostsItsBits(t *testing.T) {
	t.Parallel()
	const words = int64(1) << 32
	next := linear.Mod(linear.Sum(x, linear.Const(1)), words)
	for want, f := range map[int64]ws1s.Formula{
		words - 1:   ws1s.And(linear.Eq(linear.Div(x, words), linear.Const(0)), linear.Less(next, x)),
		7*words + 5: ws1s.And(linear.Eq(linear.Div(x, -words), linear.Const(-7)), linear.Eq(next, linear.Const(6))),
	} {
		res, err := ws1s.Decide(t.Context(), f, ws1s.WithStepLimit(1e6))
		if got := x.Value(res.Model); err != nil || got.Int64() != want {
			t.Errorf("got %v, %v, want %d", got, err, want)
		}
	}
}

func TestWideSumHasNoStateForEachSign(t *testing.T) {
	t.Parallel()
	sum := linear.Const(0)
	for range 30 {
		sum = linear.Sum(sum, linear.NewInt("v"))
	}
	steps(t, linear.Eq(sum, linear.Const(-100)))
}

func TestSharedTermIsVisitedOnce(t *testing.T) {
	t.Parallel()
	double, copied := x, *x
	for range 200 {
		double = linear.Sum(double, double)
	}
	f := linear.Eq(double, linear.Times(new(big.Int).Lsh(big.NewInt(1), 200), &copied))
	if f.String() != "true" || len(double.Vars()) != 1 || double.Value(nil).Sign() != 0 {
		t.Errorf("got %v", f)
	}
}

func TestHugeCoefficientStopsAtTheLimit(t *testing.T) {
	t.Parallel()
	f := linear.Eq(linear.Times(uint64(1<<63+1), x), y)
	if _, err := ws1s.Decide(t.Context(), f, ws1s.WithEngine(ws1s.Explicit), ws1s.WithMemoryLimit(1<<18)); !errors.Is(err, ws1s.ErrMemoryLimit) {
		t.Errorf("got %v", err)
	}
}

func TestString(t *testing.T) {
	t.Parallel()
	for want, f := range map[string]ws1s.Formula{
		`3*x = y + 7`:       linear.Eq(linear.Times(3, x), linear.Sum(y, linear.Const(7))),
		`x <= 2`:            linear.LessEq(linear.Times(2, x), linear.Const(5)),
		`mod(x + 2, 3) = 0`: linear.Congruent(x, linear.Const(1), -3),
		`x < y & true`:      ws1s.And(linear.Less(x, y), linear.Eq(linear.Sum(), linear.Const(0))),
	} {
		if got := f.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFormulaSurvivesAsMonaProgram(t *testing.T) {
	t.Parallel()
	text, err := mona.Format(t.Context(), linear.Eq(linear.Times(3, x), linear.Const(-6)))
	if err != nil {
		t.Fatal(err)
	}
	program, err := mona.Parse(t.Context(), "x.mona", text)
	if err != nil {
		t.Fatal(err)
	}
	res, err := ws1s.Decide(t.Context(), program.Formula)
	if err != nil || res.Model.String() != "x = {1}" {
		t.Errorf("got %v, %v", res.Model, err)
	}
}

func TestConstantIsCopied(t *testing.T) {
	t.Parallel()
	n := big.NewInt(5)
	c := linear.Const(n)
	n.SetInt64(6)
	c.Value(nil).SetInt64(7)
	if got := c.Value(nil); got.Int64() != 5 {
		t.Errorf("got %v", got)
	}
}

func TestValueOfVariableBeyondReachIsNil(t *testing.T) {
	t.Parallel()
	for _, place := range []int{-1, ws1s.MaxListed} {
		var m ws1s.Model
		m.AssignSet(x.Vars()[0].(*ws1s.SetVar), place)
		if got := linear.Sum(x, y).Value(&m); got != nil {
			t.Errorf("a digit at %d gives a value", place)
		}
	}
}

func TestMisuseNamesTheLine(t *testing.T) {
	t.Parallel()
	var none *big.Int
	for want, f := range map[string]ws1s.Formula{
		"Eq: operand 2 is nil":           linear.Eq(x, nil),
		"Less: operand 1 is nil":         linear.Less(new(linear.Int), x),
		"Sum: operand 2 is nil":          linear.Greater(linear.Times(0, linear.Sum(x, nil)), x),
		"Sub: operand 2 is nil":          linear.NotEq(linear.Sub(x, nil), x),
		"Const: the constant is nil":     linear.Eq(x, linear.Const(none)),
		"Times: the constant is nil":     linear.Eq(x, linear.Times(none, x)),
		"Div: the divisor is 0":          linear.Eq(x, linear.Div(x, 0)),
		"Mod: the divisor is 0":          linear.Eq(x, linear.Mod(x, 0)),
		"Mod: operand 1 is nil":          linear.Eq(x, linear.Mod(nil, 2)),
		"Congruent: the modulus is 0":    linear.Congruent(x, y, 0),
		"Congruent: the constant is nil": linear.Congruent(x, y, none),
	} {
		builder, cause, _ := strings.Cut(want, ":")
		_, err := ws1s.Decide(t.Context(), f)
		if !errors.Is(err, ws1s.ErrMalformed) || !strings.Contains(err.Error(), "linear."+builder+" at linear_test.go:") || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	var missing *linear.Int
	if missing.Value(nil) != nil || ws1s.Validate(ws1s.Exists(missing.Vars(), ws1s.True())) == nil {
		t.Error("a nil Int has a meaning")
	}
}

func TestHardestNamesAConstraintThatExplodes(t *testing.T) {
	t.Parallel()
	x, y := linear.NewInt("x"), linear.NewInt("y")
	res, err := ws1s.Decide(t.Context(), linear.Eq(y, linear.Times(1_000_000_000, x)), ws1s.WithEngine(ws1s.Explicit), ws1s.WithStepLimit(1<<18))
	if !errors.Is(err, ws1s.ErrStepLimit) || res.Stats.Hardest == nil {
		t.Errorf("got %v, and the blame is on %v", err, res.Stats.Hardest)
	}
}
