package count_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/count"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

var builders = []struct {
	build   func(int, ...ws1s.Formula) ws1s.Formula
	accepts func(n, k int) bool
	count.Relation
}{
	{ws1s.AtMost, func(n, k int) bool { return n <= k }, count.AtMost},
	{ws1s.AtLeast, func(n, k int) bool { return n >= k }, count.AtLeast},
	{ws1s.Exactly, func(n, k int) bool { return n == k }, count.Exactly},
}

func booleans(n int) (fs []ws1s.Formula, vars ws1s.Vars) {
	for i := range n {
		b := ws1s.NewBool(fmt.Sprint("b", i))
		fs, vars = append(fs, b), append(vars, b)
	}
	return fs, vars
}

func expect(t *testing.T, f ws1s.Formula, want ws1s.Verdict, opts ...ws1s.Option) *ws1s.Model {
	t.Helper()
	ask := ws1s.Decide
	if want == ws1s.Valid || want == ws1s.Invalid {
		ask = ws1s.Prove
	}
	res, err := ask(t.Context(), f, append(opts, ws1s.WithStepLimit(1<<24))...)
	if res.Verdict != want {
		t.Fatalf("got %v and the error %v, not %v, for %.200v", res.Verdict, err, want, f)
	}
	return res.Model
}

// byCases spells a count out, as a disjunction over the truth of each operand.
func byCases(accepts func(n int) bool, fs []ws1s.Formula) ws1s.Formula {
	switch {
	case len(fs) > 0:
		ifTrue := byCases(func(n int) bool { return accepts(n + 1) }, fs[1:])
		return ws1s.Or(ws1s.And(fs[0], ifTrue), ws1s.And(ws1s.Not(fs[0]), byCases(accepts, fs[1:])))
	case accepts(0):
		return ws1s.True()
	}
	return ws1s.False()
}

func TestAgainstCases(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(oracle.Seed(t), 0))
	x, y, i, set := ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewNat("i"), ws1s.NewSet("S")
	pool, bs := booleans(3)
	pool = append(pool, ws1s.True(), ws1s.Less(x, y), ws1s.In(x, set), ws1s.In(y, set), ws1s.Eq(x, ws1s.Const(2)),
		ws1s.ForAll(i, ws1s.Implies(ws1s.In(i, set), ws1s.Less(i, y))))
	for round := range oracle.Cases(300) {
		var fs []ws1s.Formula
		for range random.IntN(6) {
			f := pool[random.IntN(len(pool))]
			if random.IntN(3) == 0 {
				f = ws1s.Not(f)
			}
			fs = append(fs, f)
		}
		b, k := builders[random.IntN(3)], random.IntN(len(fs)+3)-1
		got, want := b.build(k, fs...), byCases(func(n int) bool { return b.accepts(n, k) }, fs)
		switch bound := (ws1s.Vars{x, bs[0]}); random.IntN(4) {
		case 0:
			got, want = ws1s.ForAll(bound, got), ws1s.ForAll(bound, want)
		case 1:
			got, want = ws1s.Exists(bound, got), ws1s.Exists(bound, want)
		}
		engine := ws1s.WithEngine([]ws1s.Engine{ws1s.Auto, ws1s.Auto, ws1s.Lazy, ws1s.Explicit}[round%4])
		expect(t, ws1s.Iff(got, want), ws1s.Valid, engine)
		// A model must suit the operands too.
		res, err := ws1s.Decide(t.Context(), want, engine)
		if err != nil {
			t.Fatal(err)
		}
		if m := expect(t, got, res.Verdict, engine); m != nil {
			if holds, err := ws1s.Eval(t.Context(), want, m); err == nil && !holds {
				t.Fatalf("%v is no model of %v", m, got)
			}
		}
	}
}

// These are counted in binary. The operands are x > 0, x > 1, and so on, of which x hold.
func TestLongCountsAsAutomata(t *testing.T) {
	t.Parallel()
	x := ws1s.NewNat("x")
	for _, n := range []int{63, 64, 65} {
		var fs []ws1s.Formula
		for i := range n {
			fs = append(fs, ws1s.Less(ws1s.Const(i*11%n), x))
		}
		for _, k := range []int{21, 32, 40} {
			expect(t, ws1s.Iff(ws1s.Exactly(k, fs...), ws1s.Eq(x, ws1s.Const(k))), ws1s.Valid, ws1s.WithEngine(ws1s.Explicit))
		}
	}
}

func TestThousandsOfOperands(t *testing.T) {
	t.Parallel()
	const n = 4000
	fs, vars := booleans(n)
	for _, k := range []int{1, n / 2, n - 3} {
		m := expect(t, ws1s.Exactly(k, fs...), ws1s.Satisfiable)
		got := 0
		for _, f := range fs {
			if m.Bool(f.(*ws1s.BoolVar)) {
				got++
			}
		}
		if got != k {
			t.Errorf("%d hold, not %d", got, k)
		}
		expect(t, ws1s.And(ws1s.AtMost(k, fs...), ws1s.AtLeast(k+1, fs...)), ws1s.Unsatisfiable)
		expect(t, ws1s.ForAll(vars, ws1s.Or(ws1s.AtMost(k, fs...), ws1s.AtLeast(k, fs...))), ws1s.Valid)
	}
}

func TestExtremeConstants(t *testing.T) {
	t.Parallel()
	fs, _ := booleans(2)
	for _, b := range builders {
		for _, k := range []int{math.MinInt, math.MaxInt} {
			want := ws1s.Unsatisfiable
			if b.accepts(0, k) {
				want = ws1s.Valid
			}
			expect(t, b.build(k, fs...), want)
		}
	}
}

// On sets, which a user can give it, the machine counts those that hold 0.
func TestMachineOnSets(t *testing.T) {
	t.Parallel()
	var sets []ws1s.Expr
	var fs []ws1s.Formula
	for i := range 3 {
		set := ws1s.NewSet(fmt.Sprint("S", i))
		sets, fs = append(sets, set), append(fs, ws1s.In(ws1s.Const(0), set))
	}
	for _, b := range builders {
		for k := -1; k <= 4; k++ {
			atom := ws1s.Recognizes(count.Machine{Relation: b.Relation, K: k, Operands: 3}, sets...)
			expect(t, ws1s.Iff(atom, byCases(func(n int) bool { return b.accepts(n, k) }, fs)), ws1s.Valid)
		}
	}
}

func TestNilOperand(t *testing.T) {
	t.Parallel()
	err := ws1s.Validate(ws1s.AtMost(1, ws1s.True(), nil))
	if !errors.Is(err, ws1s.ErrMalformed) || !strings.Contains(err.Error(), "AtMost") || !strings.Contains(err.Error(), "count_test.go") {
		t.Errorf("got the error %v", err)
	}
}
