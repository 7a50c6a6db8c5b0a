package plan

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/search"
)

// A Model gives each of Vars a value.
type Model struct {
	Vars   []core.Var
	Values []search.Value
}

// Solve looks for a model of f and the assertions, and returns nil if there is
// none. The model has the variables of f, and of the assertions that share some
// with it. [Session.Background] has the others.
func (s *Session) Solve(f core.Formula) *Model {
	defer s.b.Release(s.b.Held())
	touched := s.assertions.touched(s.b, f.Args)
	others, consistent := s.assertions.unanswered(s.b, touched, s.options.Shortest)
	if !consistent {
		return nil
	}
	v := s.newSolver()
	question := v.question(f, s.assertions.members(s.b, touched...))

	// A question that is refuted at once does not pay for the other groups.
	parts := make([]part, 0, 1+len(others))
	parts = append(parts, question)
	if v.visit(question.goal) != refuted {
		for _, group := range others {
			parts = append(parts, v.group(group))
		}
	}
	status := v.settleAll(parts)
	for i, p := range parts[1:] {
		s.remember(others[i], p)
	}
	switch status {
	case abandoned:
		budget.Stop(v.outOfMemory)
	case refuted:
		return nil
	}
	return &Model{question.args, question.model}
}

// question returns the goal of f together with the given assertions.
func (v *solver) question(f core.Formula, members []int) part {
	defer func() { v.learning.questions++ }()
	at := site{shortest: v.options.Shortest}
	if len(members) == 0 {
		return v.part(f, at)
	}
	v.Origin = f.Origin
	p := v.part(v.And(append(v.assertions.formulas(members), f)...), at)
	if p.kind == grounded {
		// The learner may refute it by facts of other groups, so no formula of the
		// same shape may share its answer.
		own := *p.goal
		own.ground = v.groundStrategy(own.Problem)
		p.goal = &own
		v.learnFrom(p, f, members)
	}
	return p
}

// group returns the goal of a group of assertions.
func (v *solver) group(group int) part {
	formulas := v.assertions.formulas(v.assertions.members(v.b, group))
	v.Origin = formulas[largest(formulas)].Origin
	return v.part(v.And(formulas...), site{shortest: v.options.Shortest})
}
