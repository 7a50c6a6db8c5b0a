package nfa

// Up to three searches take turns to find a word of a term, and the first to end
// answers. They share the store, so what one has derived is free for the others.
//
//   - The antichain search splits every union that must match into its states, so it
//     never determinises those, and goes breadth first. It is the one for proofs.
//   - The greedy search keeps the unions, and goes wherever the term seems closest to
//     a word. It makes no choice that it could regret, and so finds a string that
//     contains 24 given words where the other would try their 2²⁴ subsets.
//   - The layers are for a least length that is too large to count out (layers.go).

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Lengths are the numbers from Min to Max.
type Lengths struct{ Min, Max int64 }

// NoMax is the Max of lengths that have no upper limit.
const NoMax = math.MaxInt64

// AnyLength returns all lengths.
func AnyLength() Lengths { return Lengths{0, NoMax} }

// Has reports whether n is one of l.
func (l Lengths) Has(n int64) bool { return l.Min <= n && n <= l.Max }

// A query asks for a word of a term.
type query struct {
	term     Term
	alphabet pattern.Alphabet
	lengths  Lengths
	// lengthOnly says that the word need not be written out, as it may be too long for that.
	lengthOnly bool
}

type answer struct {
	word   []Symbol
	length int64
	found  bool
}

// A searcher answers a query piece by piece.
type searcher interface {
	// advance does a little more work, and reports whether that gave the answer.
	advance() (a answer, done bool)
	// discount returns how many steps of that work count as one in a race.
	discount() int64
}

// FindLength returns the length of some word of t that has one of the lengths.
func (s *Store) FindLength(t Term, alphabet pattern.Alphabet, lengths Lengths) (length int64, found bool) {
	a := s.find(query{t, alphabet, lengths, lengths.Min > 0})
	return a.length, a.found
}

func (s *Store) find(q query) answer {
	s.b.Step(1)
	if !s.mayFit(q.term, 0, q.lengths) {
		return answer{}
	}
	if a, known := s.answers[q]; known {
		return a
	}
	if q.lengths.Min > 0 {
		// A least length tells states apart by their depth, so first try without.
		a := s.find(query{q.term, q.alphabet, Lengths{0, q.lengths.Max}, false})
		if !a.found || q.lengths.Has(a.length) {
			return a
		}
	}
	defer s.scratch()()
	a := s.run(q)
	s.b.Free(budget.SizeOf(a.word)) // it moves to the store
	s.keep(entryBytes + budget.SizeOf(a.word))
	s.answers[q] = a
	return a
}

// mayFit reports whether t may have a word that, after depth symbols, makes one of the lengths.
func (s *Store) mayFit(t Term, depth int64, l Lengths) bool {
	n := &s.nodes[t]
	return t != Empty && l.Min <= l.Max && depth+int64(n.least) <= l.Max && (n.most == unbounded || depth+int64(n.most) >= l.Min)
}

// A race is the searches for one query, which take turns of equal steps.
type race struct {
	query
	runners []runner
	turn    int64
	bytes   int64 // that it holds while it is paused
}

// run answers q, unless [Store.Pause] stops it. It goes on with a paused race for q.
func (s *Store) run(q query) answer {
	r := race{query: q}
	if s.paused.runners != nil && s.paused.query == q {
		r, s.paused = s.paused, race{}
	}
	others := s.b.Held() - s.Size() - r.bytes
	q.term = s.shareStars(q.term)
	for {
		r.turn++
		switch r.turn {
		case 1:
			r.runners = []runner{{searcher: s.newSearch(q, greedy)}}
		case 2:
			r.runners = append(r.runners, runner{searcher: s.newSearch(q, antichain)})
			if q.lengths.Min > 0 {
				r.runners = append(r.runners, runner{searcher: s.newLayers(q)})
			}
		}
		for i := range r.runners {
			if a, done := r.runners[i].runTo(s.b, r.turn*tuning.PatternTurn); done {
				return a
			}
		}
		if s.Pause == nil {
			continue
		}
		if err := s.Pause(); err != nil {
			r.bytes = s.b.Held() - s.Size() - others
			s.paused = r
			budget.Stop(err)
		}
	}
}

// A runner is a searcher in a race.
type runner struct {
	searcher
	spent int64
}

// runTo advances r until it has spent so many steps in all, or has the answer.
func (r *runner) runTo(b *budget.Budget, allowed int64) (a answer, done bool) {
	for r.spent < allowed && !done {
		begin := b.Steps()
		a, done = r.advance()
		r.spent += 1 + (b.Steps()-begin)/r.discount()
	}
	return a, done
}
