package ground

// An assignment gives every variable a value, but a model depends on few of them:
// a disjunction needs one true case. Only what is needed is checked. Whatever
// else a model makes of the other atoms, it satisfies the requirements.

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
)

// needs lists the true literals that justify an assignment.
type needs struct {
	// atoms are those that the requirements need, and that are no gates. They
	// suffice for a model. Instances only help to find one.
	atoms  []sat.Lit
	opaque []*quantifier // among those atoms
	// These also have what the instances need.
	memberships []sat.Lit
	universals  []*quantifier

	marked []bool // by variable
	stack  []sat.Lit
}

// justify fills s.needs for the present assignment.
func (s *solver) justify() {
	n := &s.needs
	*n = needs{atoms: n.atoms[:0], memberships: n.memberships[:0], universals: n.universals[:0], marked: n.marked, stack: n.stack}
	if len(s.memberships) == 0 && len(s.quantifiers) == 0 {
		return // the learner has checked everything
	}
	n.marked = append(n.marked[:0], make([]bool, len(s.nodes))...)
	for _, r := range s.requirements {
		for _, clause := range r.clauses {
			s.need(s.easiest(clause, false))
		}
	}
	atoms := len(n.atoms)
	for i := 0; i < len(n.universals); i++ { // an instance may need another universal
		for _, instance := range n.universals[i].instances {
			s.need(instance)
		}
	}
	s.b.Alloc(budget.SizeOf(n.atoms) + budget.SizeOf(n.memberships) + budget.SizeOf(n.marked))
	n.atoms = n.atoms[:atoms]
}

// easiest returns the literal to need among lits, each negated if negate is set,
// of which one is true.
func (s *solver) easiest(lits []sat.Lit, negate bool) (best sat.Lit) {
	s.b.Step(len(lits) / scansPerStep)
	least := kindOpaque + 1
	for _, l := range lits {
		l = l.NotIf(negate)
		switch burden := s.nodes[l.Var()].burden; {
		case !s.sat.Holds(l):
		case s.needs.marked[l.Var()]:
			return l
		case burden < least:
			best = l
			least = burden
		}
	}
	return best
}

// need marks the true literal root, and all that it takes to make it true.
func (s *solver) need(root sat.Lit) {
	n := &s.needs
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

// visit lists a needed literal, or pushes what it needs in turn.
func (s *solver) visit(l sat.Lit) {
	n := &s.needs
	switch node := s.nodes[l.Var()]; node.kind {
	case kindDifference:
		n.atoms = append(n.atoms, l)
	case kindMembership:
		n.atoms = append(n.atoms, l)
		n.memberships = append(n.memberships, l)
	case kindIff:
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
func (s *solver) asAssigned(l sat.Lit) sat.Lit { return l.NotIf(!s.sat.Holds(l)) }
