package sat_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/sat"
)

func TestFailedAssumptionsAreRefuted(t *testing.T) {
	t.Parallel()
	const vars, clauses, assumed = 12, 36, 6
	random, given, kept := rand.New(rand.NewPCG(1, 2)), 0, 0
	for range 300 {
		s := newSolver(t, vars)
		theory := hide(t, s, random)
		lits := func(n int) (list []sat.Lit) {
			for range n {
				list = append(list, sat.Var(1+random.IntN(vars)).Lit().NotIf(random.IntN(2) == 0))
			}
			return list
		}
		for range clauses / 2 {
			s.Add(lits(3)...)
			theory.add(lits(3))
		}
		assumptions := lits(assumed)
		if s.Solve(assumptions...) {
			continue
		}
		failed := s.Failed(assumptions)
		if slices.ContainsFunc(failed, func(l sat.Lit) bool { return !slices.Contains(assumptions, l) }) || s.Solve(failed...) {
			t.Fatalf("of the assumptions %v it blames %v", assumptions, failed)
		}
		given += assumed
		kept += len(failed)
	}
	if kept == 0 || kept > given/2 {
		t.Errorf("it blames %d assumptions of %d", kept, given)
	}
}
