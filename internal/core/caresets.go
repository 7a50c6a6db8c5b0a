package core

// A conjunct without the variable leaves the quantifier. But if it keeps a set to
// certain words, such as those without two adjacent 1s, the projection would then
// also follow all the words that it excludes, and on those the subsets can be
// exponentially many more. So a cheap one stays inside as well, as a care set:
//
//	∃Z: valid(X) ∧ add(X, Y, Z) ∧ …   is   valid(X) ∧ ∃Z: valid(X) ∧ add(X, Y, Z) ∧ …

// maxCareSet is the size of the largest care set. Its states multiply those of the
// body, so it should have few.
const maxCareSet = 64

// careSets holds the care sets of a block, by the set that each speaks of.
type careSets map[Var][]Formula

// careSetsAmong picks the small conjuncts over one set.
func (c *Builder) careSetsAmong(outside []Formula) careSets {
	if !c.Uses(CareSets) {
		return nil
	}
	var found careSets
	for _, f := range outside {
		if len(f.Args) != 1 || f.Args[0].Sort() != SortSet || f.Size > maxCareSet {
			continue
		}
		if found == nil {
			found = careSets{}
		}
		found[f.Args[0]] = append(found[f.Args[0]], f)
	}
	return found
}

// within returns body with the care sets of its variables, if it is to lose a set v.
// A number or a Boolean is guessed once, and its subsets stay few.
func (c *Builder) within(care careSets, v Var, body Formula) Formula {
	if len(care) == 0 || v.Sort() != SortSet {
		return body
	}
	c.b.Step(len(body.Args))
	var conjuncts []Formula
	for _, w := range body.Args {
		conjuncts = append(conjuncts, care[w]...)
	}
	return c.And(append(conjuncts, body)...)
}
