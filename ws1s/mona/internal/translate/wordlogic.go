package translate

import (
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// words is the logic of package ws1s.
type words struct {
	t        *translator
	formulas []ws1s.Formula // scratch space
	operands []ws1s.Expr
}

// truth is the only "true" in a translation about words, so that it is cheap to recognise.
var truth = ws1s.True()

// all is [translator.and] for the code that is only about words.
func (t *translator) all(fs ...ws1s.Formula) ws1s.Formula {
	list := make([]Expr, len(fs))
	for i, f := range fs {
		list[i] = f
	}
	return t.conjoin(list).(ws1s.Formula)
}

func (t *translator) nat(n *syntax.Node) ws1s.Nat { return t.expr(n).(ws1s.Nat) }
func (t *translator) set(n *syntax.Node) ws1s.Set { return t.expr(n).(ws1s.Set) }

// word returns the value of v in a program about words.
func (v *variable) word() ws1s.Var { return v.value.(ws1s.Var) }

func newVar(sort syntax.Sort, name string) ws1s.Var {
	switch sort {
	case syntax.Bool:
		return ws1s.NewBool(name)
	case syntax.Nat:
		return ws1s.NewNat(name)
	}
	return ws1s.NewSet(name)
}

func (*words) newVar(sort syntax.Sort, name string) Expr { return newVar(sort, name) }
func (*words) not(f Expr) Expr                           { return ws1s.Not(f.(ws1s.Formula)) }
func (*words) isTooDeep(e Expr) bool                     { return ws1s.Validate(e.(ws1s.Expr)) != nil }
func (*words) prefixClosed(set Expr) Expr                { return PrefixClosed(set.(ws1s.Set)) }
func (*words) domain(*variable) Expr                     { return nil }

func (w *words) join(op syntax.Op, operands []Expr) Expr {
	switch {
	case len(operands) == 0 && op == syntax.Elements:
		return ws1s.Empty()
	case len(operands) == 0 && op == syntax.Or:
		return ws1s.False()
	case op == syntax.Elements:
		return ws1s.SetOf(cast[ws1s.Nat](nil, operands)...)
	}
	w.formulas = cast(w.formulas, operands)
	if op == syntax.And {
		return ws1s.And(w.formulas...)
	}
	return ws1s.Or(w.formulas...)
}

func (*words) binary(op syntax.Op, x, y Expr) Expr {
	switch op {
	case syntax.Implies:
		return ws1s.Implies(x.(ws1s.Formula), y.(ws1s.Formula))
	case syntax.Eq, syntax.Iff:
		return Equal(x.(ws1s.Expr), y.(ws1s.Expr))
	case syntax.Less:
		return ws1s.Less(x.(ws1s.Nat), y.(ws1s.Nat))
	case syntax.LessEq:
		return ws1s.LessEq(x.(ws1s.Nat), y.(ws1s.Nat))
	case syntax.Range:
		return ws1s.Range(x.(ws1s.Nat), y.(ws1s.Nat))
	case syntax.Union:
		return ws1s.Union(x.(ws1s.Set), y.(ws1s.Set))
	case syntax.Inter:
		return ws1s.Intersect(x.(ws1s.Set), y.(ws1s.Set))
	case syntax.Diff:
		return ws1s.Diff(x.(ws1s.Set), y.(ws1s.Set))
	}
	return Within(x.(ws1s.Expr), y.(ws1s.Set))
}

func (*words) quantify(op syntax.Op, vars []Expr, body Expr) Expr {
	bound := cast(make(ws1s.Vars, len(vars)), vars)
	if op == syntax.Exists {
		return ws1s.Exists(ws1s.Vars(bound), body.(ws1s.Formula))
	}
	return ws1s.ForAll(ws1s.Vars(bound), body.(ws1s.Formula))
}

func (w *words) define(name string, params []Expr, body Expr) predicate {
	p := ws1s.Define(name, ws1s.Vars(cast(make(ws1s.Vars, len(params)), params)), body.(ws1s.Formula))
	return func(args []Expr) Expr {
		w.operands = cast(w.operands, args)
		return p.Call(w.operands...)
	}
}

func (w *words) special(n *syntax.Node) Expr {
	switch t := w.t; n.Op {
	case syntax.Const:
		if n.K < 0 {
			t.fail(n.Pos, "this constant is %d, and WS1S has no negative numbers", n.K)
		}
		return ws1s.Const(int(n.K))
	case syntax.Offset:
		return offset(t.expr(n.Args[0]).(ws1s.Expr), int(n.K))
	case syntax.Modulo:
		return t.moduloTerm(n)
	case syntax.Min:
		return ws1s.Min(t.set(n.Args[0]))
	case syntax.Max:
		return ws1s.Max(t.set(n.Args[0]))
	case syntax.Prefix:
		return t.prefix(n)
	case syntax.Import:
		return t.importCall(n)
	default:
		return t.export(n)
	}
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

// Within returns "the number is in s" or "the set is a subset of s".
func Within(e ws1s.Expr, s ws1s.Set) ws1s.Formula {
	if n, ok := e.(ws1s.Nat); ok {
		return ws1s.In(n, s)
	}
	return ws1s.Subset(e.(ws1s.Set), s)
}

// Equal returns "e and f, which have one sort, have one value".
func Equal(e, f ws1s.Expr) ws1s.Formula {
	switch e := e.(type) {
	case ws1s.Nat:
		return ws1s.Eq(e, f.(ws1s.Nat))
	case ws1s.Set:
		return ws1s.SetEq(e, f.(ws1s.Set))
	}
	return ws1s.Iff(e.(ws1s.Formula), f.(ws1s.Formula))
}

// PrefixClosed returns "s is {0, …, n-1} for some n".
func PrefixClosed(s ws1s.Set) ws1s.Formula {
	p := ws1s.NewNat("p")
	return ws1s.ForAll(p, ws1s.Implies(ws1s.In(ws1s.Plus(p, 1), s), ws1s.In(p, s)))
}
