package sat

// Forced reports whether l follows from the clauses and so many of the present
// assumptions, without a guess.
func (s *Solver) Forced(l Lit, assumptions int) bool {
	return s.Holds(l) && s.levelOf(l) <= assumptions
}
