package lazy

import "github.com/selkie-solver/selkie/internal/budget"

// step takes the top track off the last letter of t, given its bit. At the end
// of the letter it yields the quotient.
//
// The results are kept in the node, so the steps of all terms form one decision
// diagram, which is built only where a search goes.
func (s *Store) step(t Term, bit int) Term {
	negation := t.negation() // [rewrite:cmpl]
	if next := s.node(t).next[bit]; next != unknown {
		return next ^ negation
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() Term { return s.step(t, bit) })
	}
	defer s.b.Leave()
	t ^= negation
	var next Term
	switch s.node(t).op {
	case leaf:
		next = s.stepLeaf(t, bit)
	case meet:
		next = s.stepMeet(t, bit)
	case antichain:
		next = s.stepSet(t.not(), bit).not()
	case projection:
		next = s.stepProjection(t, bit)
	}
	s.node(t).next[bit] = next
	return next ^ negation
}

// stepMeet is [rewrite:cap], and for the complement [rewrite:cup].
func (s *Store) stepMeet(t Term, bit int) Term {
	top, height := s.top(t), len(s.stack)
	for _, operand := range s.operands(t) {
		if s.top(operand) == top {
			operand = s.step(operand, bit)
		}
		s.push(operand)
		if operand == Empty && s.uses(ShortCircuit) {
			break
		}
	}
	return s.intersect(s.pop(height)...)
}

// stepSet steps each member of a set. Those that do not read the track remain
// an antichain.
func (s *Store) stepSet(t Term, bit int) Term {
	top, height := s.top(t), len(s.stack)
	for _, operand := range s.operands(t) {
		if s.top(operand) != top {
			s.push(operand.not())
		}
	}
	unchanged := len(s.stack) - height
	for _, operand := range s.operands(t) {
		if s.top(operand) == top {
			member := s.step(operand.not(), bit)
			s.push(member)
			if member == Full && s.uses(ShortCircuit) {
				break
			}
		}
	}
	members := s.pop(height)
	return s.extend(members[:unchanged], members[unchanged:])
}

// stepProjection is [rewrite:proj]. It guesses its own tracks as they come up,
// and prunes after each, so that n of them do not make 2ⁿ letters.
func (s *Store) stepProjection(t Term, bit int) Term {
	body, bound := s.operands(t)[0], block(s.node(t).arg)
	switch s.top(t) {
	case endOfLetter:
		return s.project(s.step(body, 0), bound)
	case boundTrack: // there is no bit to take: it is for the loop to guess
	default:
		body = s.step(body, bit)
	}
	for {
		s.b.Step(1)
		top := s.top(body)
		switch {
		case top == boundTrack:
			body = s.step(body, 0)
		case s.inBlock(bound, top):
			body = s.stepBoth(body)
		default:
			return s.project(body, bound)
		}
	}
}

// stepBoth returns the union of both steps of t.
func (s *Store) stepBoth(t Term) Term {
	lo := s.step(t, 0)
	if lo == Full && s.uses(ShortCircuit) {
		return Full
	}
	return s.unite(lo, s.step(t, 1))
}

// quotient returns t − c, the union of the quotients by the letters of c.
func (s *Store) quotient(t Term, c Cube) Term {
	for {
		s.b.Step(1)
		top := s.top(t)
		zero, one := s.allows(c, top)
		switch {
		case top <= endOfLetter:
			return s.step(t, 0)
		case zero && one:
			t = s.stepBoth(t)
		case one:
			t = s.step(t, 1)
		default:
			t = s.step(t, 0)
		}
	}
}

// atFirstLetter returns the partial term that says which first letters make t
// hold with nothing after them.
func (s *Store) atFirstLetter(t Term) Term {
	switch b := s.bounds(t); {
	case b.may&emptyWord == 0:
		return Empty
	case b.must&emptyWord != 0:
		return Full
	case t.negated():
		return s.atFirstLetter(t.not()).not()
	}
	if first, ok := s.firstTerms.Get(t, 0); ok {
		return first
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() Term { return s.atFirstLetter(t) })
	}
	defer s.b.Leave()
	var first Term
	switch n := *s.node(t); n.op {
	case leaf:
		c, set := s.vertices(t)
		k := s.newKey(c.ring.entry)
		copy(k.set(), set)
		first = s.leaf(k)
	case projection:
		first = s.project(s.atFirstLetter(s.operands(t)[0]), block(n.arg))
	default:
		height := len(s.stack)
		for _, operand := range s.operands(t) {
			s.push(s.atFirstLetter(operand))
		}
		first = s.intersect(s.pop(height)...)
	}
	s.firstTerms.Put(s.b, t, 0, first)
	return first
}
