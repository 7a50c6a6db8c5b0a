package difference

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/check/cycle"
	"github.com/selkie-solver/selkie/internal/sat"
)

// CheckLemma implements [sat.Theory].
func (g *Graph) CheckLemma(clause []sat.Lit) error {
	var denied []cycle.Bound
	for _, l := range clause {
		y, x, k := g.Atom(l.Var())
		denied = append(denied, cycle.Bound{Y: int(y), X: int(x), K: k, Negated: !l.Negated()})
	}
	if !cycle.Contradictory(denied, !g.signed) {
		return fmt.Errorf("the bounds %+v have a solution", denied)
	}
	return nil
}

// checkSolution checks the values against a full assignment.
func (g *Graph) checkSolution() {
	for _, a := range g.byVar {
		if a.direction != none {
			y, x, k := g.Atom(a.lit.Var())
			audit.Assert(g.solver.Holds(a.lit) == (g.values[y]-g.values[x] >= k), "the values agree with the atoms")
		}
	}
	audit.Assert(g.signed || g.values[Zero] == 0, "zero is 0")
	for x, v := range g.vertices {
		least := int64(0)
		if v.parent != none {
			edge := g.slots[v.parent]
			least = g.values[edge.from] + edge.weight
		}
		audit.Assert(g.values[x] == least && least >= 0, "a number is as low as the edge that raised it allows")
		audit.Assert(g.pending[x] == pending{}, "no number waits to rise")
	}
}
