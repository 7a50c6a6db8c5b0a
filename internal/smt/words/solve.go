package words

import (
	"math/big"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/word"
	"github.com/selkie-solver/selkie/internal/word/local"
)

// A Reduction is what is left of a formula for clause learning to do.
type Reduction struct {
	// Facts have a model exactly if the formula has one. There are none if one is known.
	Facts []word.Term

	definitions word.Definitions
	values      map[word.Term]*big.Int // of that model
}

// Reduce simplifies f, and tries a local search.
func Reduce(terms *word.Store, f word.Term) (r Reduction) {
	r.Facts, r.definitions = terms.Simplify(f)
	if r.values = local.Search(terms, r.Facts); r.values != nil {
		r.Facts = nil
	}
	return r
}

// Model returns a model of the formula, if the assignment of c is one of the facts. It
// gives values to the terms without quantifiers.
func (r Reduction) Model(c *Circuit) (model *word.Valuation) {
	return c.terms.NewValuation(func(v word.Term) *big.Int {
		if t, defined := r.definitions[v]; defined {
			return model.Of(t) // which recurses once for each round of definitions
		}
		if value := r.values[v]; value != nil {
			return value
		}
		return c.Value(v)
	})
}

// solve returns a model of the formula, or nil if there is none.
func (r Reduction) solve(terms *word.Store) *word.Valuation {
	b := terms.Budget()
	if !b.Enter() {
		return budget.OnNewStack(b, func() *word.Valuation { return r.solve(terms) })
	}
	defer b.Leave()
	c := NewCircuit(sat.New(b), terms)
	for _, fact := range r.Facts {
		c.sat.Add(c.Literal(fact))
	}
	for c.sat.Solve() {
		if c.Check(r.Facts) {
			return r.Model(c)
		}
	}
	return nil
}
