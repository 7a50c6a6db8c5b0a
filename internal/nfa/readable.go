package nfa

// A witness is for people to read. Of the symbols that lead to one state a search
// takes the plainest, and if its word is still not printable, it tries again among
// those that are.

import (
	"cmp"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// plainSymbols lists symbols from the plainest on.
var plainSymbols = [...]span{{'a', 'z'}, {'0', '9'}, {'A', 'Z'}, {'-', '/'}, {'_', '_'}, {'!', '~'}, {' ', ' '}, {'\t', '\n'}, {0xa1, lastSymbol}}

// A move is a symbol that leads to a term.
type move struct {
	to     Term
	symbol Symbol
	oddity int32 // the symbol's index in plainSymbols, or their number
}

func plainest(e edge) move {
	for i, plain := range plainSymbols {
		if both := e.meet(plain); both.first <= both.last {
			return move{e.to, both.first, int32(i)}
		}
	}
	return move{e.to, e.first, int32(len(plainSymbols))}
}

// appendMoves appends a move for each span of symbols that t can read, plainest first.
func (s *Store) appendMoves(moves []move, t Term, alphabet pattern.Alphabet) []move {
	derive := s.derive
	if s.op(t) == opIntersection {
		derive = s.deriveAnew // a search follows it once, so its edges are not worth their memory
	}
	for c, end := Symbol(0), Symbol(alphabet); c < end; {
		s.b.Step(1)
		e := derive(t, afterOther, c)
		if e.to != Empty {
			moves = budget.Append(s.b, moves, plainest(edge{span{c, min(e.last, end-1)}, e.to}))
		}
		c = e.last + 1
	}
	budget.SortStable(s.b, moves, func(x, y move) int { return cmp.Compare(x.oddity, y.oddity) })
	return moves
}

// Find returns a word of t with one of the lengths, if there is one. It is printable
// ASCII if such a word is found with little more work, or else graphic UTF-8. The
// caller must not change it.
func (s *Store) Find(t Term, alphabet pattern.Alphabet, lengths Lengths) (word []Symbol, found bool) {
	begin := s.b.Steps()
	first := s.find(query{t, alphabet, lengths, false})
	word, found = first.word, first.found
	s.b.Scan(len(word))
	if !slices.ContainsFunc(word, func(c Symbol) bool { return c < ' ' || c > '~' }) {
		return word, found
	}
	steps := tuning.ReadableSteps + 2*(s.b.Steps()-begin)
	within := func(readable Term) (a answer) {
		base := len(s.stack)
		s.b.Try(steps, func() { a = s.find(query{s.Intersection(t, readable), alphabet, lengths, false}) })
		s.stack = s.stack[:base]
		return a
	}
	a := within(s.star(s.class(' ', '~')))
	if !a.found && alphabet == pattern.Bytes && !isGraphic(word) {
		a = within(s.graphicText())
	}
	if a.found {
		return a.word, true
	}
	return word, true
}

// isGraphic reports whether a word of bytes is in graphicText, without making that.
func isGraphic(word []Symbol) bool {
	for _, r := range pattern.TextOf(word) {
		if r == utf8.RuneError || !unicode.IsPrint(r) && r != '\t' && r != '\n' {
			return false
		}
	}
	return true
}

// graphicText returns the term of the UTF-8 texts of printable runes, tabs and newlines.
func (s *Store) graphicText() Term {
	if s.graphic == Empty {
		defer s.scratch()()
		s.graphic = s.regexp(`^(?:[\t\n ]|[\pL\pM\pN\pP]|[^\PS\x{FFFD}])*$`)
	}
	return s.graphic
}
