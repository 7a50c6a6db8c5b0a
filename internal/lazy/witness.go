package lazy

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// Witness returns a word of e whose letters are in c, if there is one. It
// unfolds e − c* until a member has the empty word, and reads the letters off
// the way there. Only a shortest word needs the stars in e to be finished.
func (s *Store) Witness(e *Expr, c Cube, shortest bool) (word dfa.Word, found bool) {
	st := s.newStar([]Cube{c})
	defer func() { s.b.Free(st.size()) }()
	st.shortest = shortest
	s.rounds(func() bool {
		if s.improve(e); shortest && !e.Settled() {
			return false
		}
		st.seed(e.lower)
		for end := s.deadline(e); st.pending(); {
			if found = st.atGoal(); found {
				word = st.spell()
				return true
			}
			if st.unfold(); s.b.Steps() > end && !e.Settled() {
				break
			}
		}
		return e.Settled()
	})
	return word, found
}

// atGoal reports whether the current task ends a witness. If that depends on a
// first letter, it adds the task of finding one.
func (st *star) atGoal() bool {
	t := st.tasks[st.current].task
	switch {
	case t.stage == firstLetter:
		return t.term == Full
	case t.stage != betweenLetters:
		return false
	case !st.firstApart():
		return st.hasEmptyWord(t.term)
	}
	t.term, t.stage = st.atFirstLetter(t.term), firstLetter
	if t.term == Full {
		return true
	}
	st.offer(t)
	return false
}

// spell returns the word along which the current task was reached. The search
// went backward through letters and tracks, so its trail runs forward.
func (st *star) spell() (word dfa.Word) {
	defer st.b.Release(st.b.Held())
	if st.firstApart() {
		word = budget.Append(st.b, word, nil)
	}
	for at := st.tasks[st.current].trail; at != none; at = st.trail[at].previous {
		st.b.Step(1)
		if t := st.trail[at].track; t == endOfLetter {
			word = budget.Append(st.b, word, nil)
		} else {
			word[len(word)-1] = budget.Append(st.b, word[len(word)-1], int(t))
		}
	}
	return word
}
