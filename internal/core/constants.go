package core

// Generated formulas often keep an enumeration in a few constant sets, as in
//
//	True = {0} ∧ False = {1} ∧ Bools = True ∪ False ∧ ∀b: b ∈ Bools ⇒ …
//
// An automaton for a part of such a formula must allow for every value of those sets, and
// its subset constructions explode on values that the whole excludes. Once the sets are
// put in, b is only compared, and needs no automaton at all.

import "github.com/selkie-solver/selkie/internal/tuning"

// Elements is a set of small numbers, with a bit for each.
type Elements uint64

// Has reports whether n is in e.
func (e Elements) Has(n int64) bool { return e>>n&1 != 0 }

// readConstantSet knows ¬∃p: ¬(p ∈ S ⇔ φ), where φ only compares p with small constants.
// The body of g is an equivalence.
func (d *definer) readConstantSet(g Formula) {
	body := g.Kids[0]
	if len(g.Args) != 1 || g.Largest > tuning.MaxConstantElement || g.Height > 1 {
		return
	}
	set := g.Args[0]
	if d.f.roles[d.uses[set.Index()].place]&related != 0 {
		return // a relation takes only variables
	}
	for i, membership := range body.Kids {
		condition := body.Kids[1-i].negateIf(!body.Neg)
		if !isMembership(membership) || len(condition.Args) != 1 || condition.Args[0].Sort() != SortNumber {
			continue
		}
		if elements, finite := d.c.solutions(condition); finite {
			d.define(set, Value{Sum: Number(0), Elements: elements})
		}
	}
}

// solutions returns the numbers of which f holds, if they are finitely many. f compares
// its one variable with constants, and so is the same for all numbers beyond those.
func (c *Builder) solutions(f Formula) (elements Elements, finite bool) {
	holdsOf := func(n int64) bool { return c.Substitute(f, []Value{{Sum: Number(n)}}).Is(true) }
	for n := range f.Largest + 1 {
		elements |= Elements(oneIf(holdsOf(n))) << n
	}
	return elements, !holdsOf(f.Largest + 1)
}

// among returns t ∈ e or, with upTo, {0, …, t} ⊆ e.
func (c *Builder) among(t Sum, e Elements, upTo bool) Formula {
	var cases []Formula
	for n := int64(0); e>>n != 0 && (e.Has(n) || !upTo); n++ {
		if e.Has(n) {
			cases = append(cases, c.Equal(t, Number(n)))
		}
	}
	return c.Or(cases...) // which merges runs
}
