package translate

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
	"github.com/selkie-solver/selkie/ws2s"
)

// trees is the logic of package ws2s.
type trees struct {
	t *translator
	*syntax.Forest

	roots    ws2s.Set                   // of the universes, if there are several
	labelled map[string]*ws2s.Predicate // by a list of labels: see guide.go
	parents  [][2][]int32               // by label and side: the labels that have it as that child
	isTree   *ws2s.Predicate
}

func newTrees(t *translator) *trees {
	l := &trees{t: t, Forest: t.prog.Trees, labelled: map[string]*ws2s.Predicate{}}
	if len(l.Universes) > 1 {
		l.roots = l.rootsOf(l.everywhere().universes)
	}
	return l
}

func (*trees) newVar(sort syntax.Sort, name string) Expr {
	switch sort {
	case syntax.Bool:
		return ws2s.NewBool(name)
	case syntax.Nat:
		return ws2s.NewNode(name)
	}
	return ws2s.NewSet(name)
}

func (*trees) not(f Expr) Expr       { return ws2s.Not(f.(ws2s.Formula)) }
func (*trees) isTooDeep(e Expr) bool { return ws2s.Validate(e.(ws2s.Expr)) != nil }

func (*trees) join(op syntax.Op, operands []Expr) Expr {
	switch op {
	case syntax.And:
		return ws2s.And(cast[ws2s.Formula](nil, operands)...)
	case syntax.Or:
		return ws2s.Or(cast[ws2s.Formula](nil, operands)...)
	}
	return ws2s.SetOf(cast[ws2s.Node](nil, operands)...)
}

func (*trees) binary(op syntax.Op, x, y Expr) Expr {
	switch x := x.(type) {
	case ws2s.Formula:
		if op == syntax.Implies {
			return ws2s.Implies(x, y.(ws2s.Formula))
		}
		return ws2s.Iff(x, y.(ws2s.Formula))
	case ws2s.Set:
		return onSets(op, x, y.(ws2s.Set))
	}
	switch x := x.(ws2s.Node); op {
	case syntax.Eq:
		return ws2s.Eq(x, y.(ws2s.Node))
	case syntax.Less:
		return ws2s.Ancestor(x, y.(ws2s.Node))
	case syntax.LessEq:
		return ws2s.AncestorEq(x, y.(ws2s.Node))
	case syntax.Range:
		return ws2s.Range(x, y.(ws2s.Node))
	default:
		return ws2s.In(x, y.(ws2s.Set))
	}
}

func onSets(op syntax.Op, s, r ws2s.Set) Expr {
	switch op {
	case syntax.Eq:
		return ws2s.SetEq(s, r)
	case syntax.Union:
		return ws2s.Union(s, r)
	case syntax.Inter:
		return ws2s.Intersect(s, r)
	case syntax.Diff:
		return ws2s.Diff(s, r)
	}
	return ws2s.Subset(s, r)
}

func (*trees) quantify(op syntax.Op, vars []Expr, body Expr) Expr {
	if op == syntax.Exists {
		return ws2s.Exists(ws2s.Vars(cast[ws2s.Var](nil, vars)), body.(ws2s.Formula))
	}
	return ws2s.ForAll(ws2s.Vars(cast[ws2s.Var](nil, vars)), body.(ws2s.Formula))
}

func (*trees) define(name string, params []Expr, body Expr) predicate {
	p := ws2s.Define(name, ws2s.Vars(cast[ws2s.Var](nil, params)), body.(ws2s.Formula))
	return func(args []Expr) Expr { return p.Call(cast[ws2s.Expr](nil, args)...) }
}

func (l *trees) prefixClosed(set Expr) Expr {
	return each(set, func(p ws2s.Node) ws2s.Formula { return ws2s.In(l.parent(p).(ws2s.Node), set.(ws2s.Set)) })
}

// each returns the formula that a node, or each element of a set, has a property.
func each(e Expr, has func(ws2s.Node) ws2s.Formula) ws2s.Formula {
	set, isSet := e.(ws2s.Set)
	if !isSet {
		return has(e.(ws2s.Node))
	}
	p := ws2s.NewNode("p")
	return ws2s.ForAll(p, ws2s.Implies(ws2s.In(p, set), has(p)))
}

func (l *trees) special(n *syntax.Node) Expr {
	if n.Op == syntax.Root {
		return l.root(n)
	}
	operand := l.t.expr(n.Args[0])
	switch n.Op {
	case syntax.Follow:
		if set, isSet := operand.(ws2s.Set); isSet {
			return ws2s.Shift(set, ws2s.Path(n.Paths[0]))
		}
		return ws2s.Follow(operand.(ws2s.Node), ws2s.Path(n.Paths[0]))
	case syntax.Parent:
		return l.parent(operand)
	case syntax.IsRoot:
		return ws2s.In(operand.(ws2s.Node), l.rootsOf(l.listed(n.Regions, l.t.env).touched(l)))
	case syntax.Labelled:
		return each(operand, l.hasLabel(n.Labels))
	case syntax.Variant:
		node := operand.(ws2s.Node)
		return ws2s.And(l.hasLabel(n.Labels)(node), ws2s.In(ws2s.Follow(node, ws2s.Path(n.Paths[0])), l.t.expr(n.Args[1]).(ws2s.Set)))
	case syntax.IsTree:
		return l.isValue(operand.(ws2s.Set))
	case syntax.TreeRoot:
		top := ws2s.NewNode("tree_root")
		return l.choose(top, isTopOf(top, operand.(ws2s.Set)))
	case syntax.ConstTree:
		return l.constTree(n, operand.(ws2s.Node))
	}
	return operand // of an export, which writes nothing
}

// choose returns v as a helper for some value that meets a condition.
func (l *trees) choose(v ws2s.Var, condition ws2s.Formula) Expr {
	l.t.b.Alloc(16 * nodeBytes)
	l.t.helpers = budget.Append(l.t.b, l.t.helpers, helper{v, condition})
	return v
}

// isTopOf returns the formula that node is in set, and no node above it is.
func isTopOf(node ws2s.Node, set ws2s.Set) ws2s.Formula {
	return ws2s.And(ws2s.In(node, set), each(set, func(p ws2s.Node) ws2s.Formula { return ws2s.Not(ws2s.Ancestor(p, node)) }))
}

// constTree returns some set that starts at a node of the type of n, and has its variants.
func (l *trees) constTree(n *syntax.Node, start ws2s.Node) Expr {
	set := ws2s.NewSet("const_tree")
	conditions := []Expr{l.hasLabel(n.Labels)(start), isTopOf(start, set), l.inside(set, l.everywhere())}
	for _, path := range n.Paths {
		l.t.b.Alloc(2 * nodeBytes)
		conditions = append(conditions, ws2s.In(ws2s.Follow(start, ws2s.Path(path)), set))
	}
	return l.choose(set, l.t.conjoin(conditions).(ws2s.Formula))
}
