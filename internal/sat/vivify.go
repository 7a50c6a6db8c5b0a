package sat

// Vivification shortens a learnt clause by making its literals false, one after the
// other. If a ∨ b ∨ c ∨ d is learnt, and ¬a and ¬b already propagate c, then a ∨ b ∨ c
// holds, or even less of it: only the guesses that c follows from are kept. The
// theories take no part.

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// vivify works on the good clauses that are new since the last reduction, the best
// first. It takes a fraction of the steps that the search has taken since then.
func (s *Solver) vivify(searched int64) {
	end := s.b.Steps() + searched/tuning.SearchPerVivification
	var candidates []clause
	for at := clause(s.vivified); int(at) < len(s.pool); at = s.after(at) {
		if glue := s.pool[at+glueField]; glue > 0 && glue <= tuning.GoodGlue {
			candidates = append(candidates, at)
		}
	}
	budget.SortStable(s.b, candidates, s.worseFirst)
	for _, at := range slices.Backward(candidates) {
		if conflict := s.propagate(); conflict != nil {
			s.resolve(conflict)
		}
		if s.refuted || s.b.Steps() > end {
			return
		}
		if !slices.ContainsFunc(s.lits(at), s.Holds) {
			s.shorten(at)
		}
	}
}

// shorten replaces a clause by a part of it, if it finds one that holds.
func (s *Solver) shorten(at clause) {
	s.sorted = append(s.sorted[:0], s.lits(at)...)
	budget.SortStable(s.b, s.sorted, func(x, y Lit) int {
		return cmp.Compare(s.order.activity(y.Var()), s.order.activity(x.Var()))
	})
	part := s.validPart(s.sorted)
	s.undo(0)
	if len(part) == len(s.sorted) {
		return
	}
	glue := min(int(s.pool[at+glueField]), len(part)-1)
	s.pool[at+glueField] = deleted
	if why := s.storeLearnt(part, glue); len(part) == 1 {
		s.assign(part[0], why)
	}
}

// validPart guesses the literals of a clause to be false until that is refuted, and
// returns those that the refutation needs. At least two must be unset.
func (s *Solver) validPart(lits []Lit) []Lit {
	part := s.learnt[:0]
	refutation := lits
	for _, l := range lits {
		if s.truth[l] == yes {
			part = append(part, l)
			refutation = s.explain(l, s.reasonOf(l))[1:]
			break
		}
		if s.truth[l] == unset {
			s.guess(l.Not())
			if conflict := s.propagate(); conflict != nil {
				refutation = conflict
				break
			}
		}
	}
	s.learnt = s.appendDeniedGuesses(part, refutation)
	return s.learnt
}
