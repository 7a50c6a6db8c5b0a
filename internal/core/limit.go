package core

import "slices"

// holdsInTheLimit reports whether conjuncts plainly hold once x is large enough.
// Such an x lies beyond every other number and outside every set, since sets
// are finite, and it is a witness for ∃x.
func (c *Builder) holdsInTheLimit(x Var, conjuncts []Formula) bool {
	return !slices.ContainsFunc(conjuncts, func(f Formula) bool { return c.inTheLimit(f, x, 0) != holds })
}

// An outcome is a truth value, or the lack of one. Negation changes its sign.
type outcome int8

const (
	fails   outcome = -1
	depends outcome = 0
	holds   outcome = 1
)

func (c *Builder) inTheLimit(f Formula, x Var, depth int) (result outcome) {
	const maxDepth = 4 // the walk does not notice sharing, so it stays near the top
	c.b.Step(1 + len(f.Args)/8)
	i := slices.Index(f.Args, x)
	switch {
	case i < 0 || depth > maxDepth || f.Op == Exists: // a bound variable may outrun x
	case f.Op == And:
		result = holds
		for _, kid := range f.Kids {
			if result = min(result, c.inTheLimit(kid, f.Params[i], depth+1)); result == fails {
				break
			}
		}
	case f.Op == Iff:
		result = c.inTheLimit(f.Kids[0], f.Params[i], depth+1) * c.inTheLimit(f.Kids[1], f.Params[i], depth+1)
	case f.Op == Less && i == 1:
		result = holds
	default:
		result = fails
	}
	if f.Neg {
		return -result
	}
	return result
}
