package forward

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A scope is the tracks up to some height. A derivative in a scope takes the
// other tracks to be 0.
type scope int32

const allTracks scope = math.MaxInt32

// derive returns the diagram that maps each letter to what is left of r after it.
func (s *store) derive(r residual, in scope) diagram {
	op, operands := s.parts(r)
	if op == opExists && in != allTracks {
		in = min(in, s.binders[operands[0]].reach) // the same to it, and more often cached
	}
	if d, ok := s.derived.Get(r.number(), int32(in)); ok {
		return d.notIf(r.negated())
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() diagram { return s.derive(r, in) })
	}
	defer s.b.Leave()
	var d diagram
	switch op {
	case opState:
		leaf, q := int32(operands[0]), int32(operands[1])
		d = s.copy(leaf, s.leaves[leaf].Root(q), in)
	case opAnd:
		d = s.deriveAll(operands, in)
	case opIff:
		d = s.applyIff(s.derive(operands[0], in), s.derive(operands[1], in))
	case opExists:
		d = s.erase(int32(operands[0]), s.derive(operands[1], in))
	}
	s.derived.Put(s.b, r.number(), int32(in), d)
	return d.notIf(r.negated())
}

// deriveAll derives a conjunction by halves, so that long ones make few long residuals.
func (s *store) deriveAll(conjuncts []residual, in scope) diagram {
	switch len(conjuncts) {
	case 0:
		return toAlways
	case 1:
		return s.derive(conjuncts[0], in)
	}
	s.b.Step(1)
	half := len(conjuncts) / 2
	first := s.deriveAll(conjuncts[:half], in)
	if first == toNever {
		return first
	}
	return s.applyAnd(first, s.deriveAll(conjuncts[half:], in))
}

// copy returns the diagram at ref in a leaf's automaton.
func (s *store) copy(leaf int32, ref dd.Ref, in scope) diagram {
	if ref.IsLeaf() {
		return to(s.state(leaf, ref.Value()))
	}
	a := s.leaves[leaf]
	d, ok := s.copied.Get(a.base+int32(ref), int32(in))
	if ok {
		return d
	}
	n := a.Nodes()[ref]
	d = s.copy(leaf, n.Lo, in)
	if track := a.Tracks()[n.Level]; s.tracks[track].height <= in {
		d = s.node(int32(track), d, s.copy(leaf, n.Hi, in))
	}
	s.copied.Put(s.b, a.base+int32(ref), int32(in), d)
	return d
}
