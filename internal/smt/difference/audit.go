package difference

import (
	"fmt"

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
