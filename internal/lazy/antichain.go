package lazy

import "github.com/selkie-solver/selkie/internal/budget"

// unite returns the set of the members of a and b.
func (s *Store) unite(a, b Term) Term {
	if a == b || b == Empty {
		return a
	}
	if !a.negated() || s.node(a).op != antichain {
		return s.extend(nil, []Term{a, b})
	}
	height := len(s.stack)
	for _, operand := range s.operands(a) {
		s.push(operand.not())
	}
	return s.extend(s.pop(height), []Term{b})
}

// extend returns the set of the terms in an antichain and of some more. A union
// among those joins as its operands.
func (s *Store) extend(antichainTerms, more []Term) Term {
	s.members = append(budget.Grow(s.b, s.members[:0], len(antichainTerms)), antichainTerms...)
	for _, t := range more {
		if !s.isUnion(t) {
			s.insert(t)
			continue
		}
		for _, operand := range s.operands(t) {
			s.insert(operand.not())
		}
	}
	s.key = append(budget.Grow(s.b, s.key[:0], 1+len(s.members)), 0)
	for _, t := range s.members {
		if t == Full {
			return Full
		}
		s.key = append(s.key, t.not())
	}
	return s.meetOfKey(antichain).not()
}

// insert adds t to the antichain s.members: [rewrite:prune].
func (s *Store) insert(t Term) {
	if t == Empty {
		return
	}
	s.b.Scan(len(s.members))
	for i := 0; i < len(s.members); {
		member := s.members[i]
		if s.subsumed(t, member) {
			s.b.Counts.Pruned++
			return
		}
		both, ok := s.absorb(t, member)
		if !ok {
			i++
			continue
		}
		t = both
		last := len(s.members) - 1
		s.members[i] = s.members[last]
		s.members = s.members[:last]
	}
	s.members = budget.Append(s.b, s.members, t)
}

// absorb returns t ∪ member as one member, if t subsumes the other or they merge.
func (s *Store) absorb(t, member Term) (Term, bool) {
	if s.subsumed(member, t) {
		s.b.Counts.Pruned++
		return t, true
	}
	return s.merge(member, t)
}

// merge returns a ∪ b as one member, if they differ only in the set of one leaf.
func (s *Store) merge(a, b Term) (Term, bool) {
	if s.node(a).cuts != s.node(b).cuts || !s.uses(Merging) {
		return 0, false
	}
	if s.sameCut(a, b) {
		return s.uniteLeaves(a, b), true
	}
	if !s.isMeet(a) || !s.isMeet(b) {
		return 0, false
	}
	xs, ys := s.operands(a), s.operands(b)
	if len(xs) != len(ys) {
		return 0, false
	}
	s.b.Step(len(xs) / budget.ReadsPerStep)
	i, ok := onlyExtra(xs, ys)
	if !ok {
		return 0, false
	}
	j, _ := onlyExtra(ys, xs)
	if !s.sameCut(xs[i], ys[j]) {
		return 0, false
	}
	s.merged = append(budget.Grow(s.b, s.merged[:0], len(xs)), xs...)
	s.merged[i] = s.uniteLeaves(xs[i], ys[j])
	return s.intersect(s.merged...), true
}

// onlyExtra returns the index of the term in xs that ys lacks, if there is
// exactly one. Both lists ascend.
func onlyExtra(xs, ys []Term) (extra int, ok bool) {
	for i, x := range xs {
		for len(ys) > 0 && ys[0] < x {
			ys = ys[1:]
		}
		if len(ys) == 0 || ys[0] != x {
			if ok {
				return 0, false
			}
			extra, ok = i, true
		}
	}
	return extra, ok
}
