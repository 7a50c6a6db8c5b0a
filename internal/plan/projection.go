package plan

import (
	"github.com/selkie-solver/selkie/internal/presburger"
	"github.com/selkie-solver/selkie/internal/search"
)

// projection returns the strategy for a root of quantified integers. It learns clauses
// too, so the root needs no other learner.
func (a *agenda) projection(g *goal) search.Strategy {
	g.withdrawn |= Clauses
	return projection{g.root}
}

// projectionOfNumbers returns it for a root of numbers that are only compared.
func (a *agenda) projectionOfNumbers(g *goal) search.Strategy { return projection{g.root} }

type projection struct{ *root }

// Search implements [search.Strategy].
func (p projection) Search(w *search.Worker, _ search.Problem) *search.Answer {
	return presburger.Search(w.Budget, p.formula, p.vars)
}
