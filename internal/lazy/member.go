package lazy

import "github.com/selkie-solver/selkie/internal/budget"

// An answer is the cached result of a test.
type answer uint8

const (
	unasked answer = iota
	no
	yes
)

// HasEmptyWord reports whether ε ∈ e. It unfolds only what the answer needs.
func (s *Store) HasEmptyWord(e *Expr) bool {
	if e.nullable != unasked {
		s.b.Counts.CacheHits++
		return e.nullable == yes
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() bool { return s.HasEmptyWord(e) })
	}
	defer s.b.Leave()
	if s.member(e) {
		e.nullable = yes
	} else {
		e.nullable = no
	}
	return e.nullable == yes
}

func (s *Store) member(e *Expr) bool {
	if s.bracketsEmptyWord(e) {
		return s.hasEmptyWord(e.lower)
	}
	switch e.form {
	case formSet, formUnion: // [mem:set], [mem:cup]
		return s.someOperand(e, true)
	case formIntersection: // [mem:cap]
		return !s.someOperand(e, false)
	case formComplement: // [mem:cmpl]
		return !s.HasEmptyWord(e.operands[0])
	case formProjection: // [mem:proj]
		return s.HasEmptyWord(e.operands[0])
	case formAutomaton: // [mem:aut]
		return e.automaton.Accepting(0)
	case formStar:
		return s.starMember(e)
	}
	s.rounds(func() bool {
		s.improve(e)
		return s.bracketsEmptyWord(e)
	})
	return s.hasEmptyWord(e.lower)
}

// bracketsEmptyWord reports whether both approximations of e agree on ε, which
// then decides: [mem:approx].
func (s *Store) bracketsEmptyWord(e *Expr) bool {
	return s.hasEmptyWord(e.lower) == s.hasEmptyWord(e.upper)
}

// someOperand reports whether the test of an operand of e gives want.
func (s *Store) someOperand(e *Expr, want bool) (found bool) {
	for _, operand := range e.operands {
		if found = s.HasEmptyWord(operand) == want || found; found && s.uses(ShortCircuit) {
			break
		}
	}
	return found
}

// starMember unfolds the star e until a member has ε, or none is left to find.
func (s *Store) starMember(e *Expr) bool {
	found := func() bool { return e.star.nullable && s.uses(Approximation) }
	finished := false
	s.rounds(func() bool {
		s.improve(e.operands[0])
		finished = s.advance(e, found)
		return finished || found()
	})
	e.lower, e.upper = s.publish(e, finished)
	return s.hasEmptyWord(e.lower)
}
