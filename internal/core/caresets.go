package core

// A conjunct without the variable leaves the quantifier. But if it keeps sets to
// certain words, such as those without two adjacent 1s, the projection would then
// also follow all the words that it excludes, and on those the subsets can be
// exponentially many more. So one that brings no new track stays inside as well, as
// a care set:
//
//	∃Z: valid(X) ∧ add(X, Y, Z) ∧ …   is   valid(X) ∧ ∃Z: valid(X) ∧ add(X, Y, Z) ∧ …
//
// Where it does not help, it costs one product that would be made later anyway.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/tuning"
)

// careSets holds the conjuncts over sets alone that have left a block, by their
// first variables.
type careSets map[Var][]Formula

// careSetsAmong returns the care sets for a block that binds vars.
func (c *Builder) careSetsAmong(outside []Formula, vars []Var) careSets {
	isSet := func(v Var) bool { return v.Sort() == SortSet }
	isOther := func(v Var) bool { return !isSet(v) }
	if !c.Uses(CareSets) || !slices.ContainsFunc(vars, isSet) {
		return nil
	}
	found := careSets{}
	for _, whole := range outside {
		opened := 0
		open := func(Formula) bool {
			opened++
			return opened <= tuning.MaxCareConjunctions
		}
		for _, f := range c.Conjuncts(whole, open) {
			if len(f.Args) > 0 && !slices.ContainsFunc(f.Args, isOther) && len(found[f.Args[0]]) < tuning.MaxScannedConjuncts {
				found[f.Args[0]] = append(found[f.Args[0]], f)
			}
		}
	}
	return found
}

// withCare returns body with the care sets that bring no new variable, if it is to lose
// a set v. A number or a Boolean is guessed once, and its subsets stay few.
func (c *Builder) withCare(care careSets, v Var, body Formula) Formula {
	if len(care) == 0 || v.Sort() != SortSet {
		return body
	}
	c.table.reset()
	for _, w := range body.Args {
		c.table.set(w, 0)
	}
	isNew := func(w Var) bool { return !c.table.has(w) }
	var conjuncts []Formula
	for _, w := range body.Args {
		c.b.Step(1 + len(care[w]))
		for _, f := range care[w] {
			if !slices.ContainsFunc(f.Args, isNew) {
				conjuncts = append(conjuncts, f)
			}
		}
	}
	return c.And(append(conjuncts, body)...)
}
