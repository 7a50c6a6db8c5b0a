package families

import "github.com/selkie-solver/selkie/ws1s"

// An array has one set for each bit of its elements, the lowest bit first.
type array []*ws1s.SetVar

func newArray(bits int) array {
	sets, _ := variables(bits, "a", ws1s.NewSet)
	return sets
}

func (a array) equal(i, j ws1s.Nat) ws1s.Formula {
	return each(a, func(bit *ws1s.SetVar) ws1s.Formula { return ws1s.Iff(ws1s.In(i, bit), ws1s.In(j, bit)) })
}

func (a array) less(i, j ws1s.Nat) ws1s.Formula {
	less := ws1s.False()
	for _, bit := range a {
		x, y := ws1s.In(i, bit), ws1s.In(j, bit)
		less = ws1s.Or(ws1s.And(ws1s.Not(x), y), ws1s.And(ws1s.Iff(x, y), less))
	}
	return less
}

// Distinct returns "the first n elements of an array differ", for elements of the
// given number of bits. It has a model if n ≤ 2^bits.
func Distinct(n, bits int) ws1s.Formula {
	a, i, j := newArray(bits), ws1s.NewNat("i"), ws1s.NewNat("j")
	pair := ws1s.And(ws1s.Less(i, j), ws1s.Less(j, ws1s.Const(max(n, 0))))
	return ws1s.ForAll(ws1s.Vars{i, j}, ws1s.Implies(pair, ws1s.Not(a.equal(i, j))))
}

// Partitioned returns "of the first n elements of an array, each in the first
// half is above each in the second". It has a model if bits > 0.
func Partitioned(n, bits int) ws1s.Formula {
	a, i, j := newArray(bits), ws1s.NewNat("i"), ws1s.NewNat("j")
	half, end := ws1s.Const(max(n, 0)/2), ws1s.Const(max(n, 0))
	pair := ws1s.And(ws1s.Less(i, half), ws1s.LessEq(half, j), ws1s.Less(j, end))
	return ws1s.ForAll(ws1s.Vars{i, j}, ws1s.Implies(pair, a.less(j, i)))
}
