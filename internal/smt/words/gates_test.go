package words

import (
	"context"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
)

// TestClausesDefineEachGate tries every way to wire three variables and the constants to a gate.
func TestClausesDefineEachGate(t *testing.T) {
	t.Parallel()
	g := newGates(sat.New(budget.Of(context.Background())))
	vars := []sat.Lit{g.sat.NewVar().Lit(), g.sat.NewVar().Lit(), g.sat.NewVar().Lit()}
	kinds := []struct {
		name  string
		build func(x, y, z sat.Lit) sat.Lit
		want  func(x, y, z bool) bool
	}{
		{"and", func(x, y, z sat.Lit) sat.Lit { return g.And(x, y, z) }, func(x, y, z bool) bool { return x && y && z }},
		{"xor", func(x, y, _ sat.Lit) sat.Lit { return g.xor(x, y) }, func(x, y, _ bool) bool { return x != y }},
		{"choose", g.choose, func(x, y, z bool) bool { return x && y || !x && z }},
		{"majority", g.majority, func(x, y, z bool) bool { return x && y || x && z || y && z }},
	}
	const literals, assignments = 8, 8
	for _, kind := range kinds {
		for wiring := range sat.Lit(literals * literals * literals) {
			x, y, z := wiring%literals, wiring/literals%literals, wiring/literals/literals
			out := kind.build(x, y, z)
			for values := range assignments {
				var assumed []sat.Lit
				for i, v := range vars {
					assumed = append(assumed, v.NotIf(values>>i&1 == 0))
				}
				if !g.sat.Solve(assumed...) {
					t.Fatalf("%s(%d, %d, %d) rules out the values %03b", kind.name, x, y, z, values)
				}
				want := kind.want(g.sat.Holds(x), g.sat.Holds(y), g.sat.Holds(z))
				if g.sat.Solve(append(assumed, out.NotIf(want))...) {
					t.Fatalf("%s(%d, %d, %d) can be %v at the values %03b", kind.name, x, y, z, !want, values)
				}
			}
		}
	}
}
