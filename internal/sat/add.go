package sat

// A clause that comes during the search may be false, or may have had only one
// literal left since an earlier level. The solver goes back just far enough for its
// watches to be as they would be had it been there all along.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// Add adds the clause that one of lits is true. Between two searches that ends the
// model. From within a theory it takes effect as a [Port.Lemma] does.
func (s *Solver) Add(lits ...Lit) {
	if s.proof != nil {
		s.proof.Input(lits)
	}
	if s.searching {
		s.postpone(lits)
		return
	}
	s.backtrack(0)
	s.add(lits)
}

// postpone keeps a clause for addPostponed.
func (s *Solver) postpone(lits []Lit) {
	s.postponed = budget.Grow(s.b, s.postponed, max(1+len(lits), firstLiterals-len(s.postponed)))
	s.postponed = append(s.postponed, Lit(len(lits)))
	s.postponed = append(s.postponed, lits...)
}

func (s *Solver) addPostponed() {
	for i := 0; i < len(s.postponed) && !s.refuted; { // Explain may postpone more
		lits := s.postponed[i+1:][:s.postponed[i]]
		i += 1 + len(lits)
		s.add(lits)
	}
	s.postponed = s.postponed[:0]
}

// add adds a clause at any level.
func (s *Solver) add(lits []Lit) {
	s.b.Step(1 + len(lits)/budget.TestsPerStep)
	given := len(lits)
	lits, satisfied := s.simplified(lits)
	if s.proof != nil && !satisfied && len(lits) < given {
		s.proof.Learn(lits)
	}
	switch {
	case satisfied:
	case len(lits) == 0:
		s.refuted = true
	case len(lits) == 1:
		s.backtrack(0)
		s.assign(lits[0], noReason)
	case s.level() == 0:
		s.store(lits, 0)
	default:
		s.addUnderGuesses(lits)
	}
}

// simplified returns a copy of a clause without repeated literals and those that
// are false for good, unless it is true for good.
func (s *Solver) simplified(lits []Lit) (kept []Lit, satisfied bool) {
	kept = s.sorted[:0]
	for _, l := range lits {
		switch {
		case s.truth[l] == unset || s.levelOf(l) > 0:
			kept = append(kept, l)
		case s.truth[l] == yes:
			return nil, true
		}
	}
	s.sorted = kept
	budget.Sort(s.b, kept)
	kept = slices.Compact(kept)
	for i := 1; i < len(kept); i++ {
		if kept[i] == kept[i-1].Not() {
			return nil, true
		}
	}
	return kept, false
}

func (s *Solver) addUnderGuesses(lits []Lit) {
	s.moveLastFalsifiedFirst(lits)
	s.moveLastFalsifiedFirst(lits[1:])
	first, second := lits[0], lits[1]
	level := s.levelOf(second)
	if s.truth[second] != no || s.Holds(first) && s.levelOf(first) <= level {
		s.store(lits, 0)
		return
	}
	s.backtrack(level)
	why := s.store(lits, 0)
	if s.truth[first] == no {
		s.resolve(lits)
	} else {
		s.assign(first, why)
	}
}

// moveLastFalsifiedFirst swaps a literal that is not false to the front, or else
// the one of the highest level.
func (s *Solver) moveLastFalsifiedFirst(lits []Lit) {
	for i, l := range lits {
		if s.truth[lits[0]] != no {
			return
		}
		if s.truth[l] != no || s.levelOf(l) > s.levelOf(lits[0]) {
			lits[0], lits[i] = l, lits[0]
		}
	}
}
