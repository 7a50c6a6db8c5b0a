package sat

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// Gates builds each gate once. The clauses of a gate only define its output, so they hold
// in any problem.
type Gates struct {
	Solver *Solver
	// OnNew, if not nil, is told of each new gate, with the index for [Gates.Inputs].
	OnNew func(kind GateKind, output Var, index int32)

	keys    dd.Lists[Lit] // a kind, and then the inputs
	outputs []Lit
	scratch []Lit
}

// A GateKind tells gates with the same inputs apart. The caller numbers its own after AndGate.
type GateKind int32

// AndGate is the kind of a conjunction.
const AndGate GateKind = 0

// Gate returns the output of a gate, and whether that is new and needs its clauses.
func (g *Gates) Gate(kind GateKind, inputs ...Lit) (output Lit, added bool) {
	g.scratch = append(append(g.scratch[:0], Lit(kind)), inputs...)
	index, added := g.keys.Add(g.Solver.b, g.scratch)
	if added {
		g.outputs = budget.Append(g.Solver.b, g.outputs, g.Solver.NewVar().Lit())
		if g.OnNew != nil {
			g.OnNew(kind, g.outputs[index].Var(), index)
		}
	}
	return g.outputs[index], added
}

// Record notes the inputs of an output that something else defines, and returns their index.
func (g *Gates) Record(kind GateKind, output Lit, inputs []Lit) int32 {
	g.outputs = budget.Append(g.Solver.b, g.outputs, output)
	return g.keys.Append(g.Solver.b, append([]Lit{Lit(kind)}, inputs...))
}

// Inputs returns the inputs of a gate, which must not be changed.
func (g *Gates) Inputs(index int32) []Lit { return g.keys.At(index)[1:] }

// And returns the conjunction of inputs, which it may reorder. It makes no gate whose output
// is a constant or an input.
func (g *Gates) And(inputs ...Lit) Lit {
	budget.Sort(g.Solver.b, inputs)
	inputs = slices.Compact(inputs)
	if len(inputs) > 0 && inputs[0] == True {
		inputs = inputs[1:]
	}
	for i, l := range inputs {
		if l == False || i > 0 && l == inputs[i-1].Not() {
			return False
		}
	}
	switch len(inputs) {
	case 0:
		return True
	case 1:
		return inputs[0]
	}
	output, added := g.Gate(AndGate, inputs...)
	if added {
		g.scratch = append(g.scratch[:0], output)
		for _, l := range inputs {
			g.Solver.Add(output.Not(), l)
			g.scratch = append(g.scratch, l.Not())
		}
		g.Solver.Add(g.scratch...)
	}
	return output
}
