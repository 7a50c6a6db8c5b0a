package treeplan

// Many a formula whose automaton is out of reach has a model in which nearly all sets are
// empty, and with those put in, little is left of it. A counter-example to
//
//	∀X₀, …, Xₙ ∃X: (X₀ ⊆ X ⇒ X₁ = X.0) ∧ … ∧ (Xₙ₋₁ ⊆ X ⇒ Xₙ = X.0)
//
// needs just X₁, while the automaton has exponentially many states before its projection.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/race"
	"github.com/selkie-solver/selkie/internal/treecore"
)

// guess returns a model of f in which at most one set has an element. If there is none, it
// gives up the race.
func (s *solver) guess(f treecore.Formula, sets []treecore.Var) Model {
	for _, spared := range slices.Concat([]treecore.Var{treecore.NoVar}, sets) {
		empty := Model{}
		for _, v := range sets {
			if v != spared {
				empty[v] = nil
			}
		}
		if m := s.solve(Fix(s.c, f, empty)); m != nil {
			return m
		}
	}
	budget.Stop(race.ErrGaveUp)
	return nil
}
