// Package integer has integers of any size, which cost a machine word while they
// fit in one, and linear forms over them.
package integer

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
)

// An Int is an immutable integer. The zero Int is 0. Compare two with [Int.Cmp].
type Int struct {
	small int64    // the value, or its sign if large is set. Never -2⁶³, so it can be negated
	large *big.Int // nil if the value fits in small
}

// Of returns n.
func Of(n int64) Int {
	if n == math.MinInt64 {
		return Int{-1, big.NewInt(n)}
	}
	return Int{small: n}
}

// OfBig returns n, which must not change afterwards.
func OfBig(n *big.Int) Int {
	if n.IsInt64() {
		return Of(n.Int64())
	}
	return Int{int64(n.Sign()), n}
}

// A compact number has room for its words, and so takes one allocation.
type compact struct {
	big.Int
	room [256 / bits.UintSize]big.Word
}

func newCompact() *big.Int {
	c := new(compact)
	return c.SetBits(c.room[:0])
}

// copyOf returns the present value of n.
func copyOf(n *big.Int) Int {
	if n.IsInt64() {
		return Of(n.Int64())
	}
	return Int{int64(n.Sign()), newCompact().Set(n)}
}

// Big returns x, for reading only.
func (x Int) Big() *big.Int {
	if x.large != nil {
		return x.large
	}
	return big.NewInt(x.small)
}

// Int64 returns x, and whether it fits in a word.
func (x Int) Int64() (int64, bool) { return x.small, x.large == nil }

// Float64 returns a float near x, which may be infinite.
func (x Int) Float64() float64 {
	if x.large == nil {
		return float64(x.small)
	}
	// Package big would allocate, to round exactly. The highest 64 bits are enough.
	words, f := x.large.Bits(), 0.0
	low := max(0, len(words)-128/bits.UintSize)
	for _, word := range slices.Backward(words[low:]) {
		f = math.Ldexp(f, bits.UintSize) + float64(word)
	}
	return float64(x.small) * math.Ldexp(f, low*bits.UintSize)
}

// OfFloat returns the whole part of f, which must be finite.
func OfFloat(f float64) Int {
	if math.Abs(f) < 1<<62 {
		return Of(int64(f))
	}
	n, _ := big.NewFloat(f).Int(nil)
	return OfBig(n)
}

func (x Int) String() string {
	if x.large != nil {
		return x.large.String()
	}
	return strconv.FormatInt(x.small, 10)
}

// AppendKey appends bytes that identify x, and of which no other key is a prefix.
func (x Int) AppendKey(key []byte) []byte {
	if x.large == nil {
		return binary.AppendVarint(key, x.small)
	}
	magnitude := x.large.Bytes()
	key = binary.AppendVarint(key, math.MinInt64)
	key = binary.AppendVarint(key, x.small*int64(len(magnitude)))
	return append(key, magnitude...)
}

// OfKey returns the number whose key is all of key.
func OfKey(key []byte) Int {
	small, n := binary.Varint(key)
	if small != math.MinInt64 {
		return Int{small: small}
	}
	signedLength, m := binary.Varint(key[n:])
	large := new(big.Int).SetBytes(key[n+m:])
	if signedLength < 0 {
		large.Neg(large)
	}
	return OfBig(large)
}

// Sign returns -1, 0 or 1.
func (x Int) Sign() int { return cmp.Compare(x.small, 0) }

// IsZero reports whether x is 0.
func (x Int) IsZero() bool { return x.small == 0 }

// IsOne reports whether x is 1.
func (x Int) IsOne() bool { return x.small == 1 && x.large == nil }

// IsUnit reports whether x is 1 or -1.
func (x Int) IsUnit() bool { return (x.small == 1 || x.small == -1) && x.large == nil }

// Cmp returns the sign of x - y.
func (x Int) Cmp(y Int) int {
	switch {
	case x.large == nil && y.large == nil:
		return cmp.Compare(x.small, y.small)
	case x.large == nil:
		return -y.Sign()
	case y.large == nil:
		return x.Sign()
	}
	return x.large.Cmp(y.large)
}

// Less reports whether x < y.
func (x Int) Less(y Int) bool { return x.Cmp(y) < 0 }

// Equal reports whether x = y.
func (x Int) Equal(y Int) bool { return x.small == y.small && (x.large == y.large || x.Cmp(y) == 0) }

// Neg returns -x.
func (x Int) Neg() Int {
	if x.large == nil {
		return Int{small: -x.small}
	}
	return Int{-x.small, new(big.Int).Neg(x.large)}
}

// Abs returns |x|.
func (x Int) Abs() Int {
	if x.small < 0 {
		return x.Neg()
	}
	return x
}

// Add returns x + y.
func (x Int) Add(y Int) Int {
	if x.large == nil && y.large == nil {
		sum := x.small + y.small
		if (sum > x.small) == (y.small > 0) {
			return Of(sum)
		}
	}
	return x.slowly(opAdd, y)
}

// Sub returns x - y.
func (x Int) Sub(y Int) Int {
	if y.large == nil {
		return x.Add(Int{small: -y.small})
	}
	return x.slowly(opSub, y)
}

// Plus returns x + n.
func (x Int) Plus(n int64) Int { return x.Add(Of(n)) }

// Mul returns x·y.
func (x Int) Mul(y Int) Int {
	if x.large == nil && y.large == nil {
		high, low := bits.Mul64(magnitude(x.small), magnitude(y.small))
		if high == 0 && low <= math.MaxInt64 {
			return Int{small: x.small * y.small}
		}
	}
	switch {
	case x.IsOne() || y.IsZero():
		return y
	case y.IsOne() || x.IsZero():
		return x
	}
	return x.slowly(opMul, y)
}

func magnitude(n int64) uint64 { return uint64(max(n, -n)) }

// Div returns the Euclidean quotient of x and y, which must not be 0. For a
// positive y that is x/y rounded down.
func (x Int) Div(y Int) Int {
	switch {
	case y.IsOne():
		return x
	case x.large != nil || y.large != nil:
		return x.slowly(opDiv, y)
	}
	q := x.small / y.small
	if q*y.small > x.small {
		q -= int64(y.Sign())
	}
	return Int{small: q}
}

// DivUp returns x/y rounded up, for a positive y.
func (x Int) DivUp(y Int) Int { return x.Neg().Div(y).Neg() }

// DivNearest returns an integer that is nearest to x/y.
func (x Int) DivNearest(y Int) Int { return x.Add(y.Abs().Div(Of(2))).Div(y) }

// Mod returns the remainder of [Int.Div], which is at least 0 and less than |y|.
func (x Int) Mod(y Int) Int {
	if x.large != nil || y.large != nil {
		return x.slowly(opMod, y)
	}
	r := x.small % y.small
	if r < 0 {
		r += int64(magnitude(y.small))
	}
	return Int{small: r}
}

// Divides reports whether y is a multiple of x, which must not be 0.
func (x Int) Divides(y Int) bool { return x.IsOne() || y.Mod(x).IsZero() }

// GCD returns the greatest common divisor of x and y, which is 0 if both are.
func (x Int) GCD(y Int) Int {
	if x.large != nil || y.large != nil {
		return x.slowly(opGCD, y)
	}
	a, b := magnitude(x.small), magnitude(y.small)
	for b != 0 {
		a, b = b, a%b
	}
	return Int{small: int64(a)}
}

// LCM returns the least common multiple of x and y, which must not be 0.
func (x Int) LCM(y Int) Int { return x.Div(x.GCD(y)).Mul(y).Abs() }

type operation uint8

const (
	opAdd operation = iota
	opSub
	opMul
	opDiv
	opMod
	opGCD
)

// slowly applies an operation of package big.
func (x Int) slowly(op operation, y Int) Int {
	a, b, z := x.large, y.large, newCompact()
	if a == nil {
		a = newCompact().SetInt64(x.small)
	}
	if b == nil {
		b = newCompact().SetInt64(y.small)
	}
	switch op {
	case opAdd:
		z.Add(a, b)
	case opSub:
		z.Sub(a, b)
	case opMul:
		z.Mul(a, b)
	case opDiv:
		z.Div(a, b)
	case opMod:
		z.Mod(a, b)
	case opGCD:
		z.GCD(nil, nil, a, b)
	}
	return OfBig(z)
}

// Bytes returns the memory that x holds outside itself.
func (x Int) Bytes() int64 {
	const header = 64 // a compact number
	if x.large == nil {
		return 0
	}
	return header + int64(x.large.BitLen()/8)
}

// Steps returns the steps that a product or a quotient of numbers like x takes
// beyond one of words.
func (x Int) Steps() int {
	if x.large == nil {
		return 0
	}
	const (
		allocations     = 12 // the steps of any call of package big
		productsPerStep = 16 // of two words
		most            = 1 << 14
	)
	words := min(x.large.BitLen()/64, most) // so that the square is an int
	return allocations + words*words/productsPerStep
}
