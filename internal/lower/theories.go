package lower

// This file hands the atoms that a theory interprets to that theory.

import (
	"github.com/selkie-solver/selkie/internal/arith"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/count"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt"
	"github.com/selkie-solver/selkie/internal/tuning"
	"github.com/selkie-solver/selkie/internal/wordexpr"
)

// theories is the state of the lowering of such atoms.
type theories struct {
	interpreted bool                       // whether the circuit has one
	copying     int64                      // the steps that opening has taken
	integers    map[*expr.Node]integerTerm // of the applications
	words       *wordLeaves
}

// isInterpreted reports whether relation takes the atom n, on suitable operands.
func isInterpreted(n *expr.Node) bool {
	_, isCount := n.Machine.(count.Machine)
	return isCount || n.Has(expr.Applications) || smt.Interprets(n.Key) || wordexpr.IsAtom(n)
}

// relation returns the literal of an atom with a machine, if a theory takes it.
func (g *Gates) relation(n *expr.Node) (l sat.Lit, ok bool) {
	if m, ok := asCount(n); ok {
		return g.count(m, n.Args), true
	}
	switch m := n.Machine.(type) {
	case *arith.Constraint:
		return g.constraint(m, n.Args)
	case wordexpr.Test:
		return g.wordFormula(n)
	}
	return g.relateOperands(n)
}

// relateOperands is relation for an atom on numbers and set variables.
func (g *Gates) relateOperands(n *expr.Node) (l sat.Lit, ok bool) {
	if !smt.Interprets(n.Key) {
		return 0, false
	}
	g.Budget().Scan(len(n.Args))
	args := make([]smt.Operand, len(n.Args))
	for i, arg := range n.Args {
		switch {
		case arg.Sort() == expr.SortNumber:
			args[i] = smt.OfTerm(g.Number(arg))
		case arg.Sort() == expr.SortSet && arg.Op == expr.Var:
			args[i] = g.Variable(arg)
		default:
			return 0, false
		}
	}
	return g.Relate(n.Key, args)
}

// HasTheoryAtoms reports whether f has an atom that a theory interprets.
func HasTheoryAtoms(b *budget.Budget, f *expr.Node) bool { return hasAtom(b, f, isInterpreted) }

// hasAtom reports whether f has an atom with a machine for which wanted holds.
func hasAtom(b *budget.Budget, f *expr.Node, wanted func(*expr.Node) bool) bool {
	if !f.Has(expr.Machines) {
		return false
	}
	defer b.Release(b.Held())
	seen := map[*expr.Node]bool{}
	for stack := []*expr.Node{f}; len(stack) > 0; {
		b.Step(1)
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case !n.Has(expr.Machines) || seen[n]:
			continue
		case n.Op == expr.Recognizes && wanted(n):
			return true
		case n.Op == expr.Call:
			stack = append(stack, n.Predicate.Body())
		}
		b.Alloc(gateBytes)
		seen[n] = true
		stack = append(budget.Grow(b, stack, len(n.Args)), n.Args...)
	}
	return false
}

// open returns a copy of the body of a call, or of a quantifier that is existential in
// the polarity p, so that the theories see its atoms. It returns nil if f is to be a leaf.
func (g *Gates) open(f *expr.Node, p smt.Polarity) *expr.Node {
	b := g.Budget()
	isExistential := p == smt.Positive.FlippedIf(f.Op == expr.ForAll)
	if f.Op != expr.Call && !isExistential || g.copying > tuning.MaxCopying || !HasTheoryAtoms(b, f) {
		return nil
	}
	values := map[*expr.Node]*expr.Node{}
	bound, body := f.Binding()
	for i, v := range bound {
		if f.Op == expr.Call {
			values[v] = f.Args[i]
		} else {
			values[v] = expr.NewVariable(v.Sort(), v.Name())
		}
	}
	begin := b.Steps()
	body, _ = expr.Substitute(b, body, values)
	g.copying += b.Steps() - begin
	return body
}
