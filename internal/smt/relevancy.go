package smt

// An assignment gives every variable a value, but a model depends on few of them:
// a disjunction needs one true case. Only what is relevant is checked. Whatever
// else a model makes of the other atoms, it satisfies the requirements.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
)

// relevant lists the true literals that justify an assignment.
type relevant struct {
	// atoms are those that the requirements need, and that are no gates. They
	// suffice for a model. Instances only help to find one.
	atoms  []sat.Lit
	opaque []*quantifier // among those atoms
	// These also have what the instances need.
	allAtoms    []sat.Lit
	memberships []sat.Lit
	universals  []*quantifier
	words       []sat.Lit

	marked []bool // by variable
	stack  []sat.Lit
}

func (n *relevant) size() int64 {
	return budget.SizeOf(n.atoms) + budget.SizeOf(n.memberships) + budget.SizeOf(n.marked)
}

// justify fills s.relevant for the present assignment.
func (s *Solver) justify() {
	n := &s.relevant
	before := n.size()
	*n = relevant{atoms: n.atoms[:0], memberships: n.memberships[:0], universals: n.universals[:0], words: n.words[:0], marked: n.marked, stack: n.stack}
	if len(s.memberships) == 0 && len(s.quantifiers) == 0 && len(s.wordLits) == 0 && !s.HasTheories() {
		return // the learner has checked everything
	}
	n.marked = append(n.marked[:0], make([]bool, s.sat.Vars())...)
	for _, l := range s.pinned {
		s.need(s.asAssigned(l))
	}
	for _, r := range append(slices.Clip(s.required), &s.definitions) {
		for clause := range r.clauses() {
			s.need(s.easiest(clause, false))
		}
	}
	atoms := len(n.atoms)
	for i := 0; i < len(n.universals); i++ { // an instance may need another universal
		for _, instance := range n.universals[i].instances {
			s.need(instance)
		}
	}
	s.b.Alloc(n.size() - before)
	n.allAtoms = n.atoms
	n.atoms = n.atoms[:atoms]
}

// easiest returns the literal to need among lits, each negated if negate is set,
// of which one is true.
func (s *Solver) easiest(lits []sat.Lit, negate bool) (best sat.Lit) {
	s.b.Step(len(lits) / budget.ItemsPerStep)
	least := kindOpaque + 1
	for _, l := range lits {
		l = l.NotIf(negate)
		switch effort := s.nodeOf(l).effort; {
		case !s.sat.Holds(l):
		case s.relevant.marked[l.Var()]:
			return l
		case effort < least:
			best = l
			least = effort
		}
	}
	return best
}

// need marks the true literal root, and all that it takes to make it true.
func (s *Solver) need(root sat.Lit) {
	n := &s.relevant
	n.stack = append(n.stack[:0], root)
	for len(n.stack) > 0 {
		s.b.Step(1)
		l := n.stack[len(n.stack)-1]
		n.stack = n.stack[:len(n.stack)-1]
		if !n.marked[l.Var()] {
			n.marked[l.Var()] = true
			s.visit(l)
		}
	}
}

// visit lists a relevant literal, or pushes what it needs in turn.
func (s *Solver) visit(l sat.Lit) {
	n := &s.relevant
	switch node := s.nodeOf(l); node.kind {
	case kindDifference, kindTheory:
		n.atoms = append(n.atoms, l)
	case kindMembership:
		n.atoms = append(n.atoms, l)
		n.memberships = append(n.memberships, l)
	case kindWord:
		n.words = append(n.words, l)
	case kindIff, kindCount:
		for _, input := range s.inputs(node) {
			n.stack = append(n.stack, s.asAssigned(input))
		}
	case kindAnd:
		if l.Negated() {
			n.stack = append(n.stack, s.easiest(s.inputs(node), true))
		} else {
			n.stack = append(n.stack, s.inputs(node)...)
		}
	case kindQuantifier, kindOpaque:
		q := s.quantifiers[node.index]
		if q.opened && !l.Negated() {
			n.stack = append(n.stack, q.witness)
			return
		}
		n.atoms = append(n.atoms, l)
		if node.kind == kindQuantifier && l.Negated() {
			n.universals = append(n.universals, q)
		} else {
			n.opaque = append(n.opaque, q)
		}
	}
}

// asAssigned returns l or its negation, whichever is true.
func (s *Solver) asAssigned(l sat.Lit) sat.Lit { return l.NotIf(!s.sat.Holds(l)) }
