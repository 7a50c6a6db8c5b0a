package crosscheck

// On one branch of the tree, WS2S is WS1S: the number n is the node at depth n. So the
// oracle for words also judges the procedure for trees, on quantifiers without bounds.

import (
	"errors"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws2s"
)

func TestTreesOnOneBranch(t *testing.T) {
	t.Parallel()
	ctx := t.Context()
	oracle.Check(t, 100, func(t *rapid.T) {
		f, language := oracle.Draw(t, 6)
		b := &branch{t: t, step: pick(t, "0", "1"), vars: map[ws1s.Var]ws2s.Var{}}
		g := b.formula(f)
		if oneIn(t, 2) {
			g, language = ws2s.Not(g), language.Not()
		}
		_, onBranch := b.bind(language.Vars())
		opts := []ws1s.Option{ws1s.WithStepLimit(mixSteps), ws1s.WithCores(1 + below(t, 2))}
		got, err := ws2s.Decide(ctx, ws2s.And(onBranch, g), opts...)
		if errors.Is(err, ws1s.ErrStepLimit) {
			t.Skip(err)
		}
		found := got.Verdict == ws1s.Satisfiable
		if err != nil || found != language.Satisfiable() || found && !language.Holds(b.assignment(language.Vars(), got.Model)) {
			t.Fatalf("got %v, %v, %v for %v", got.Verdict, got.Model, err, g)
		}
	})
}

// A branch translates formulas about words into formulas about its nodes.
type branch struct {
	t    *rapid.T
	step string
	vars map[ws1s.Var]ws2s.Var
	// The variables for the terms Min and Max in the present atom, and what they are.
	extrema     ws2s.Vars
	definitions []ws2s.Formula
}

func (b *branch) path(steps int) ws2s.Path { return ws2s.Path(strings.Repeat(b.step, steps)) }

func (b *branch) variable(v ws1s.Var) ws2s.Var {
	if b.vars[v] == nil {
		switch v.(type) {
		case *ws1s.BoolVar:
			b.vars[v] = ws2s.NewBool(v.Name())
		case *ws1s.NatVar:
			b.vars[v] = ws2s.NewNode(v.Name())
		default:
			b.vars[v] = ws2s.NewSet(v.Name())
		}
	}
	return b.vars[v]
}

// bind returns the variables for vars, and the formula that they are on the branch.
func (b *branch) bind(vars ws1s.Vars) (bound ws2s.Vars, onBranch ws2s.Formula) {
	x, y := ws2s.NewNode("on"), ws2s.NewNode("above")
	has := func(x ws2s.Node) ws2s.Formula {
		return ws2s.ForAll(y, ws2s.Implies(ws2s.Ancestor(y, x), ws2s.AncestorEq(ws2s.Follow(y, b.path(1)), x)))
	}
	var parts []ws2s.Formula
	for _, v := range vars {
		bound = append(bound, b.variable(v))
		switch v := b.variable(v).(type) {
		case *ws2s.NodeVar:
			parts = append(parts, has(v))
		case *ws2s.SetVar:
			parts = append(parts, ws2s.ForAll(x, ws2s.Implies(ws2s.In(x, v), has(x))))
		}
	}
	return bound, ws2s.And(parts...)
}

func (b *branch) assignment(vars ws1s.Vars, m *ws2s.Model) oracle.Assignment {
	a := oracle.Assignment{}
	for _, v := range vars {
		var paths []ws2s.Path
		switch node := b.variable(v).(type) {
		case *ws2s.BoolVar:
			if m.Bool(node) {
				a[v] = []int{0}
			}
		case *ws2s.NodeVar:
			paths = append(paths, m.Node(node))
		case *ws2s.SetVar:
			paths = m.Set(node)
		}
		for _, p := range paths {
			if p != b.path(len(p)) {
				b.t.Fatalf("got %v, which leaves the branch", m)
			}
			a[v] = append(a[v], len(p))
		}
	}
	return a
}

func (b *branch) formula(f ws1s.Expr) ws2s.Formula {
	inner := &branch{t: b.t, step: b.step, vars: b.vars}
	g := inner.operator(f).(ws2s.Formula)
	if inner.extrema == nil {
		return g
	}
	return ws2s.Exists(inner.extrema, ws2s.And(append(inner.definitions, g)...))
}

func (b *branch) expr(e ws1s.Expr) ws2s.Expr {
	if _, ok := e.(ws1s.Formula); ok {
		return b.formula(e)
	}
	return b.operator(e)
}

func each[E ws2s.Expr](list []ws2s.Expr) (all []E) {
	for _, e := range list {
		all = append(all, e.(E))
	}
	return all
}

func (b *branch) operator(e ws1s.Expr) ws2s.Expr {
	n := ws1s.Inspect(e)
	var args []ws2s.Expr
	for _, operand := range n.Operands {
		args = append(args, b.expr(operand))
	}
	formula := func(i int) ws2s.Formula { return args[i].(ws2s.Formula) }
	node := func(i int) ws2s.Node { return args[i].(ws2s.Node) }
	set := func(i int) ws2s.Set { return args[i].(ws2s.Set) }
	switch n.Op {
	case ws1s.OpVar:
		return b.variable(e.(ws1s.Var))
	case ws1s.OpTrue, ws1s.OpAnd:
		return ws2s.And(each[ws2s.Formula](args)...)
	case ws1s.OpFalse, ws1s.OpOr:
		return ws2s.Or(each[ws2s.Formula](args)...)
	case ws1s.OpNot:
		return ws2s.Not(formula(0))
	case ws1s.OpImplies:
		return ws2s.Implies(formula(0), formula(1))
	case ws1s.OpIff:
		return ws2s.Iff(formula(0), formula(1))
	case ws1s.OpExists:
		bound, onBranch := b.bind(n.Bound)
		return ws2s.Exists(bound, ws2s.And(onBranch, formula(0)))
	case ws1s.OpForAll:
		bound, onBranch := b.bind(n.Bound)
		return ws2s.ForAll(bound, ws2s.Implies(onBranch, formula(0)))
	case ws1s.OpCall:
		params, _ := b.bind(n.Predicate.Params())
		return ws2s.Define(n.Predicate.Name(), params, b.formula(n.Predicate.Body())).Call(args...)
	case ws1s.OpEq:
		return ws2s.Eq(node(0), node(1))
	case ws1s.OpLess:
		return ws2s.Ancestor(node(0), node(1))
	case ws1s.OpLessEq:
		return ws2s.AncestorEq(node(0), node(1))
	case ws1s.OpIn:
		return ws2s.In(node(0), set(1))
	case ws1s.OpSubset:
		return ws2s.Subset(set(0), set(1))
	case ws1s.OpSetEq:
		return ws2s.SetEq(set(0), set(1))
	case ws1s.OpSingleton:
		return ws2s.Singleton(set(0))
	case ws1s.OpSucc:
		return ws2s.And(ws2s.Singleton(set(0)), ws2s.SetEq(ws2s.Shift(set(0), b.path(1)), set(1)))
	case ws1s.OpConst:
		return ws2s.At(b.path(n.K))
	case ws1s.OpPlus:
		return ws2s.Follow(node(0), b.path(n.K))
	case ws1s.OpMinus:
		return repeat(n.K, ws2s.Parent, node(0))
	case ws1s.OpMin, ws1s.OpMax:
		return b.extremum(set(0), n.Op)
	case ws1s.OpIfNat:
		return ws2s.IfNode(formula(0), node(1), node(2))
	case ws1s.OpEmpty, ws1s.OpSetOf:
		return ws2s.SetOf(each[ws2s.Node](args)...)
	case ws1s.OpRange:
		return ws2s.Range(node(0), node(1))
	case ws1s.OpUnion:
		return ws2s.Union(set(0), set(1))
	case ws1s.OpIntersect:
		return ws2s.Intersect(set(0), set(1))
	case ws1s.OpDiff:
		return ws2s.Diff(set(0), set(1))
	case ws1s.OpShift:
		return ws2s.Shift(set(0), b.path(n.K))
	case ws1s.OpShiftDown:
		return repeat(n.K, ws2s.Parents, set(0))
	case ws1s.OpIfSet:
		return ws2s.IfSet(formula(0), set(1), set(2))
	}
	b.t.Skip("trees have no", n.Op)
	return nil
}

func repeat[E any](times int, f func(E) E, e E) E {
	for range times {
		e = f(e)
	}
	return e
}

// extremum returns a variable for the least or the greatest element of s.
func (b *branch) extremum(s ws2s.Set, op ws1s.Op) ws2s.Node {
	m, y := ws2s.NewNode("extremum"), ws2s.NewNode("other")
	inOrder := ws2s.AncestorEq(m, y)
	if op == ws1s.OpMax {
		inOrder = ws2s.AncestorEq(y, m)
	}
	isExtreme := ws2s.And(ws2s.In(m, s), ws2s.ForAll(y, ws2s.Implies(ws2s.In(y, s), inOrder)))
	b.extrema = append(b.extrema, m)
	b.definitions = append(b.definitions, ws2s.If(ws2s.SetEq(s, ws2s.Empty()), ws2s.Eq(m, ws2s.Root()), isExtreme))
	return m
}
