package nfa

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/pattern"
)

func (s *Store) Budget() *budget.Budget { return s.b }

// EachSearch calls check with the answer of each search by itself, and of all together.
func (s *Store) EachSearch(t Term, alphabet pattern.Alphabet, lengths Lengths, check func(name string, word []Symbol, found bool)) {
	q := query{term: t, alphabet: alphabet, lengths: lengths}
	for i, f := range []searcher{s.newSearch(q, greedy), s.newSearch(q, antichain), s.newLayers(q)} {
		a, done := f.advance()
		for !done {
			a, done = f.advance()
		}
		check([]string{"greedy", "antichain", "layers"}[i], a.word, a.found)
	}
	word, found := s.Find(t, alphabet, lengths)
	check("all", word, found)
}
