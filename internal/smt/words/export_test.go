package words

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/word"
)

// Solve returns a model of f, or nil. The local search, which would find most, is optional.
func Solve(terms *word.Store, f word.Term, local bool) *word.Valuation {
	var r Reduction
	if local {
		r = Reduce(terms, f)
	} else {
		r.Facts, r.definitions = terms.Simplify(f)
	}
	return r.solve(terms)
}

// Lanes is the number of assignments that a simulation takes at once.
const Lanes = 64

// Simulator returns a function that runs the gates of f, of which none is deferred. It is
// given the values of vars in each lane, and returns a bit for each lane.
func Simulator(b *budget.Budget, terms *word.Store, f word.Term, vars []word.Term) func([][Lanes]uint64) uint64 {
	c := NewCircuit(sat.New(b), terms)
	var built []gate
	c.OnNew = func(kind sat.GateKind, output sat.Var, index int32) {
		built = append(built, gate{kind, c.Inputs(index), output.Lit()})
	}
	for _, t := range terms.Subterms(f) {
		if terms.Op(t) == word.OpVar {
			c.bits(t)
		} else {
			c.connect(t, &wire{bits: c.define(t)})
		}
	}
	lanes := make([]uint64, 2*c.sat.Vars())
	set := func(l sat.Lit, value uint64) { lanes[l], lanes[l.Not()] = value, ^value }
	set(sat.False, 0)
	return func(values [][Lanes]uint64) uint64 {
		for i, v := range vars {
			if c.wires[v] == nil {
				continue
			}
			for bit, l := range c.wires[v].bits {
				var column uint64
				for lane, value := range values[i] {
					column |= value >> bit & 1 << lane
				}
				set(l, column)
			}
		}
		for _, g := range built {
			set(g.output, g.simulate(lanes))
		}
		return lanes[c.Literal(f)]
	}
}

type gate struct {
	kind   sat.GateKind
	inputs []sat.Lit
	output sat.Lit
}

func (g gate) simulate(lanes []uint64) uint64 {
	x, y, z := lanes[g.inputs[0]], lanes[g.inputs[1]], lanes[g.inputs[len(g.inputs)-1]]
	switch g.kind {
	case xorGate:
		return x ^ y
	case ifGate:
		return x&y | z&^x
	case majorityGate:
		return x&y | x&z | y&z
	}
	for _, l := range g.inputs {
		x &= lanes[l]
	}
	return x
}
