package translate

import (
	"math/bits"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// moduloTerm translates x ± k % m, which is k steps of ± 1 % m.
func (t *translator) moduloTerm(n *syntax.Node) ws1s.Nat {
	x, m := t.nat(n.Args[0]), t.nat(n.Args[1])
	for k := uint64(max(n.K, -n.K)); k != 0; k &= k - 1 {
		t.b.Alloc(4 * nodeBytes)
		y := ws1s.NewNat("y")
		t.helpers = budget.Append(t.b, t.helpers, helper{y, t.steps(n.K < 0, bits.TrailingZeros64(k)).Call(x, m, y)})
		x = y
	}
	return x
}

// steps returns the predicate on x, m and y that 2^log steps lead from x to y.
func (t *translator) steps(down bool, log int) *ws1s.Predicate {
	known, name, step := &t.modulo[0], "plus_modulo", stepUp
	if down {
		known, name, step = &t.modulo[1], "minus_modulo", stepDown
	}
	for len(*known) <= log {
		x, m, y := ws1s.NewNat("x"), ws1s.NewNat("m"), ws1s.NewNat("y")
		var body ws1s.Formula
		if len(*known) == 0 {
			body = ws1s.Or(ws1s.And(ws1s.Less(ws1s.Const(1), m), step(x, m, y)), ws1s.And(ws1s.LessEq(m, ws1s.Const(1)), is(y, 0)))
		} else {
			half, mid := (*known)[len(*known)-1], ws1s.NewNat("z")
			body = ws1s.Exists(mid, ws1s.And(half.Call(x, m, mid), half.Call(mid, m, y)))
		}
		*known = append(*known, ws1s.Define(name, ws1s.Vars{x, m, y}, body))
	}
	return (*known)[log]
}

// stepUp is y = x + 1 % m for m > 1. MONA counts x = m as 0, and gives 0 beyond.
func stepUp(x, m, y ws1s.Nat) ws1s.Formula {
	next := ws1s.Plus(x, 1)
	return ws1s.Or(
		ws1s.And(ws1s.Less(next, m), ws1s.Eq(y, next)),
		ws1s.And(ws1s.Eq(x, m), is(y, 1)),
		ws1s.And(ws1s.Or(ws1s.Eq(next, m), ws1s.Less(m, x)), is(y, 0)))
}

// stepDown is y = x - 1 % m for m > 1. MONA gives 0 for x beyond m.
func stepDown(x, m, y ws1s.Nat) ws1s.Formula {
	next := ws1s.Plus(y, 1)
	return ws1s.Or(
		ws1s.And(is(x, 0), ws1s.Eq(next, m)),
		ws1s.And(ws1s.LessEq(x, m), ws1s.Eq(next, x)),
		ws1s.And(ws1s.Less(m, x), is(y, 0)))
}

func is(x ws1s.Nat, k int) ws1s.Formula { return ws1s.Eq(x, ws1s.Const(k)) }
