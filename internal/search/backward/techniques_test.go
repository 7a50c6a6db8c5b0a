package backward_test

import (
	"errors"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/lazy"
	"github.com/selkie-solver/selkie/internal/search/backward"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
)

// checkSaves checks that p takes at least ten times the steps without a technique.
func checkSaves(t *testing.T, technique lazy.Technique, p skeleton.Problem, solvable bool) {
	t.Helper()
	search := func(without lazy.Technique, limit int64) (int64, error) {
		b := newBudget()
		b.LimitSteps(limit)
		err := budget.Run(func() {
			if _, found := backward.Without(without)(b, p); found != solvable {
				t.Errorf("found a word: %t", found)
			}
		})
		return b.Steps(), err
	}
	with, err := search(0, 1<<20)
	if err != nil {
		t.Fatal(err)
	}
	if without, err := search(technique, 10*with); !errors.Is(err, budget.ErrSteps) {
		t.Errorf("%d steps with the technique, and %d without", with, without)
	}
}

func leaf(a *dfa.DFA) *skeleton.Node { return &skeleton.Node{DFA: a} }

// Each Boolean tells whether a set holds 0, or 1. The set both holds and lacks 3,
// so the search has to go through all that it can reach.
func TestBooleansAreGuessedOnce(t *testing.T) {
	const n = 12
	b, root := newBudget(), and()
	kinds := make([]dfa.Kind, n+1)
	kinds[0] = dfa.Set
	for i := 1; i <= n; i++ {
		root.Kids = append(root.Kids, leaf(dfa.Product(b, dfa.Iff, dfa.Has(b, i, 0), dfa.Has(b, 0, int64(i%2)))))
	}
	root.Kids = append(root.Kids, leaf(dfa.Has(b, 0, 3)), not(leaf(dfa.Has(b, 0, 3))))
	checkSaves(t, lazy.Booleans, skeleton.Problem{Root: root, Kinds: kinds, Free: tracks(n + 1)}, false)
}

// The problem asks for a number above 20 and sets that differ there from 10. The
// automaton of the bound also accepts short words without the number.
func TestNumbersAreSinglePositions(t *testing.T) {
	const n = 8
	b := newBudget()
	root, kinds := and(not(leaf(dfa.AtMost(b, n, 20)))), make([]dfa.Kind, n+1)
	for set := range n {
		kinds[set] = dfa.Set
		root.Kids = append(root.Kids, leaf(dfa.Product(b, dfa.Xor, dfa.In(b, n, 0, set), dfa.Has(b, set, 10))))
	}
	kinds[n] = dfa.Number
	checkSaves(t, lazy.Numbers, skeleton.Problem{Root: root, Kinds: kinds, Free: tracks(n + 1)}, true)
}
