package automata

import (
	"context"
	"fmt"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/public"
)

// A Letter is a []int that lists, in ascending order, the tracks that are 1.
// The empty list is the zero letter.
type Letter = dfa.Letter

// A Word is a [][Letter]: the letters at positions 0, 1, 2 and so on.
type Word dfa.Word

// Ones returns the set that a track of w spells: the positions of its 1s, ascending.
func (w Word) Ones(track int) []int {
	var set []int
	for i, letter := range w {
		if slices.Contains(letter, track) {
			set = append(set, i)
		}
	}
	return set
}

func letterError(letter Letter) error {
	for i := 1; i < len(letter); i++ {
		if letter[i-1] >= letter[i] {
			return fmt.Errorf("tracks must ascend, and %d follows %d", letter[i], letter[i-1])
		}
	}
	return public.TrackError(letter)
}

func checkLetter(letter Letter) {
	if err := letterError(letter); err != nil {
		public.Refuse("the letter: %w", err)
	}
}

// Next returns the state to which a letter leads from the state q.
func (a *DFA) Next(q int, letter Letter) (int, error) {
	return public.Call(context.Background(), "automata.Next", func(*budget.Budget) int {
		checkLetter(letter)
		return int((*dfa.DFA)(a).Next(a.state(q), letter))
	})
}

// Accepts reports whether a accepts w.
func (a *DFA) Accepts(ctx context.Context, w Word) (bool, error) {
	return public.Call(ctx, "automata.Accepts", func(b *budget.Budget) bool {
		k, q := a.kernel("the automaton"), int32(0)
		for i, letter := range w {
			if err := letterError(letter); err != nil {
				public.Refuse("the letter at position %d: %w", i, err)
			}
			b.Step(1 + len(letter) + len(k.Tracks()))
			q = k.Next(q, letter)
		}
		return k.Accepting(q)
	})
}

// Predecessors returns, in ascending order, the states from which a letter leads
// to one of the given states. The letter may have any bits on the free tracks,
// whatever it lists there. The time is linear in the size of a.
func (a *DFA) Predecessors(ctx context.Context, states []int, letter Letter, free ...int) ([]int, error) {
	return public.Call(ctx, "automata.Predecessors", func(b *budget.Budget) (before []int) {
		k := a.kernel("the automaton")
		checkLetter(letter)
		target := budget.Make[int32](b, k.States()) // 1 for a member
		for _, q := range states {
			b.Step(1)
			target[a.state(q)] = 1
		}
		either := public.NewTrackSet(b, free)
		reaches := dd.Fold(b, k.Nodes(), func(q int32) int32 { return target[q] }, func(level, lo, hi int32) int32 {
			switch track := k.Tracks()[level]; {
			case either.Has(track):
				return lo | hi
			case public.TrackSet(letter).Has(track):
				return hi
			}
			return lo
		})
		for q := range k.States() {
			b.Step(1)
			if reaches(k.Root(int32(q))) == 1 {
				before = budget.Append(b, before, q)
			}
		}
		return before
	})
}
