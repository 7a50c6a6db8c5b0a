package oracle

import (
	"slices"

	"github.com/selkie-solver/selkie/ws1s"
)

// This file generates the shapes that a solver rewrites, which chance alone would
// seldom give. Each also comes in near misses, where the rewrite would be wrong.

// top returns a whole formula.
func (g *generator) top(size int) ws1s.Formula {
	switch g.below(11) {
	case 10:
		return g.list()
	case 4, 5:
		defs := several(g, 3, func() ws1s.Formula { return g.definition(g.variable()) })
		return ws1s.And(append(defs, g.operands(size, 2)...)...)
	case 6, 7:
		return g.overString(size)
	case 8:
		return g.independent(size)
	case 9:
		return g.closed(size)
	}
	return g.formula(size)
}

// shape returns a sub-formula.
func (g *generator) shape(size int) ws1s.Formula {
	switch g.below(10) {
	case 0, 1, 2:
		v := g.variable()
		return g.guarded(v, g.definition(v), g.formula(size))
	case 3:
		return g.guarded(g.variable(), g.atom(), ws1s.Or(g.operands(size, 2+g.below(2))...))
	case 4:
		x := pick(g, g.nats...)
		return g.quantify(x, g.pointwise(x, min(size+1, 3)))
	case 5:
		return g.closed(size)
	case 6:
		return g.independent(size)
	case 7:
		return g.twins(size / 2)
	case 8:
		return g.quantify(pick(g, g.nats...), g.maybeNot(g.list()))
	}
	return g.sequence(pick(g, g.nats...), min(size+1, 4))
}

// list returns a conjunction of many formulas of one kind.
func (g *generator) list() ws1s.Formula {
	var conjuncts []ws1s.Formula
	switch g.below(8) {
	case 0, 1, 2, 3:
		for range 2 + g.below(6) {
			conjuncts = append(conjuncts, g.inequality())
		}
	case 4, 5:
		anchors := []ws1s.Nat{pick(g, g.nats...), ws1s.Const(0)}[g.below(2):]
		for k := range 9 + g.below(4) {
			look := func() ws1s.Formula {
				anchor := anchors[0]
				if g.oneIn(30) {
					anchor = pick(g, anchors...)
				}
				return g.maybeNot(ws1s.In(ws1s.Plus(anchor, k+g.below(3)), pick(g, g.sets...)))
			}
			conjuncts = append(conjuncts, g.connect([]ws1s.Formula{look(), ws1s.Or(look(), look())}))
		}
	case 6:
		long := g.nat(1)
		for range 12 {
			long = pick(g, ws1s.Plus, ws1s.Minus)(long, g.below(2))
		}
		conjuncts = append(conjuncts, g.maybeNot(ws1s.In(long, g.set(0))), ws1s.LessEq(g.nat(1), long))
	default:
		a, b, c := g.atom(), g.atom(), g.atom()
		for k := range 50 + g.below(20) {
			bound := ws1s.Less(pick(g, g.nats...), ws1s.Const(1+k%9))
			conjuncts = append(conjuncts, ws1s.Or(bound, g.maybeNot(pick(g, a, b, c)), ws1s.In(ws1s.Const(k/36), g.sets[k/9%len(g.sets)])))
		}
	}
	return ws1s.And(conjuncts...)
}

func (g *generator) inequality() ws1s.Formula {
	side := func() ws1s.Nat { return ws1s.Plus(g.nat(0), g.below(4)) }
	return g.maybeNot(pick(g, ws1s.Less, ws1s.LessEq, ws1s.Less, ws1s.LessEq, ws1s.Eq)(side(), side()))
}

// guarded quantifies over the values of v that satisfy guard.
func (g *generator) guarded(v ws1s.Var, guard, body ws1s.Formula) ws1s.Formula {
	switch g.below(10) {
	case 0, 1, 2:
		return ws1s.Exists(v, ws1s.And(guard, body))
	case 3:
		return ws1s.Exists(ws1s.Vars{g.variable(), v}, ws1s.And(body, guard))
	case 4, 5, 6:
		return ws1s.ForAll(v, ws1s.Implies(guard, body))
	case 7:
		return ws1s.ForAll(ws1s.Vars{v, g.variable()}, ws1s.Or(body, ws1s.Not(guard)))
	}
	return pick(g, ws1s.Exists, ws1s.ForAll)(v, g.connect([]ws1s.Formula{guard, body}))
}

// definition says what v is, in terms that may mention v.
func (g *generator) definition(v ws1s.Var) ws1s.Formula {
	switch v := v.(type) {
	case *ws1s.NatVar:
		value := pick(g, ws1s.Plus(pick(g, g.nats...), g.offset()), ws1s.Const(g.below(7)), g.nat(2))
		return pick(g, ws1s.Eq(v, value), ws1s.Eq(value, v), ws1s.Eq(ws1s.Plus(v, g.offset()), value))
	case *ws1s.SetVar:
		value := g.set(2)
		return pick(g, ws1s.SetEq(v, value), ws1s.SetEq(value, v))
	}
	p, value := v.(ws1s.Formula), g.formula(g.below(2))
	return pick(g, ws1s.Iff(p, value), ws1s.Iff(value, p), p, ws1s.Not(p))
}

// pointwise returns a Boolean combination of memberships at and just after x.
func (g *generator) pointwise(x *ws1s.NatVar, depth int) ws1s.Formula {
	switch {
	case depth > 0 && !g.oneIn(4):
		return g.connect([]ws1s.Formula{g.pointwise(x, depth-1), g.pointwise(x, depth-1)})
	case g.oneIn(8):
		return g.atom()
	}
	return g.maybeNot(ws1s.In(pick[ws1s.Nat](g, x, x, ws1s.Plus(x, g.offset())), pick(g, g.sets...)))
}

// sequence nests n quantifiers, each over the positions after the one before, as
// translations of temporal logic do.
func (g *generator) sequence(x *ws1s.NatVar, n int) ws1s.Formula {
	if n == 0 {
		return g.pointwise(x, 0)
	}
	y := ws1s.NewNat(x.Name() + "'")
	guard := pick(g, ws1s.Less(x, y), ws1s.LessEq(x, y), ws1s.Eq(y, ws1s.Plus(x, 1)))
	if g.universe != nil {
		guard = ws1s.And(g.inUniverse(y), guard)
	}
	return g.guarded(y, guard, g.connect([]ws1s.Formula{g.pointwise(y, 0), g.sequence(y, n-1)}))
}

// within returns a formula over the variables of p.
func (g *generator) within(p pool, size int) ws1s.Formula {
	outer, made, predicates := g.pool, g.made, g.predicates
	g.pool, g.made, g.predicates = p, nil, nil
	f := g.formula(size)
	g.pool, g.made, g.predicates = outer, made, predicates
	return f
}

// closed binds every variable of a formula, with any alternation.
func (g *generator) closed(size int) ws1s.Formula {
	p := pool{g.bools[:1], g.nats[:min(2, len(g.nats))], g.sets[:min(2, len(g.sets))]}
	f := g.within(p, size)
	for vars := p.vars(); len(vars) > 0; {
		i := g.below(len(vars))
		f = g.quantify(vars[i], f)
		vars = slices.Delete(vars, i, i+1)
	}
	return f
}

// independent joins two formulas that share no variable.
func (g *generator) independent(size int) ws1s.Formula {
	first := g.within(pool{shared.bools[:1], shared.nats[:1], shared.sets[:1]}, size/2)
	second := g.within(pool{shared.bools[1:], shared.nats[1:], shared.sets[1:2]}, size/2)
	return pick(g, ws1s.And, ws1s.And, ws1s.Or)(first, second)
}

// twins joins two formulas that are equal up to renaming, by making the same
// choices over the variables in another order.
func (g *generator) twins(size int) ws1s.Formula {
	start := len(g.choices)
	first := g.within(g.pool, size)
	g.replay = slices.Concat(g.choices[start:], g.replay)
	second := g.within(pool{rotated(g.bools), rotated(g.nats), rotated(g.sets)}, size)
	return g.connect([]ws1s.Formula{first, second})
}

func rotated[T any](s []T) []T { return slices.Concat(s[1:], s[:1]) }

// overString returns a formula about the positions of a string, as m2l-str does.
func (g *generator) overString(size int) ws1s.Formula {
	g.universe = pick(g, ws1s.NewSet("$"), shared.sets[0], shared.sets[2])
	conjuncts := []ws1s.Formula{g.prefixClosed(g.universe)}
	if g.oneIn(2) {
		conjuncts = append(conjuncts, ws1s.In(ws1s.Const(0), g.universe))
	}
	for _, v := range g.vars() {
		if !g.oneIn(6) {
			conjuncts = append(conjuncts, g.inUniverse(v))
		}
	}
	if g.oneIn(2) {
		g.sets = append(slices.Clone(g.sets), g.universe)
	}
	return ws1s.And(append(conjuncts, g.formula(size))...)
}

// prefixClosed says that s is {0, ..., n-1} for some n, or something close to that.
func (g *generator) prefixClosed(s *ws1s.SetVar) ws1s.Formula {
	i, j := ws1s.NewNat("i"), ws1s.NewNat("j")
	next := ws1s.Plus(i, pick(g, 1, 1, 1, 1, 1, 2))
	return pick(g,
		ws1s.Not(ws1s.Exists(i, ws1s.And(ws1s.Not(ws1s.In(i, s)), ws1s.In(next, s)))),
		ws1s.ForAll(i, ws1s.Implies(ws1s.In(next, s), ws1s.In(i, s))),
		ws1s.ForAll(ws1s.Vars{i, j}, ws1s.Implies(ws1s.And(ws1s.LessEq(next, j), ws1s.In(j, s)), ws1s.In(i, s))),
		ws1s.Exists(j, ws1s.ForAll(i, ws1s.Iff(ws1s.In(i, s), ws1s.LessEq(next, j)))),
		ws1s.SetEq(s, ws1s.Range(ws1s.Const(g.below(4)/3), ws1s.Max(s))))
}

func (g *generator) inUniverse(v ws1s.Var) ws1s.Formula {
	switch v := v.(type) {
	case *ws1s.NatVar:
		return ws1s.In(v, g.universe)
	case *ws1s.SetVar:
		return ws1s.Subset(v, g.universe)
	}
	return ws1s.True()
}

func (p pool) vars() (vars ws1s.Vars) {
	for _, v := range p.bools {
		vars = append(vars, v)
	}
	for _, v := range p.nats {
		vars = append(vars, v)
	}
	for _, v := range p.sets {
		vars = append(vars, v)
	}
	return vars
}
