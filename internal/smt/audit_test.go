package smt

import (
	"errors"
	"testing"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/search"
)

func TestAuditTellsLemmasFromWrongClauses(t *testing.T) {
	t.Parallel()
	b := budget.Of(t.Context())
	c := core.NewBuilder(b)
	i, set := core.Sum{Var: c.Fresh(core.SortNumber)}, c.Fresh(core.SortSet)
	some := c.Exists([]core.Var{i.Var}, c.And(c.In(i, set), c.In(i.Plus(1), set).Not()))
	var s Solver
	s.Work(b, func() {
		x, y, operand := s.Fresh(core.SortNumber).Term(), s.Fresh(core.SortNumber).Term(), s.Fresh(core.SortSet)
		in := func(t Term) sat.Lit { return s.Member(t, operand.Set()) }
		s.Encode(some, []Operand{operand}, Negative)
		q := s.quantifiers
		endsAt := func(t Term) sat.Lit { return s.And(in(t), in(t.Plus(1)).Not()) }
		opinion := func(satisfiable bool) func() {
			return func() {
				s.secondOpinion = func(*search.Worker, *core.Builder, core.Formula) *search.Answer {
					return &search.Answer{Satisfiable: satisfiable}
				}
				(&candidate{Solver: &s}).auditConflict([]sat.Lit{q[0].lit, in(x)})
			}
		}
		for _, test := range []struct {
			name  string
			check func()
			valid bool
		}{
			{"congruence", func() { s.auditClause([]sat.Lit{s.Equal(x, y).Not(), in(x), in(y).Not()}) }, true},
			{"half of it", func() { s.auditClause([]sat.Lit{s.AtLeast(x, y).Not(), in(x), in(y).Not()}) }, false},
			{"an instance", func() { s.auditInstance(q[0], OfTerm(x), endsAt(x)) }, true},
			{"one at another place", func() { s.auditInstance(q[0], OfTerm(x), endsAt(x.Plus(1<<32))) }, false},
			{"one that may be negative", func() { s.auditInstance(q[0], OfTerm(x.Plus(-1)), endsAt(x.Plus(-1))) }, false},
			{"a conflict", opinion(false), true},
			{"a conflict with a model", opinion(true), false},
		} {
			if err := budget.Run(test.check); errors.Is(err, audit.ErrInternal) == test.valid {
				t.Errorf("%s: got %v", test.name, err)
			}
		}
	})
}
