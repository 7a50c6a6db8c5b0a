package sat_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
)

// A liar is a theory of no clauses whose Propagate is up to the test.
type liar struct {
	*hiddenClauses
	propagate func(port *sat.Port) []sat.Lit
}

func (l *liar) Propagate([]sat.Lit) []sat.Lit { return l.propagate(l.port) }

func (*liar) Explain(l sat.Lit) []sat.Lit { return []sat.Lit{l} }

func TestAuditFindsFaults(t *testing.T) {
	t.Parallel()
	a, b := sat.Var(1).Lit(), sat.Var(2).Lit()
	lie := func(s *sat.Solver, propagate func(*sat.Port) []sat.Lit) {
		l := &liar{&hiddenClauses{t: t, solver: s, random: rand.New(rand.NewPCG(1, 2))}, propagate}
		l.port = s.AddTheory(l)
		l.port.Activate()
	}
	for _, test := range []struct {
		name, want string
		run        func(s *sat.Solver)
	}{
		{"learnt clause", "unit propagation", func(s *sat.Solver) { s.Claim(a) }},
		{"model", "a model satisfies", func(s *sat.Solver) {
			s.Forget()
			s.Solve()
		}},
		{"lemma", "none of the clauses", func(s *sat.Solver) {
			lie(s, func(p *sat.Port) []sat.Lit {
				p.Lemma(a)
				return nil
			})
			s.Solve()
		}},
		{"conflict", "none of the clauses", func(s *sat.Solver) {
			lie(s, func(*sat.Port) []sat.Lit { return []sat.Lit{sat.False} })
			s.Solve()
		}},
		{"implication at level 0", "none of the clauses", func(s *sat.Solver) {
			lie(s, func(p *sat.Port) []sat.Lit {
				p.Imply(a)
				return nil
			})
			s.Solve()
		}},
		{"implication against an assumption", "none of the clauses", func(s *sat.Solver) {
			lie(s, func(p *sat.Port) []sat.Lit {
				if s.Holds(a) {
					p.Imply(b.Not())
				}
				return nil
			})
			s.Solve(a, b)
		}},
	} {
		s := newSolver(t, 2)
		s.Add(a, b)
		err := budget.Run(func() { test.run(s) })
		if !errors.Is(err, audit.ErrInternal) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("a wrong %s: got the error %v", test.name, err)
		}
	}
}
