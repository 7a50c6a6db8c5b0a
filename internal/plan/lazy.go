package plan

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/search/backward"
)

// firstRation is the number of steps that the Lazy engine first allows for one
// operation on automata: a few milliseconds.
const firstRation = 1 << 16

// lazy is the paper's procedure: automata for the quantifier-free sub-formulas
// and the innermost quantifiers, and language terms above them.
//
// Even those automata can explode, so one that is costly stays a term too, until
// the search has proved to be costlier.
func (v *solver) lazy(g *goal) *answer {
	for steps := int64(firstRation); ; steps = min(4*steps, budget.Unlimited/4) {
		if a := v.compiler().lazyRound(g, steps); a != nil {
			return a
		}
	}
}

// lazyRound returns nil if better leaves are worth trying.
func (c *compiler) lazyRound(g *goal, steps int64) (a *answer) {
	b := c.b
	defer b.Release(b.Held())
	defer c.impose(steps, budget.Unlimited)()
	k := newSketch(b, g, func(s *core.Shape, order []int) remains {
		if s.Height == 0 || s.Height == 1 && s.Op == core.Exists {
			return c.cut(s, order)
		}
		return remains{}
	})
	if len(c.ration.unbuilt) == 0 {
		steps = budget.Unlimited / 4
	}
	b.Try(4*steps, func() {
		word, found := backward.Search(b, k.Problem)
		a = k.answer(b, word, found)
	})
	return a
}
