package core

// A projection can be exponential in what it is applied to, so a quantifier is made
// to cover as little as it can. Making
//
//	∃x, y, z: y = x + 1 ∧ y ∈ S ∧ x < z ∧ a
//
// first puts in the definitions (y becomes x + 1), then leaves out the conjuncts
// without a bound variable (a), and then takes the variables one at a time: z needs
// no quantifier, since a large one will do. What is left is a ∧ ∃x: x + 1 ∈ S.

import (
	"encoding/binary"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Exists returns "f, for some values of vars". It removes the quantifiers that
// it can, and pushes the others as far down as they go: anti-prenexing.
func (c *Builder) Exists(vars []Var, f Formula) Formula {
	c.table.reset()
	for _, v := range vars {
		c.table.set(v, 0)
	}
	bound := make([]bool, len(f.Args))
	for i, v := range f.Args {
		bound[i] = c.table.has(v)
	}
	return c.exists(f, bound, false)
}

// ForAll returns "f, for all values of vars".
func (c *Builder) ForAll(vars []Var, f Formula) Formula { return c.Exists(vars, f.Not()).Not() }

// Open returns the body of the existential formula f, with a fresh variable for the bound one.
func (c *Builder) Open(f Formula) Formula {
	return f.Kids[0].With(append(slices.Clip(f.Args), c.Fresh(f.Bound.Sort())))
}

// bind returns ∃v: f as it stands. v occurs in f.
func (c *Builder) bind(v Var, f Formula) Formula {
	f = c.Arrange(f)
	args := slices.DeleteFunc(slices.Clone(f.Args), func(w Var) bool { return w == v })
	return c.intern(&Shape{Op: Exists, Bound: v}, args, []Formula{f})
}

// bindAll returns ∃vars: f as it stands.
func (c *Builder) bindAll(vars []Var, f Formula) Formula {
	for _, v := range slices.Backward(vars) {
		if slices.Contains(f.Args, v) {
			f = c.bind(v, f)
		}
	}
	return f
}

// exists binds f.Args[i] wherever bound[i] is set.
func (c *Builder) exists(f Formula, bound []bool, insist bool) Formula {
	if !slices.Contains(bound, true) {
		return f
	}
	if !c.b.Enter() {
		return budget.OnNewStack(c.b, func() Formula { return c.exists(f, bound, insist) })
	}
	defer c.b.Leave()
	c.b.Scan(len(bound))
	c.key = binary.AppendUvarint(append(c.key[:0], 'e', byte(oneIf(f.Neg)), byte(oneIf(insist))), uint64(f.id))
	for i, is := range bound {
		if is {
			c.key = binary.AppendUvarint(c.key, uint64(i))
		}
	}
	g, ok := c.rewrites[string(c.key)]
	if !ok {
		key := string(c.key)
		g = block{c, bound, insist}.eliminate(f.Local())
		c.remember(key, g)
	}
	return g.With(f.Args)
}

// A block is a set of parameters under one existential quantifier. Its methods
// take formulas over parameters.
type block struct {
	*Builder
	bound  []bool // by parameter
	insist bool   // whether a number that is only compared must go, at any cost
}

func (q block) binds(v Var) bool { return q.bound[v.Index()] }

func (q block) occursIn(f Formula) bool { return slices.ContainsFunc(f.Args, q.binds) }

// over returns ∃q: f.
func (q block) over(f Formula) Formula {
	bound := make([]bool, len(f.Args))
	for i, v := range f.Args {
		bound[i] = q.binds(v)
	}
	return q.exists(f, bound, q.insist)
}

// eliminate returns ∃q: f.
func (q block) eliminate(f Formula) Formula {
	mark := q.b.Held()
	defer q.b.Release(mark)
	allowed := Allowed{Vars: q.bound, Offsets: true, Formulas: true}
	for round := 0; q.occursIn(f); round++ {
		q.b.Release(mark)
		if f.IsOr() && q.Uses(Distribution) {
			g, ok := q.distribute(nil, f)
			if ok {
				return g
			}
		}
		conjuncts := q.Conjuncts(f, q.occursIn)
		values, heavy := q.definitions(f, conjuncts, allowed)
		switch {
		case values == nil || round == tuning.MaxSubstitutionRounds:
			return q.pushDown(f, conjuncts)
		case heavy:
			var copied bool
			f, copied = q.inline(f, values)
			allowed.onlyLight = !copied
		default:
			f = q.Substitute(f, values)
		}
	}
	return f
}

// pushDown returns ∃q: f, where f is the conjunction of conjuncts.
func (q block) pushDown(f Formula, conjuncts []Formula) Formula {
	var vars []Var
	for _, v := range f.Args {
		if q.binds(v) {
			vars = append(vars, v)
		}
	}
	if !q.Uses(AntiPrenexing) {
		return q.bindAll(vars, f)
	}
	var outside []Formula
	inside := conjuncts[:0]
	for _, g := range conjuncts {
		if q.occursIn(g) {
			inside = append(inside, g)
		} else {
			outside = append(outside, g)
		}
	}
	if len(outside) == 0 {
		return q.And(q.quantify(vars, inside, nil)...)
	}
	return q.And(append(outside, q.quantify(vars, inside, q.careSetsAmong(outside, vars))...)...)
}

// withoutNumber returns the conjuncts of ∃x: conjuncts, if it can do without x.
func (q block) withoutNumber(x Var, conjuncts []Formula) ([]Formula, bool) {
	if q.Uses(Limit) && q.holdsInTheLimit(x, conjuncts) {
		return nil, true
	}
	isTested := func(f Formula) bool { return f.roles[slices.Index(f.Args, x)]&tested != 0 }
	if slices.ContainsFunc(conjuncts, isTested) {
		return nil, false
	}
	if q.Uses(Bounds) {
		gaps, ok := q.betweenBounds(x, conjuncts)
		if ok {
			return gaps, true
		}
	}
	if q.Uses(TestPoints) {
		f, ok := q.byTestPoints(x, q.And(conjuncts...))
		if ok {
			return []Formula{f}, true
		}
	}
	return nil, false
}

// quantify returns the conjuncts of ∃vars: conjuncts, each of which mentions one of vars.
func (q block) quantify(vars []Var, conjuncts []Formula, care careSets) []Formula {
	if len(conjuncts) == 0 {
		return nil
	}
	if len(vars) == 1 && vars[0].Sort() == SortNumber {
		rest, ok := q.withoutNumber(vars[0], conjuncts)
		if ok {
			return rest
		}
	}
	i := q.guardedDisjunction(conjuncts)
	if i >= 0 && len(conjuncts) > 1 && q.Uses(Distribution) {
		g, ok := q.distribute(slices.Concat(conjuncts[:i], conjuncts[i+1:]), conjuncts[i])
		if ok {
			return []Formula{g}
		}
	}
	if (len(vars) == 1 || len(conjuncts) == 1) && q.Uses(Commutation) {
		g, ok := q.commute(vars, conjuncts, care)
		if ok {
			return []Formula{g}
		}
	}
	if len(vars) > 1 && q.Uses(EarlyQuantification) {
		return q.inClusters(vars, conjuncts, care)
	}
	return []Formula{q.bindAll(vars, q.withCare(care, vars[0], q.And(conjuncts...)))}
}
