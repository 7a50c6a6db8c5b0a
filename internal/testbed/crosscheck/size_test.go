package crosscheck

// Deep and shared terms that pass through several packages. A function that recurses
// without care overflows its stack on the first, and one that takes a term for a tree
// never ends on the second.

import (
	"context"
	"errors"
	"testing"

	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

// towers lists ways to put one more level on a formula.
func towers() map[string]func(ws1s.Formula) ws1s.Formula {
	x, y := linear.NewInt("x"), linear.NewInt("y")
	v, w := bitvec.New("v", int4), bitvec.New("w", int4)
	n, s, a := ws1s.NewNat("n"), array.NewString("s"), array.New("a", 4)
	set, p := ws1s.NewSet("S"), ws1s.NewBool("p")
	integer := func(f ws1s.Formula) ws1s.Formula { return linear.Less(linear.Div(linear.If(f, x, y), 2), y) }
	word := func(f ws1s.Formula) ws1s.Formula { return bitvec.Less(bitvec.Add(bitvec.If(f, v, w), v), w) }
	number := func(f ws1s.Formula) ws1s.Formula { return ws1s.Less(ws1s.IfNat(f, n, s.Len()), ws1s.Const(5)) }
	pattern := s.Matches("a+b")
	return map[string]func(ws1s.Formula) ws1s.Formula{
		"integers":            integer,
		"words":               word,
		"theories in turn":    func(f ws1s.Formula) ws1s.Formula { return integer(word(number(f))) },
		"patterns":            func(f ws1s.Formula) ws1s.Formula { return ws1s.And(ws1s.Or(f, p), ws1s.Or(pattern, ws1s.Not(f))) },
		"cells":               func(f ws1s.Formula) ws1s.Formula { return a.Is(ws1s.IfNat(f, n, ws1s.Const(0)), 1) },
		"shared conditions":   func(f ws1s.Formula) ws1s.Formula { return ws1s.Xor(integer(f), word(f)) },
		"quantified integers": func(f ws1s.Formula) ws1s.Formula { return ws1s.ForAll(x.Vars(), integer(f)) },
		"quantified words":    func(f ws1s.Formula) ws1s.Formula { return ws1s.Exists(v.Vars(), ws1s.Xor(f, word(f))) },
		"counts":              func(f ws1s.Formula) ws1s.Formula { return ws1s.AtMost(2, f, integer(f), p, pattern, word(p)) },
		"sets":                func(f ws1s.Formula) ws1s.Formula { return word(ws1s.In(n, ws1s.IfSet(f, set, ws1s.Empty()))) },
		"calls": func(f ws1s.Formula) ws1s.Formula {
			g := ws1s.Define("g", append(x.Vars(), v.Vars()...), f)
			return ws1s.Or(integer(g.Call(y.Vars()[0], w.Vars()[0])), word(g.Call(x.Vars()[0], v.Vars()[0])))
		},
	}
}

// calls lists the functions that take a formula.
var calls = map[string]func(context.Context, ws1s.Formula, ...ws1s.Option) error{
	"Decide": func(ctx context.Context, f ws1s.Formula, opts ...ws1s.Option) error {
		_, err := ws1s.Decide(ctx, f, opts...)
		return err
	},
	"Prove by automata": func(ctx context.Context, f ws1s.Formula, opts ...ws1s.Option) error {
		_, err := ws1s.Prove(ctx, f, append(opts, ws1s.WithEngine(ws1s.Explicit))...)
		return err
	},
	"shortest": func(ctx context.Context, f ws1s.Formula, opts ...ws1s.Option) error {
		_, err := ws1s.Decide(ctx, f, append(opts, ws1s.WithShortestModel())...)
		return err
	},
	"Maximize": func(ctx context.Context, f ws1s.Formula, opts ...ws1s.Option) error {
		_, err := ws1s.Maximize(ctx, ws1s.True(), ws1s.IfNat(f, ws1s.Const(1), ws1s.Const(0)), opts...)
		return err
	},
	"Eval": func(ctx context.Context, f ws1s.Formula, opts ...ws1s.Option) error {
		free, err := ws1s.FreeVars(ctx, f)
		if err == nil {
			zeros := new(ws1s.Model)
			nodes.Complete(zeros, free)
			_, err = ws1s.Eval(ctx, f, zeros, opts...)
		}
		return err
	},
	"Substitute": func(ctx context.Context, f ws1s.Formula, _ ...ws1s.Option) error {
		free, err := ws1s.FreeVars(ctx, f)
		renaming := map[ws1s.Var]ws1s.Expr{}
		for _, v := range free {
			renaming[v] = like(v, "renamed")
		}
		return errors.Join(err, ws1s.Validate(ws1s.Substitute(f, renaming)))
	},
}

func tower(level func(ws1s.Formula) ws1s.Formula, height int) ws1s.Formula {
	var f ws1s.Formula = ws1s.NewBool("ground")
	for range height {
		f = level(f)
	}
	return f
}

// testTowers checks that each call on each tower ends, with an answer or at its limit.
func testTowers(t *testing.T, height int, steps int64) {
	for name, level := range towers() {
		f := tower(level, height)
		for callName, call := range calls {
			if err := call(t.Context(), f, ws1s.WithStepLimit(steps)); err != nil && !errors.Is(err, ws1s.ErrStepLimit) {
				t.Errorf("%s of %s: %v", callName, name, err)
			}
		}
	}
}

func TestSharedTerms(t *testing.T) {
	t.Parallel()
	testTowers(t, 64, 1<<15)
}

func TestDeepTerms(t *testing.T) {
	if !oracle.Long() {
		t.Skip("it takes a quarter of a minute")
	}
	budgettest.LimitStacks(t, 2<<20)
	testTowers(t, 5000, 1<<20)
}
