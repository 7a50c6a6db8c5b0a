// Package search says what a strategy is, and holds what strategies have in
// common. Each package directly below it is one strategy. Which of them runs when is
// for package plan to say.
package search

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
)

// A Strategy looks for models in one way.
type Strategy interface {
	// Search answers p, or returns nil if it gives up. The budget of w may stop
	// it at any step. It must count the same steps on every run.
	Search(w *Worker, p Problem) *Answer
}

// A Problem is the question whether a formula has a model.
type Problem struct {
	Formula  core.Formula // over its own parameters
	Shortest bool         // whether only a shortest model will do
}

// An Answer settles a problem.
type Answer struct {
	Satisfiable bool
	Model       []Value // by parameter, if satisfiable
}

// A Worker is what a strategy works with. It belongs to one goroutine at a time.
type Worker struct {
	Budget  *budget.Budget
	Cache   *Cache
	Hardest Blame
	// Progressed is the step count at which the strategy last finished an automaton.
	Progressed int64
	// Leave, if not 0, is the step count at which a strategy that would lose much in
	// a stop should give up. The stop itself comes a little later.
	Leave int64
}

// A Blame names the part of the user's formula that took the most steps.
type Blame struct {
	Origin fmt.Stringer // nil if there is none
	Steps  int64
}

// Consider makes other the blame if it took more steps.
func (b *Blame) Consider(other Blame) {
	if other.Steps > b.Steps && other.Origin != nil {
		*b = other
	}
}
