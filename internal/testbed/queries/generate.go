// Package queries makes random formulas of the kind that program analysers ask,
// with constants of any size, and has two judges for them that share no code with
// the solver: a translation for z3, and an evaluator of models.
package queries

import (
	"fmt"
	"math/rand/v2"

	"github.com/selkie-solver/selkie/ws1s"
)

// A Generator makes formulas over the same few variables.
type Generator struct {
	random *rand.Rand
	large  int // is added to some constants

	bools []*ws1s.BoolVar
	nats  []*ws1s.NatVar
	sets  []*ws1s.SetVar
	bound []*ws1s.NatVar // in scope
}

// maxOffset is the largest offset of a bound number.
const maxOffset = 2

// boundPrefix starts the name of each bound number, and of no other variable.
const boundPrefix = "i"

// maxNesting is the most quantifiers above one another.
const maxNesting = 2

// New returns a generator with n numbers, and fewer sets and Booleans. Some of its
// constants are near large.
func New(random *rand.Rand, n, large int) *Generator {
	g := &Generator{random: random, large: large}
	for i := range n {
		g.nats = append(g.nats, ws1s.NewNat(fmt.Sprint("x", i)))
	}
	for i := range 1 + n/3 {
		g.bools = append(g.bools, ws1s.NewBool(fmt.Sprint("b", i)))
		g.sets = append(g.sets, ws1s.NewSet(fmt.Sprint("S", i)))
	}
	return g
}

// Conjunction returns the conjunction of n formulas.
func (g *Generator) Conjunction(n int) ws1s.Formula {
	fs := make([]ws1s.Formula, n)
	for i := range fs {
		fs[i] = g.Formula()
	}
	return ws1s.And(fs...)
}

// Formula returns a formula of a few atoms.
func (g *Generator) Formula() ws1s.Formula { return g.formula(g.random.IntN(3)) }

func pick[T any](g *Generator, from ...T) T { return from[g.random.IntN(len(from))] }

func (g *Generator) oneIn(n int) bool { return g.random.IntN(n) == 0 }

func (g *Generator) formula(depth int) ws1s.Formula {
	if depth == 0 {
		return g.literal()
	}
	f, h := g.formula(depth-1), g.formula(g.random.IntN(depth))
	switch g.random.IntN(6) {
	case 0:
		return ws1s.And(f, h)
	case 1:
		return ws1s.Iff(f, h)
	case 2:
		return ws1s.Implies(f, h)
	}
	return ws1s.Or(f, h)
}

func (g *Generator) literal() ws1s.Formula {
	if g.oneIn(3) {
		return ws1s.Not(g.atom())
	}
	return g.atom()
}

func (g *Generator) atom() ws1s.Formula {
	inside := len(g.bound) > 0
	switch choice := g.random.IntN(16); {
	case choice < 1:
		return pick(g, g.bools...)
	case choice < 7:
		return pick(g, ws1s.Less, ws1s.LessEq, ws1s.Eq)(g.position(), g.position())
	case choice < 11, choice < 14 && inside:
		return ws1s.In(g.position(), g.set(g.random.IntN(2)))
	case choice < 13:
		return ws1s.SetEq(pick(g, g.sets...), g.set(g.random.IntN(3)))
	case choice < 14:
		return ws1s.Subset(g.set(1), g.set(1))
	case len(g.bound) == maxNesting:
		return pick(g, g.bools...)
	}
	return g.quantified()
}

func (g *Generator) quantified() ws1s.Formula {
	i := ws1s.NewNat(fmt.Sprint(boundPrefix, len(g.bound)))
	guard := ws1s.And(ws1s.LessEq(g.position(), i), ws1s.Less(i, g.position()))
	if g.oneIn(4) {
		guard = ws1s.True()
	}
	g.bound = append(g.bound, i)
	body := g.formula(g.random.IntN(2))
	g.bound = g.bound[:len(g.bound)-1]
	if g.oneIn(4) {
		return ws1s.Exists(i, ws1s.And(guard, body))
	}
	return ws1s.ForAll(i, ws1s.Implies(guard, body))
}

// position returns a number, which is mostly a bound one if there are any.
func (g *Generator) position() ws1s.Nat {
	switch {
	case len(g.bound) == 0 || g.oneIn(3):
		return g.nat(2)
	case g.oneIn(6):
		return ws1s.Plus(pick(g, g.bound...), 1+g.random.IntN(maxOffset))
	}
	return pick(g, g.bound...)
}

func (g *Generator) constant() int {
	if g.oneIn(3) {
		return g.large + g.random.IntN(3)
	}
	return g.random.IntN(4)
}

// nat returns a number without bound variables.
func (g *Generator) nat(depth int) ws1s.Nat {
	switch choice := g.random.IntN(32); {
	case choice < 4:
		return ws1s.Const(g.constant())
	case choice < 20 || depth == 0:
		return pick(g, g.nats...)
	case choice < 27:
		return ws1s.Plus(g.nat(depth-1), g.constant())
	case choice < 29:
		return ws1s.Minus(g.nat(depth-1), g.constant())
	case choice < 30:
		return ws1s.IfNat(pick(g, g.bools...), g.nat(depth-1), g.nat(depth-1))
	}
	return pick(g, ws1s.Min, ws1s.Max)(pick(g, g.sets...))
}

// set returns a set without bound variables.
func (g *Generator) set(depth int) ws1s.Set {
	if depth == 0 {
		switch g.random.IntN(8) {
		case 0:
			return ws1s.SetOf(g.nat(1))
		case 1:
			return ws1s.Range(g.nat(1), g.nat(1))
		}
		return pick(g, g.sets...)
	}
	other := g.set(0)
	if g.oneIn(2) {
		other = ws1s.SetOf(g.nat(1)) // a write
	}
	return pick(g, ws1s.Union, ws1s.Diff, ws1s.Union, ws1s.Intersect)(g.set(depth-1), other)
}
