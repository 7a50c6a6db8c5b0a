package ws2s_test

import (
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/ws1s"
	. "github.com/selkie-solver/selkie/ws2s"
)

// Random formulas seldom have the shapes that these rules of simplification look for.
func TestCornersOfSimplification(t *testing.T) {
	t.Parallel()
	x, s, r := NewNode("x"), NewSet("S"), NewSet("R")
	deep := Path(strings.Repeat("01", 40))
	var many []Formula // too many to be scanned for a repeat
	for i := range 20 {
		many = append(many, In(At(deep[:i]), s))
	}
	for name, test := range map[string]struct {
		f    Formula
		want ws1s.Verdict
	}{
		"a set without left children need not be empty": {
			And(ForAll(x, Not(In(Left(x), s))), In(Root(), s)), ws1s.Satisfiable,
		},
		"sets with the same left children need not be equal": {
			And(ForAll(x, Iff(In(Left(x), s), In(Left(x), r))), In(Root(), s), Not(In(Root(), r))), ws1s.Satisfiable,
		},
		"a constant set has its members": {
			And(SetEq(s, SetOf(At("0"), At(deep))), In(At(deep), s)), ws1s.Satisfiable,
		},
		"a constant set has no others": {
			And(SetEq(s, SetOf(At("0"), At(deep))), In(At("1"), s)), ws1s.Unsatisfiable,
		},
		"a long conjunction repeats its first part": {
			And(append(many, many[0], many[0])...), ws1s.Satisfiable,
		},
	} {
		if res, err := Decide(t.Context(), test.f); res.Verdict != test.want {
			t.Errorf("%s: got %v, %v", name, res.Verdict, err)
		}
	}
}
