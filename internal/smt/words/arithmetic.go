package words

import (
	"math/big"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
)

// A bus is the bits of a word, the lowest first. It never changes once it is complete.
type bus []sat.Lit

// each returns the bus whose bit i is bit(i).
func (g *gates) each(width int, bit func(i int) sat.Lit) bus {
	out := budget.Make[sat.Lit](g.budget(), width)
	g.budget().Scan(width)
	for i := range out {
		out[i] = bit(i)
	}
	return out
}

// at returns bit i of x, which is 0 beyond either end.
func (x bus) at(i int) sat.Lit {
	if i < 0 || i >= len(x) {
		return sat.False
	}
	return x[i]
}

// significant returns x without the bits at its top that are known to be 0.
func (x bus) significant() bus {
	for len(x) > 0 && x[len(x)-1] == sat.False {
		x = x[:len(x)-1]
	}
	return x
}

// unknowns returns the number of bits that are no constants.
func (x bus) unknowns() (n int) {
	for _, l := range x {
		if !isConstant(l) {
			n++
		}
	}
	return n
}

func (g *gates) constant(width int, v *big.Int) bus {
	return g.each(width, func(i int) sat.Lit { return sat.True.NotIf(v.Bit(i) == 0) })
}

func (g *gates) not(x bus) bus { return g.each(len(x), func(i int) sat.Lit { return x[i].Not() }) }

// shifted returns x shifted up by n, or down if n is negative.
func (g *gates) shifted(x bus, n int) bus {
	return g.each(len(x), func(i int) sat.Lit { return x.at(i - n) })
}

func (g *gates) chooseBus(c sat.Lit, x, y bus) bus {
	return g.each(len(x), func(i int) sat.Lit { return g.choose(c, x[i], y[i]) })
}

func (g *gates) equal(x, y bus) sat.Lit {
	return g.And(g.each(len(x), func(i int) sat.Lit { return g.xor(x[i], y[i]).Not() })...)
}

// less returns x < y, which is the carry out of ^x + y. Where one of two bits is a
// constant the carry is a conjunction or a disjunction, and a run of either is one gate.
func (g *gates) less(x, y bus) sat.Lit {
	g.budget().Scan(len(x))
	run, isOr := []sat.Lit{sat.False}, false // the carry is their conjunction, negated if isOr
	for i := range x {
		a, b := min(x[i].Not(), y[i]), max(x[i].Not(), y[i])
		switch {
		case a == b.Not():
		case !isConstant(a):
			run, isOr = append(run[:0], g.majority(a, b, g.And(run...).NotIf(isOr))), false
		case isOr == (a == sat.True):
			run = append(run, b.NotIf(isOr))
		default:
			run, isOr = append(run[:0], g.And(run...).Not(), b.NotIf(!isOr)), !isOr
		}
	}
	return g.And(run...).NotIf(isOr)
}

// add returns x + y, at the width of x.
func (g *gates) add(x, y bus) bus {
	carry := sat.False
	return g.each(len(x), func(i int) sat.Lit {
		if i > 0 {
			carry = g.majority(x[i-1], y.at(i-1), carry)
		}
		return g.xor(g.xor(x[i], y.at(i)), carry)
	})
}

func (g *gates) subtract(x, y bus) bus { return g.not(g.add(g.not(x), y)) }

// A digit is ±2ⁿ.
type digit struct {
	n        int
	negative bool
}

// signedDigits returns the fewest digits whose sum is k modulo 2ⁿ, where n is the
// width, with the positive ones first: 15 is 16 - 1. That is the non-adjacent form.
func signedDigits(k *big.Int, width int) []digit {
	var positive, negative []digit
	carry := uint(0)
	for i := range width {
		switch sum := k.Bit(i) + carry; {
		case sum != 1:
			carry = sum / 2
		case k.Bit(i+1) == 1:
			negative = append(negative, digit{i, true})
			carry = 1
		default:
			positive = append(positive, digit{i, false})
			carry = 0
		}
	}
	return append(positive, negative...)
}

// scale returns k·x.
func (g *gates) scale(x bus, k *big.Int) bus {
	digits := signedDigits(k, len(x))
	product := g.constant(len(x), new(big.Int))
	for _, d := range digits {
		if d.negative {
			product = g.subtract(product, g.shifted(x, d.n))
		} else {
			product = g.add(product, g.shifted(x, d.n))
		}
	}
	return product
}

// multiply returns x·y, with an adder for each bit of the shorter.
func (g *gates) multiply(x, y bus) bus {
	if len(y.significant()) > len(x.significant()) {
		x, y = y, x
	}
	product := g.constant(len(x), new(big.Int))
	for n, bit := range y.significant() {
		product = g.add(product, g.each(len(x), func(i int) sat.Lit { return g.And(bit, x.at(i-n)) }))
	}
	return product
}

// divide returns x / y and x % y by long division, where y is not 0. A remainder is
// less than y, so it needs no more bits than y has.
func (g *gates) divide(x, y bus) (quotient, remainder bus) {
	divisor := y.significant()
	quotient = g.constant(len(x), new(big.Int))
	for i, bit := range slices.Backward(x.significant()) {
		remainder = append(bus{bit}, remainder...)
		n := len(remainder)
		low := g.each(n, divisor.at)
		tooLong := divisor[min(n, len(divisor)):]
		quotient[i] = g.And(append(g.not(tooLong), g.less(remainder, low).Not())...)
		remainder = remainder[:min(n, len(divisor))]
		remainder = g.chooseBus(quotient[i], g.subtract(remainder, low), remainder)
	}
	return quotient, g.each(len(x), remainder.at)
}

// shift returns x shifted by count, up if direction is 1 and down if it is -1.
func (g *gates) shift(x, count bus, direction int) bus {
	stage := 0
	for ; stage < len(count) && 1<<stage < len(x); stage++ {
		x = g.chooseBus(count[stage], g.shifted(x, direction<<stage), x)
	}
	inRange := g.And(g.not(count[stage:])...)
	return g.each(len(x), func(i int) sat.Lit { return g.And(inRange, x[i]) })
}
