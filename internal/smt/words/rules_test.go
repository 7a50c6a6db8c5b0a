package words_test

import (
	"context"
	"math/big"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/smt/words"
	"github.com/selkie-solver/selkie/internal/word"
)

// forAllValues calls f with each valuation of some variables of one width.
func forAllValues(s *word.Store, vars []word.Term, f func(*word.Valuation)) {
	width := s.Width(vars[0])
	for n := range int64(1) << (width * len(vars)) {
		values := map[word.Term]*big.Int{}
		for i, v := range vars {
			values[v] = big.NewInt(n >> (i * width) % (1 << width))
		}
		f(s.NewValuation(func(v word.Term) *big.Int { return values[v] }))
	}
}

func TestLawsAreValid(t *testing.T) {
	t.Parallel()
	s := word.NewStore(budget.Of(context.Background()))
	x, y, z := s.Var(3), s.Var(3), s.Var(3)
	var laws []word.Term
	for _, op := range []func(x, y word.Term) word.Term{s.Mul, s.Quo, s.Rem} {
		laws = append(laws, s.Laws(op(x, y))...)
		for _, other := range []word.Term{op(z, y), op(x, z), op(y, z)} {
			if s.Comparable(op(x, y), other) {
				laws = append(laws, s.JointLaws(op(x, y), other)...)
			}
		}
	}
	forAllValues(s, []word.Term{x, y, z}, func(v *word.Valuation) {
		for i, law := range laws {
			if !v.Holds(law) {
				t.Fatalf("law %d fails at %v, %v, %v", i, v.Of(x), v.Of(y), v.Of(z))
			}
		}
	})
}

// Random terms seldom have the shapes of these rules. Each case is at the edge of one.
func TestRulesKeepToTheirConditions(t *testing.T) {
	t.Parallel()
	s := word.NewStore(budget.Of(context.Background()))
	x, y := s.Var(4), s.Var(4)
	k := func(n int64) word.Term { return s.Const(4, big.NewInt(n)) }
	lowX, lowY := s.And(x, k(3)), s.And(y, k(3))
	positive := s.Add(lowY, k(1))
	doubledSlice := s.Mul(s.Resize(s.Extract(s.Mul(s.Resize(x, 6), s.Resize(y, 6)), 1, 3), 4), k(2))
	or := func(a, b word.Term) word.Term { return s.Or(a, b) }
	cases := []struct {
		op   func(a, b word.Term) word.Term
		a, b word.Term
	}{
		{s.Quo, s.Mul(lowX, lowY), lowY},
		{s.Quo, s.Mul(lowX, positive), positive},
		{s.Rem, s.Mul(x, k(3)), k(3)},
		{s.Mul, s.SignedQuo(x, y), y},
		{s.Mul, s.Quo(x, y), y},
		{s.Mul, s.Quo(x, y), x},
		{s.Add, s.Mul(s.Shr(x, k(2)), k(2)), s.Neg(x)},
		{s.Add, s.Mul(s.Shr(s.Not(x), k(2)), k(12)), s.Mul(x, k(3))},
		{s.Mul, s.Shr(x, k(2)), k(2)},
		{s.Add, doubledSlice, doubledSlice},
		{or, s.Shl(x, k(1)), lowY},
		{or, s.Shl(x, k(2)), lowY},
		{s.Concat, s.Extract(x, 2, 1), s.Extract(x, 0, 1)},
		{s.Concat, s.Extract(x, 2, 2), s.Extract(x, 1, 1)},
	}
	for i, c := range cases {
		built := c.op(c.a, c.b)
		forAllValues(s, []word.Term{x, y}, func(v *word.Valuation) {
			folded := c.op(s.Const(s.Width(c.a), v.Of(c.a)), s.Const(s.Width(c.b), v.Of(c.b)))
			if s.Width(built) != s.Width(folded) || v.Of(built).Cmp(s.Value(folded)) != 0 {
				t.Fatalf("case %d is %v at %v, %v, want %v", i, v.Of(built), v.Of(x), v.Of(y), s.Value(folded))
			}
		})
	}
}

// Simplify relies on these to keep its definitions free of cycles and of quantifiers.
func TestNothingCancelledOrQuantifiedIsDefined(t *testing.T) {
	t.Parallel()
	s := word.NewStore(budget.Of(context.Background()))
	gone, sum := s.Var(8), s.Var(8)
	sum = s.Add(gone, sum)
	for range 4 {
		sum = s.Add(sum, s.Var(8))
	}
	if free := s.FreeVars(s.Sub(sum, gone)); len(free) != 5 {
		t.Errorf("a sum of five has the variables %v", free)
	}
	p, v := s.Var(1), s.Var(8)
	if _, definitions := s.Simplify(s.Eq(p, s.ForAll([]word.Term{v}, s.Less(v, sum)))); len(definitions) > 0 {
		t.Errorf("got the definitions %v", definitions)
	}
}

func TestBoundsAreNeitherLostNorInvented(t *testing.T) {
	t.Parallel()
	s := word.NewStore(budget.Of(context.Background()))
	x, y, z, p := s.Var(4), s.Var(4), s.Var(4), s.Var(1)
	k := func(n int64) word.Term { return s.Const(4, big.NewInt(n)) }
	definedLater := s.And(s.Less(x, k(4)), p, s.Implies(p, s.Eq(x, s.Xor(y, z))), s.Less(k(8), s.Xor(y, z)))
	if words.Solve(s, definedLater, false) != nil {
		t.Error("a variable loses its bound when it is defined")
	}
	twoArcs := s.And(s.Less(s.Add(x, k(2)), k(5)), s.Not(s.Eq(x, k(0))), s.Not(s.Extract(x, 3, 1)))
	if words.Solve(s, twoArcs, false) == nil {
		t.Error("of the values 14, 15, 1 and 2, the last two are lost")
	}
}
