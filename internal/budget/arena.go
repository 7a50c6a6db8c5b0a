package budget

import "unsafe"

// An Arena lends the scratch tables of one operation after another. The same few
// pages then stay in the processor's cache, where fresh ones would each cost a
// page fault. The zero value is empty and ready.
type Arena struct {
	chunks [][]uint32
	top    place
	depth  int // of open scopes
}

type place struct{ chunk, offset int }

// Chunks double in size, so an arena holds less than twice the last.
const (
	firstChunk = 1 << 12 // words
	maxChunks  = 8
)

// Size returns the bytes that a holds.
func (a *Arena) Size() int64 { return 4 * firstChunk * (1<<len(a.chunks) - 1) }

// A Scope is the start of an operation, to go back to.
type Scope struct {
	held int64
	top  place
}

// Scratch opens a scope in which Make, and all that is built on it, may return
// memory that the scope's end takes back. The pattern is
//
//	defer b.Close(b.Scratch())
//
// and whatever outlives the scope must come from [Lasting]. A slice that was
// made outside a scope must not grow inside it.
func (b *Budget) Scratch() Scope {
	if b.Arena == nil {
		b.Arena = new(Arena)
	}
	b.Arena.depth++
	return Scope{b.held, b.Arena.top}
}

// Close ends a scope, and releases what was allocated in it.
func (b *Budget) Close(s Scope) {
	b.Arena.depth--
	b.held, b.Arena.top = s.held, s.top
}

// borrow returns n zero elements from the arena of b, or nil if it has none to give.
func borrow[T any](b *Budget, n int) []T {
	a := b.Arena
	// A type that is less aligned than a pointer holds none, so it can hide from the collector.
	if zero := *new(T); a == nil || a.depth == 0 || n == 0 || unsafe.Alignof(zero) > 4 || unsafe.Alignof(zero) >= unsafe.Alignof(a) {
		return nil
	}
	words := (n*int(unsafe.Sizeof(*new(T))) + 3) / 4
	at := a.top
	for ; at.offset+words > firstChunk<<at.chunk; at = (place{chunk: at.chunk + 1}) {
		if at.chunk+1 == maxChunks {
			return nil
		}
	}
	for len(a.chunks) <= at.chunk {
		// An idle arena is not paid for, so it stays small beside the limit.
		if a.Size() > b.memory/32 {
			return nil
		}
		a.chunks = append(a.chunks, nil)
	}
	if a.chunks[at.chunk] == nil {
		a.chunks[at.chunk] = make([]uint32, firstChunk<<at.chunk)
	}
	s := a.chunks[at.chunk][at.offset:][:words]
	clear(s)
	a.top = place{at.chunk, at.offset + words}
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(s))), n)
}
