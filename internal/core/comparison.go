package core

// A comparison is an atom over numbers as one of its variables, x, sees it:
// x ≤ bound or x = bound, possibly negated. So y + 2 < x is ¬(x ≤ y + 2), and
// x + 2 < y is x ≤ y - 3.
type comparison struct {
	bound      Sum
	equal, neg bool
}

// isComparison reports whether s is an atom over numbers alone.
func (s *Shape) isComparison() bool { return AtMost <= s.Op && s.Op <= Equal }

// comparisonOf returns the comparison f as its variable x sees it.
func comparisonOf(f Formula, x Var) comparison {
	equal := f.Op == At || f.Op == Equal
	switch {
	case len(f.Args) == 1:
		return comparison{Number(f.K), equal, f.Neg}
	case f.Args[0] == x && equal:
		return comparison{Sum{f.Args[1], -f.K}, true, f.Neg}
	case f.Args[0] == x:
		return comparison{Sum{f.Args[1], -f.K - 1}, false, f.Neg}
	case equal:
		return comparison{Sum{f.Args[0], f.K}, true, f.Neg}
	}
	return comparison{Sum{f.Args[0], f.K}, false, !f.Neg}
}

// outcomeBetween returns the outcome of c for all x from b + lo to b + hi, where b is the
// variable of its bound.
func (c comparison) outcomeBetween(lo, hi int64) outcome {
	k := c.bound.K
	switch {
	case k < lo, c.equal && k > hi:
		return fails.negateIf(c.neg)
	case lo == hi, !c.equal && k >= hi:
		return holds.negateIf(c.neg)
	}
	return depends
}

// An outcome is a truth value, or the lack of one. A conjunction has the least of
// those of its conjuncts, and an equivalence the product.
type outcome int8

const (
	fails   outcome = -1
	depends outcome = 0
	holds   outcome = 1
)

func (o outcome) negateIf(neg bool) outcome {
	if neg {
		return -o
	}
	return o
}
