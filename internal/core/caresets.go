package core

// A conjunct without the variable leaves the quantifier. But if it keeps a set to
// certain words, such as those without two adjacent 1s, the projection would then
// also follow all the words that it excludes, and on those the subsets can be
// exponentially many more. So a cheap one stays inside as well, as a care set:
//
//	∃Z: valid(X) ∧ add(X, Y, Z) ∧ …   is   valid(X) ∧ ∃Z: valid(X) ∧ add(X, Y, Z) ∧ …

import "slices"

// The size and the variables of the largest care set. Its states multiply those of
// the body, so it should have few.
const (
	maxCareSize = 64
	maxCareVars = 3
)

// careSets holds the care sets of a block, by their first variables.
type careSets map[Var][]Formula

// careSetsAmong picks the small conjuncts over sets alone.
func (c *Builder) careSetsAmong(outside []Formula) careSets {
	if !c.Uses(CareSets) {
		return nil
	}
	isNoSet := func(v Var) bool { return v.Sort() != SortSet }
	var found careSets
	for _, f := range outside {
		if len(f.Args) == 0 || len(f.Args) > maxCareVars || f.Size > maxCareSize || slices.ContainsFunc(f.Args, isNoSet) {
			continue
		}
		if found == nil {
			found = careSets{}
		}
		found[f.Args[0]] = append(found[f.Args[0]], f)
	}
	return found
}

// within returns body with the care sets that bring no new variable, if it is to lose a set v.
// A number or a Boolean is guessed once, and its subsets stay few.
func (c *Builder) within(care careSets, v Var, body Formula) Formula {
	if len(care) == 0 || v.Sort() != SortSet {
		return body
	}
	c.b.Step(len(body.Args))
	c.table.reset()
	for _, w := range body.Args {
		c.table.set(w, 0)
	}
	isNew := func(w Var) bool { return !c.table.has(w) }
	var conjuncts []Formula
	for _, w := range body.Args {
		c.b.Step(len(care[w]))
		for _, f := range care[w] {
			if !slices.ContainsFunc(f.Args, isNew) {
				conjuncts = append(conjuncts, f)
			}
		}
	}
	return c.And(append(conjuncts, body)...)
}
