package word

import "math/big"

// These never change.
var (
	zero     = big.NewInt(0)
	one      = big.NewInt(1)
	minusOne = big.NewInt(-1)
)

func plus(x, y *big.Int) *big.Int {
	if y.Sign() == 0 {
		return x
	}
	return new(big.Int).Add(x, y)
}

func minus(x, y *big.Int) *big.Int {
	if y.Sign() == 0 {
		return x
	}
	return new(big.Int).Sub(x, y)
}

func times(x, y *big.Int) *big.Int {
	switch {
	case x == one || y.Sign() == 0:
		return y
	case y == one || x.Sign() == 0:
		return x
	}
	return new(big.Int).Mul(x, y)
}

func shiftedUp(x *big.Int, n int) *big.Int   { return new(big.Int).Lsh(x, uint(n)) }
func shiftedDown(x *big.Int, n int) *big.Int { return new(big.Int).Rsh(x, uint(n)) }
func complement(x *big.Int) *big.Int         { return new(big.Int).Not(x) }

func least(x, y *big.Int) *big.Int {
	if x.Cmp(y) <= 0 {
		return x
	}
	return y
}

func greatest(x, y *big.Int) *big.Int {
	if x.Cmp(y) >= 0 {
		return x
	}
	return y
}

func numberOf(truth bool) *big.Int {
	if truth {
		return one
	}
	return zero
}

// exponent returns n if x is 2ⁿ.
func exponent(x *big.Int) (n int, ok bool) {
	n = x.BitLen() - 1
	return n, x.Sign() > 0 && int(x.TrailingZeroBits()) == n
}

// atMost returns the lesser of x, which is not negative, and limit.
func atMost(x *big.Int, limit int) int {
	if x.IsInt64() && x.Int64() < int64(limit) {
		return int(x.Int64())
	}
	return limit
}

// allOnes returns the greatest word of a width.
func (s *Store) allOnes(width int) *big.Int {
	if width == 1 {
		return one
	}
	ones, ok := s.ones[width]
	if !ok {
		s.b.Alloc(numberBytes(width))
		ones = minus(shiftedUp(one, width), one)
		s.ones[width] = ones
	}
	return ones
}

// wrap returns x modulo 2ⁿ, from 0 up, where n is the width.
func (s *Store) wrap(width int, x *big.Int) *big.Int {
	if x.Sign() >= 0 && x.BitLen() <= width {
		return x
	}
	return new(big.Int).And(x, s.allOnes(width))
}

// wrapSigned returns x modulo 2ⁿ, from -2ⁿ⁻¹ up.
func (s *Store) wrapSigned(width int, x *big.Int) *big.Int {
	if x.BitLen() < width {
		return x
	}
	x = s.wrap(width, x)
	if x.Bit(width-1) == 0 {
		return x
	}
	negative := new(big.Int).Sub(x, s.allOnes(width))
	return negative.Sub(negative, one)
}

// inverse returns the number whose product with odd is 1, modulo 2ⁿ. Each round of
// Newton's method doubles the bits that are right.
func (s *Store) inverse(width int, odd *big.Int) *big.Int {
	if odd.CmpAbs(one) == 0 {
		return odd
	}
	x := one
	for right := 1; right < width; right *= 2 {
		s.payProduct(width)
		x = s.wrap(width, times(x, minus(big.NewInt(2), times(odd, x))))
	}
	return x
}

// payProduct counts the steps of a product or a quotient of two numbers.
func (s *Store) payProduct(width int) {
	const side = 512 // bits, of which two are multiplied in a step
	s.b.Step(1 + (width/side)*(width/side))
}
