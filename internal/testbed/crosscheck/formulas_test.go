package crosscheck

import (
	"math/bits"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/ws1s"
)

// A term is an expression in any world of one layout, with its value at each point.
type term[E, V any] struct {
	in func(*world) E
	at func(point) V
}

type (
	formula = term[ws1s.Formula, bool]
	natTerm = term[ws1s.Nat, int]
	setTerm = term[ws1s.Set, uint64]
)

// shared returns t with one expression for each world, however often it is used.
func shared[E, V any](t term[E, V]) term[E, V] {
	built := map[*world]E{}
	return term[E, V]{func(w *world) E {
		if _, done := built[w]; !done {
			built[w] = t.in(w)
		}
		return built[w]
	}, t.at}
}

func constant[E, V any](e E, value V) term[E, V] {
	return term[E, V]{func(*world) E { return e }, func(point) V { return value }}
}

func unary[E, V, F, W any](x term[E, V], build func(E) F, compute func(V) W) term[F, W] {
	return term[F, W]{func(w *world) F { return build(x.in(w)) }, func(at point) W { return compute(x.at(at)) }}
}

func binary[E, V, E2, V2, F, W any](x term[E, V], y term[E2, V2], build func(E, E2) F, compute func(V, V2) W) term[F, W] {
	return term[F, W]{
		func(w *world) F { return build(x.in(w), y.in(w)) },
		func(at point) W { return compute(x.at(at), y.at(at)) },
	}
}

func choice[E, V any](c formula, x, y term[E, V], build func(ws1s.Formula, E, E) E) term[E, V] {
	return term[E, V]{
		func(w *world) E { return build(c.in(w), x.in(w), y.in(w)) },
		func(at point) V {
			if c.at(at) {
				return x.at(at)
			}
			return y.at(at)
		},
	}
}

// A drawer draws terms for a layout.
type drawer struct {
	t *rapid.T
	layout
	quantifiers int // how many more there may be
	// The terms so far, to be used again.
	formulas []formula
	integers []intTerm
	words    []wordTerm
}

func newDrawer(t *rapid.T) *drawer {
	return &drawer{t: t, layout: drawLayout(t), quantifiers: pick(t, 0, 0, 1, 2)}
}

func (d *drawer) below(n int) int { return below(d.t, n) }

func (d *drawer) point() point {
	mask := func() uint64 { return uint64(d.below(1 << setBits)) }
	return point{oneIn(d.t, 2), d.below(setBits + 1), [2]uint64{mask(), mask()}}
}

// with draws the index of a set that has a view, if there is one.
func (d *drawer) with(v view) (i int, ok bool) {
	i = d.below(2)
	if !d.has(i, v) {
		i = 1 - i
	}
	return i, d.has(i, v)
}

func (d *drawer) formula(depth int) formula {
	if len(d.formulas) > 0 && oneIn(d.t, 10) {
		return pick(d.t, d.formulas...)
	}
	f := shared(d.newFormula(depth))
	d.formulas = append(d.formulas, f)
	return f
}

func (d *drawer) newFormula(depth int) formula {
	if depth <= 0 {
		return d.atom(0)
	}
	next := func() formula { return d.formula(depth - 1) }
	and := func(f, g ws1s.Formula) ws1s.Formula { return ws1s.And(f, g) }
	or := func(f, g ws1s.Formula) ws1s.Formula { return ws1s.Or(f, g) }
	switch d.below(14) {
	case 0, 1:
		return d.atom(depth)
	case 2:
		return unary(next(), ws1s.Not, func(a bool) bool { return !a })
	case 3, 4, 5:
		return binary(next(), next(), and, func(a, b bool) bool { return a && b })
	case 6:
		return binary(next(), next(), or, func(a, b bool) bool { return a || b })
	case 7:
		return binary(next(), next(), ws1s.Xor, func(a, b bool) bool { return a != b })
	case 8:
		return choice(next(), next(), next(), ws1s.If)
	case 9:
		return d.replaced(next(), depth-1)
	case 10, 11:
		return d.counted(depth - 1)
	}
	if d.quantifiers == 0 {
		return d.atom(depth)
	}
	d.quantifiers--
	return d.quantified(next())
}

// counted draws a bound on how many of some formulas hold.
func (d *drawer) counted(depth int) formula {
	operands := make([]formula, 2+d.below(5))
	for i := range operands {
		operands[i] = d.formula(d.below(depth + 1))
	}
	k, kind := d.below(len(operands)+1), d.below(3)
	return formula{
		func(w *world) ws1s.Formula {
			var fs []ws1s.Formula
			for _, f := range operands {
				fs = append(fs, f.in(w))
			}
			return [...]func(int, ...ws1s.Formula) ws1s.Formula{ws1s.AtMost, ws1s.AtLeast, ws1s.Exactly}[kind](k, fs...)
		},
		func(at point) bool {
			count := 0
			for _, f := range operands {
				if f.at(at) {
					count++
				}
			}
			return [...]bool{count <= k, count >= k, count == k}[kind]
		},
	}
}

func (d *drawer) atom(depth int) formula {
	var f formula
	switch i := d.below(2); {
	case oneIn(d.t, 10):
		return formula{func(w *world) ws1s.Formula { return w.p }, func(at point) bool { return at.p }}
	case oneIn(d.t, 10):
		return binary(d.nat(depth), d.nat(depth), ws1s.Less, func(a, b int) bool { return a < b })
	default:
		f = [...]func(int) formula{
			asSet:     d.setAtom,
			asInteger: d.integerAtom,
			asWord:    d.wordAtom,
			asString:  d.stringAtom,
		}[pick(d.t, d.layout[i]...)](depth)
	}
	return formula{func(w *world) ws1s.Formula { return w.resolve(f.in(w)) }, f.at}
}

func (d *drawer) setAtom(depth int) formula {
	switch d.below(4) {
	case 0:
		return binary(d.set(depth), d.set(depth), ws1s.Subset, func(s, r uint64) bool { return s&^r == 0 })
	case 1:
		return binary(d.set(depth), d.set(depth), ws1s.SetEq, func(s, r uint64) bool { return s == r })
	}
	return binary(d.nat(depth), d.set(depth), ws1s.In, func(n int, s uint64) bool { return s>>n&1 == 1 })
}

func (d *drawer) nat(depth int) natTerm {
	k := d.below(setBits + 1)
	switch d.below(3 + 4*min(depth, 1)) {
	case 0:
		return constant(ws1s.Const(k), k)
	case 1, 2:
		return natTerm{func(w *world) ws1s.Nat { return w.n }, func(at point) int { return at.n }}
	case 3:
		return unary(d.nat(depth-1), func(t ws1s.Nat) ws1s.Nat { return ws1s.Plus(t, k) }, func(n int) int { return n + k })
	case 4:
		return unary(d.nat(depth-1), func(t ws1s.Nat) ws1s.Nat { return ws1s.Minus(t, k) }, func(n int) int { return max(n-k, 0) })
	case 5:
		return unary(d.set(depth-1), ws1s.Max, func(s uint64) int { return max(bits.Len64(s)-1, 0) })
	}
	return choice(d.formula(depth-1), d.nat(depth-1), d.nat(depth-1), ws1s.IfNat)
}

func (d *drawer) set(depth int) setTerm {
	i, ok := d.with(asSet)
	switch kind := d.below(3 + 4*min(depth, 1)); {
	case kind < 2 && ok:
		return setTerm{func(w *world) ws1s.Set { return w.sets[i] }, func(at point) uint64 { return at.sets[i] }}
	case kind < 3:
		return unary(d.nat(0), func(t ws1s.Nat) ws1s.Set { return ws1s.SetOf(t) }, func(n int) uint64 { return 1 << n })
	case kind == 3:
		return binary(d.set(depth-1), d.set(depth-1), ws1s.Union, func(s, r uint64) uint64 { return s | r })
	case kind == 4:
		return binary(d.set(depth-1), d.set(depth-1), ws1s.Diff, func(s, r uint64) uint64 { return s &^ r })
	case kind == 5:
		return unary(d.set(depth-1), func(s ws1s.Set) ws1s.Set { return ws1s.Shift(s, 1) }, func(s uint64) uint64 { return s << 1 })
	}
	return choice(d.formula(depth-1), d.set(depth-1), d.set(depth-1), ws1s.IfSet)
}
