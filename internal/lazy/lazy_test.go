package lazy_test

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/lazy"
)

// Each test here is a near miss of one rule, where the rule without its side
// condition gives a wrong answer. Packages term and backward compare random
// terms with automata.

// A fixture is a store with a few small languages.
type fixture struct {
	*lazy.Store
	t *testing.T
	b *budget.Budget
}

func newFixture(t *testing.T, config lazy.Config) fixture {
	b := budget.Of(t.Context())
	return fixture{lazy.New(b, config), t, b}
}

// counter returns the words whose 1s on a track number rest, modulo n.
func (f fixture) counter(track int, rest, n int32) *lazy.Expr {
	var nodes []dd.Node
	var roots []dd.Ref
	var accept []bool
	for q := range n {
		nodes = append(nodes, dd.Node{Lo: dd.Leaf(q), Hi: dd.Leaf((q + 1) % n)})
		roots = append(roots, dd.Ref(q))
		accept = append(accept, q == rest)
	}
	return f.Automaton(dfa.New([]int{track}, nodes, roots, accept))
}

func (f fixture) even(track int) *lazy.Expr { return f.counter(track, 0, 2) }

func (f fixture) has(track int, position int64) *lazy.Expr {
	return f.Automaton(dfa.Has(f.b, track, position))
}

func (f fixture) wantSubsumed(want bool, a, b *lazy.Expr) {
	f.t.Helper()
	if got := f.Subsumed(a, b); got != want {
		f.t.Errorf("%s ⊑ %s: got %t, want %t", f.Text(a), f.Text(b), got, want)
	}
}

func (f fixture) wantEmpty(want bool, e *lazy.Expr) {
	f.t.Helper()
	word, found := f.Witness(e, f.Alphabet(), false)
	if found == want {
		f.t.Errorf("%s: found a word: %t, %v", f.Text(e), found, word)
	}
}

// Of "both tracks are even", one projection keeps track 1 even, and the other track 0.
func TestProjectionsCompareOnlyOverTheSameTracks(t *testing.T) {
	t.Parallel()
	f := newFixture(t, lazy.Config{})
	x, y, z := f.even(0), f.even(1), f.even(2)
	first, second := f.Projection(f.Intersect(x, y), []int{0}), f.Projection(f.Intersect(x, y), []int{1})
	f.wantSubsumed(false, first, second)
	f.wantSubsumed(false, f.Complement(first), f.Complement(second))
	f.wantEmpty(false, f.Intersect(f.Set(first, second), f.Complement(x)))
	f.wantEmpty(false, f.Intersect(f.Set(first, second), f.Complement(y)))
	f.wantSubsumed(true, f.Projection(f.Intersect(x, y, z), []int{0}), first)
}

// "Some value fails" does not give "no value succeeds".
func TestProjectionsCompareOnlyWithTheSameSign(t *testing.T) {
	t.Parallel()
	f := newFixture(t, lazy.Config{})
	body := f.Intersect(f.even(0), f.even(1))
	someFails := f.Projection(f.Complement(body), []int{0})
	noneSucceeds := f.Complement(f.Projection(body, []int{0}))
	f.wantSubsumed(false, someFails, noneSucceeds)
}

func TestComplementReversesSubsumption(t *testing.T) {
	t.Parallel()
	f := newFixture(t, lazy.Config{})
	x, y, z := f.even(0), f.even(1), f.even(2)
	small, large := f.Projection(f.Intersect(x, y, z), []int{0}), f.Projection(f.Intersect(x, y), []int{0})
	f.wantSubsumed(true, f.Complement(large), f.Complement(small))
	f.wantSubsumed(false, f.Complement(small), f.Complement(large))
}

// The leaves have equal sets of states. A node tells cuts apart only modulo 64, so
// among so many automata some pass that filter.
func TestLeavesCompareOnlyInOneCut(t *testing.T) {
	t.Parallel()
	f := newFixture(t, lazy.Config{})
	first := f.even(0)
	for track := 1; track <= 64; track++ {
		f.wantSubsumed(false, first, f.even(track))
	}
}

func TestMembersMergeOnlyIfOneLeafDiffers(t *testing.T) {
	t.Parallel()
	f := newFixture(t, lazy.Config{})
	x, y := f.even(0), f.even(1)
	notX, notY := f.Complement(x), f.Complement(y)
	alike := f.Set(f.Intersect(x, y), f.Intersect(notX, notY))
	f.wantEmpty(true, f.Intersect(alike, x, notY))
	f.wantEmpty(true, f.Intersect(alike, notX, y))
	f.wantEmpty(false, f.Intersect(alike, x))
	f.wantEmpty(false, f.Intersect(alike, notX))
}

// The star has every word in the end, and the empty one last.
func TestUnfinishedStarExcludesNothing(t *testing.T) {
	t.Parallel()
	f := newFixture(t, lazy.Config{})
	star := f.Star(f.counter(0, 29, 30), f.Cube(nil, []int{0}))
	none := f.Complement(star)
	f.Unfold(none)
	if star.Settled() {
		t.Fatal("one unfolding finished the star")
	}
	f.wantEmpty(true, f.Approximation(none))
	if f.HasEmptyWord(none) {
		t.Error("the complement of all words has the empty one")
	}
}

// The letters that a star appends below a projection may have anything on its tracks,
// and on no other.
func TestStarBelowProjectionFreesItsTracks(t *testing.T) {
	t.Parallel()
	f := newFixture(t, lazy.Config{})
	if !f.HasEmptyWord(f.Exists(f.has(0, 5), 0)) {
		t.Error("a bound set cannot reach beyond the word")
	}
	if f.HasEmptyWord(f.Exists(f.Intersect(f.has(0, 5), f.has(1, 5)), 0)) {
		t.Error("a free set reaches beyond the word")
	}
}

// A set may be without a 1, and a number may not. The lengths would show that too,
// so they are off.
func TestBoundNumberHasAOne(t *testing.T) {
	t.Parallel()
	for kind, want := range map[dfa.Kind]bool{dfa.Set: true, dfa.Number: false} {
		f := newFixture(t, lazy.Config{Kinds: []dfa.Kind{kind}, Without: lazy.Lengths})
		absent := f.Complement(f.Automaton(dfa.Present(f.b, 0)))
		if got := f.HasEmptyWord(f.Exists(absent, 0)); got != want {
			t.Errorf("a track of kind %d can be without a 1: got %t, want %t", kind, got, want)
		}
	}
}
