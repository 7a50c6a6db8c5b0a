// Package skeletons draws random problems for the searches, and checks their answers
// against the automata that the explicit kernel builds.
package skeletons

import (
	"context"
	"errors"
	"slices"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
)

// NewBudget returns a budget with enough memory for any test.
func NewBudget() *budget.Budget { return budget.New(context.Background(), 1<<29) }

// maxSteps is where a case is skipped. Nested equivalences can be far larger as
// terms than as automata, and the other way round.
const maxSteps = 1 << 19

// Leaf returns the node of an automaton.
func Leaf(a *dfa.DFA) *skeleton.Node { return &skeleton.Node{DFA: a} }

// Not returns the complement of n.
func Not(n *skeleton.Node) *skeleton.Node {
	return &skeleton.Node{Op: skeleton.Not, Kids: []*skeleton.Node{n}}
}

// And returns the intersection of kids.
func And(kids ...*skeleton.Node) *skeleton.Node { return &skeleton.Node{Op: skeleton.And, Kids: kids} }

// Or returns the union of kids.
func Or(kids ...*skeleton.Node) *skeleton.Node {
	negations := And()
	for _, kid := range kids {
		negations.Kids = append(negations.Kids, Not(kid))
	}
	return Not(negations)
}

// Exists binds tracks in body, the first outermost.
func Exists(body *skeleton.Node, tracks ...int) *skeleton.Node {
	for _, track := range slices.Backward(tracks) {
		body = &skeleton.Node{Op: skeleton.Exists, Track: track, Kids: []*skeleton.Node{body}}
	}
	return body
}

// Tracks returns the tracks from first up to, and not with, end.
func Tracks(first, end int) (all []int) {
	for track := first; track < end; track++ {
		all = append(all, track)
	}
	return all
}

// Sets returns the kinds of n tracks that are all sets.
func Sets(n int) []dfa.Kind { return slices.Repeat([]dfa.Kind{dfa.Set}, n) }

// Solutions returns the minimal automaton of the words that solve p, and skips the
// case if that is too large.
func Solutions(t *rapid.T, p skeleton.Problem) (a *dfa.DFA) {
	b, done := NewBudget(), map[*skeleton.Node]*dfa.DFA{}
	var build func(n *skeleton.Node) *dfa.DFA
	build = func(n *skeleton.Node) *dfa.DFA {
		if done[n] != nil {
			return done[n]
		}
		a := n.DFA
		switch n.Op {
		case skeleton.Not:
			a = dfa.Complement(b, build(n.Kids[0]))
		case skeleton.Iff:
			a = dfa.Product(b, dfa.Iff, build(n.Kids[0]), build(n.Kids[1]))
		case skeleton.Exists:
			a = dfa.Exists(b, build(n.Kids[0]), n.Track, p.Kinds[n.Track])
		case skeleton.And:
			a = dfa.Const(true)
			for _, kid := range n.Kids {
				a = dfa.Product(b, dfa.And, a, build(kid))
			}
		}
		done[n] = a
		return a
	}
	ok := b.Try(maxSteps, func() {
		a = build(p.Root)
		for _, track := range p.Free {
			if p.Kinds[track] == dfa.Number {
				a = dfa.Product(b, dfa.And, a, dfa.Present(b, track))
			}
		}
	})
	if !ok {
		t.Skip("too large for automata")
	}
	return a
}

// Check checks the answer of a search to p, and that it gives its memory back.
func Check(t *rapid.T, find skeleton.Search, p skeleton.Problem) {
	solutions, b := Solutions(t, p), NewBudget()
	b.LimitSteps(maxSteps)
	var word dfa.Word
	var found bool
	err := budget.Run(func() { word, found = find(b, p) })
	if errors.Is(err, budget.ErrSteps) {
		t.Skip("too large for the search")
	}
	least, want := dfa.Shortest(NewBudget(), solutions)
	if found != want || err != nil || b.Held() != 0 {
		t.Fatalf("found %t, want %t; error %v, %d bytes held", found, want, err, b.Held())
	}
	for _, letter := range word {
		if !slices.IsSorted(letter) || slices.ContainsFunc(letter, func(track int) bool { return !slices.Contains(p.Free, track) }) {
			t.Fatalf("%v is no letter over %v", letter, p.Free)
		}
	}
	if found && !accepts(solutions, word) || p.Shortest && len(word) != len(least) {
		t.Fatalf("got %v; a shortest solution is %v", word, least)
	}
}

func accepts(a *dfa.DFA, word dfa.Word) bool {
	var q int32
	for _, letter := range word {
		q = a.Next(q, letter)
	}
	return a.Accepting(q)
}

// CheckRepeats checks that a search gives the same word in the same steps again,
// and that it stops cleanly one step short.
func CheckRepeats(t *rapid.T, find skeleton.Search, p skeleton.Problem) {
	type run struct {
		word   dfa.Word
		steps  int64
		counts budget.Counts
		err    error
	}
	under := func(limit int64) (r run) {
		b := NewBudget()
		b.LimitSteps(limit)
		r.err = budget.Run(func() { r.word, _ = find(b, p) })
		r.steps, r.counts = b.Steps(), b.Counts
		if b.Held() != 0 {
			t.Fatalf("%d bytes are still held", b.Held())
		}
		return r
	}
	first := under(maxSteps)
	if first.err != nil {
		t.Skip("too large for the search")
	}
	second := under(first.steps)
	sameWork := second.steps == first.steps && second.counts == first.counts
	if second.err != nil || !sameWork || !slices.EqualFunc(first.word, second.word, slices.Equal) {
		t.Fatalf("the first run gives %+v, and the second %+v", first, second)
	}
	if stopped := under(first.steps - 1); !errors.Is(stopped.err, budget.ErrSteps) {
		t.Fatalf("one step short: %+v", stopped)
	}
}

// Steps returns the steps in which a search decides p, or limit if it needs more.
func Steps(t rapid.TB, find skeleton.Search, p skeleton.Problem, solvable bool, limit int64) int64 {
	t.Helper()
	b := NewBudget()
	b.Try(limit, func() {
		if _, found := find(b, p); found != solvable {
			t.Errorf("found a word: %t", found)
		}
	})
	return min(b.Steps(), limit)
}
