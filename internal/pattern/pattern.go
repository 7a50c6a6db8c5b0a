// Package pattern is the syntax of the patterns that a string can be asked to
// match. It gives them no meaning: package nfa does for the solver, and package
// check does again for a second opinion.
package pattern

import "math/bits"

// A Symbol is a byte or a code point.
type Symbol = int32

// An Alphabet is the number of symbols that strings are made of.
type Alphabet int32

// The alphabets.
const (
	Bytes      Alphabet = 1 << 8  // of Go's strings
	CodePoints Alphabet = 1 << 18 // has room for SMT-LIB's, which end at 0x2FFFF
)

// Bits returns the number of bits in a symbol.
func (a Alphabet) Bits() int { return bits.TrailingZeros32(uint32(a)) }

// An Op is the operator at the root of a pattern.
type Op uint8

// The operators. OpRegexp and OpGlob are over bytes, and look at the whole string.
// So no operator but OpUnion, OpIntersection and OpComplement may stand above them.
const (
	OpLiteral      Op = iota // Word
	OpRange                  // one symbol from Min to Max
	OpConcat                 // Operands in a row
	OpUnion                  // one of Operands
	OpIntersection           // all of Operands
	OpComplement             // not the only operand
	OpRepeat                 // the only operand, Min to Max times
	OpRegexp                 // Source, as package regexp reads it
	OpGlob                   // Source, as path.Match reads it
)

// Unbounded is the Max of a repetition without an upper limit.
const Unbounded = 1<<31 - 1

// A Pattern describes a set of whole strings. It is immutable.
type Pattern struct {
	Op       Op
	Min, Max int32
	Word     []Symbol
	Source   string
	Operands []*Pattern
}

// Literal returns the pattern of one word, which it keeps.
func Literal(word []Symbol) *Pattern { return &Pattern{Op: OpLiteral, Word: word} }

// Text returns the pattern of one string of bytes.
func Text(text string) *Pattern { return Literal(WordOf(text)) }

// WordOf returns the bytes of text.
func WordOf(text string) []Symbol {
	word := make([]Symbol, len(text))
	for i := range word {
		word[i] = Symbol(text[i])
	}
	return word
}

// TextOf returns the string of a word of bytes.
func TextOf(word []Symbol) string {
	text := make([]byte, len(word))
	for i, c := range word {
		text[i] = byte(c)
	}
	return string(text)
}

// Range returns the pattern of one symbol from first to last.
func Range(first, last Symbol) *Pattern { return &Pattern{Op: OpRange, Min: first, Max: last} }

// Any returns the pattern of one symbol.
func Any() *Pattern { return Range(0, Symbol(CodePoints-1)) }

// All returns the pattern of every string.
func All() *Pattern { return Intersection() }

// Concat returns the pattern of ps in a row.
func Concat(ps ...*Pattern) *Pattern { return &Pattern{Op: OpConcat, Operands: ps} }

// Union returns the pattern of what matches one of ps.
func Union(ps ...*Pattern) *Pattern { return &Pattern{Op: OpUnion, Operands: ps} }

// Intersection returns the pattern of what matches all of ps.
func Intersection(ps ...*Pattern) *Pattern { return &Pattern{Op: OpIntersection, Operands: ps} }

// Complement returns the pattern of what does not match p.
func Complement(p *Pattern) *Pattern { return &Pattern{Op: OpComplement, Operands: []*Pattern{p}} }

// Repeat returns the pattern of least to most times p.
func Repeat(p *Pattern, least, most int32) *Pattern {
	return &Pattern{Op: OpRepeat, Min: least, Max: most, Operands: []*Pattern{p}}
}

// Regexp returns the pattern of what has a match of a valid regular expression.
func Regexp(source string) *Pattern { return &Pattern{Op: OpRegexp, Source: source} }

// Glob returns the pattern of what matches a valid pattern of path.Match.
func Glob(source string) *Pattern { return &Pattern{Op: OpGlob, Source: source} }
