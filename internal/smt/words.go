package smt

// Machine words need no atoms of their own: package words makes gates of them, whose inputs
// are pinned literals. Only a formula with a deferred part, such as a product or a
// quantifier, may have the wrong literal, and is checked when it is relevant.

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt/words"
	"github.com/selkie-solver/selkie/internal/word"
)

// onWords is the part of a solver that has words.
type onWords struct {
	words    *words.Circuit
	wordLits map[word.Term]sat.Lit // of the formulas with a deferred part
}

// UseWords lets s take the formulas of terms. It returns their circuit.
func (s *Solver) UseWords(terms *word.Store) *words.Circuit {
	s.words = words.NewCircuit(s.sat, terms)
	return s.words
}

// WordFormula returns the literal of f.
func (s *Solver) WordFormula(f word.Term) sat.Lit {
	l := s.words.Literal(f)
	if s.words.Exact(f) {
		return l
	}
	checked, ok := s.wordLits[f]
	if !ok {
		s.b.Alloc(entryBytes)
		checked = s.newLit(node{kind: kindWord, index: int32(f)})
		s.sat.Add(checked.Not(), l)
		s.sat.Add(checked, l.Not())
		put(&s.wordLits, f, checked)
	}
	return checked
}

// checkWords reports whether the relevant formulas on words have the right literals. If
// not, it has added clauses.
func (s *Solver) checkWords() bool {
	if len(s.relevant.words) == 0 {
		return true
	}
	fs := budget.Make[word.Term](s.b, len(s.relevant.words))
	defer s.b.Free(budget.SizeOf(fs))
	for i, l := range s.relevant.words {
		fs[i] = word.Term(s.nodeOf(l).index)
	}
	return s.words.Check(fs)
}
