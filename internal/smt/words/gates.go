package words

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
)

// gates builds no gate whose output is a constant or an input. That is all it takes to
// propagate the bits that are known: the sum of two bytes has nine gates for its bits at
// any width.
type gates struct {
	sat *sat.Solver
	sat.Gates
}

func newGates(solver *sat.Solver) gates { return gates{solver, sat.Gates{Solver: solver}} }

// The kinds of gate, besides conjunctions.
const (
	xorGate = sat.AndGate + 1 + iota
	ifGate
	majorityGate
)

func (g *gates) budget() *budget.Budget { return g.sat.Budget() }

func isConstant(l sat.Lit) bool { return l.Var() == sat.True.Var() }

func (g *gates) or(x, y sat.Lit) sat.Lit { return g.And(x.Not(), y.Not()).Not() }

func (g *gates) xor(x, y sat.Lit) sat.Lit {
	negate := x.Negated() != y.Negated()
	x, y = min(x, y).Var().Lit(), max(x, y).Var().Lit()
	switch x {
	case y:
		return sat.False.NotIf(negate)
	case sat.True:
		return y.NotIf(!negate)
	}
	out, added := g.Gate(xorGate, x, y)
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
		return g.And(c.Not(), y)
	case y == sat.True || y == c.Not():
		return g.or(c.Not(), x)
	case y == sat.False || y == c:
		return g.And(c, x)
	}
	negate := x.Negated()
	x, y = x.NotIf(negate), y.NotIf(negate)
	out, added := g.Gate(ifGate, c, x, y)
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
		return g.And(y, z)
	}
	negate := x.Negated()
	x, y, z = x.NotIf(negate), y.NotIf(negate), z.NotIf(negate)
	out, added := g.Gate(majorityGate, x, y, z)
	if added {
		for _, pair := range [...][2]sat.Lit{{x, y}, {x, z}, {y, z}} {
			g.sat.Add(pair[0].Not(), pair[1].Not(), out)
			g.sat.Add(pair[0], pair[1], out.Not())
		}
	}
	return out.NotIf(negate)
}
