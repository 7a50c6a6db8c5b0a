package bits

import (
	"math/big"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/word"
)

func TestRefutesJustTheWrongLaws(t *testing.T) {
	t.Parallel()
	for _, width := range []int{8, 64, 100} {
		s := word.NewStore(budget.Of(t.Context()))
		x, y := s.Var(width), s.Var(width)
		zero, one := s.Const(width, big.NewInt(0)), s.Const(width, big.NewInt(1))
		divides := s.Not(s.Eq(y, zero))
		harmless := func(v word.Term) *big.Int { return map[word.Term]*big.Int{x: big.NewInt(7), y: big.NewInt(2)}[v] }
		for name, test := range map[string]struct {
			law   word.Term
			valid bool
		}{
			"a remainder is small":      {s.Implies(divides, s.Less(s.Rem(x, y), y)), true},
			"even by zero":              {s.Less(s.Rem(x, y), y), false},
			"a quotient is no larger":   {s.Implies(divides, s.LessEq(s.Quo(x, y), x)), true},
			"even of zero":              {s.LessEq(s.Quo(x, y), x), false},
			"a product does not wrap":   {s.Implies(divides, s.LessEq(x, s.Mul(x, y))), false},
			"a shift down is no larger": {s.LessEq(s.Shr(x, y), x), true},
			"a shift up is no smaller":  {s.LessEq(x, s.Shl(x, y)), false},
			"signs are kept":            {s.Eq(s.SignedLess(x, y), s.SignedLess(s.Extend(x, 2*width), s.Extend(y, 2*width))), true},
			"wrong at the given values": {s.Implies(s.Eq(x, s.Const(width, big.NewInt(7))), s.Eq(s.Quo(x, y), one)), false},
		} {
			if got := Refutes(s, test.law, harmless); got == test.valid {
				t.Errorf("%s, at width %d: refuted is %v", name, width, got)
			}
		}
	}
}
