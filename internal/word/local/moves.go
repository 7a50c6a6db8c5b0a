package local

// Any operand and any target would be sound. These choices only make a model likelier.

import (
	"math/bits"

	"github.com/selkie-solver/selkie/internal/tuning"
	"github.com/selkie-solver/selkie/internal/word"
)

// below returns a random number from 0 to n-1.
func (s *search) below(n int) int { return int(s.random.Uint64() % uint64(n)) }

// distance returns a number up to most. Each length in bits is as likely as another, but
// half of the time it is 0: a comparison is mended best by the least change.
func (s *search) distance(most uint64) uint64 {
	if s.below(2) == 0 {
		return 0
	}
	return min(most, s.random.Uint64()>>(maxWidth-s.below(1+bits.Len64(most))))
}

// operandFor returns an operand of n, and the value of it that may make n equal to target.
func (s *search) operandFor(n *node, target uint64) (operand *node, value uint64) {
	x, y := n.args[0], n.args[len(n.args)-1]
	switch n.op {
	case word.OpNot:
		return x, ^target
	case word.OpAnd:
		return s.conjunctFor(n, target)
	case word.OpIf:
		taken, other := n.args[2-x.value], n.args[1+x.value]
		if !taken.admits(target) || other.admits(target) && s.below(2) == 0 {
			return x, 1 - x.value
		}
		return taken, target
	case word.OpExtract:
		return x, x.value&^(n.mask()<<n.offset) | target<<n.offset
	case word.OpExtend:
		return x, target
	case word.OpConcat:
		high, low := target>>y.width, target&y.mask()
		if high == x.value || low != y.value && s.below(2) == 0 {
			return y, low
		}
		return x, high
	}
	// A side that has a solution is preferred, but not always: it may undo another move.
	i := s.below(2)
	if n.args[i].span == 0 {
		i = 1 - i
	}
	value, exact := s.inverse(n, i, target)
	if other := n.args[1-i]; other.span > 0 && !(exact && n.args[i].admits(value)) && s.below(tuning.LocalNoise) > 0 {
		if value, exact := s.inverse(n, 1-i, target); exact && other.admits(value) {
			return other, value
		}
	}
	return n.args[i], value
}

// conjunctFor is operandFor for a conjunction.
func (s *search) conjunctFor(n *node, target uint64) (operand *node, value uint64) {
	lacking, choices := target&^n.value, 0
	for _, arg := range n.args {
		if arg.span == 0 || lacking != 0 && lacking&^arg.value == 0 {
			continue
		}
		choices++
		if s.below(choices) == 0 {
			operand = arg
		}
	}
	if operand == nil { // a constant lacks those bits
		operand = n.args[0]
	}
	surplus := n.value &^ target
	return operand, operand.value&^surplus | target
}

// inverse returns a value for operand i of the binary n, and whether that makes n equal
// to target. If not, it lets the other operand do so, or comes close.
func (s *search) inverse(n *node, i int, target uint64) (value uint64, exact bool) {
	operand, other := n.args[i], n.args[1-i].value
	switch n.op {
	case word.OpXor:
		value = target ^ other
	case word.OpAdd:
		value = target - other
	case word.OpMul:
		value = s.factor(n, target, other)
	case word.OpEq:
		value = other
		if target == 0 {
			value += (1 + s.distance(operand.span)) * uint64(1-2*s.below(2))
		}
	case word.OpLess:
		value = s.side(operand, other, (i == 0) == (target == 1), target)
	default:
		value = s.scaled(n, i, target)
	}
	value &= operand.mask()
	before := operand.value
	operand.value = value
	exact = n.compute() == target
	operand.value = before
	return value, exact
}

// side returns a value of n that is at least gap below bound, or else so far above it. If
// there is none, it is one that leaves room for bound to move.
func (s *search) side(n *node, bound uint64, below bool, gap uint64) uint64 {
	lo, hi := n.bounds()
	switch {
	case below && bound >= gap && bound-gap >= lo:
		edge := min(bound-gap, hi)
		return edge - s.distance(edge-lo)
	case below:
		return lo
	case bound <= hi && hi-bound >= gap:
		edge := max(bound+gap, lo)
		return edge + s.distance(hi-edge)
	}
	return hi
}

// factor returns a number whose product with other is target, or is near it.
func (s *search) factor(n *node, target, other uint64) uint64 {
	if other == 0 {
		return 1
	}
	t, k, twos := n.signed(target), n.signed(other), bits.TrailingZeros64(other)
	if t%k == 0 || bits.TrailingZeros64(target) < twos || s.below(2) == 0 {
		return uint64(t/k) + bit(t%k != 0 && s.below(2) == 0)
	}
	// Each round of Newton's method doubles the bits of the inverse that are right.
	odd, inverse := other>>twos, uint64(1)
	for right := 1; right < maxWidth; right *= 2 {
		inverse *= 2 - odd*inverse
	}
	return target >> twos * inverse
}

// scaled is inverse for a division or a shift.
func (s *search) scaled(n *node, i int, target uint64) uint64 {
	x, y := n.args[0].value, n.args[1].value
	switch {
	case n.op == word.OpQuo && i == 0:
		return target * y
	case n.op == word.OpQuo:
		return quotient(x, target)
	case n.op == word.OpRem && i == 0:
		return x - n.value + target
	case n.op == word.OpRem && x > target:
		return x - target
	case n.op == word.OpRem:
		return target + 1
	case n.op == word.OpShl && i == 0:
		return target>>y | x&^(n.mask()>>y)
	case n.op == word.OpShl:
		return uint64(max(0, bits.TrailingZeros64(target)-bits.TrailingZeros64(x)))
	case i == 0:
		return target<<y | x&(1<<y-1)
	}
	return uint64(max(0, bits.Len64(x)-bits.Len64(target)))
}
