package automata

import (
	"context"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/public"
)

// Concat returns the minimal automaton of a word of x followed by a word of y.
//
// Like [Star] and [Reverse], it takes a zero letter for a letter like any other,
// and its result need not accept a word regardless of padding. Each of the three
// can have exponentially more states than its operands.
func Concat(ctx context.Context, x, y *DFA) (*DFA, error) {
	return build(ctx, "automata.Concat", func(b *budget.Budget) *dfa.DFA {
		return dfa.Concat(b, x.kernel("x"), y.kernel("y"))
	})
}

// Star returns the minimal automaton of any number of words of a, one after the
// other. It accepts the empty word.
func Star(ctx context.Context, a *DFA) (*DFA, error) {
	return build(ctx, "automata.Star", func(b *budget.Budget) *dfa.DFA {
		return dfa.Star(b, a.kernel("the automaton"))
	})
}

// Reverse returns the minimal automaton of the words of a, read backwards.
func Reverse(ctx context.Context, a *DFA) (*DFA, error) {
	return build(ctx, "automata.Reverse", func(b *budget.Budget) *dfa.DFA {
		return dfa.Reverse(b, a.kernel("the automaton"))
	})
}

// Dead returns, in ascending order, the states from which a accepts no word. A
// run that reaches one has failed, whatever follows. A minimal automaton has at
// most one.
func (a *DFA) Dead(ctx context.Context) ([]int, error) {
	return public.Call(ctx, "automata.Dead", func(b *budget.Budget) []int {
		return dfa.Dead(b, a.kernel("the automaton"))
	})
}
