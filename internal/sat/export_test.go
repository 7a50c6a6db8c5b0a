package sat

// Audit has a new solver check itself, as it does under the build tag.
func (s *Solver) Audit() {
	s.proof = &auditor{}
	s.Add(True)
}

// Claim puts a clause in the proof as if it were learnt.
func (s *Solver) Claim(clause ...Lit) { s.proof.Learn(clause) }

// Forget deletes the clauses of two literals, and tells no one.
func (s *Solver) Forget() { clear(s.watches) }
