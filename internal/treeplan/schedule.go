// Package treeplan decides formulas of the core logic for trees.
package treeplan

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/race"
	"github.com/selkie-solver/selkie/internal/treecore"
)

// Solve returns a model of f, or nil if there is none.
func Solve(b *budget.Budget, c *treecore.Builder, f treecore.Formula) Model {
	strategies := []func(s *solver) Model{
		func(s *solver) Model { return s.solve(s.c.Narrow(f)) },
		func(s *solver) Model { return s.solve(f) },
	}
	models := make([]Model, len(strategies))
	var entrants []race.Entrant
	room := b.Memory() / cacheShare
	for i, strategy := range strategies {
		entrants = append(entrants, race.Entrant{Run: func(b *budget.Budget) bool {
			models[i] = strategy(newSolver(b, c.Fork(b), room))
			return true
		}})
	}
	return models[race.Run(b, race.Rules{Pure: true}, entrants...)]
}
