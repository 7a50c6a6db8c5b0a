package translate

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// A scope is an open quantifier.
type scope struct {
	vars     []*variable
	guards   []ws1s.Formula // the side conditions that mention vars
	mentions levels         // of guards
	outer    levels         // the translator's mentions before the scope
}

func (t *translator) open() {
	t.scopes = budget.Append(t.b, t.scopes, scope{outer: t.mentions})
	t.mentions = 0
}

func (t *translator) innermost() *scope { return &t.scopes[len(t.scopes)-1] }

// bind adds a variable to the innermost scope.
func (t *translator) bind(sym *syntax.Symbol) *variable {
	v, s := t.newVariable(sym), t.innermost()
	v.level = levelOf(len(t.scopes) - 1)
	s.vars = budget.Append(t.b, s.vars, v)
	return v
}

// restrictAll assumes the declared restrictions of the variables that were
// mentioned. Each may mention the variables before its own.
func (t *translator) restrictAll(vars []*variable) {
	start := len(t.innermost().guards)
	for _, v := range slices.Backward(vars) {
		t.b.Step(1)
		if v.used {
			t.assume(t.where(v))
		}
	}
	slices.Reverse(t.innermost().guards[start:])
}

// close ends the innermost scope. With G for its guards, it returns
// "ex vars: G & body" or "all vars: G => body", and assumes "ex vars: G".
func (t *translator) close(op syntax.Op, body ws1s.Formula) ws1s.Formula {
	vars := t.innermost().vars
	t.restrictAll(vars)
	others := t.innermost().guards
	t.innermost().guards = nil
	bound := budget.Make[ws1s.Var](t.b, len(vars))
	for i, v := range vars {
		bound[i] = v.value
		if v.defaulted {
			t.applyDefault(v)
		}
	}

	s, inner := *t.innermost(), t.mentions
	t.scopes = t.scopes[:len(t.scopes)-1]
	if len(t.scopes) <= deepest {
		inner &^= levelOf(len(t.scopes))
		s.mentions &^= levelOf(len(t.scopes))
	}
	t.mentions = s.outer | inner
	guard := t.conjoin(append(s.guards, others...))

	if inner&wordLevel != 0 {
		return t.closeOnWord(op, vars, guard, body, s.mentions)
	}
	switch {
	case guard == truth:
	case len(others) > 0 || t.defining != nil:
		t.assume(ws1s.Exists(ws1s.Vars(bound), guard), s.mentions)
	default:
		for _, v := range vars {
			if v.defaulted {
				t.needInhabited(v)
			}
		}
	}
	switch {
	case op == syntax.Exists:
		return ws1s.Exists(ws1s.Vars(bound), and(guard, body))
	case guard != truth:
		body = ws1s.Implies(guard, body)
	}
	return ws1s.ForAll(ws1s.Vars(bound), body)
}

func (t *translator) quantifier(n *syntax.Node) ws1s.Formula {
	t.open()
	for _, sym := range n.Bound {
		t.env.vars[sym.Slot] = t.bind(sym)
	}
	return t.close(n.Op, t.formula(n.Args[0]))
}

// let is a quantifier, as in MONA: the default restriction applies to its variables.
func (t *translator) let(n *syntax.Node) ws1s.Formula {
	t.open()
	parts := budget.Make[ws1s.Formula](t.b, len(n.Args))
	for i, sym := range n.Bound {
		t.env.vars[sym.Slot], parts[i] = t.name(sym, n.Args[i])
	}
	parts[len(n.Bound)] = t.formula(n.Args[len(n.Bound)])
	return t.close(syntax.Exists, t.conjoin(parts))
}

// name binds a variable, and returns it with the formula that it has the value of n.
func (t *translator) name(sym *syntax.Symbol, n *syntax.Node) (*variable, ws1s.Formula) {
	v, mark := t.bind(sym), len(t.helpers)
	v.named = true
	return v, t.withHelpers(mark, Equal(v.value, t.expr(n)))
}
