package difference

// WantClosure has the next search build a closure, whatever the graph is like.
func (g *Graph) WantClosure() { g.wanted = true }
