package difference

// Retire ends the use of g. Its atoms stay as plain variables of the solver.
func (g *Graph) Retire() { g.port.Retire() }
