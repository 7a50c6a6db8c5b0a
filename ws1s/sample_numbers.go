package ws1s

import (
	"math"
	"math/big"
	"strconv"
	"sync"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/choice"
	"github.com/selkie-solver/selkie/internal/tuning"
)

const (
	// largestProposed leaves room in an int for nearby positions, and in an int64 for the
	// offsets that a formula adds.
	largestProposed = min(math.MaxInt-tuning.NearbyPositions, math.MaxInt64/4)

	// How far beyond its first value an unbounded variable is taken, in bits.
	naturalReach = min(34, strconv.IntSize-2) // past the edge of 32 bits, where an int allows
	integerReach = 66                         // past that of 64
	lengthReach  = 8                          // of a string, whose bytes take time and memory
)

// A number is a variable with an order: a Nat, or a whole with a [NumberEncoding].
type number struct {
	value   func(*Model) *big.Int
	atLeast func(*big.Int) Formula
	span    func() span // found when it is first needed
}

// A span is the least and the greatest value that a number is given.
type span struct {
	least, greatest *big.Int
	bounded         bool // whether the formula allows no others
}

func (g *guidedSampler) newEncodedNumber(e NumberEncoding) *number {
	value := func(m *Model) *big.Int {
		n := e.Number(m)
		if n == nil {
			budget.Overflow("digits of an integer")
		}
		return n
	}
	return g.newNumber(value, e.AtLeast, integerReach)
}

func (g *guidedSampler) newNatural(x *NatVar) *number {
	reach := naturalReach
	if x.expr().Whole() != nil {
		reach = lengthReach
	}
	value := func(m *Model) *big.Int { return big.NewInt(int64(m.Nat(x))) }
	atLeast := func(n *big.Int) Formula {
		switch {
		case n.Sign() <= 0:
			return True()
		case n.Cmp(big.NewInt(math.MaxInt)) > 0:
			return False()
		}
		return GreaterEq(x, Const(int(n.Int64())))
	}
	return g.newNumber(value, atLeast, reach)
}

func (g *guidedSampler) newNumber(value func(*Model) *big.Int, atLeast func(*big.Int) Formula, reach int) *number {
	n := &number{value: value, atLeast: atLeast}
	n.span = sync.OnceValue(func() span {
		least, below := n.extreme(g.newWalk(nil), -1, reach)
		greatest, above := n.extreme(g.newWalk(nil), 1, reach)
		return span{least, greatest, below && above}
	})
	return n
}

// beyond returns the formula that n is bound or further in a direction, 1 or -1.
func (n *number) beyond(bound *big.Int, direction int) Formula {
	if direction > 0 {
		return n.atLeast(bound)
	}
	return Not(n.atLeast(new(big.Int).Add(bound, big.NewInt(1))))
}

func (n *number) is(value *big.Int) Formula { return And(n.beyond(value, 1), n.beyond(value, -1)) }

// extreme bisects for the furthest value in a direction, and reports whether there is
// one within reach.
func (n *number) extreme(w *walk, direction, reach int) (value *big.Int, bounded bool) {
	possible := n.value(w.model)
	impossible := new(big.Int).Lsh(big.NewInt(int64(direction)), uint(reach))
	impossible.Add(impossible, possible)
	if w.try(n.beyond(impossible, direction)) {
		return impossible, false
	}
	// The first value is often the extreme, so its neighbour is tried first.
	probe := new(big.Int).Add(possible, big.NewInt(int64(direction)))
	for probe.Cmp(possible) != 0 && probe.Cmp(impossible) != 0 {
		if w.try(n.beyond(probe, direction)) {
			possible = n.value(w.model)
		} else {
			impossible = probe
		}
		if impossible.Cmp(possible) != direction { // a question had reached its limit
			break
		}
		probe = new(big.Int).Add(possible, impossible)
		probe.Rsh(probe, 1)
	}
	return possible, true
}

// propose fixes n at a random value, or as close to it as a few questions find.
func (n *number) propose(w *walk) {
	current := n.value(w.model)
	offset := n.span().draw(w.source)
	offset.Sub(offset, current)
	for shift := 1; offset.Sign() != 0; shift = (offset.BitLen() + 1) / 2 {
		target := new(big.Int).Add(current, offset)
		if w.try(n.beyond(target, offset.Sign())) {
			if n.value(w.model).Cmp(target) != 0 {
				w.try(n.is(target))
			}
			break
		}
		offset.Quo(offset, new(big.Int).Lsh(big.NewInt(1), uint(shift)))
	}
	w.solver.Assert(n.is(n.value(w.model)))
}

// draw returns a value of s. Some are uniform, and the others are at a distance of
// uniform length from the value closest to 0, or from an end.
func (s span) draw(source choice.Source) *big.Int {
	from := new(big.Int)
	switch {
	case s.least.Sign() > 0:
		from = s.least
	case s.greatest.Sign() < 0:
		from = s.greatest
	}
	to := s.greatest
	if from.Cmp(to) == 0 || from.Cmp(s.least) != 0 && source.Below(2) == 1 {
		to = s.least
	}
	const (
		nearZero = iota
		nearEnd
		modes = 4 // so that half are uniform
	)
	mode := nearZero
	if s.bounded {
		mode = source.Below(modes)
	}
	if mode == nearEnd {
		from, to = to, from
	}
	distance := new(big.Int).Sub(to, from)
	direction := big.NewInt(int64(distance.Sign()))
	count := distance.Add(distance.Abs(distance), big.NewInt(1))
	if mode <= nearEnd {
		count.Rsh(count, uint(count.BitLen()-1-source.Below(count.BitLen())))
	}
	step := scaled(count, source.Fraction())
	return step.Add(from, step.Mul(step, direction))
}

// scaled returns about fraction · count / 2⁶⁴, which is less than count, with all of
// its bits random.
func scaled(count *big.Int, fraction uint64) *big.Int {
	long, bits := new(big.Int), 0
	for ; bits < count.BitLen()+64; bits += 64 {
		long.Lsh(long, 64).Or(long, new(big.Int).SetUint64(fraction))
		fraction = choice.Next(fraction)
	}
	return long.Rsh(long.Mul(long, count), uint(bits))
}
