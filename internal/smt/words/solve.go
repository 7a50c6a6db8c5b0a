package words

import (
	"math/big"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/word"
)

// Solve returns a model of the formula f, or nil if there is none. The model gives
// values to the terms without quantifiers.
func Solve(b *budget.Budget, terms *word.Store, f word.Term) *word.Valuation {
	if !b.Enter() {
		return budget.OnNewStack(b, func() *word.Valuation { return Solve(b, terms, f) })
	}
	defer b.Leave()
	facts, definitions := terms.Simplify(f)
	c := NewCircuit(sat.New(b), terms)
	for _, fact := range facts {
		c.sat.Add(c.Literal(fact))
	}
	for c.sat.Solve() {
		if c.Check(facts) {
			return c.Model(definitions)
		}
	}
	return nil
}

// Model returns the present assignment, with values for the defined variables.
func (c *Circuit) Model(definitions word.Definitions) (model *word.Valuation) {
	return c.terms.NewValuation(func(v word.Term) *big.Int {
		if t, defined := definitions[v]; defined {
			return model.Of(t) // which recurses once for each round of definitions
		}
		return c.Value(v)
	})
}
