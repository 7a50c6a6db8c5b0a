package core_test

// These tests write formulas with package ws1s, make each operator with its
// constructor in core, write the result with ws1s again, and ask the oracle whether
// the two have the same models. Nothing of the solver runs but the rewrites.

import (
	"context"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

var (
	x, y, z = ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewNat("z")
	S, T, U = ws1s.NewSet("S"), ws1s.NewSet("T"), ws1s.NewSet("U")
	a, b, c = ws1s.NewBool("a"), ws1s.NewBool("b"), ws1s.NewBool("c")
)

// A translator takes formulas to the core logic and back.
type translator struct {
	*core.Builder
	budget *budget.Budget
	names  map[ws1s.Var]core.Var
	vars   map[core.Var]ws1s.Var
}

func newTranslator(disabled core.Rewrite) *translator {
	b := budget.New(context.Background(), budget.DefaultMemory)
	tr := &translator{core.NewBuilder(b), b, map[ws1s.Var]core.Var{}, map[core.Var]ws1s.Var{}}
	tr.Disable(disabled)
	return tr
}

func (tr *translator) name(v ws1s.Var) core.Var {
	if _, ok := tr.names[v]; !ok {
		sort := core.SortBool
		switch v.(type) {
		case ws1s.Nat:
			sort = core.SortNumber
		case ws1s.Set:
			sort = core.SortSet
		}
		tr.names[v] = tr.Fresh(sort)
		tr.vars[tr.names[v]] = v
	}
	return tr.names[v]
}

// lower takes connectives, quantifiers, calls, comparisons and memberships. A set
// is a variable or empty. A range is only for Subset(Range(0, t), S).
func (tr *translator) lower(f ws1s.Expr) core.Formula {
	n := ws1s.Inspect(f)
	operands := func() (fs []core.Formula) {
		for _, operand := range n.Operands {
			fs = append(fs, tr.lower(operand))
		}
		return fs
	}
	var bound []core.Var
	for _, v := range n.Bound {
		bound = append(bound, tr.name(v))
	}
	switch n.Op {
	case ws1s.OpTrue, ws1s.OpFalse:
		return tr.Const(n.Op == ws1s.OpTrue)
	case ws1s.OpVar:
		return tr.Bool(tr.name(f.(ws1s.Var)))
	case ws1s.OpNot:
		return tr.lower(n.Operands[0]).Not()
	case ws1s.OpAnd:
		return tr.And(operands()...)
	case ws1s.OpOr:
		return tr.Or(operands()...)
	case ws1s.OpIff:
		return tr.Iff(tr.lower(n.Operands[0]), tr.lower(n.Operands[1]))
	case ws1s.OpExists:
		return tr.Exists(bound, tr.lower(n.Operands[0]))
	case ws1s.OpForAll:
		return tr.ForAll(bound, tr.lower(n.Operands[0]))
	case ws1s.OpEq:
		return tr.Equal(tr.sum(n.Operands[0]), tr.sum(n.Operands[1]))
	case ws1s.OpLess:
		return tr.Less(tr.sum(n.Operands[0]), tr.sum(n.Operands[1]))
	case ws1s.OpIn:
		return tr.In(tr.sum(n.Operands[0]), tr.sum(n.Operands[1]).Var)
	case ws1s.OpSubset:
		in := tr.In(tr.sum(ws1s.Inspect(n.Operands[0]).Operands[1]), tr.sum(n.Operands[1]).Var)
		values := core.Identity(in.Args)
		if len(values) > 0 {
			values[len(values)-1].Prefix = true
		}
		return tr.Substitute(in, values)
	case ws1s.OpCall:
		return tr.call(n)
	}
	panic("cannot lower " + f.String())
}

func (tr *translator) call(n ws1s.Node) core.Formula {
	body := tr.lower(n.Predicate.Body())
	values := core.Identity(body.Args)
	for i, param := range n.Predicate.Params() {
		j := slices.Index(body.Args, tr.name(param))
		if j < 0 {
			continue
		}
		if arg, ok := n.Operands[i].(ws1s.Formula); ok {
			values[j] = core.Truth(tr.lower(arg))
		} else {
			values[j].Sum = tr.sum(n.Operands[i])
		}
	}
	return tr.Substitute(body, values)
}

// sum also takes a set, since a value holds one in the same way.
func (tr *translator) sum(e ws1s.Expr) core.Sum {
	switch n := ws1s.Inspect(e); n.Op {
	case ws1s.OpVar:
		return core.Sum{Var: tr.name(e.(ws1s.Var))}
	case ws1s.OpPlus:
		return tr.sum(n.Operands[0]).Plus(int64(n.K))
	default:
		return core.Number(int64(n.K))
	}
}

// lift returns f, whose variables are from lower.
func (tr *translator) lift(f core.Formula) ws1s.Formula {
	return lift(f, func(v core.Var) ws1s.Var { return tr.vars[v] })
}

func lift(f core.Formula, varOf func(core.Var) ws1s.Var) ws1s.Formula {
	if f.Neg {
		return ws1s.Not(lift(f.Not(), varOf))
	}
	var args ws1s.Vars
	for _, v := range f.Args {
		if slices.Contains(args, varOf(v)) {
			panic("a formula has an argument twice")
		}
		args = append(args, varOf(v))
	}
	if f.IsAtom() {
		return liftAtom(f.Shape, args)
	}
	if f.Op == core.Exists {
		args = append(args, [...]ws1s.Var{ws1s.NewBool("p"), ws1s.NewNat("n"), ws1s.NewSet("X")}[f.Bound.Sort()])
	}
	var kids []ws1s.Formula
	for _, kid := range f.Kids {
		kids = append(kids, lift(kid, func(v core.Var) ws1s.Var { return args[v.Index()] }))
	}
	switch f.Op {
	case core.Exists:
		return ws1s.Exists(args[len(f.Args)], kids[0])
	case core.Iff:
		return ws1s.Iff(kids[0], kids[1])
	}
	return ws1s.And(kids...)
}

func liftAtom(s *core.Shape, args ws1s.Vars) ws1s.Formula {
	first, last := args[0], args[len(args)-1]
	left := ws1s.Const(int(s.K))
	if len(args) == 2 {
		left = ws1s.Plus(first.(ws1s.Nat), int(s.K))
	}
	switch s.Op {
	case core.Bool:
		return last.(ws1s.Formula)
	case core.AtMost:
		return ws1s.LessEq(last.(ws1s.Nat), left)
	case core.At, core.Equal:
		return ws1s.Eq(left, last.(ws1s.Nat))
	case core.Less:
		return ws1s.Less(left, last.(ws1s.Nat))
	case core.Has, core.In:
		return ws1s.In(left, last.(ws1s.Set))
	}
	return upTo(left, last.(ws1s.Set))
}

// upTo returns {0, …, t} ⊆ s.
func upTo(t ws1s.Nat, s ws1s.Set) ws1s.Formula { return ws1s.Subset(ws1s.Range(ws1s.Const(0), t), s) }

// A reporter is a *testing.T or a *rapid.T.
type reporter interface {
	Helper()
	Fatalf(format string, args ...any)
	Skip(args ...any)
}

// checkSame fails unless got has the models of want.
func checkSame(t reporter, got, want ws1s.Formula) {
	t.Helper()
	l, ok := oracle.Of(ws1s.Iff(got, want))
	if !ok {
		t.Skip("too large for the oracle")
	}
	if !l.Valid() {
		t.Fatalf("%v\nbecame\n%v", want, got)
	}
}
