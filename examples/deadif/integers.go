package main

// Go's integers as the solver's natural numbers.
//
// An integer is its distance from a variable, zero, so it can be negative: x = -3
// is x + 3 = zero. The solver's constants end near 2⁶², and Go's do not. So the
// number line has a landmark every 2⁴⁰, of which zero is one. Each is a variable,
// and a constant is an offset from the nearest:
//
//	5           landmark 0, + 5
//	MaxInt64    landmark 2²³, - 1
//
// Of two landmarks that are not neighbours, the solver is told only which comes
// first, and that they are far apart. The true values satisfy all that it is told,
// so what it refutes is false of them.

import (
	"maps"
	"math/big"
	"math/bits"
	"slices"

	"github.com/selkie-solver/selkie/ws1s"
)

// spacing is the distance between two landmarks. It leaves an int room for sums of
// thousands of such offsets.
const spacing = 1 << (bits.UintSize * 5 / 8)

// An integer is a variable plus an offset of either sign.
type integer struct {
	base   *ws1s.NatVar
	offset int
}

func newInteger(name string) integer { return integer{base: ws1s.NewNat(name)} }

func (x integer) plus(k int) integer { return integer{x.base, x.offset + k} }

// terms returns x and y as natural numbers, by adding the same to both.
func terms(x, y integer) (ws1s.Nat, ws1s.Nat) {
	least := min(x.offset, y.offset)
	return ws1s.Plus(x.base, x.offset-least), ws1s.Plus(y.base, y.offset-least)
}

func equal(x, y integer) ws1s.Formula  { return ws1s.Eq(terms(x, y)) }
func less(x, y integer) ws1s.Formula   { return ws1s.Less(terms(x, y)) }
func atMost(x, y integer) ws1s.Formula { return ws1s.LessEq(terms(x, y)) }

func between(lo, x, hi integer) ws1s.Formula { return ws1s.And(atMost(lo, x), atMost(x, hi)) }

// differsBy returns a formula that holds if y = x + k. For a k beyond the spacing
// it says less: that y is far from x, and on which side.
func differsBy(x, y integer, k *big.Int) ws1s.Formula {
	switch {
	case k.CmpAbs(big.NewInt(spacing)) <= 0:
		return equal(x.plus(int(k.Int64())), y)
	case k.Sign() > 0:
		return less(x.plus(spacing), y)
	}
	return less(y.plus(spacing), x)
}

// landmarks holds those in use, by their value divided by the spacing.
type landmarks map[int64]integer

func (l landmarks) constant(c *big.Int) integer {
	index, offset := new(big.Int).Add(c, big.NewInt(spacing/2)), new(big.Int)
	index.DivMod(index, big.NewInt(spacing), offset)
	mark, ok := l[index.Int64()]
	if !ok {
		mark = newInteger("landmark")
		l[index.Int64()] = mark
	}
	return mark.plus(int(offset.Int64()) - spacing/2)
}

// axioms relates each landmark to the next.
func (l landmarks) axioms() (fs []ws1s.Formula) {
	indices := slices.Sorted(maps.Keys(l))
	for i := 1; i < len(indices); i++ {
		distance := big.NewInt(indices[i] - indices[i-1])
		fs = append(fs, differsBy(l[indices[i-1]], l[indices[i]], distance.Mul(distance, big.NewInt(spacing))))
	}
	return fs
}
