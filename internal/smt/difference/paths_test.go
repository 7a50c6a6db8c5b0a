package difference

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
)

// An atom may have a constant as low as the weight that stands for no path.
func TestMissingPathImpliesNothing(t *testing.T) {
	t.Parallel()
	s := sat.New(budget.Of(t.Context()))
	g := New(s)
	x, y, z := g.NewNumber(), g.NewNumber(), g.NewNumber()
	near := g.AtLeast(z, x, noPath)
	s.Add(g.AtLeast(y, x, 5))
	g.WantClosure()
	if !s.Solve() || g.size == 0 {
		t.Fatal("there is no solution, or no closure")
	}
	if !s.Solve(near.Not()) {
		t.Error("x cannot be far above z, though nothing ties them")
	}
}
