package core

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/tuning"
)

// holdsInTheLimit reports whether conjuncts plainly hold once x is large enough.
// Such an x lies beyond every other number and outside every set, since sets
// are finite, and it is a witness for ∃x. So ∃x: y < x ∧ x ∉ S is true.
//
// Anti-prenexing leaves many such quantifiers. Without this rule the paper's family
// SetClosed takes a hundred times the steps.
func (c *Builder) holdsInTheLimit(x Var, conjuncts []Formula) bool {
	return !slices.ContainsFunc(conjuncts, func(f Formula) bool { return c.inTheLimit(f, x, 0) != holds })
}

// inTheLimit returns the outcome of f for all large x.
func (c *Builder) inTheLimit(f Formula, x Var, depth int) outcome {
	c.b.Scan(len(f.Args))
	i := slices.Index(f.Args, x)
	if i < 0 || depth > tuning.LimitDepth || f.Op == Exists { // a bound variable may outrun x
		return depends
	}
	result := fails
	switch {
	case f.Op == And:
		result = holds
		for _, kid := range f.Kids {
			result = min(result, c.inTheLimit(kid, f.Params[i], depth+1))
			if result == fails {
				break
			}
		}
	case f.Op == Iff:
		result = c.inTheLimit(f.Kids[0], f.Params[i], depth+1) * c.inTheLimit(f.Kids[1], f.Params[i], depth+1)
	case f.Op == Less && i == 1:
		result = holds
	}
	return result.negateIf(f.Neg)
}
