package lazy

import (
	"iter"
	"math/bits"
)

// A word holds 32 members of a bitset. It is signed to fit the shared tables.
type word int32

const wordBits = 32

// A bitset is a set of the vertices of a cut.
type bitset []word

func wordsFor(n int) int { return (n + wordBits - 1) / wordBits }

func (s bitset) has(v int32) bool { return s[v>>5]>>(v&31)&1 != 0 }

func (s bitset) add(v int32) { s[v>>5] |= 1 << (v & 31) }

func (s bitset) count() (n int) {
	for _, w := range s {
		n += bits.OnesCount32(uint32(w))
	}
	return n
}

// invert complements s within the vertices 0 to n-1.
func (s bitset) invert(n int) {
	for i := range s {
		s[i] = ^s[i]
	}
	if n%wordBits != 0 {
		s[len(s)-1] &= 1<<(n%wordBits) - 1
	}
}

func (s bitset) all() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, w := range s {
			for ; w != 0; w &= w - 1 {
				if !yield(int32(i*wordBits + w.lowest())) {
					return
				}
			}
		}
	}
}

func (w word) lowest() int { return bits.TrailingZeros32(uint32(w)) }
