package lazy

import "github.com/selkie-solver/selkie/internal/budget"

// rounds calls done with ever longer strides, until it reports true. The strides
// double, so the work on approximations that turn out too weak is in proportion
// to the work that was needed.
func (s *Store) rounds(done func() bool) {
	stride := max(s.config.Stride, 1)
	if !s.uses(Approximation) {
		stride = budget.Unlimited
	}
	for ; ; stride = min(2*stride, budget.Unlimited) {
		s.round, s.stride = s.round+1, stride
		if done() {
			return
		}
	}
}

// Unfold unfolds every unfinished star in e once, innermost first.
func (s *Store) Unfold(e *Expr) {
	s.round, s.stride = s.round+1, 0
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
		budget.OnNewStack(s.b, func() *Expr { s.improve(e); return e })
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
		return s.publish(e, s.advance(e, func() bool { return false }))
	}
	lower = s.apply(e, func(operand *Expr) Term { return operand.lower })
	for _, operand := range e.operands {
		if !operand.Settled() {
			return lower, s.apply(e, func(operand *Expr) Term { return operand.upper })
		}
	}
	return lower, lower
}

// apply applies the monotone operator of e to a term for each operand. For a
// quotient that is [rewrite:quotapprox].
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

// publish returns the approximations of the star e: [rewrite:approx]. Until it
// is finished, nothing is known to be outside it.
func (s *Store) publish(e *Expr, finished bool) (lower, upper Term) {
	lower = e.star.members()
	if !finished && lower != Full {
		return lower, Full
	}
	s.b.Free(e.star.size())
	e.star = nil
	return lower, lower
}

// advance unfolds the star e for a stride or until it is enough, and reports
// whether it is finished.
func (s *Store) advance(e *Expr, enough func() bool) bool {
	if e.star == nil {
		e.star = s.newStar(e.cubes)
	}
	operand, st := e.operands[0], e.star
	st.seed(operand.lower)
	for end := s.deadline(operand); !enough() && st.pending(); {
		st.unfold()
		if s.b.Steps() > end {
			break
		}
	}
	return operand.Settled() && !st.pending()
}

// deadline returns the step count at which a star over operand has had its
// stride. Most of the work goes to the stars that build on nothing provisional.
func (s *Store) deadline(operand *Expr) int64 {
	if operand.Settled() {
		return s.b.Steps() + s.stride
	}
	return s.b.Steps() + s.stride/4
}

// Subsumed reports whether L(a) ⊆ L(b) follows from the shapes of a and b. It
// unfolds their quotients until the approximations tell.
func (s *Store) Subsumed(a, b *Expr) bool {
	holds := a == b
	s.rounds(func() bool {
		if holds {
			return true
		}
		s.improve(a)
		s.improve(b)
		holds = s.subsumed(a.upper, b.lower)          // [subs:approxneg]
		return holds || !s.subsumed(a.lower, b.upper) // [subs:approx]
	})
	return holds
}
