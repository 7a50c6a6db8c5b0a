package sat

import "github.com/selkie-solver/selkie/internal/budget"

// A proof gets each clause that the solver comes to rely on, and each that it
// forgets, in order. Written out, that is a proof in the format DRUP with theory
// lemmas for further axioms. It ends with the empty clause, or with the clause that
// not all assumptions hold. No method may keep its slice.
type proof interface {
	// Input is a clause of the problem.
	Input(clause []Lit)
	// Lemma is a clause that is valid in a theory.
	Lemma(theory Theory, clause []Lit)
	// Learn is a clause whose negation unit propagation refutes.
	Learn(clause []Lit)
	// Delete is an earlier clause, with its literals in any order.
	Delete(clause []Lit)
}

// recordLemma puts a clause of the theory in the proof.
func (p *Port) recordLemma(clause []Lit) {
	if s := p.solver; s.proof != nil {
		s.proof.Lemma(p.theory, clause)
	}
}

// recordConflict is recordLemma, unless the conflict is a mere overflow.
func (p *Port) recordConflict(clause []Lit) {
	s := p.solver
	switch {
	case !s.unproved:
		p.recordLemma(clause)
	case s.proof != nil:
		s.proof.Input(clause)
	}
	s.unproved = false
}

// recordImplied has the theories explain what they have implied among some literals,
// since no conflict will ask for it. It leaves the budget as it was.
func (s *Solver) recordImplied(lits []Lit) {
	before := *s.b
	defer func() { *s.b = before }()
	*s.b = *budget.New(before.Context, before.Memory())
	for _, l := range lits {
		if why := s.vars[l.Var()].reason; why.isTheory() {
			s.ports[why.port()].explain(l)
		}
	}
}
