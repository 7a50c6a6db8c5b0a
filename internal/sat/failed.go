package sat

// Failed returns some of the assumptions that are enough for the refutation which
// Solve has just made of them all. There are none if the clauses have no model.
func (s *Solver) Failed(assumptions []Lit) []Lit {
	if s.refuted {
		return nil
	}
	// Solve stopped at the first assumption that was false. Every guess before it
	// is an assumption, so those that its negation follows from are the others.
	last := assumptions[s.level()]
	failed := s.appendDeniedGuesses([]Lit{last.Not()}, []Lit{last})
	if s.proof != nil {
		s.proof.Learn(failed)
	}
	for i, l := range failed {
		failed[i] = l.Not()
	}
	return failed
}

// appendDeniedGuesses appends the negations of the guesses that make some literals false.
func (s *Solver) appendDeniedGuesses(clause, falsified []Lit) []Lit {
	reach := func(lits []Lit) {
		for _, l := range lits {
			if s.vars[l.Var()].mark == unmarked && s.levelOf(l) > 0 {
				s.mark(l.Var(), implied)
			}
		}
	}
	reach(falsified)
	for i := 0; i < len(s.marked); i++ {
		l := s.trueLit(s.marked[i])
		if why := s.reasonOf(l); why == noReason {
			clause = append(clause, l.Not())
		} else {
			reach(s.explain(l, why)[1:])
		}
	}
	s.b.Step(len(s.marked))
	s.clearMarks()
	return clause
}
