package integer

import (
	"math/big"
	"math/bits"
)

// BitLen returns the number of bits of |x|.
func (x Int) BitLen() int {
	if x.large != nil {
		return x.large.BitLen()
	}
	return bits.Len64(magnitude(x.small))
}

// Bit reports whether bit i of x is set, in two's complement.
func (x Int) Bit(i int) bool {
	if x.large != nil {
		return x.large.Bit(i) == 1
	}
	return x.small>>i&1 == 1
}

// TrailingZeros returns the number of times that 2 divides x, which must not be 0.
func (x Int) TrailingZeros() int {
	if x.large != nil {
		return int(x.large.TrailingZeroBits())
	}
	return bits.TrailingZeros64(uint64(x.small))
}

// Shr returns x/2ⁿ, rounded down.
func (x Int) Shr(n int) Int {
	if x.large != nil {
		return OfBig(new(big.Int).Rsh(x.large, uint(n)))
	}
	return Int{small: x.small >> n}
}
