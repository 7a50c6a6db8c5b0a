// Package treelower turns the expressions of package ws2s into formulas of the core logic
// for trees.
//
// That has few atoms, and only paths for terms. A set expression becomes a formula about
// one node, and any other term a quantified helper with a definition:
//
//	x^ ∈ S ∪ T   is   ∃y: (x = y.0 ∨ x = y.1 ∨ x = root ∧ y = root) ∧ (y ∈ S ∨ y ∈ T)
package treelower

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/treecore"
	"github.com/selkie-solver/selkie/internal/treeexpr"
)

// entryBytes is about what an entry of the maps below takes, without its variables.
const entryBytes = 128

// A Lowerer lowers the parts of one formula.
type Lowerer struct {
	b      *budget.Budget
	c      *treecore.Builder
	survey *treeexpr.Survey

	element  treecore.Term // the node that the formula of a set is about
	vars     map[*treeexpr.Expr]treecore.Var
	formulas map[*treeexpr.Expr]treecore.Formula // of the shared formulas and sets
	terms    map[*treeexpr.Expr]operand          // of the shared nodes
	pins     pins
}

// New returns a lowerer for the formula that was surveyed.
func New(b *budget.Budget, c *treecore.Builder, survey *treeexpr.Survey) *Lowerer {
	return &Lowerer{
		b: b, c: c, survey: survey, element: treecore.Term{From: c.Fresh(treecore.SortNode)},
		vars:     map[*treeexpr.Expr]treecore.Var{},
		formulas: map[*treeexpr.Expr]treecore.Formula{},
		terms:    map[*treeexpr.Expr]operand{},
	}
}

// Lower returns the formula for f. It means the same wherever [Lowerer.Pins] holds.
func (l *Lowerer) Lower(f *treeexpr.Expr) treecore.Formula { return l.formula(f) }

// Pins returns the definitions of the further free variables of the formulas so far.
func (l *Lowerer) Pins() treecore.Formula { return l.c.And(l.pins.definitions...) }

var sorts = [...]treecore.Sort{treeexpr.Bool: treecore.SortBool, treeexpr.Node: treecore.SortNode, treeexpr.Set: treecore.SortSet}

// Var returns the variable that stands for v.
func (l *Lowerer) Var(v *treeexpr.Expr) treecore.Var {
	w, ok := l.vars[v]
	if !ok {
		l.b.Keep(entryBytes)
		w = l.c.Fresh(sorts[v.Sort])
		l.vars[v] = w
	}
	return w
}

// formula lowers a formula or, for a set, "l.element is in it".
func (l *Lowerer) formula(e *treeexpr.Expr) treecore.Formula {
	if f, ok := l.formulas[e]; ok {
		return f
	}
	if !l.b.Enter() {
		return budget.OnNewStack(l.b, func() treecore.Formula { return l.formula(e) })
	}
	defer l.b.Leave()
	var f treecore.Formula
	if e.Sort == treeexpr.Set {
		f = l.set(e)
	} else {
		f = l.connective(e)
	}
	if l.survey.IsShared(e) {
		l.b.Keep(entryBytes + budget.SizeOf(f.Args))
		l.formulas[e] = f
	}
	return f
}

func (l *Lowerer) connective(e *treeexpr.Expr) treecore.Formula {
	c := l.c
	switch e.Op {
	case treeexpr.Var:
		return c.Bool(l.Var(e))
	case treeexpr.Not:
		return l.formula(e.Args[0]).Not()
	case treeexpr.And:
		return c.And(l.operands(e)...)
	case treeexpr.Or:
		return c.Or(l.operands(e)...)
	case treeexpr.Implies:
		return c.Or(l.formula(e.Args[0]).Not(), l.formula(e.Args[1]))
	case treeexpr.Iff:
		return c.Iff(l.formula(e.Args[0]), l.formula(e.Args[1]))
	case treeexpr.Exists:
		return c.Exists(l.varsOf(e.Bound), l.formula(e.Args[0]))
	case treeexpr.ForAll:
		return c.ForAll(l.varsOf(e.Bound), l.formula(e.Args[0]))
	case treeexpr.Call:
		return l.call(e)
	case treeexpr.Accepts:
		return c.Accepts(e.Table, l.varsOf(e.Args))
	}
	return l.atom(e)
}

func (l *Lowerer) varsOf(vars []*treeexpr.Expr) []treecore.Var {
	lowered := make([]treecore.Var, len(vars))
	for i, v := range vars {
		l.b.Step(1)
		lowered[i] = l.Var(v)
	}
	return lowered
}

// operands lowers the operands of e, and of those with its operator that only it uses. A
// conjunction that grew in a loop then costs no more than a flat one.
func (l *Lowerer) operands(e *treeexpr.Expr) (operands []treecore.Formula) {
	for stack := []*treeexpr.Expr{e}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		l.b.Step(1)
		if top != e && (top.Op != e.Op || l.survey.IsShared(top)) {
			operands = append(operands, l.formula(top))
			continue
		}
		for _, arg := range slices.Backward(top.Args) {
			stack = append(stack, arg)
		}
	}
	return operands
}

func (l *Lowerer) atom(e *treeexpr.Expr) treecore.Formula {
	c, element := l.c, []treecore.Var{l.element.From}
	switch {
	case e.Op == treeexpr.Singleton:
		only := treecore.Term{From: c.Fresh(treecore.SortNode)}
		return c.Exists([]treecore.Var{only.From}, c.ForAll(element, c.Iff(l.formula(e.Args[0]), c.Equal(l.element, only))))
	case e.Op == treeexpr.Subset:
		return c.ForAll(element, c.Or(l.formula(e.Args[0]).Not(), l.formula(e.Args[1])))
	case e.Args[0].Sort == treeexpr.Set:
		return l.equalSets(e.Args[0], e.Args[1])
	}
	t := l.node(e.Args[0])
	if e.Op == treeexpr.In {
		return l.under(l.holds(e.Args[1], l.pinned(t.Term)), t)
	}
	u := l.node(e.Args[1])
	if e.Op == treeexpr.Eq {
		return l.under(c.Equal(t.Term, u.Term), t, u)
	}
	return l.under(c.Prefix(t.Term, u.Term, e.Op == treeexpr.Ancestor), t, u)
}

// call gives each argument that is not a variable a helper. The quantifier over those puts
// in the ones that are cheap to put in.
func (l *Lowerer) call(e *treeexpr.Expr) treecore.Formula {
	body := l.formula(e.Predicate.Body())
	arguments := make(map[treecore.Var]*treeexpr.Expr, len(e.Args))
	for i, param := range l.varsOf(e.Predicate.Params()) {
		arguments[param] = e.Args[i]
	}
	values := treecore.Identity(body.Args)
	var helpers []operand
	for i, v := range body.Args {
		l.b.Step(1)
		switch arg := arguments[v]; {
		case arg == nil:
		case arg.Op == treeexpr.Var:
			values[i].From = l.Var(arg)
		default:
			helper := l.name(arg)
			values[i].From, helpers = helper.From, append(helpers, helper)
		}
	}
	return l.under(l.c.Substitute(body, values), helpers...)
}
