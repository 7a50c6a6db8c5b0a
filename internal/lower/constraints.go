package lower

import (
	"github.com/selkie-solver/selkie/internal/arith"
	"github.com/selkie-solver/selkie/internal/expr"
)

// machine returns the machine of the atom n. Equal linear constraints get one, and so one automaton.
func (s *Shapes) machine(n *expr.Node) expr.Machine {
	c, ok := n.Key.(*arith.Constraint)
	if !ok {
		return n.Key
	}
	key := c.Key()
	s.b.Scan(len(key))
	if first := s.constraints[key]; first != nil {
		return first
	}
	s.Keep(entryBytes + int64(len(key)))
	if s.constraints == nil {
		s.constraints = map[string]expr.Machine{}
	}
	s.constraints[key] = c
	return c
}
