package ic3_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/ic3"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	sk "github.com/selkie-solver/selkie/internal/testbed/skeletons"
)

func TestSearchAgreesWithAutomata(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 1500, func(t *rapid.T) { sk.Check(t, ic3.FindWord, sk.DrawFlat(t)) })
}

func TestSearchRepeatsAndStops(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 100, func(t *rapid.T) { sk.CheckRepeats(t, ic3.FindWord, sk.DrawFlat(t)) })
}

// With few steps for an operation, the quantifiers are only approximated.
func TestStrategyAgreesWithAutomata(t *testing.T) {
	t.Parallel()
	answers := map[bool]int{}
	oracle.Check(t, 1000, func(t *rapid.T) {
		s := ic3.Strategy{OperationSteps: 1 << rapid.IntRange(0, 12).Draw(t, "steps"), Steps: 1 << 17}
		answers[sk.CheckStrategy(t, s, search.Problem{Formula: sk.DrawFormula(t)})]++
	})
	if answers[true] < answers[false] || answers[false] == 0 {
		t.Errorf("%d answers, and %d times it gave up", answers[true], answers[false])
	}
}

func TestNoShortestModel(t *testing.T) {
	t.Parallel()
	c := sk.NewBuilder()
	p := search.Problem{Formula: c.Bool(c.Fresh(core.SortBool)).Local(), Shortest: true}
	if answer := (ic3.Strategy{OperationSteps: 1 << 10, Steps: 1 << 20}).Search(sk.NewWorker(), p); answer != nil {
		t.Errorf("got %+v", answer)
	}
}

// Each of 30 sets asks for the next at the next position. In a ring that never ends, and
// in a line it ends after 30 letters. Either product has 2³⁰ states.
func TestWideProduct(t *testing.T) {
	t.Parallel()
	const n, limit = 30, 1 << 22
	b := sk.NewBudget()
	for links, solvable := range map[int]bool{n: false, n - 1: true} {
		root := sk.And(sk.Leaf(dfa.Has(b, 0, 0)))
		for set := range links {
			root.Kids = append(root.Kids, sk.Leaf(sk.Shifted(b, set, 1, (set+1)%n)))
		}
		p := skeleton.Problem{Root: root, Kinds: sk.Sets(n), Free: sk.Tracks(0, n)}
		if sk.Steps(t, ic3.FindWord, p, solvable, limit) == limit {
			t.Errorf("%d links take more than %d steps", links, limit)
		}
	}
}

func TestDeepSharedSkeleton(t *testing.T) {
	t.Parallel()
	p := sk.Deep(t)
	p.Shortest = false
	if word, found := ic3.FindWord(sk.NewBudget(), p); !found || !slices.Contains(word[0], 0) {
		t.Errorf("got %v, %t, want 0 in the set", word, found)
	}
}
