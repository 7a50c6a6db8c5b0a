package translate

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// maxExpansion, plus one for each byte of text, bounds the nodes that are translated
// once more. Calls that cannot share their routine's form can make that exponential.
const maxExpansion = 1_000_000

func (t *translator) expr(n *syntax.Node) Expr {
	if !t.b.Enter() {
		return budget.OnNewStack(t.b, func() Expr { return t.expr(n) })
	}
	if t.expanding {
		t.expand(n.Pos, 1)
	}
	var e Expr
	switch {
	case n.Op == syntax.Var:
		e = t.mention(t.lookup(n.Symbol))
	case n.Sort == syntax.Bool:
		e = t.connective(n)
	default:
		e = t.operation(n)
	}
	if n.Op != syntax.Var && n.Op != syntax.True {
		t.b.Step(2)
		t.b.Alloc(nodeBytes)
		if t.isTooDeep(e) {
			t.fail(n.Pos, tooDeep, ws1s.MaxDepth)
		}
	}
	t.b.Leave()
	return e
}

func (t *translator) expand(pos syntax.Pos, nodes int) {
	limit := maxExpansion + t.prog.Sources.Size()
	t.expanded += nodes
	if t.expanded > limit {
		t.fail(pos, "the calls that must be written out in full are beyond the limit of %d operators", limit)
	}
}

func (t *translator) connective(n *syntax.Node) Expr {
	switch n.Op {
	case syntax.True:
		return t.truth
	case syntax.False:
		return t.join(syntax.Or, nil)
	case syntax.Not:
		return t.not(t.expr(n.Args[0]))
	case syntax.And:
		return t.junction(n.Args, t.and)
	case syntax.Or:
		return t.junction(n.Args, func(fs ...Expr) Expr { return t.join(syntax.Or, fs) })
	case syntax.Exists, syntax.ForAll:
		return t.quantifier(n)
	case syntax.Let:
		return t.let(n)
	case syntax.Call:
		return t.call(n)
	case syntax.Restrict:
		t.restrict(n.Args[0])
		return t.truth
	}
	mark := len(t.helpers)
	return t.withHelpers(mark, t.operation(n))
}

// junction joins the formulas of args.
func (t *translator) junction(args []*syntax.Node, join func(...Expr) Expr) Expr {
	mark := len(t.operands)
	for _, arg := range args {
		f := t.expr(arg)
		t.b.Step(1)
		t.b.Alloc(operandBytes)
		if len(t.operands)-mark == widest {
			t.operands = append(t.operands[:mark], join(t.operands[mark:]...))
		}
		t.operands = append(t.operands, f)
	}
	f := join(t.operands[mark:]...)
	t.operands = t.operands[:mark]
	return f
}

// restrict assumes n.
func (t *translator) restrict(n *syntax.Node) {
	t.assume(measure(t, func() Expr { return t.expr(n) }))
}

// operation translates a term or an atom.
func (t *translator) operation(n *syntax.Node) Expr {
	switch n.Op {
	case syntax.Elements:
		return t.elements(n.Args)
	case syntax.Implies, syntax.Iff, syntax.Eq, syntax.Less, syntax.LessEq, syntax.In, syntax.Subset,
		syntax.Range, syntax.Union, syntax.Inter, syntax.Diff:
		return t.binary(n.Op, t.expr(n.Args[0]), t.expr(n.Args[1]))
	}
	return t.special(n)
}

// elements returns the set of some numbers or nodes, and ranges.
func (t *translator) elements(args []*syntax.Node) Expr {
	var singles, sets []Expr
	for i, arg := range args {
		if arg.Sort == syntax.Set {
			sets = budget.Append(t.b, sets, t.expr(arg))
		} else {
			singles = append(singles, t.expr(arg))
		}
		if len(singles) == widest || len(singles) > 0 && i == len(args)-1 {
			sets, singles = budget.Append(t.b, sets, t.join(syntax.Elements, singles)), singles[:0]
		}
	}
	return t.union(sets)
}

// union joins sets as a balanced tree, so that a long list is not deep.
func (t *translator) union(sets []Expr) Expr {
	t.b.Step(2)
	switch len(sets) {
	case 0:
		return t.join(syntax.Elements, nil)
	case 1:
		return sets[0]
	}
	return t.binary(syntax.Union, t.union(sets[:len(sets)/2]), t.union(sets[len(sets)/2:]))
}
