package automata

import (
	"context"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/public"
)

// All returns the automaton that accepts every word.
func All() *DFA { return (*DFA)(dfa.Const(true)) }

// None returns the automaton that accepts no word.
func None() *DFA { return (*DFA)(dfa.Const(false)) }

// Subset returns the automaton of x ⊆ y, for the sets on two different tracks.
func Subset(ctx context.Context, x, y int) (*DFA, error) {
	return build(ctx, "automata.Subset", func(b *budget.Budget) *dfa.DFA {
		checkPair(x, y)
		return dfa.Minimize(b, fromEdges(b, []State{
			{Accepting: true, Edges: []Edge{{Zeros: []int{x}}, {Ones: []int{y}}}},
		}))
	})
}

// Singleton returns the automaton of "track x holds a number": it has exactly one 1.
func Singleton(ctx context.Context, x int) (*DFA, error) {
	return build(ctx, "automata.Singleton", func(b *budget.Budget) *dfa.DFA {
		public.CheckTracks(x)
		return withNumbers(b, dfa.Const(true), x)
	})
}

// Const returns the automaton of "track x holds the number n". It has n+3 states.
func Const(ctx context.Context, x, n int) (*DFA, error) {
	return build(ctx, "automata.Const", func(b *budget.Budget) *dfa.DFA {
		public.CheckTracks(x)
		return withNumbers(b, dfa.At(b, x, constant(n)), x)
	})
}

// In returns the automaton of "track x holds a number, which is in the set on
// another track".
func In(ctx context.Context, x, set int) (*DFA, error) {
	return build(ctx, "automata.In", func(b *budget.Budget) *dfa.DFA {
		checkPair(x, set)
		return withNumbers(b, dfa.In(b, x, 0, set), x)
	})
}

// Less returns the automaton of "the different tracks x and y hold numbers, and x < y".
func Less(ctx context.Context, x, y int) (*DFA, error) {
	return build(ctx, "automata.Less", func(b *budget.Budget) *dfa.DFA {
		checkPair(x, y)
		return withNumbers(b, dfa.Less(b, x, 0, y), x, y)
	})
}

// Plus returns the automaton of "the different tracks x and y hold numbers, and
// x + n = y". It is equality for n = 0 and the successor for n = 1, and has n+3 states.
func Plus(ctx context.Context, x, n, y int) (*DFA, error) {
	return build(ctx, "automata.Plus", func(b *budget.Budget) *dfa.DFA {
		checkPair(x, y)
		return withNumbers(b, dfa.Equal(b, x, constant(n), y), x, y)
	})
}

// withNumbers demands a single 1 on each of tracks. The kernel's atoms read a
// track only up to its first 1.
func withNumbers(b *budget.Budget, a *dfa.DFA, tracks ...int) *dfa.DFA {
	for _, t := range tracks {
		b.Alloc(a.Size())
		track := []int{t}
		a = dfa.Product(b, dfa.And, a, fromEdges(b, []State{
			{Edges: []Edge{{Zeros: track, To: 0}, {Ones: track, To: 1}}},
			{Edges: []Edge{{Zeros: track, To: 1}}, Accepting: true},
		}))
	}
	return a
}

func checkPair(x, y int) {
	public.CheckTracks(x, y)
	if x == y {
		public.Refuse("the tracks must differ, and both are %d", x)
	}
}

func constant(n int) int64 {
	if n < 0 {
		public.Refuse("the constant %d is negative", n)
	}
	return int64(n)
}
