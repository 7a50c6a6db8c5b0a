package budget

import (
	"math"
	"unsafe"
)

// A Source is where a slice comes from: a [Budget] for the heap, or a [Scratch].
type Source interface {
	payer() *Budget
	lend(words int) []uint64 // or nil, to leave it to the heap
}

func (b *Budget) payer() *Budget { return b }

func (b *Budget) lend(int) []uint64 { return nil }

// SizeOf returns the bytes behind s.
func SizeOf[T any](s []T) int64 {
	return int64(cap(s)) * int64(unsafe.Sizeof(*new(T)))
}

// Make is make([]T, n), paid for. Every slice can be indexed by an int32.
func Make[T any](from Source, n int) []T {
	if n < 0 || n >= math.MaxInt32 {
		Overflow("table entries")
	}
	b, size := from.payer(), int64(n)*int64(unsafe.Sizeof(*new(T)))
	b.Alloc(size)
	b.Step(int(size / ClearedPerStep))
	if s := borrow[T](from, n); s != nil {
		return s
	}
	return make([]T, n)
}

// Append is append(s, v), paid for.
func Append[T any](from Source, s []T, v T) []T {
	if len(s) == cap(s) {
		s = Grow(from, s, 1)
	}
	return append(s, v)
}

// Grow returns s with room for n more elements. The caller must drop the old slice.
func Grow[T any](from Source, s []T, n int) []T {
	if n <= cap(s)-len(s) {
		return s
	}
	const least = 4 // spares a short list its first two copies
	t := Make[T](from, max(len(s)+n, 2*cap(s), least))[:len(s)]
	copyPolling(from.payer(), t, s)
	from.payer().Free(SizeOf(s))
	return t
}

// Clone is slices.Clone(s), paid for.
func Clone[T any](from Source, s []T) []T {
	t := Make[T](from, len(s))
	copyPolling(from.payer(), t, s)
	return t
}

// copyPolling copies in pieces, since a gigabyte takes too long to go unwatched.
func copyPolling[T any](b *Budget, dst, src []T) {
	const piece = 1 << 16
	for i := 0; i < len(src); i += piece {
		copied := copy(dst[i:], src[i:min(i+piece, len(src))])
		b.Step(copied / ReadsPerStep)
	}
}
