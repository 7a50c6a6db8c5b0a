package budget

import (
	"reflect"
	"unsafe"
)

// An Arena lends the scratch tables of one operation after another. The same few
// pages then stay in the processor's cache, where fresh ones would each cost a
// page fault. The zero value is empty and ready.
type Arena struct {
	chunks    [][]uint64
	top       place
	innermost *Scratch // of those that are open
}

type place struct{ chunk, offset int }

// Chunks double in size, from 4 KiB to 2 MiB. A larger table would not stay in the
// cache anyway.
const (
	firstChunk = 1 << 9 // words
	maxChunks  = 10
	wordBytes  = 8
)

// idleShare is the part of the memory limit beyond which an arena stops growing,
// since nobody pays for it while it is idle.
const idleShare = 32

// Size returns the bytes that a holds.
func (a *Arena) Size() int64 { return wordBytes * firstChunk * (1<<len(a.chunks) - 1) }

// A Scratch is the [Source] of memory that one operation needs only until it
// returns:
//
//	s := b.Scratch()
//	defer s.Close()
//	table := budget.Make[int32](s, n)  // gone after Close
//	result := budget.Make[int32](b, n) // the caller's to keep
//
// Only the innermost open Scratch lends from the arena. Any other falls back on the
// heap, so a table of an outer operation may grow during an inner one.
type Scratch struct {
	b     *Budget
	outer *Scratch
	held  int64
	top   place
}

// Scratch opens a scratch source, which b pays for.
func (b *Budget) Scratch() *Scratch {
	if b.Arena == nil {
		b.Arena = new(Arena)
	}
	s := &Scratch{b: b, outer: b.Arena.innermost, held: b.held, top: b.Arena.top}
	b.Arena.innermost = s
	return s
}

// Close takes back all that s has lent, and releases what its budget has allocated
// since s was opened.
func (s *Scratch) Close() {
	s.b.Release(s.held)
	s.b.Arena.innermost = s.outer
	s.b.Arena.top = s.top
}

// Budget returns the budget that pays for s.
func (s *Scratch) Budget() *Budget { return s.b }

// Or returns s, or b if s is nil.
func (s *Scratch) Or(b *Budget) Source {
	if s == nil {
		return b
	}
	return s
}

func (s *Scratch) payer() *Budget { return s.b }

func (s *Scratch) lend(words int) []uint64 {
	a := s.b.Arena
	if a.innermost != s {
		return nil
	}
	at := a.top
	for at.offset+words > firstChunk<<at.chunk {
		at = place{chunk: at.chunk + 1}
		if at.chunk == maxChunks {
			return nil
		}
	}
	for len(a.chunks) <= at.chunk {
		if a.Size() > s.b.memory/idleShare {
			return nil
		}
		a.chunks = append(a.chunks, nil)
	}
	if a.chunks[at.chunk] == nil {
		a.chunks[at.chunk] = make([]uint64, firstChunk<<at.chunk)
	}
	lent := a.chunks[at.chunk][at.offset:][:words]
	clear(lent)
	a.top = place{at.chunk, at.offset + words}
	return lent
}

// borrow returns n zero elements that from lends, or nil if it has none to give.
func borrow[T any](from Source, n int) []T {
	const arenaBytes = wordBytes * firstChunk << maxChunks // no more elements fit, and their size fits an int
	if n == 0 || n > arenaBytes || !pointerFree[T]() {
		return nil
	}
	words := from.lend((n*int(unsafe.Sizeof(*new(T))) + wordBytes - 1) / wordBytes)
	if words == nil {
		return nil
	}
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(words))), n)
}

// pointerFree reports whether values of T are sure to hold no pointer, so that they
// can hide from the collector. A type that holds one is aligned like one.
func pointerFree[T any]() bool {
	var zero T
	if unsafe.Alignof(zero) < unsafe.Alignof(&zero) {
		return true
	}
	kind := reflect.TypeFor[T]().Kind()
	return kind == reflect.Uint64 || kind == reflect.Int32 || kind == reflect.Uint32 // the last two on 32 bits
}
