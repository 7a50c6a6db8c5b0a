package smt

// A count is a gate: it has no meaning beyond the literals that it adds up. So is a
// linear constraint on choices between constants, which the simplex could only split:
//
//	If(a, 3, 0) + If(b, 5, If(c, 1, 0)) ≥ 4    is    3·[a] + [b ∨ c] + 4·[b] ≥ 4

import (
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt/counting"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Count returns the literal that terms add up to at least k. Their literals are encoded
// in [Both] polarities, and their weights are within [counting.MaxTotal].
func (c *circuit) Count(terms []counting.Term, k int64) sat.Lit {
	if c.counts == nil {
		c.counts = counting.New(c.sat)
	}
	before := c.sat.Vars()
	l := c.counts.AtLeast(terms, k)
	if int(l.Var()) < before {
		return l
	}
	n := node{kind: kindCount}
	var inputs []sat.Lit
	for _, t := range terms {
		if effort := c.nodeOf(t.Lit).effort; effort != kindBool {
			inputs = append(inputs, t.Lit)
			n.effort = max(n.effort, effort)
		}
	}
	if n.effort != kindBool {
		n.index = c.gates.Record(countGate, l, inputs)
		c.describe(l.Var(), n)
	}
	return l
}

// A tally is a sum of choices, as a constant and weighted literals.
type tally struct {
	*Integers
	terms    []counting.Term
	constant integer.Int
	total    integer.Int // of the weights, without their signs
	opened   map[integer.Var]bool
}

// count returns s = 0 or s ≥ 0 as counts, if s is made of choices with few values.
func (z *Integers) count(s integer.Sum, equation bool) (l sat.Lit, ok bool) {
	t := tally{Integers: z}
	if !t.add(integer.Of(1), s) || integer.Of(counting.MaxTotal).Less(t.constant.Abs()) {
		return 0, false
	}
	k, _ := t.constant.Neg().Int64()
	if equation {
		return z.And(z.Count(t.terms, k), z.Count(t.terms, k+1).Not()), true
	}
	return z.Count(t.terms, k), true
}

// add adds a multiple of s, and reports whether it could.
func (t *tally) add(factor integer.Int, s integer.Sum) bool {
	type part struct {
		factor integer.Int
		integer.Sum
	}
	for parts := []part{{factor, s}}; len(parts) > 0; {
		p := parts[len(parts)-1]
		parts = parts[:len(parts)-1]
		t.b.Step(p.Steps())
		t.constant = t.constant.Add(p.factor.Mul(p.Constant))
		for _, term := range p.Form {
			c, a := t.vars[term.Var].choice, p.factor.Mul(term.Coefficient)
			switch {
			case c == nil || integer.Of(counting.MaxTotal).Less(a.Abs()):
				return false
			case c.condition == sat.True && !t.opened[term.Var]: // a long sum; twice could be exponential
				put(&t.opened, term.Var, true)
				parts = append(parts, part{a, c.then})
			case c.values == nil || len(c.values) > tuning.OrderedValues || !t.addChoice(a, term.Var):
				return false
			}
		}
	}
	return true
}

// addChoice adds a multiple of x as its least value, and a term for each step up from there.
func (t *tally) addChoice(factor integer.Int, x integer.Var) bool {
	values := t.valuesOfVar(x)
	t.constant = t.constant.Add(factor.Mul(integer.Of(values[0])))
	for i := 1; i < len(values); i++ {
		step := factor.Mul(integer.Of(values[i] - values[i-1]))
		t.total = t.total.Add(step.Abs())
		if integer.Of(counting.MaxTotal).Less(t.total) {
			return false
		}
		weight, _ := step.Int64()
		t.terms = append(t.terms, counting.Term{Lit: t.liftValue(liftedAtom{x, int32(i), false}), Weight: weight})
	}
	return true
}
