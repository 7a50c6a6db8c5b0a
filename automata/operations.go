package automata

import (
	"context"
	"errors"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/public"
)

// Intersect returns the minimal automaton of the words that both x and y accept.
func Intersect(ctx context.Context, x, y *DFA) (*DFA, error) {
	return product(ctx, "automata.Intersect", dfa.And, x, y)
}

// Union returns the minimal automaton of the words that x or y accepts.
func Union(ctx context.Context, x, y *DFA) (*DFA, error) {
	return product(ctx, "automata.Union", dfa.Or, x, y)
}

// Product returns the minimal automaton of the words for which
// op(x accepts, y accepts) holds.
func Product(ctx context.Context, op func(x, y bool) bool, x, y *DFA) (*DFA, error) {
	if op == nil {
		return nil, errors.New("automata.Product: the operator is nil")
	}
	var table dfa.Op
	for i := range 4 {
		if op(i >= 2, i%2 == 1) {
			table |= 1 << i
		}
	}
	return product(ctx, "automata.Product", table, x, y)
}

func product(ctx context.Context, name string, op dfa.Op, x, y *DFA) (*DFA, error) {
	return build(ctx, name, func(b *budget.Budget) *dfa.DFA {
		return dfa.Product(b, op, x.kernel("x"), y.kernel("y"))
	})
}

// Complement returns the automaton of the words that a rejects. It has the states of a.
func Complement(ctx context.Context, a *DFA) (*DFA, error) {
	return build(ctx, "automata.Complement", func(b *budget.Budget) *dfa.DFA {
		return dfa.Complement(b, a.kernel("the automaton"))
	})
}

// Project returns the minimal automaton of "a, for some sets on these tracks".
//
// Such a set may reach beyond the end of the word. So the result accepts the
// words that a accepts once some zero letters are appended and the tracks are
// overwritten: it is the projection, followed by the quotient by zero letters.
// It can have exponentially more states than a.
func Project(ctx context.Context, a *DFA, tracks ...int) (*DFA, error) {
	return build(ctx, "automata.Project", func(b *budget.Budget) *dfa.DFA {
		return dfa.Project(b, a.kernel("the automaton"), public.NewTrackSet(b, tracks)...)
	})
}

// Rename returns the automaton that reads to[t] where a reads the track t. Tracks
// that are not keys of to stay. Tracks may swap places, and several may become
// one. The result is minimal if a is.
//
// A renaming that keeps the order of the tracks does not copy the automaton.
func Rename(ctx context.Context, a *DFA, to map[int]int) (*DFA, error) {
	return build(ctx, "automata.Rename", func(b *budget.Budget) *dfa.DFA {
		return dfa.Rename(b, a.kernel("the automaton"), public.Renaming(to))
	})
}

// Minimize returns the automaton of a's language that has the fewest states.
// Equal languages give the same automaton, down to the numbers of its states.
func Minimize(ctx context.Context, a *DFA) (*DFA, error) {
	return build(ctx, "automata.Minimize", func(b *budget.Budget) *dfa.DFA {
		return dfa.Minimize(b, a.kernel("the automaton"))
	})
}
