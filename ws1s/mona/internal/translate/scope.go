package translate

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// A scope is an open quantifier.
type scope struct {
	vars     []*variable
	guards   []Expr // the side conditions that mention vars
	mentions levels // of guards
	outer    levels // the translator's mentions before the scope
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
func (t *translator) close(op syntax.Op, body Expr) Expr {
	vars := t.innermost().vars
	t.restrictAll(vars)
	others := t.innermost().guards
	t.innermost().guards = nil
	bound := budget.Make[Expr](t.b, len(vars))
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
	restricted, domains := guard != t.truth, t.domains(vars...)
	guard = t.and(domains, guard)
	switch {
	case !restricted:
	case len(others) > 0 || t.defining != nil || domains != t.truth:
		t.assume(t.quantify(syntax.Exists, bound, guard), s.mentions)
	default:
		for _, v := range vars {
			if v.defaulted {
				t.needInhabited(v)
			}
		}
	}
	switch {
	case op == syntax.Exists:
		body = t.and(guard, body)
	case guard != t.truth:
		body = t.binary(syntax.Implies, guard, body)
	}
	return t.quantify(op, bound, body)
}

// domains returns the formula that each of vars has a value of its kind.
func (t *translator) domains(vars ...*variable) Expr {
	var conjuncts []Expr
	for _, v := range vars {
		if f := t.domain(v); f != nil {
			conjuncts = append(conjuncts, f)
		}
	}
	return t.conjoin(conjuncts)
}

func (t *translator) quantifier(n *syntax.Node) Expr {
	t.open()
	for _, sym := range n.Bound {
		t.env.vars[sym.Slot] = t.bind(sym)
	}
	return t.close(n.Op, t.expr(n.Args[0]))
}

// let is a quantifier, as in MONA: the default restriction applies to its variables.
func (t *translator) let(n *syntax.Node) Expr {
	t.open()
	parts := budget.Make[Expr](t.b, len(n.Args))
	for i, sym := range n.Bound {
		t.env.vars[sym.Slot], parts[i] = t.name(sym, n.Args[i])
	}
	parts[len(n.Bound)] = t.expr(n.Args[len(n.Bound)])
	return t.close(syntax.Exists, t.conjoin(parts))
}

// name binds a variable, and returns it with the formula that it has the value of n.
func (t *translator) name(sym *syntax.Symbol, n *syntax.Node) (*variable, Expr) {
	v, mark := t.bind(sym), len(t.helpers)
	v.named = n
	return v, t.withHelpers(mark, t.binary(syntax.Eq, v.value, t.expr(n)))
}
