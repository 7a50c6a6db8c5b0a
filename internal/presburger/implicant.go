package presburger

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// An implicant is a conjunction that holds in a model and implies the body of a scope,
// once the scope's Booleans have their values.
type implicant struct {
	*model
	depth int32

	rigid       []formula
	constraints []constraint // without choices, unless those are rigid
	// The quantifiers that must be true, whose bodies are part of the implicant if they
	// are opened, and those that must be false.
	affirmed, denied []*scope

	needed   map[int32]bool // by node
	costs    map[int32]int  // likewise
	resolved map[integer.Var]integer.Sum
}

// A constraint says that a sum is 0, or that it is at least 0.
type constraint struct {
	integer.Sum
	equation bool
}

// newImplicant takes the model that the solver of s has just found.
func newImplicant(s *scope) *implicant {
	why := &implicant{
		model:    &model{solver: s.solver, truths: map[int32]bool{}, values: map[integer.Var]integer.Int{}},
		depth:    s.depth,
		needed:   map[int32]bool{},
		costs:    map[int32]int{},
		resolved: map[integer.Var]integer.Sum{},
	}
	why.need(s.body)
	return why
}

// need makes the implicant imply f or its negation, whichever holds.
func (why *implicant) need(f formula) {
	n := why.node(f)
	if why.needed[f.index()] || why.depth == 0 && !n.quantified { // the whole formula is never projected
		return
	}
	if !why.b.Enter() {
		budget.OnNewStack(why.b, func() struct{} { why.need(f); return struct{}{} })
		return
	}
	defer why.b.Leave()
	why.pay(entryBytes)
	why.needed[f.index()] = true
	positive := f.notIf(f.negated())
	holds := why.holds(positive)
	switch {
	case n.deepest < why.depth:
		why.rigid = append(why.rigid, positive.notIf(!holds))
	case n.op == opAnd && !holds:
		why.need(why.cheapestFalse(n.kids))
	case n.op == opAtLeastZero || n.op == opZero:
		why.needAtom(n, holds)
	case n.op == opExists && !holds:
		why.denied = append(why.denied, n.scope)
	case n.op == opExists:
		why.affirmed = append(why.affirmed, n.scope)
		if why.proxyOf[n.scope].opened {
			why.need(n.scope.body)
		}
	default:
		why.b.Step(len(n.kids))
		for _, kid := range n.kids {
			why.need(kid)
		}
	}
}

func (why *implicant) needAtom(n *node, holds bool) {
	s := why.resolve(n.sum)
	switch {
	case holds:
		why.constrain(s, n.op == opZero)
	case why.valueOf(n.sum).Sign() > 0:
		why.constrain(s.Plus(integer.Of(-1)), false)
	default:
		why.constrain(s.Complement(), false)
	}
}

func (why *implicant) constrain(s integer.Sum, equation bool) {
	why.pay(entryBytes + s.Bytes())
	why.constraints = append(why.constraints, constraint{s, equation})
}

// resolve returns s with each choice replaced by its branch, and needs the conditions of
// those. A quotient stays as a variable, with constraints that define it.
func (why *implicant) resolve(s integer.Sum) integer.Sum {
	return integer.Combine(why.b, s.Constant, len(s.Form), func(i int) (integer.Int, integer.Sum) {
		return s.Form[i].Coefficient, why.resolveVariable(s.Form[i].Var)
	})
}

func (why *implicant) resolveVariable(x integer.Var) integer.Sum {
	v := &why.variables[x]
	if v.kind == bound || v.deepest < why.depth {
		return integer.Variable(x)
	}
	s, known := why.resolved[x]
	if known {
		return s
	}
	if !why.b.Enter() {
		return budget.OnNewStack(why.b, func() integer.Sum { return why.resolveVariable(x) })
	}
	defer why.b.Leave()
	if v.kind == choice {
		why.need(v.condition)
		s = why.resolve(why.branch(v))
	} else {
		s = integer.Variable(x)
		remainder := why.resolve(v.sum).AddMultiple(v.divisor.Neg(), s)
		why.constrain(remainder, false)
		why.constrain(remainder.Neg().Plus(v.divisor.Plus(-1)), false)
	}
	why.pay(entryBytes + s.Bytes())
	why.resolved[x] = s
	return s
}

// cheapestFalse returns the false one of fs that would add the least to the projection.
func (why *implicant) cheapestFalse(fs []formula) (cheapest formula) {
	why.b.Step(len(fs))
	least := -1
	for _, f := range fs {
		if why.holds(f) {
			continue
		}
		if why.needed[f.index()] {
			return f
		}
		if cost := why.cost(f); least < 0 || cost < least {
			cheapest, least = f, cost
		}
	}
	return cheapest
}

// cost estimates the number of conjuncts that needing f adds to the projection.
func (why *implicant) cost(f formula) int {
	const most = 1 << 20 // so that a sum of costs is an int
	n := why.node(f)
	switch {
	case n.op == opExists:
		return tuning.QuantifierCost
	case n.shallowest >= why.depth && !n.quantified:
		return 0
	case n.deepest < why.depth || n.kids == nil:
		return 1
	}
	cost, known := why.costs[f.index()]
	if known {
		return cost
	}
	if !why.b.Enter() {
		return budget.OnNewStack(why.b, func() int { return why.cost(f) })
	}
	defer why.b.Leave()
	if n.op == opAnd && why.holds(f) == f.negated() {
		cost = why.cost(why.cheapestFalse(n.kids))
	} else {
		for _, kid := range n.kids {
			cost = min(cost+why.cost(kid), most)
		}
	}
	why.pay(entryBytes)
	why.costs[f.index()] = cost
	return cost
}
