package search

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A Relation is what every [core.Relation] in a problem must be.
type Relation interface {
	core.Relation
	// Automaton returns a minimal automaton that is closed under padding. It is
	// called only if a strategy needs one, and maybe by several at once.
	Automaton(b *budget.Budget) *dfa.DFA
}

// Accepted is the relation of an automaton that is minimal and closed under padding.
type Accepted struct{ DFA *dfa.DFA }

// Reads implements [core.Relation].
func (a Accepted) Reads(track int) bool {
	_, found := slices.BinarySearch(a.DFA.Tracks(), track)
	return found
}

// Automaton implements [Relation].
func (a Accepted) Automaton(*budget.Budget) *dfa.DFA { return a.DFA }

// RelatedAutomaton returns the automaton of a [core.Related] atom, whose
// parameters are in the given order.
func RelatedAutomaton(b *budget.Budget, s *core.Shape, order []int) *dfa.DFA {
	empty := len(order) // one more track, for all the sets that are empty
	a := dfa.Rename(b, s.Relation.(Relation).Automaton(b), func(track int) int {
		if v := s.OnTrack[track]; v != core.NoVar {
			return order[v.Index()]
		}
		return empty
	})
	if !slices.Contains(a.Tracks(), empty) {
		return a
	}
	return dfa.Project(b, dfa.Product(b, dfa.And, a, dfa.Empty(b, empty)), empty)
}
