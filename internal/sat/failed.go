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
	failed := []Lit{last}
	s.mark(last.Var(), implied)
	for i := 0; i < len(s.marked); i++ {
		l := s.phaseOf(s.marked[i])
		switch {
		case s.levelOf(l) == 0:
		case s.reasonOf(l) == noReason:
			failed = append(failed, l)
		default:
			for _, cause := range s.explain(l, s.reasonOf(l))[1:] {
				if s.marks[cause.Var()] == unmarked {
					s.mark(cause.Var(), implied)
				}
			}
		}
	}
	visited := len(s.marked)
	s.clearMarks()
	s.b.Step(visited)
	return failed
}
