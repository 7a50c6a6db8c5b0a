package lazy

import "github.com/selkie-solver/selkie/internal/budget"

// An expression lies between two terms, and each round brings them closer. A question
// ends as soon as both give one answer, which is often before the stars are finished.
// Take the star of star.go, and ask whether its complement has the empty word, that
// is, the state q0:
//
//	           the star                 its complement
//	round      lower           upper    lower   upper
//	0          ∅               Σ*       ∅       Σ*
//	1          {q1, yes}       Σ*       ∅       {q0, no}
//	2          {q0, q1, yes}   Σ*       ∅       {no}       neither has q0
//
// A complement swaps the two. What a star has so far thus never counts as all of it.

// beginRound starts a pass of improve in which each star has stride steps.
func (s *Store) beginRound(stride int64) {
	s.round++
	s.stride = stride
}

// Unfold unfolds every unfinished star in e once, innermost first.
func (s *Store) Unfold(e *Expr) {
	s.beginRound(0)
	s.improve(e)
}

// Approximation returns the term without quotients that is known so far to be
// included in e.
func (s *Store) Approximation(e *Expr) *Expr { return s.exprOf(e.lower) }

// improve gives every star in e a stride, and replaces the approximations of e
// by those that follow: [rewrite:rmapprox]. Steps are remembered in the terms,
// so only what is new in an approximation costs work.
func (s *Store) improve(e *Expr) {
	if e.Settled() || e.round == s.round {
		return
	}
	if !s.b.Enter() {
		budget.OnNewStack(s.b, func() *Expr {
			s.improve(e)
			return e
		})
		return
	}
	defer s.b.Leave()
	for _, operand := range e.operands {
		s.improve(operand)
		if operand.Settled() && e.isDecidedBy(operand.lower) && s.uses(ShortCircuit) {
			e.lower, e.upper = operand.lower, operand.lower
			return
		}
	}
	e.lower, e.upper = s.approximate(e)
	e.round = s.round
}

// isDecidedBy reports whether e is equal to any operand that is t.
func (e *Expr) isDecidedBy(t Term) bool {
	switch e.form {
	case formIntersection:
		return t == Empty
	case formUnion, formSet:
		return t == Full
	}
	return false
}

// approximate returns the approximations of e, from those of its operands.
func (s *Store) approximate(e *Expr) (lower, upper Term) {
	switch e.form {
	case formAutomaton:
		t := s.accepted(e.automaton)
		return t, t
	case formComplement:
		// What is known to be in the operand says nothing of what is outside it.
		return e.operands[0].upper.not(), e.operands[0].lower.not()
	case formStar:
		return s.approximateStar(e)
	case formSearch:
		return s.approximateSearch(e)
	}
	lower = s.apply(e, func(operand *Expr) Term { return operand.lower })
	for _, operand := range e.operands {
		if !operand.Settled() {
			return lower, s.apply(e, func(operand *Expr) Term { return operand.upper })
		}
	}
	return lower, lower
}

// apply applies the monotone operator of e to a term for each operand.
func (s *Store) apply(e *Expr, of func(*Expr) Term) Term {
	height := len(s.stack)
	switch e.form {
	case formProjection:
		return s.project(of(e.operands[0]), e.bound)
	case formQuotient:
		for _, c := range e.cubes {
			s.push(s.quotient(of(e.operands[0]), c))
		}
		return s.extend(nil, s.pop(height))
	}
	var negation Term // a union is the complement of a meet
	if e.form == formUnion {
		negation = 1
	}
	for _, operand := range e.operands {
		s.push(of(operand) ^ negation)
	}
	if e.form == formSet {
		return s.extend(nil, s.pop(height))
	}
	return s.intersect(s.pop(height)...) ^ negation
}

// approximateStar unfolds the star e for a stride, and returns its approximations:
// [rewrite:approx]. Until it is finished, nothing is known to be outside it.
func (s *Store) approximateStar(e *Expr) (lower, upper Term) {
	if e.star == nil {
		e.star = s.newStar(e.cubes)
	}
	progress := e.star.advance(e.operands[0])
	lower = e.star.members()
	if progress != finished && lower != Full {
		return lower, Full
	}
	s.b.Free(e.star.size())
	e.star = nil
	return lower, lower
}
