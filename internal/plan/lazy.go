package plan

import (
	"github.com/selkie-solver/selkie/internal/backward"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// lazy is the paper's procedure: automata for the quantifier-free sub-formulas
// and the innermost quantifiers, and language terms above them.
func (v *solver) lazy(g *goal) *answer {
	c := v.compiler()
	k := newSketch(v.b, g, func(s *core.Shape, order []int) remains {
		if s.Height == 0 || s.Height == 1 && s.Op == core.Exists {
			return remains{automata: []*dfa.DFA{c.buildShape(s, order)}}
		}
		return remains{}
	})
	word, found := backward.Search(v.b, k.Problem, &v.Stats.Terms)
	return k.answer(v.b, word, found)
}
