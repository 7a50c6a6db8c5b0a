package lazy

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// Subsumption is inclusion as far as it can be read off two terms, without a search.
// Leaves of one cut compare as sets, and each operator is monotone or reverses the
// order. For leaves A ⊆ A′ and another leaf B:
//
//	A ∩ B ⊑ A′      ¬A′ ⊑ ¬A      π[X] (A ∩ B) ⊑ π[X] A′
//
// It misses A ⊆ (A ∩ B) ∪ (A ∩ ¬B), which costs only a term that is not pruned.

// Subsumed is subsumed for expressions. It unfolds their stars until the
// approximations tell: [subs:approx] and [subs:approxneg].
func (s *Store) Subsumed(a, b *Expr) bool {
	holds := false
	s.improveUntil(func() bool {
		holds = a == b || s.subsumed(a.upper, b.lower)
		return holds || !s.subsumed(a.lower, b.upper)
	}, a, b)
	return holds
}

// subsumed reports whether L(a) ⊆ L(b) follows from the shapes of a and b.
// False is always safe, except for a == b, on which termination depends.
func (s *Store) subsumed(a, b Term) bool {
	if a == b {
		return true
	}
	x, y := s.node(a), s.node(b)
	relevant := anyLength
	if x.partial || y.partial {
		relevant &^= emptyWord
		if !s.uses(LevelPruning) {
			return false
		}
	}
	p, q := s.bounds(a), s.bounds(b)
	switch {
	case (p.may&^q.may|p.must&^q.must)&relevant != 0 || !s.uses(Subsumption):
		return false
	case p.may&^q.must&relevant == 0: // b has every word at the lengths of a
		return true
	case x.cuts&y.cuts == 0: // no two leaves compare
		return false
	case x.op == leaf && y.op == leaf:
		return x.arg == y.arg && s.subset(a, b)
	}
	s.b.Step(1)
	if holds, ok := s.recall(a, b); ok {
		s.b.Counts.CacheHits++
		return holds
	}
	holds := s.compare(a, b)
	s.remember(a, b, holds)
	return holds
}

// compare applies the rule for the operators of a and b. Operands are matched
// by what they hold, not by their place, so a term that has lost some to
// simplification still compares with one that has not.
func (s *Store) compare(a, b Term) bool {
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() bool { return s.compare(a, b) })
	}
	defer s.b.Leave()
	switch {
	case s.isUnion(a): // [subsum:set] and [subsum:cup], by [subsum:cmpl]
		return s.subsumedByAll(b.not(), a.not())
	case s.isMeet(b): // [subsum:cap]
		return s.subsumedByAll(a, b)
	case s.isUnion(b) && s.anySubsumed(b.not(), a.not()):
		return true
	case s.isMeet(a):
		return s.anySubsumed(a, b)
	}
	return s.projectionSubsumed(a, b)
}

// subsumedByAll reports whether every operand of the meet b subsumes a.
func (s *Store) subsumedByAll(a, b Term) bool {
	var shared []Term
	if s.isMeet(a) {
		shared = s.operands(a)
	}
	operands := s.operands(b)
	s.b.Step(len(operands) / budget.ReadsPerStep)
	for _, operand := range operands {
		for len(shared) > 0 && shared[0] < operand {
			shared = shared[1:]
		}
		if (len(shared) == 0 || shared[0] != operand) && !s.subsumed(a, operand) {
			return false
		}
	}
	return true
}

// anySubsumed reports whether b subsumes some operand of the meet a.
func (s *Store) anySubsumed(a, b Term) bool {
	operands := s.operands(a)
	s.b.Step(len(operands) / budget.ItemsPerStep)
	return slices.ContainsFunc(operands, func(operand Term) bool { return s.subsumed(operand, b) })
}

// projectionSubsumed is [subsum:proj]. It holds only for two projections of the same
// tracks, or for the complements of two.
func (s *Store) projectionSubsumed(a, b Term) bool {
	x, y := s.node(a), s.node(b)
	if x.op != projection || y.op != projection || x.arg != y.arg || a.negation() != b.negation() {
		return false
	}
	return s.subsumed(s.operands(a)[0]^a.negation(), s.operands(b)[0]^b.negation())
}
