package words

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/sat"
)

// gates builds each gate once, and none whose output is a constant or an input. That is
// all it takes to propagate the bits that are known: the sum of two bytes has nine gates
// for its bits at any width. The clauses of a gate only define its output, so they hold
// in any problem.
type gates struct {
	sat     *sat.Solver
	keys    dd.Lists[sat.Lit] // a kind, and then the inputs
	outputs []sat.Lit
	scratch []sat.Lit
}

// The kinds of gate.
const (
	andGate sat.Lit = iota
	xorGate
	ifGate
	majorityGate
)

func (g *gates) budget() *budget.Budget { return g.sat.Budget() }

func isConstant(l sat.Lit) bool { return l.Var() == sat.True.Var() }

// gate returns the output of a gate, and whether that is new and needs its clauses.
func (g *gates) gate(kind sat.Lit, inputs ...sat.Lit) (output sat.Lit, added bool) {
	g.scratch = append(append(g.scratch[:0], kind), inputs...)
	index, added := g.keys.Add(g.budget(), g.scratch)
	if added {
		g.outputs = budget.Append(g.budget(), g.outputs, g.sat.NewVar().Lit())
	}
	return g.outputs[index], added
}

// and returns the conjunction of inputs, which it may reorder.
func (g *gates) and(inputs ...sat.Lit) sat.Lit {
	budget.Sort(g.budget(), inputs)
	inputs = slices.Compact(inputs)
	if len(inputs) > 0 && inputs[0] == sat.True {
		inputs = inputs[1:]
	}
	for i, l := range inputs {
		if l == sat.False || i > 0 && l == inputs[i-1].Not() {
			return sat.False
		}
	}
	switch len(inputs) {
	case 0:
		return sat.True
	case 1:
		return inputs[0]
	}
	out, added := g.gate(andGate, inputs...)
	if added {
		g.scratch = append(g.scratch[:0], out)
		for _, l := range inputs {
			g.sat.Add(out.Not(), l)
			g.scratch = append(g.scratch, l.Not())
		}
		g.sat.Add(g.scratch...)
	}
	return out
}

func (g *gates) or(x, y sat.Lit) sat.Lit { return g.and(x.Not(), y.Not()).Not() }

func (g *gates) xor(x, y sat.Lit) sat.Lit {
	negate := x.Negated() != y.Negated()
	x, y = min(x, y).Var().Lit(), max(x, y).Var().Lit()
	switch x {
	case y:
		return sat.False.NotIf(negate)
	case sat.True:
		return y.NotIf(!negate)
	}
	out, added := g.gate(xorGate, x, y)
	if added {
		g.sat.Add(out.Not(), x, y)
		g.sat.Add(out.Not(), x.Not(), y.Not())
		g.sat.Add(out, x.Not(), y)
		g.sat.Add(out, x, y.Not())
	}
	return out.NotIf(negate)
}

// choose returns x where c holds, and y elsewhere.
func (g *gates) choose(c, x, y sat.Lit) sat.Lit {
	if c.Negated() {
		c, x, y = c.Not(), y, x
	}
	switch {
	case c == sat.True || x == y:
		return x
	case x == y.Not():
		return g.xor(c, y)
	case x == sat.True || x == c:
		return g.or(c, y)
	case x == sat.False || x == c.Not():
		return g.and(c.Not(), y)
	case y == sat.True || y == c.Not():
		return g.or(c.Not(), x)
	case y == sat.False || y == c:
		return g.and(c, x)
	}
	negate := x.Negated()
	x, y = x.NotIf(negate), y.NotIf(negate)
	out, added := g.gate(ifGate, c, x, y)
	if added {
		g.sat.Add(c.Not(), x.Not(), out)
		g.sat.Add(c.Not(), x, out.Not())
		g.sat.Add(c, y.Not(), out)
		g.sat.Add(c, y, out.Not())
		// These follow, but propagate before c is known.
		g.sat.Add(x.Not(), y.Not(), out)
		g.sat.Add(x, y, out.Not())
	}
	return out.NotIf(negate)
}

// majority returns the value that two of its inputs have: the carry of their sum.
func (g *gates) majority(x, y, z sat.Lit) sat.Lit {
	x, y, z = min(x, y, z), x^y^z^min(x, y, z)^max(x, y, z), max(x, y, z)
	switch {
	case x == y || y == z:
		return y
	case x == y.Not():
		return z
	case y == z.Not():
		return x
	case x == sat.True:
		return g.or(y, z)
	case x == sat.False:
		return g.and(y, z)
	}
	negate := x.Negated()
	x, y, z = x.NotIf(negate), y.NotIf(negate), z.NotIf(negate)
	out, added := g.gate(majorityGate, x, y, z)
	if added {
		for _, pair := range [...][2]sat.Lit{{x, y}, {x, z}, {y, z}} {
			g.sat.Add(pair[0].Not(), pair[1].Not(), out)
			g.sat.Add(pair[0], pair[1], out.Not())
		}
	}
	return out.NotIf(negate)
}
