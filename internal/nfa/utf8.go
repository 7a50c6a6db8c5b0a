package nfa

// Go reads a string as UTF-8, and each byte at which no valid sequence starts as
// U+FFFD. So a class of runes is a tree of the valid sequences, in which equal
// branches are one term. If the class has U+FFFD it also has the stray bytes: those
// that never start a sequence, and the others where the rest of it does not follow.

import (
	"slices"
	"unicode/utf8"

	"github.com/selkie-solver/selkie/internal/pattern"
)

// A continuation byte is 10xxxxxx.
const (
	firstContinuation = 0x80
	payloadBits       = 6
)

// encodings lists the runes by the length of their sequences, without the surrogates.
var encodings = [...]struct {
	runes         span
	lead          Symbol // the first byte, without its payload
	continuations int
}{
	{span{0, 0x7f}, 0, 0},
	{span{0x80, 0x7ff}, 0xc0, 1},
	{span{0x800, 0xd7ff}, 0xe0, 2},
	{span{0xe000, 0xffff}, 0xe0, 2},
	{span{0x10000, utf8.MaxRune}, 0xf0, 3},
}

// runes returns the term of one rune from some ranges, which are given by their ends.
func (s *Store) runes(ends []rune) Term {
	valid := s.encoded(ends)
	if stray, _ := locate(ends, utf8.RuneError); stray {
		return s.group(valid, s.strayByte())
	}
	return valid
}

// encoded is runes without the stray bytes.
func (s *Store) encoded(ends []rune) Term {
	var alternatives []Term
	for _, e := range encodings {
		if within := clip(ends, e.runes); len(within) > 0 {
			alternatives = append(alternatives, s.sequences(within, e.lead, 0, e.continuations))
		}
	}
	return s.group(alternatives...)
}

// clip returns the ends of the parts of some ranges that lie within a span.
func clip(ends []rune, within span) []rune {
	from, _ := slices.BinarySearch(ends, within.first)
	to, _ := slices.BinarySearch(ends, within.last+1)
	ends = slices.Clone(ends[from&^1 : (to+1)&^1])
	if len(ends) > 0 {
		ends[0] = max(ends[0], within.first)
		ends[len(ends)-1] = min(ends[len(ends)-1], within.last)
	}
	return ends
}

// sequences returns the term of the last 1+continuations bytes of some runes. The
// first of those bytes is tag for the rune base, and counts up from there.
func (s *Store) sequences(ends []rune, tag Symbol, base rune, continuations int) Term {
	s.b.Scan(len(ends))
	if continuations == 0 {
		bytes := make([]Symbol, len(ends))
		for i, r := range ends {
			bytes[i] = tag + r - base
		}
		return s.class(bytes...)
	}
	var alternatives []Term
	size := rune(1) << (payloadBits * continuations) // the runes that share a first byte
	for next := ends[0]; next <= ends[len(ends)-1]; {
		in, around := locate(ends, next)
		if !in {
			next = around.last + 1
			_, around = locate(ends, next)
		}
		first := next - next%size
		count := rune(1) // of first bytes with the same continuations
		if around.first <= first {
			count = max(1, (around.last+1-first)/size)
		}
		rest := s.sequences(clip(ends, span{first, first + size - 1}), firstContinuation, first, continuations-1)
		b := tag + (first-base)/size
		alternatives = append(alternatives, s.concat(s.class(b, b+count-1), rest))
		next = first + count*size
	}
	return s.group(alternatives...)
}

// strayByte returns the term of a byte outside ASCII at which no valid sequence starts.
func (s *Store) strayByte() Term {
	valid := s.encoded([]rune{utf8.RuneSelf, utf8.MaxRune})
	return s.concat(s.notBefore(valid), s.class(utf8.RuneSelf, 0xff))
}

// bytes returns the term of the bytes of text.
func (s *Store) bytes(text string) Term { return s.Literal(pattern.WordOf(text)) }
