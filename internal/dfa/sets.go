package dfa

import (
	"iter"
	"math/bits"
)

// A set of states is a sorted list of blocks, none of them empty. That is as good as
// a list of states when the set is sparse, and as a bit set when it is dense.
//
//	{1, 3, 70}   is   [block 0: 0b1010] [block 2: 0b1000000]

// A block has its number in the high half, and in the low half a bit for each of the
// states from blockSize times that number on.
type block uint64

const blockSize = 32

func blockOf(q int32) block { return block(q/blockSize)<<blockSize | 1<<(q%blockSize) }

func (k block) number() int { return int(k >> blockSize) }

func (k block) bits() uint32 { return uint32(k) }

// first returns the least state in k.
func (k block) first() int32 { return int32(k.number()*blockSize + bits.TrailingZeros32(k.bits())) }

func isSingleton(set []block) bool { return len(set) == 1 && bits.OnesCount32(set[0].bits()) == 1 }

// members yields the states of set in ascending order.
func members(set []block) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for _, k := range set {
			for ; k.bits() != 0; k &= k - 1 {
				if !yield(k.first()) {
					return
				}
			}
		}
	}
}

// appendUnion appends the union of x and y to dst.
func appendUnion(dst, x, y []block) []block {
	i, j := 0, 0
	for i < len(x) && j < len(y) {
		p, q := x[i], y[j]
		switch {
		case p.number() == q.number():
			dst = append(dst, p|q)
			i, j = i+1, j+1
		case p < q:
			dst = append(dst, p)
			i++
		default:
			dst = append(dst, q)
			j++
		}
	}
	return append(append(dst, x[i:]...), y[j:]...)
}

// A mask is a set of states with a word for every block.
type mask []uint32

func maskWords(states int) int { return (states + blockSize - 1) / blockSize }

func (m mask) add(q int32) { m[q/blockSize] |= 1 << (q % blockSize) }

// meets reports whether m and set have a state in common.
func (m mask) meets(set []block) bool {
	for _, k := range set {
		if m[k.number()]&k.bits() != 0 {
			return true
		}
	}
	return false
}
