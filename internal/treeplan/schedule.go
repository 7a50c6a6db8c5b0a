// Package treeplan decides formulas of the core logic for trees.
//
//   - schedule.go races the strategies;
//   - solve.go takes a formula apart, as far as that needs no automaton, and searches the rest;
//   - compile.go builds the automaton of a sub-formula, with the help of caresets.go.
//
// All choices are made by counting steps, so a run repeats exactly.
package treeplan

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/race"
	"github.com/selkie-solver/selkie/internal/treecore"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A Strategy is a way to decide a formula. Each wins on some that the others cannot finish.
type Strategy struct {
	// Narrow has the quantifiers pushed down first.
	Narrow bool
	// Guess has sparse models tried in place of a search: see guess.go.
	Guess bool
	// Eager has care sets and stages used on the smallest formulas, which is for tests.
	Eager bool

	// The strategy gets a share of the steps once the race is so old.
	share, start int64
}

// schedule is the one table of who runs when.
var schedule = [...]Strategy{
	{Narrow: true, share: tuning.NarrowedShare},
	{share: tuning.WrittenShare, start: tuning.TreeHeadStart},
	{Narrow: true, Guess: true, share: tuning.GuessShare, start: tuning.TreeHeadStart},
}

// A Planner decides the formulas of one builder.
type Planner struct {
	Budget  *budget.Budget
	Builder *treecore.Builder
	// Only, if not nil, is the one strategy to use.
	Only *Strategy
}

// Solve returns a model of f, or nil if there is none.
func (p Planner) Solve(f treecore.Formula) Model {
	return p.race(func(s *solver) [2]Model { return [2]Model{s.decide(f)} })[0]
}

// Examine returns models of the assumptions in which f is true and in which it is false, or
// nil where there is none. The two searches share their automata.
func (p Planner) Examine(assumptions, f treecore.Formula) (example, counterexample Model) {
	models := p.race(func(s *solver) [2]Model {
		example := s.decide(s.c.And(assumptions, f))
		if example == nil {
			return [2]Model{nil, s.decide(assumptions)}
		}
		return [2]Model{example, s.decide(s.c.And(assumptions, f.Not()))}
	})
	return models[0], models[1]
}

// race returns the result of work under the strategy that finishes first.
func (p Planner) race(work func(*solver) [2]Model) [2]Model {
	strategies := schedule[:]
	if p.Only != nil {
		strategies = []Strategy{*p.Only}
	}
	results := make([][2]Model, len(strategies))
	entrants := make([]race.Entrant, len(strategies))
	room := p.Budget.Memory() / tuning.TreeCacheFraction
	for i, strategy := range strategies {
		entrants[i].Run = func(b *budget.Budget) bool {
			results[i] = work(newSolver(b, p.Builder.Fork(b), strategy, room))
			return true
		}
		entrants[i].Share = func(elapsed int64) int64 {
			if elapsed < strategy.start {
				return 0
			}
			return strategy.share
		}
	}
	return results[race.Run(p.Budget, race.Rules{Pure: true}, entrants...)]
}
