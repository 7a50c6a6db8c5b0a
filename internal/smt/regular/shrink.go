package regular

import (
	"errors"
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/nfa"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// blame returns a small part of facts that conflicts with the base, as all of them do.
// It took the given steps to see that.
func (t *Theory) blame(alphabet pattern.Alphabet, base, facts []fact, steps int64) []fact {
	s := shrinker{t, alphabet, tuning.PatternShrinkSteps + tuning.ShrinkStepsPerFact*int64(len(facts))}
	// A conflict without a guess ends the search, so its lemma serves only later problems.
	isGuess := func(f fact) bool { return f.term == nfa.Full || !t.host.Forced(f.lit) }
	guessed := slices.ContainsFunc(facts, isGuess)
	if guessed {
		s.left += 2 * steps
	}
	if len(facts) > tuning.MaxSuspects {
		facts = s.suspects(base, facts)
	}
	if !guessed && len(facts) > tuning.MaxSuspects || len(facts) <= 2 && (!guessed || steps < tuning.CheapConflict) {
		return facts // to shrink it would cost more than the lemmas that it saves
	}
	return s.shrink(base, facts, len(base) > 0)
}

// A shrinker looks for a small part of some facts that conflict.
type shrinker struct {
	*Theory
	alphabet pattern.Alphabet
	left     int64 // steps
}

// suspects picks facts, each of which a word of the earlier ones breaks, until they
// conflict with the base. If a few do not, it returns all.
func (s *shrinker) suspects(base, facts []fact) []fact {
	var picked []fact
	for len(picked) < tuning.MaxSuspects {
		broken := -1
		ended := s.try(func() {
			term, lengths := s.conjunction(slices.Concat(base, picked))
			if word, found := s.store.Find(term, s.alphabet, lengths); found {
				broken = slices.IndexFunc(facts, func(f fact) bool { return !f.lengths.Has(int64(len(word))) || !s.store.Has(f.term, word) })
				audit.Assert(broken >= 0, "no word satisfies facts that conflict")
			}
		})
		switch {
		case !ended:
			return facts
		case broken < 0:
			return picked
		}
		picked = append(picked, facts[broken])
	}
	return facts
}

// shrink is Junker's QuickXplain. It returns some of facts that conflict with the base, as
// all of them do. Only a base that has grown may conflict by itself.
func (s *shrinker) shrink(base, facts []fact, grown bool) []fact {
	if grown && s.conflict(base) {
		return nil
	}
	if len(facts) <= 1 || s.left <= 0 {
		return facts
	}
	first, second := facts[:len(facts)/2], facts[len(facts)/2:]
	second = s.shrink(slices.Concat(base, first), second, true)
	first = s.shrink(slices.Concat(base, second), first, len(second) > 0)
	return slices.Concat(first, second)
}

// conflict reports whether facts are seen to conflict.
func (s *shrinker) conflict(facts []fact) (refuted bool) {
	s.try(func() {
		term, lengths := s.conjunction(facts)
		_, found := s.store.FindLength(term, s.alphabet, lengths)
		refuted = !found
	})
	return refuted
}

// try runs f for half of the steps that are left, and reports whether it ended. Running
// out of memory only makes the lemma longer, too.
func (s *shrinker) try(f func()) (ended bool) {
	begin := s.b.Steps()
	err := budget.Run(func() { ended = s.b.Try(max(s.left/2, 0), f) })
	if err != nil && !errors.Is(err, budget.ErrMemory) {
		budget.Stop(err)
	}
	s.resume()
	s.left -= s.b.Steps() - begin
	return ended
}
