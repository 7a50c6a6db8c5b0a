package lower

import (
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/smt"
)

// An analyser names each value of a program, and says what the name is:
//
//	y = x + 1 ∧ (b ⇔ y < n) ∧ (b ∨ c)
//
// If that is a fact, a name that nothing has used yet needs neither a variable nor a clause.
// Here y is the term x + 1, and b the literal of x + 1 < n.

// MaySubstitute reports whether definitions may take the place of their variables in a circuit
// whose only requirement is the fact f. Quantifiers and theories need variables for operands.
func MaySubstitute(f *expr.Node) bool {
	return !f.Has(expr.Quantifiers | expr.HiddenQuantifiers | expr.Indirect)
}

// substitute reports whether l, a conjunct of a fact, has become the value of a new variable.
func (g *Gates) substitute(l literal) bool {
	if l.e.Op != expr.Iff && (l.e.Op != expr.Eq || l.neg) {
		return false
	}
	v, value := l.e.Args[0], l.e.Args[1]
	if v.Op != expr.Var || g.Knows(v) {
		v, value = value, v
	}
	if v.Op != expr.Var || g.Knows(v) {
		return false
	}
	var o smt.Operand
	if l.e.Op == expr.Eq {
		o = smt.OfTerm(g.Number(value))
	} else {
		o = smt.OfLit(g.Formula(value, smt.Both).NotIf(l.neg))
		g.Pin(o.Lit()) // a model has its value, even if nothing needs it
	}
	if g.Knows(v) { // it occurs in its own value
		return false
	}
	g.Budget().Alloc(gateBytes)
	g.variables[v] = o
	return true
}
