package translate

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// maxExpansion, plus one for each byte of text, bounds the nodes that are translated
// once more. Calls that cannot share their routine's form can make that exponential.
const maxExpansion = 1_000_000

func (t *translator) formula(n *syntax.Node) ws1s.Formula { return t.expr(n).(ws1s.Formula) }
func (t *translator) nat(n *syntax.Node) ws1s.Nat         { return t.expr(n).(ws1s.Nat) }
func (t *translator) set(n *syntax.Node) ws1s.Set         { return t.expr(n).(ws1s.Set) }

func (t *translator) expr(n *syntax.Node) ws1s.Expr {
	if !t.b.Enter() {
		return budget.OnNewStack(t.b, func() ws1s.Expr { return t.expr(n) })
	}
	if t.expanding {
		t.expand(n.Pos, 1)
	}
	var e ws1s.Expr
	switch {
	case n.Op == syntax.Var:
		e = t.mention(t.lookup(n.Symbol))
	case n.Sort == syntax.Bool:
		e = t.connective(n)
	default:
		e = t.term(n)
	}
	if n.Op != syntax.Var && n.Op != syntax.True {
		t.b.Step(2)
		t.b.Alloc(nodeBytes)
		if ws1s.Validate(e) != nil {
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

func (t *translator) connective(n *syntax.Node) ws1s.Formula {
	switch n.Op {
	case syntax.True:
		return truth
	case syntax.False:
		return ws1s.False()
	case syntax.Not:
		return ws1s.Not(t.formula(n.Args[0]))
	case syntax.And:
		return t.junction(n.Args, conjunction)
	case syntax.Or:
		return t.junction(n.Args, func(fs []ws1s.Formula) ws1s.Formula { return ws1s.Or(fs...) })
	case syntax.Implies:
		return ws1s.Implies(t.formula(n.Args[0]), t.formula(n.Args[1]))
	case syntax.Iff:
		return ws1s.Iff(t.formula(n.Args[0]), t.formula(n.Args[1]))
	case syntax.Exists, syntax.ForAll:
		return t.quantifier(n)
	case syntax.Let:
		return t.let(n)
	case syntax.Call:
		return t.call(n)
	case syntax.Restrict:
		t.restrict(n.Args[0])
		return truth
	case syntax.Prefix:
		return t.prefix(n)
	case syntax.Import:
		return t.importCall(n)
	case syntax.Export:
		return t.export(n)
	}
	mark := len(t.helpers)
	return t.withHelpers(mark, t.atom(n))
}

// junction joins the formulas of args.
func (t *translator) junction(args []*syntax.Node, join func([]ws1s.Formula) ws1s.Formula) ws1s.Formula {
	mark := len(t.operands)
	for _, arg := range args {
		f := t.formula(arg)
		t.b.Step(1)
		t.b.Alloc(operandBytes)
		if len(t.operands)-mark == widest {
			t.operands = append(t.operands[:mark], join(t.operands[mark:]))
		}
		t.operands = append(t.operands, f)
	}
	f := join(t.operands[mark:])
	t.operands = t.operands[:mark]
	return f
}

// restrict assumes n.
func (t *translator) restrict(n *syntax.Node) {
	t.assume(measure(t, func() ws1s.Formula { return t.formula(n) }))
}

func (t *translator) atom(n *syntax.Node) ws1s.Formula {
	left, right := t.expr(n.Args[0]), t.expr(n.Args[1])
	switch n.Op {
	case syntax.Eq:
		return Equal(left, right)
	case syntax.Less:
		return ws1s.Less(left.(ws1s.Nat), right.(ws1s.Nat))
	case syntax.LessEq:
		return ws1s.LessEq(left.(ws1s.Nat), right.(ws1s.Nat))
	}
	return Within(left, right.(ws1s.Set))
}

func (t *translator) term(n *syntax.Node) ws1s.Expr {
	switch n.Op {
	case syntax.Const:
		if n.K < 0 {
			t.fail(n.Pos, "this constant is %d, and WS1S has no negative numbers", n.K)
		}
		return ws1s.Const(int(n.K))
	case syntax.Offset:
		return offset(t.expr(n.Args[0]), int(n.K))
	case syntax.Modulo:
		return t.moduloTerm(n)
	case syntax.Min:
		return ws1s.Min(t.set(n.Args[0]))
	case syntax.Max:
		return ws1s.Max(t.set(n.Args[0]))
	case syntax.Range:
		return ws1s.Range(t.nat(n.Args[0]), t.nat(n.Args[1]))
	case syntax.Union:
		return ws1s.Union(t.set(n.Args[0]), t.set(n.Args[1]))
	case syntax.Inter:
		return ws1s.Intersect(t.set(n.Args[0]), t.set(n.Args[1]))
	case syntax.Diff:
		return ws1s.Diff(t.set(n.Args[0]), t.set(n.Args[1]))
	}
	return t.elements(n.Args)
}

func offset(e ws1s.Expr, k int) ws1s.Expr {
	n, isNumber := e.(ws1s.Nat)
	switch {
	case isNumber && k > 0:
		return ws1s.Plus(n, k)
	case isNumber:
		return ws1s.Minus(n, -k)
	case k > 0:
		return ws1s.Shift(e.(ws1s.Set), k)
	}
	return ws1s.ShiftDown(e.(ws1s.Set), -k)
}

// elements returns the set of some numbers and ranges.
func (t *translator) elements(args []*syntax.Node) ws1s.Set {
	var numbers []ws1s.Nat
	var sets []ws1s.Set
	for i, arg := range args {
		if arg.Sort == syntax.Set {
			sets = budget.Append(t.b, sets, t.set(arg))
		} else {
			numbers = append(numbers, t.nat(arg))
		}
		if len(numbers) == widest || len(numbers) > 0 && i == len(args)-1 {
			sets, numbers = budget.Append(t.b, sets, ws1s.SetOf(numbers...)), numbers[:0]
		}
	}
	return t.union(sets)
}

// union joins sets as a balanced tree, so that a long list is not deep.
func (t *translator) union(sets []ws1s.Set) ws1s.Set {
	t.b.Step(2)
	switch len(sets) {
	case 0:
		return ws1s.Empty()
	case 1:
		return sets[0]
	}
	return ws1s.Union(t.union(sets[:len(sets)/2]), t.union(sets[len(sets)/2:]))
}
