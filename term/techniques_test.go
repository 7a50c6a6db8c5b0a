package term_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/lazy"
	"github.com/selkie-solver/selkie/term"
)

// A fixture is a store, and questions that end the test if they fail.
type fixture struct {
	*testing.T
	term.Store
	b *budget.Budget
}

func newFixture(t *testing.T, without lazy.Technique) *fixture {
	f := &fixture{T: t, b: budget.Of(t.Context())}
	f.DoWithout(without)
	f.b.LimitSteps(1 << 22)
	f.PayFrom(f.b)
	return f
}

// is checks the answer to a question. A stop by the budget passes through.
func (f *fixture) is(want bool) func(bool, error) {
	return func(got bool, err error) {
		f.Helper()
		if err != nil {
			budget.Stop(err)
		}
		if got != want {
			f.Errorf("got %t, want %t", got, want)
		}
	}
}

func (f *fixture) inhabited(t term.Term) (bool, error) {
	_, found, err := t.Witness(f.Context())
	return found, err
}

func (f *fixture) leaf(states ...automata.State) term.Term {
	return f.Automaton(must(automata.New(context.Background(), states)))
}

// on returns a state that goes to lo or to hi by the bit on a track.
func on(track, lo, hi int, accepting bool) automata.State {
	return automata.State{Accepting: accepting, Edges: []automata.Edge{{Zeros: []int{track}, To: lo}, {Ones: []int{track}, To: hi}}}
}

func (f *fixture) nonEmpty(track int) term.Term {
	return f.leaf(on(track, 0, 1, false), on(track, 1, 1, true))
}

func (f *fixture) even(track int) term.Term {
	return f.leaf(on(track, 0, 1, true), on(track, 1, 0, false))
}

// counter returns the words whose 1s on a track are one short of a multiple of n.
func (f *fixture) counter(track, n int) term.Term {
	var states []automata.State
	for q := range n {
		states = append(states, on(track, q, (q+1)%n, q == n-1))
	}
	return f.leaf(states...)
}

// at returns the words with a 1 at position n of a track.
func (f *fixture) at(track, n int) term.Term {
	var states []automata.State
	for q := range n {
		states = append(states, on(track, q+1, q+1, false))
	}
	return f.leaf(append(states, on(track, n+2, n+1, false), on(track, n+1, n+1, true), on(track, n+2, n+2, false))...)
}

// absurd returns a term without words that only a whole fixpoint exposes: n sets
// are not empty, and another has both an even and an odd size.
func (f *fixture) absurd(n int) (t term.Term, tracks []int) {
	ts := []term.Term{f.even(0), f.Complement(f.even(0))}
	for track := 1; track <= n; track++ {
		ts, tracks = append(ts, f.nonEmpty(track)), append(tracks, track)
	}
	return f.Intersect(ts...), tracks
}

// towers returns n terms that grow from one to the next, in DAGs with 2^height paths.
func (f *fixture) towers(n, height int) []term.Term {
	towers := []term.Term{f.counter(0, n+1)}
	for i := 1; i < n; i++ {
		towers = append(towers, f.Set(towers[0], f.Quotient(towers[i-1], term.Letters{Any: []int{0}})))
	}
	for level := range height {
		left, right := f.even(2*level+1), f.even(2*level+2)
		for i, t := range towers {
			towers[i] = f.Union(f.Intersect(t, left), f.Intersect(t, right))
		}
	}
	return towers
}

func ones(n int) automata.Word { return slices.Repeat(automata.Word{{0}}, n) }

var anything = term.Letters{Any: []int{0}}

// Each technique has a task whose last question takes several times the steps
// without it.
func TestTechniquesSaveWork(t *testing.T) {
	t.Parallel()
	tests := []struct {
		name      string
		technique lazy.Technique
		factor    int64
		task      func(f *fixture) (question func())
	}{
		{"subsumption prunes a star", lazy.Subsumption, 20, func(f *fixture) func() {
			t, _ := f.absurd(16)
			return func() { f.is(false)(f.inhabited(t)) }
		}},
		{"a star does not list 2^30 letters", lazy.LevelPruning, 20, func(f *fixture) func() {
			t, tracks := f.absurd(30)
			return func() { f.is(false)(f.Exists(t, append(tracks, 0)...).Accepts(f.Context(), nil)) }
		}},
		{"a projection does not list 2^30 letters", lazy.LevelPruning, 20, func(f *fixture) func() {
			t, tracks := f.absurd(30)
			return func() { f.is(false)(f.Project(t, tracks...).Accepts(f.Context(), automata.Word{{0}, {}})) }
		}},
		{"a star unfolds on demand", lazy.Approximation, 20, func(f *fixture) func() {
			t := f.Star(f.Intersect(f.counter(0, 2), f.Complement(f.Union(f.counter(0, 13), f.counter(0, 17)))), anything)
			return func() { f.is(true)(t.Accepts(f.Context(), nil)) }
		}},
		{"a decided intersection skips its other operands", lazy.ShortCircuit, 20, func(f *fixture) func() {
			t := f.Intersect(f.Union(), f.Star(f.at(0, 100), anything))
			return func() { f.is(false)(t.Accepts(f.Context(), nil)) }
		}},
		{"subsumption is cached", lazy.Caching, 20, func(f *fixture) func() {
			ts := f.towers(2, 20)
			return func() { f.is(true)(ts[1].Subsumes(f.Context(), ts[0])) }
		}},
		{"lengths steer the search", lazy.Lengths, 20, func(f *fixture) func() {
			ts := []term.Term{f.at(0, 20)}
			for track := 1; track <= 10; track++ {
				ts = append(ts, f.even(track))
			}
			return func() {
				_, found, err := f.Intersect(ts...).Shortest(f.Context())
				f.is(true)(found, err)
			}
		}},
		{"members that differ in one leaf merge", lazy.Merging, 10, func(f *fixture) func() {
			t := f.Project(f.Intersect(f.counter(0, 101), f.nonEmpty(1)), 0)
			return func() { f.is(true)(t.Accepts(f.Context(), append(automata.Word{{1}}, make(automata.Word, 100)...))) }
		}},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			steps := func(without lazy.Technique, limit int64) (int64, error) {
				f := newFixture(t, without)
				var begin int64
				err := budget.Run(func() {
					question := test.task(f)
					begin = f.b.Steps()
					f.b.LimitSteps(limit)
					question()
				})
				return f.b.Steps() - begin, err
			}
			with, err := steps(0, 1<<20)
			if err != nil {
				t.Fatal(err)
			}
			if without, err := steps(test.technique, test.factor*with); !errors.Is(err, budget.ErrSteps) {
				t.Errorf("%d steps with the technique, and %d without", with, without)
			}
		})
	}
}

// The star has 100 members, and the words asked about need its first few.
func TestQuotientDoesNotFinishStar(t *testing.T) {
	t.Parallel()
	f := newFixture(t, 0)
	star := f.Star(f.counter(0, 100), anything)
	f.is(true)(star.Accepts(f.Context(), ones(95)))
	if n := f.Stats().Unfoldings; star.Unfolded() || n > 20 {
		t.Errorf("%d unfoldings; finished: %t", n, star.Unfolded())
	}
	// A better approximation goes on from the last: no member is unfolded twice.
	f.is(true)(star.Accepts(f.Context(), ones(1)))
	if n := f.Stats().Unfoldings; n > 100 {
		t.Errorf("%d unfoldings of 100 members", n)
	}
}

// The star gets its last words late. Until then its approximation lacks them, and
// the complement of that would have them.
func TestApproximationBelowComplement(t *testing.T) {
	t.Parallel()
	for unfoldings := range 40 {
		f := newFixture(t, 0)
		star := f.Star(f.counter(0, 30), anything)
		none := f.Complement(star)
		wrapped := []term.Term{none, f.Exists(none, 1), f.Star(none, anything), f.Quotient(none, anything), f.Complement(f.Exists(f.Complement(none), 1))}
		t := wrapped[unfoldings%len(wrapped)]
		for range unfoldings {
			f.is(true)(true, t.Unfold(f.Context()))
			f.is(false)(f.inhabited(t.Approximation()))
		}
		f.is(false)(t.Subsumes(f.Context(), f.even(0)))
		f.is(false)(t.Accepts(f.Context(), nil))
		f.is(false)(f.inhabited(t))
	}
}

func TestSubsumptionUnfoldsOnDemand(t *testing.T) {
	t.Parallel()
	f := newFixture(t, 0)
	counter := f.counter(0, 100)
	star, one := f.Star(counter, anything), term.Letters{Ones: []int{0}}
	near := f.Quotient(f.Quotient(counter, one), one)
	f.is(true)(star.Subsumes(f.Context(), near))
	f.is(false)(near.Subsumes(f.Context(), star))
	if star.Unfolded() {
		t.Error("the approximation should have been enough")
	}
	f.is(true)(star.Subsumes(f.Context(), f.Complement(counter)))
}

func TestSetIsAntichain(t *testing.T) {
	t.Parallel()
	f := newFixture(t, 0)
	a, b, c := f.even(0), f.even(1), f.even(2)
	set := f.Set(f.Intersect(a, b), a, f.Intersect(a, c), c)
	f.is(true)(true, set.Unfold(f.Context()))
	if got, want := set.String(), "{A0{0}, A2{0}}"; got != want || f.Stats().Pruned != 2 {
		t.Errorf("got %s with %+v, want %s and 2 pruned", got, f.Stats(), want)
	}
}

// A rewritten term is still the node that its builders return, with its answers.
func TestRewritingKeepsIdentity(t *testing.T) {
	t.Parallel()
	f := newFixture(t, 0)
	absurd, _ := f.absurd(3)
	build := func() term.Term { return f.Exists(absurd, 0, 1, 2, 3) }
	first := build()
	text := first.String()
	f.is(false)(first.Accepts(f.Context(), nil))
	want := f.Stats()
	want.CacheHits++

	again := build()
	f.is(false)(again.Accepts(f.Context(), nil))
	if again != first || again.String() == text || f.Stats() != want {
		t.Errorf("%v became %v; the same node: %t; %+v, want %+v", text, again, again == first, f.Stats(), want)
	}
}
