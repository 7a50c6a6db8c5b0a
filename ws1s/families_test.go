package ws1s_test

import (
	"fmt"

	"github.com/selkie-solver/selkie/ws1s"
)

func newVars[V ws1s.Var](n int, name string, newVar func(string) V) []V {
	vars := make([]V, n)
	for i := range vars {
		vars[i] = newVar(fmt.Sprint(name, i))
	}
	return vars
}

// counter says that a binary counter runs from zero to all ones, a step at each
// position. Its only models have 2^bits positions, so with 40 bits no engine finishes.
func counter(bits int) ws1s.Formula {
	return countsUntil(ws1s.NewNat("end"), newVars(bits, "Bit", ws1s.NewSet))
}

// spaced says that each element of A is one less than a multiple of 2^n.
func spaced(n int) ws1s.Formula {
	bits := newVars(n, "Bit", ws1s.NewSet)
	full := countsUntil(x, bits)
	for _, bit := range bits {
		full = ws1s.Exists(bit, full)
	}
	return ws1s.ForAll(x, ws1s.Implies(ws1s.In(x, A), full))
}

// apart says that A does not hold both y and y + k.
func apart(k int) ws1s.Formula {
	return ws1s.Not(ws1s.And(ws1s.In(y, A), ws1s.In(ws1s.Plus(y, k), A)))
}

func countsUntil(end ws1s.Nat, bits []*ws1s.SetVar) ws1s.Formula {
	t := ws1s.NewNat("t")
	var ends, step []ws1s.Formula
	carry := ws1s.True()
	for _, bit := range bits {
		ends = append(ends, ws1s.Not(ws1s.In(ws1s.Const(0), bit)), ws1s.In(end, bit))
		step = append(step, ws1s.Iff(ws1s.In(ws1s.Plus(t, 1), bit), ws1s.Not(ws1s.Iff(ws1s.In(t, bit), carry))))
		carry = ws1s.And(carry, ws1s.In(t, bit))
	}
	return ws1s.And(ws1s.And(ends...), ws1s.ForAll(t, ws1s.Implies(ws1s.Less(t, end), ws1s.And(step...))))
}

// distance says that the position n before the last of B is in A. Its automaton
// has more than 2^n states.
func distance(n int) ws1s.Formula {
	return ws1s.Exists(y, ws1s.And(ws1s.In(y, A), ws1s.In(ws1s.Plus(y, n), B),
		ws1s.ForAll(z, ws1s.Implies(ws1s.In(z, B), ws1s.LessEq(z, ws1s.Plus(y, n))))))
}

// grown adds n conjuncts one by one, as a loop in a verifier would.
func grown(n int, conjunct func(i int) ws1s.Formula) ws1s.Formula {
	f := ws1s.True()
	for i := range n {
		f = ws1s.And(f, conjunct(i))
	}
	return f
}

// nested wraps core in n layers.
func nested[E ws1s.Expr](n int, core E, layer func(inner E, i int) E) E {
	for i := range n {
		core = layer(core, i)
	}
	return core
}
