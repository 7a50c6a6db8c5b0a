package plan

import (
	"maps"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A Model gives each of Vars a value.
type Model struct {
	Vars   []*expr.Node
	Values map[*expr.Node]search.Value
}

// ValueOf implements [check.Model].
func (m *Model) ValueOf(v *expr.Node) check.Value {
	value := m.Values[v]
	set := make([]check.Run, len(value.Set))
	for i, r := range value.Set {
		set[i] = check.Run(r)
	}
	return check.Value{N: value.N, Set: set}
}

// Check stops the computation if f is false in m.
func (m *Model) Check(b *budget.Budget, f *expr.Node) {
	// The costly parts of the check may take as long as the call has so far.
	if check.Formula(b, f, m.ValueOf, tuning.MinCheckSteps+b.Steps()) == check.False {
		audit.Fail("the model that was found does not satisfy the formula")
	}
}

// checkedModel returns the model of a root that is satisfied.
func (s *Session) checkedModel(g *goal) *Model {
	m := &Model{g.root.vars, make(map[*expr.Node]search.Value, len(g.root.vars))}
	s.b.Step(len(m.Vars))
	for i, v := range m.Vars {
		m.Values[v] = g.model[i]
	}
	m.Check(s.b, g.root.formula)
	return m
}

// background is the model of the groups, as of a version of the assertions.
type background struct {
	*Model
	version int
}

// Background returns a model with all variables of the assertions, or nil if there are
// none. Right after Solve has found a model, it has the values that complete that. It is
// the same pointer while it has the same values.
func (s *Session) Background() *Model {
	if s.background.version == s.assertions.version {
		return s.background.Model
	}
	m := &Model{Values: map[*expr.Node]search.Value{}}
	for i, a := range s.assertions.list {
		s.b.Step(len(a.vars))
		for _, v := range a.vars {
			if s.assertions.firstUse[v] == i {
				m.Vars = append(m.Vars, v)
				m.Values[v] = search.Value{}
			}
		}
		if !a.joined && a.answer != nil && a.answer.model != nil {
			maps.Copy(m.Values, a.answer.model.Values)
		}
	}
	if m.Vars == nil {
		m = nil
	}
	s.background = background{m, s.assertions.version}
	return m
}
