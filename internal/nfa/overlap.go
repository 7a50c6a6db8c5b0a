package nfa

// Looking for a text anywhere starts a thread at each place where it may begin. If the
// text overlaps itself, as aaaaab does, there are as many threads as it has symbols.
// But the longest thread determines the others, as in the algorithm of Knuth, Morris and
// Pratt. So such a search is one state: the number of symbols that have matched. On any
// other symbol than the next it does what the next longest thread would.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// anywhere returns the term of anything and then t.
func (s *Store) anywhere(t Term) Term {
	b := s.branchOf(t)
	if s.op(b.head) != opText || s.operands(b.head)[1] != 0 || s.bordersOf(s.operands(b.head)[0]) == nil {
		return s.intern(opConcat, Full, t)
	}
	return s.concat(s.intern(opSearch, s.operands(b.head)[0], 0), b.tail)
}

// bordersOf returns, for each length, that of the longest proper prefix of a text's
// prefix that is also its suffix. It returns nil if the text hardly overlaps itself.
func (s *Store) bordersOf(text Term) []int32 {
	word := s.texts.At(int32(text))
	if len(word) <= tuning.MinOverlap {
		return nil
	}
	if borders, known := s.borders[text]; known {
		return borders
	}
	s.b.Scan(len(word))
	borders := make([]int32, len(word)+1)
	for n := 2; n <= len(word); n++ {
		k := borders[n-1]
		for k > 0 && word[k] != word[n-1] {
			k = borders[k]
		}
		if word[k] == word[n-1] {
			borders[n] = k + 1
		}
	}
	if slices.Max(borders) < tuning.MinOverlap {
		borders = nil
	}
	s.keep(entryBytes + budget.SizeOf(borders))
	s.borders[text] = borders
	return borders
}

// deriveSearch is derive for the search for a text, of which so many symbols have matched.
func (s *Store) deriveSearch(text, matched Term, c Symbol) edge {
	word := s.texts.At(int32(text))
	around := everySymbol
	if int(matched) < len(word) {
		var isNext bool
		if isNext, around = locate([]Symbol{word[matched], word[matched]}, c); isNext {
			return edge{around, s.intern(opSearch, text, matched+1)}
		}
	}
	shorter := s.intern(opSearch, text, Term(s.bordersOf(text)[matched]))
	if matched == 0 {
		return edge{around, shorter}
	}
	e := s.derive(shorter, afterOther, c)
	return edge{e.meet(around), e.to}
}
