package counting_test

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt/counting"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Each clause is a core that is long enough to be minimized, and has no literal to spare.
func TestMinimalCoresStayWhole(t *testing.T) {
	t.Parallel()
	const clauses = 30
	b := budget.Of(t.Context())
	b.LimitSteps(1 << 22)
	s := sat.New(b)
	var terms []counting.Term
	for range clauses {
		var clause []sat.Lit
		for range tuning.MinCoreToMinimize {
			l := s.NewVar().Lit()
			clause, terms = append(clause, l), append(terms, counting.Term{Lit: l, Weight: 1})
		}
		s.Add(clause...)
	}
	theory := counting.New(s)
	theory.SeekCoresAtOnce()
	if s.Solve(theory.AtLeast(terms, clauses).Not()) || !s.Solve(theory.AtLeast(terms, clauses+1).Not()) {
		t.Error("the least model does not have one literal of each clause")
	}
	if theory.Cores() == 0 {
		t.Error("there were no cores")
	}
}
