// Package choice is where a sampler gets its decisions: from a random generator, or
// from a property test, which shrinks a model by making them fewer and smaller.
package choice

import (
	"math/bits"
	"math/rand/v2"
)

// A Source makes decisions. The answer 0 always leads to the simplest result.
type Source interface {
	// Below returns one of the numbers from 0 to n-1, for a positive n.
	Below(n int) int
	// Small is Below, except that it prefers small numbers.
	Small(n int) int
	// Fraction returns a number from 0 to 1, in units of 2⁻⁶⁴.
	Fraction() uint64
}

// Random is the source whose choices are uniform, or for Small roughly so in their
// logarithms.
type Random struct{ Rand *rand.Rand }

// Below implements [Source].
func (r Random) Below(n int) int { return int(r.Rand.Uint64N(uint64(n))) }

// Fraction implements [Source].
func (r Random) Fraction() uint64 { return r.Rand.Uint64() }

// Small implements [Source].
func (r Random) Small(n int) int {
	const leastBits = 2 // so that 0 and 1 do not take most draws
	length := leastBits + r.Below(max(bits.Len(uint(n-1))-leastBits, 0)+1)
	return int(r.Rand.Uint64N(min(uint64(n), 1<<length)))
}

// Next returns a fraction that looks unrelated to x, for a decision that needs more
// than 64 bits. It maps 0 to 0.
func Next(x uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio
	x = (x ^ x>>32) * odd
	return (x ^ x>>29) * odd
}
