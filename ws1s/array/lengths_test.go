package array_test

import (
	"testing"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
)

func TestEqualStringsShareATiedLength(t *testing.T) {
	t.Parallel()
	s, u, n := array.NewString("s"), array.NewString("u"), ws1s.NewNat("n")
	for name, test := range map[string]struct {
		lengths ws1s.Formula
		want    ws1s.Verdict
	}{
		"one is shorter":      {ws1s.Less(s.Len(), u.Len()), ws1s.Unsatisfiable},
		"one is bounded":      {ws1s.And(ws1s.Less(n, s.Len()), ws1s.LessEq(ws1s.Const(9), u.Len())), ws1s.Satisfiable},
		"a number parts them": {ws1s.And(ws1s.Less(n, s.Len()), ws1s.LessEq(u.Len(), n)), ws1s.Unsatisfiable},
	} {
		if res, err := ws1s.Decide(t.Context(), ws1s.And(s.Equal(u), test.lengths)); res.Verdict != test.want {
			t.Errorf("%s: got %v, %v", name, res.Verdict, err)
		}
	}
}

// Shrinking this conflict would need a word of a length that takes it too many steps. Its
// lemma must keep the patterns all the same, or it would rule out that length for good.
func TestConflictThatIsTooCostlyToShrinkKeepsItsPatterns(t *testing.T) {
	t.Parallel()
	s, n := array.NewString("s"), ws1s.NewNat("n")
	solver := ws1s.NewSolver()
	const even = 1 << 20
	solver.Assert(ws1s.And(ws1s.LessEq(ws1s.Const(even), n), ws1s.Less(n, s.Len()), ws1s.LessEq(s.Len(), ws1s.Const(even+1))))
	patterns := []ws1s.Formula{s.Matches("^(aa)*$")}
	for _, letter := range "bcdefghijk" {
		patterns = append(patterns, ws1s.Not(s.Contains(string(letter))))
	}
	if res, err := solver.Decide(t.Context(), ws1s.And(patterns...)); res.Verdict != ws1s.Unsatisfiable {
		t.Errorf("with the patterns: got %v, %v", res.Verdict, err)
	}
	if res, err := solver.Decide(t.Context(), s.HasPrefix("a")); res.Verdict != ws1s.Satisfiable {
		t.Errorf("without them: got %v, %v", res.Verdict, err)
	}
}
