package sat

// Retire has the theory never called again. Its atoms stay as plain variables, for
// another theory to watch. It must not be called from within a search.
func (p *Port) Retire() {
	s := p.solver
	s.backtrack(0) // where no literal is asked for its reason
	s.b.Scan(s.Vars())
	for v := range s.vars {
		s.vars[v].watchers &^= p.bit()
	}
	*p = Port{solver: s, index: p.index}
}
