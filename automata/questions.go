package automata

import (
	"context"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/public"
)

// IsEmpty reports whether a accepts no word.
func (a *DFA) IsEmpty(ctx context.Context) (bool, error) {
	return public.Call(ctx, "automata.IsEmpty", func(b *budget.Budget) bool {
		_, found := dfa.Shortest(b, a.kernel("the automaton"))
		return !found
	})
}

// Shortest returns a shortest word that a accepts, and whether there is one.
func (a *DFA) Shortest(ctx context.Context) (w Word, found bool, err error) {
	found, err = public.Call(ctx, "automata.Shortest", func(b *budget.Budget) bool {
		word, found := dfa.Shortest(b, a.kernel("the automaton"))
		w = Word(word)
		return found
	})
	return w, found, err
}

// Included reports whether y accepts every word that x does. If not, it returns
// a shortest word that x accepts and y rejects.
func Included(ctx context.Context, x, y *DFA) (ok bool, counterexample Word, err error) {
	return never(ctx, "automata.Included", dfa.Diff, x, y)
}

// Equivalent reports whether x and y accept the same words. If not, it returns a
// shortest word that just one of them accepts.
func Equivalent(ctx context.Context, x, y *DFA) (ok bool, counterexample Word, err error) {
	return never(ctx, "automata.Equivalent", dfa.Xor, x, y)
}

// never reports whether the product of x and y is empty, and otherwise returns a word of it.
func never(ctx context.Context, name string, op dfa.Op, x, y *DFA) (ok bool, w Word, err error) {
	ok, err = public.Call(ctx, name, func(b *budget.Budget) bool {
		word, found := dfa.Witness(b, op, x.kernel("x"), y.kernel("y"))
		w = Word(word)
		return !found
	})
	return ok, w, err
}
