package search

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// Explored is the relation of a machine, which must be comparable.
type Explored struct{ Machine dfa.Machine }

// Reads implements [core.Relation].
func (Explored) Reads(int) bool { return true }

// Automaton implements [Relation].
func (e Explored) Automaton(b *budget.Budget) *dfa.DFA {
	defer b.Release(b.Held())
	a := dfa.Explore(b, e.Machine)
	b.Alloc(a.Size())
	return dfa.ClosePadding(b, a, e.Machine.Tracks())
}
