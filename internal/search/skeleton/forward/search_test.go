package forward_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
	"github.com/selkie-solver/selkie/internal/search/skeleton/forward"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	sk "github.com/selkie-solver/selkie/internal/testbed/skeletons"
)

func TestSearchAgreesWithAutomata(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 3000, func(t *rapid.T) { sk.Check(t, forward.Search, sk.Draw(t)) })
}

func TestSearchRepeatsAndStops(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 100, func(t *rapid.T) { sk.CheckRepeats(t, forward.Search, sk.Draw(t)) })
}

func TestDeepSharedSkeleton(t *testing.T) {
	t.Parallel()
	word, found := forward.Search(sk.NewBudget(), sk.Deep(t))
	if want := (dfa.Word{{0}}); !found || !cmp.Equal(word, want) {
		t.Errorf("got %v, %t, want %v", word, found, want)
	}
}

// The residual "X and Y are not empty" is met after a zero letter in one case, and at
// once as a case of the other. Whichever comes first, it must count as the latter.
func TestShortestKeepsTheShorterPath(t *testing.T) {
	t.Parallel()
	const x, y, i = 0, 1, 2
	b := sk.NewBudget()
	nonEmpty := func(set int) *skeleton.Node { return sk.Leaf(dfa.Exists(b, dfa.In(b, i, 0, set), i, dfa.Number)) }
	someX, someY := nonEmpty(x), nonEmpty(y)
	late := sk.And(someX, someY, sk.Not(sk.Leaf(dfa.Has(b, x, 0))))
	soon := sk.And(someX, sk.Or(someY, sk.Leaf(dfa.Has(b, y, 5))))
	for _, root := range []*skeleton.Node{sk.Or(soon, late), sk.Or(late, soon)} {
		word, found := forward.Search(b, skeleton.Problem{Root: root, Kinds: sk.Sets(2), Free: []int{x, y}, Shortest: true})
		if want := (dfa.Word{{x, y}}); !found || !cmp.Equal(word, want) {
			t.Errorf("got %v, %t, want %v", word, found, want)
		}
	}
}

// checkCheap checks that p is decided in a number of steps that an exponential would pass.
func checkCheap(t *testing.T, p skeleton.Problem, solvable bool) {
	t.Helper()
	const limit = 1 << 18
	if sk.Steps(t, forward.Search, p, solvable, limit) == limit {
		t.Errorf("it takes more than %d steps", limit)
	}
}

// "X has an element n before one of its others" is guessed by a bound number. Under the
// negation each subset of the last n positions is a residual, but the empty one subsumes all.
func TestAntichainPrunesSubsets(t *testing.T) {
	t.Parallel()
	const x, i, n = 0, 1, 20
	b := sk.NewBudget()
	pair := sk.Exists(sk.And(sk.Leaf(dfa.In(b, i, 0, x)), sk.Leaf(dfa.In(b, i, n, x))), i)
	late := dfa.Has(b, x, 2*n)
	root := sk.And(sk.Not(pair), sk.Leaf(late), sk.Leaf(dfa.Complement(b, late)))
	checkCheap(t, skeleton.Problem{Root: root, Kinds: []dfa.Kind{dfa.Set, dfa.Number}, Free: []int{x}, Shortest: true}, false)
}

// Each case remembers a bit of one set. Left under the guard, the cases would make
// a residual for each combination of those.
func TestQuantifierEntersGuardedDisjunction(t *testing.T) {
	t.Parallel()
	const n = 16
	b := sk.NewBudget()
	var cases []*skeleton.Node
	for set := 1; set <= n; set++ {
		cases = append(cases, sk.Leaf(dfa.Product(b, dfa.Iff, dfa.Has(b, set, 0), dfa.Has(b, 0, 2))))
	}
	guard := sk.Leaf(dfa.Product(b, dfa.Or, dfa.Has(b, 0, 3), dfa.Has(b, 1, 3)))
	root := sk.Not(sk.Exists(sk.And(guard, sk.Or(cases...)), sk.Tracks(1, n+1)...))
	checkCheap(t, skeleton.Problem{Root: root, Kinds: sk.Sets(n + 1), Free: []int{0}}, false)
}

// A number needs a 1 on its track, which it would not if it joined the binder of a set.
func TestNumberKeepsItsOwnBinder(t *testing.T) {
	t.Parallel()
	const x, other = 0, 1
	b := sk.NewBudget()
	absent := sk.Leaf(dfa.Product(b, dfa.And, dfa.Complement(b, dfa.Present(b, x)), dfa.Has(b, other, 0)))
	for _, kind := range []dfa.Kind{dfa.Set, dfa.Bit} {
		for _, root := range []*skeleton.Node{sk.Exists(absent, x, other), sk.Exists(absent, other, x)} {
			checkCheap(t, skeleton.Problem{Root: root, Kinds: []dfa.Kind{dfa.Number, kind}}, false)
		}
	}
}

// Each word is longer than n, and the shorter ones lead to 2ⁿ residuals.
func TestDeepSearchFindsLongWords(t *testing.T) {
	t.Parallel()
	const n = 24
	b := sk.NewBudget()
	root := sk.And(sk.Leaf(dfa.Has(b, 0, 2*n)))
	for i := range int64(n) {
		root.Kids = append(root.Kids, sk.Leaf(dfa.Product(b, dfa.Iff, dfa.Has(b, 0, i), dfa.Has(b, 0, n+i))))
	}
	checkCheap(t, skeleton.Problem{Root: root, Kinds: sk.Sets(1), Free: []int{0}}, true)
}
