package lazy

import (
	"iter"
	"math/bits"
)

// A limb holds 32 members of a bitset. It is signed to fit the shared tables.
type limb int32

const (
	limbShift = 5
	limbBits  = 1 << limbShift
)

// A bitset is a set of the vertices of a cut.
type bitset []limb

func limbsFor(n int) int { return (n + limbBits - 1) / limbBits }

func bitOf(v int32) limb { return 1 << (v & (limbBits - 1)) }

func (s bitset) has(v int32) bool { return s[v>>limbShift]&bitOf(v) != 0 }

func (s bitset) add(v int32) { s[v>>limbShift] |= bitOf(v) }

func (s bitset) count() (n int) {
	for _, l := range s {
		n += bits.OnesCount32(uint32(l))
	}
	return n
}

// invert complements s within the vertices 0 to n-1.
func (s bitset) invert(n int) {
	for i := range s {
		s[i] = ^s[i]
	}
	s.trim(n)
}

// trim removes what the last limb of s holds from n up.
func (s bitset) trim(n int) {
	if n%limbBits != 0 {
		s[len(s)-1] &= bitOf(int32(n)) - 1
	}
}

func (s bitset) all() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, l := range s {
			for ; l != 0; l = l.withoutLowest() {
				if !yield(int32(i*limbBits + l.lowest())) {
					return
				}
			}
		}
	}
}

func (l limb) lowest() int { return bits.TrailingZeros32(uint32(l)) }

func (l limb) withoutLowest() limb { return l & (l - 1) }
