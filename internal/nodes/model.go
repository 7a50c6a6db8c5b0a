package nodes

import (
	"github.com/selkie-solver/selkie/internal/check"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/ws1s"
)

// Model returns m as package check reads it. A variable that m lacks is false, 0 or empty.
func Model(m *ws1s.Model) check.Model {
	return func(variable *expr.Node) (value check.Value) {
		switch v := Expr(variable).(type) {
		case *ws1s.BoolVar:
			if m.Bool(v) {
				value.N = 1
			}
		case *ws1s.NatVar:
			value.N = int64(m.Nat(v))
		case *ws1s.SetVar:
			for first, last := range m.Runs(v) {
				value.Set = append(value.Set, check.Run{First: int64(first), Last: int64(last)})
			}
		}
		return value
	}
}

// Restrict returns the model of vars, each once, with their values in m, and whether that
// has all variables of m.
func Restrict(m *ws1s.Model, vars ws1s.Vars) (part *ws1s.Model, all bool) {
	list := make([]*expr.Node, len(vars))
	for i, v := range vars {
		list[i] = Of(v)
	}
	return way.Restrict(m, list)
}

// Complete gives false, 0 or the empty set to those of vars that m does not hold.
func Complete(m *ws1s.Model, vars ws1s.Vars) {
	for _, v := range vars {
		if m.Has(v) {
			continue
		}
		switch v := v.(type) {
		case *ws1s.BoolVar:
			m.AssignBool(v, false)
		case *ws1s.NatVar:
			m.AssignNat(v, 0)
		case *ws1s.SetVar:
			m.AssignSet(v)
		}
	}
}
