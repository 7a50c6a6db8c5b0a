package core

// A formula that is the value of a Boolean can be copied to where the Boolean is
// used, or be given a name: ∃b: (b ⇔ value) ∧ body. Each way has its own cliff.
//
// A copy of the body shares nothing with the original. With
//
//	pₙ(a, b) = pₙ₋₁(a ⇔ b, b) ∨ pₙ₋₁(a, a ⇔ b)
//
// the copies double at each level, while with names each level is one small automaton.
//
// A name is read at position 0. An automaton for k names whose values speak of later
// positions, as "p ∈ S" does, must remember them, in 2^k states. A name also brings a
// quantifier, and a formula without any may need no automaton at all.
//
// So copying is tried, for as many steps as the names might cost.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/tuning"
)

// Apply is [Builder.Substitute] for the arguments of a call. It names those that are
// formulas, if copying them into f takes too long.
func (c *Builder) Apply(f Formula, values []Value) Formula {
	if f.Size <= tuning.MaxCopiedSize {
		return c.Substitute(f, values)
	}
	g, copied := c.inline(f, values)
	if copied {
		return g
	}
	values = slices.Clone(values)
	var names []Var
	var conjuncts []Formula
	for i, v := range values {
		if v.isCompound() {
			name := c.Fresh(SortBool)
			names = append(names, name)
			conjuncts = append(conjuncts, c.Iff(c.Bool(name), *v.Formula))
			values[i] = Same(name)
		}
	}
	return c.Exists(names, c.And(append(conjuncts, c.Substitute(f, values))...))
}

// isCompound reports whether v is a formula other than a constant or a variable.
func (v Value) isCompound() bool {
	return v.Formula != nil && !v.Formula.Is(true) && !v.Formula.Is(false)
}

// inline substitutes values into f. If names would be cheaper it returns f and false.
func (c *Builder) inline(f Formula, values []Value) (Formula, bool) {
	if !c.Uses(Naming) || !slices.ContainsFunc(values, Value.isCompound) {
		return c.Substitute(f, values), true
	}
	const plenty = 1 << 40 // and no overflow
	copies := int64(1)
	for _, v := range values {
		if v.isCompound() && slices.ContainsFunc(v.Formula.Args, func(w Var) bool { return w.Sort() != SortBool }) {
			copies = min(2*copies, plenty)
		}
	}
	if f.Height == 0 {
		copies = max(copies, c.written/tuning.OperandsPerCopy)
	}
	copied := c.attempt(tuning.StepsPerCopy*copies, func() { f = c.Substitute(f, values) })
	return f, copied
}
