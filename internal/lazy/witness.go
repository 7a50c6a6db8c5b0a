package lazy

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// Witness returns a word of e whose letters are in c, if there is one. That is
// the test ε ∈ e − c*, and the letters that were taken off on the way to ε.
func (s *Store) Witness(e *Expr, c Cube, shortest bool) (word dfa.Word, found bool) {
	st := s.newStar([]Cube{c})
	defer func() { s.b.Free(st.size()) }()
	st.searching, st.shortest = true, shortest
	if !s.HasEmptyWord(&Expr{form: formSearch, operands: []*Expr{e}, star: st, lower: Empty, upper: Full}) {
		return nil, false
	}
	return st.spell(), true
}

// approximateSearch is approximateStar for a star of which only ε is asked. It
// stops at the first member that has ε, and never unites its members.
func (s *Store) approximateSearch(e *Expr) (lower, upper Term) {
	operand := e.operands[0]
	if e.star.shortest && !operand.Settled() {
		return Empty, Full // a later approximation might have a shorter word
	}
	switch e.star.advance(operand) {
	case witnessed:
		return Full, Full
	case finished:
		return Empty, Empty
	}
	return Empty, Full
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
	t.term = st.atFirstLetter(t.term)
	t.stage = firstLetter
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
