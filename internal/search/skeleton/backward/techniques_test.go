package backward_test

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/lazy"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
	"github.com/selkie-solver/selkie/internal/search/skeleton/backward"
	sk "github.com/selkie-solver/selkie/internal/testbed/skeletons"
)

// checkSaves checks that p takes at least ten times the steps without a technique.
func checkSaves(t *testing.T, technique lazy.Technique, p skeleton.Problem, solvable bool) {
	t.Helper()
	const limit = 1 << 20
	with := sk.Steps(t, backward.Search, p, solvable, limit)
	without := sk.Steps(t, backward.Without(technique), p, solvable, 10*with)
	if with == limit || without < 10*with {
		t.Errorf("%d steps with the technique, and %d without", with, without)
	}
}

// Each Boolean tells whether a set holds 0, or 1. The set both holds and lacks 3,
// so the search has to go through all that it can reach.
func TestBooleansAreGuessedOnce(t *testing.T) {
	t.Parallel()
	const n = 12
	b, root := sk.NewBudget(), sk.And()
	kinds := make([]dfa.Kind, n+1)
	kinds[0] = dfa.Set
	for i := 1; i <= n; i++ {
		root.Kids = append(root.Kids, sk.Leaf(dfa.Product(b, dfa.Iff, dfa.Has(b, i, 0), dfa.Has(b, 0, int64(i%2)))))
	}
	root.Kids = append(root.Kids, sk.Leaf(dfa.Has(b, 0, 3)), sk.Not(sk.Leaf(dfa.Has(b, 0, 3))))
	checkSaves(t, lazy.Booleans, skeleton.Problem{Root: root, Kinds: kinds, Free: sk.Tracks(0, n+1)}, false)
}

// The problem asks for a number above 20 and sets that differ there from 10. The
// automaton of the bound also accepts short words without the number.
func TestNumbersAreSinglePositions(t *testing.T) {
	t.Parallel()
	const n = 8
	b := sk.NewBudget()
	root, kinds := sk.And(sk.Not(sk.Leaf(dfa.AtMost(b, n, 20)))), make([]dfa.Kind, n+1)
	for set := range n {
		kinds[set] = dfa.Set
		root.Kids = append(root.Kids, sk.Leaf(dfa.Product(b, dfa.Xor, dfa.In(b, n, 0, set), dfa.Has(b, set, 10))))
	}
	kinds[n] = dfa.Number
	checkSaves(t, lazy.Numbers, skeleton.Problem{Root: root, Kinds: kinds, Free: sk.Tracks(0, n+1)}, true)
}
