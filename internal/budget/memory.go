package budget

import (
	"math"
	"reflect"
	"unsafe"
)

// Alloc counts n more bytes as held. It stops the computation if they do not fit.
func (b *Budget) Alloc(n int64) {
	if n > b.Room() {
		if b.OnFull != nil {
			b.OnFull(n)
		}
		if n > b.Room() {
			Stop(ErrMemory)
		}
	}
	b.held += n
	b.peak = max(b.peak, b.InUse())
}

// Keep is Alloc for memory that outlives the operation, such as a cache: Release
// leaves it alone. A negative n gives such memory back.
func (b *Budget) Keep(n int64) {
	if n > 0 {
		b.Alloc(n)
		b.held -= n
	}
	b.kept += n
}

// InUse returns the number of bytes held and kept.
func (b *Budget) InUse() int64 { return b.held + b.kept }

// Room returns the number of bytes that can still be allocated.
func (b *Budget) Room() int64 { return b.memory - b.InUse() }

// Free counts n bytes as no longer held.
func (b *Budget) Free(n int64) { b.held -= n }

// Held returns the number of bytes held, apart from those of Keep.
func (b *Budget) Held() int64 { return b.held }

// Release frees what was allocated since Held returned mark. An operation
// accounts for its scratch memory with
//
//	defer b.Release(b.Held())
//
// and whoever keeps its result allocates the size of that.
func (b *Budget) Release(mark int64) { b.held = mark }

// Peak returns the most bytes that were ever held.
func (b *Budget) Peak() int64 { return b.peak }

// Memory returns the memory limit.
func (b *Budget) Memory() int64 { return b.memory }

// SetMemory changes the memory limit.
func (b *Budget) SetMemory(n int64) { b.memory = n }

// SizeOf returns the bytes behind s.
func SizeOf[T any](s []T) int64 {
	return int64(cap(s)) * int64(unsafe.Sizeof(*new(T)))
}

// Make is make([]T, n), paid for. Every slice can be indexed by an int32. In the
// scope of [Budget.Scratch] it lives only as long as that.
func Make[T any](b *Budget, n int) []T { return allocate[T](b, n, false) }

// Lasting is Make for a slice that may outlive the scope of [Budget.Scratch].
func Lasting[T any](b *Budget, n int) []T { return allocate[T](b, n, true) }

func allocate[T any](b *Budget, n int, lasting bool) []T {
	if n < 0 || n >= math.MaxInt32 {
		Overflow("table entries")
	}
	size := int64(n) * int64(unsafe.Sizeof(*new(T)))
	b.Alloc(size)
	b.Step(int(size >> 8))
	if !lasting {
		if s := borrow[T](b, n); s != nil {
			return s
		}
	}
	if size > maxUnwatched && pointerFree(reflect.TypeFor[T]()) {
		return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(zeroed(b, int(size))))), n)
	}
	return make([]T, n)
}

// Append is append(s, v), paid for.
func Append[T any](b *Budget, s []T, v T) []T {
	if len(s) == cap(s) {
		s = Grow(b, s, 1)
	}
	return append(s, v)
}

// Grow returns s with room for n more elements. The caller must drop the old slice.
func Grow[T any](b *Budget, s []T, n int) []T {
	if n <= cap(s)-len(s) {
		return s
	}
	t := Make[T](b, max(len(s)+n, 2*cap(s), 4))[:len(s)]
	copyPolling(b, t, s)
	b.Free(SizeOf(s))
	return t
}

// Clone is slices.Clone(s), paid for. The copy is [Lasting].
func Clone[T any](b *Budget, s []T) []T {
	t := Lasting[T](b, len(s))
	copyPolling(b, t, s)
	return t
}

// copyPolling copies in pieces, since a gigabyte takes too long to go unwatched.
func copyPolling[T any](b *Budget, dst, src []T) {
	const piece = 1 << 16
	for i := 0; i < len(src); i += piece {
		b.Step(copy(dst[i:], src[i:min(i+piece, len(src))]) / 8)
	}
}
