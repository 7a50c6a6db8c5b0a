package core

import "slices"

// betweenBounds eliminates ∃x from conjuncts that only bound x from below and
// above: there is such an x if each lower bound leaves room under each upper
// bound. It declines if there are many of both.
func (c *Builder) betweenBounds(x Var, conjuncts []Formula) (gaps []Formula, ok bool) {
	if !c.Uses(Bounds) {
		return nil, false
	}
	var lower, upper []inequality
	for _, f := range conjuncts {
		switch in, ok := asInequality(f); {
		case !ok:
			return nil, false
		case in.large.Var == x:
			lower = append(lower, in)
		default:
			upper = append(upper, in)
		}
	}
	if !slices.ContainsFunc(lower, func(l inequality) bool { return l.small.K+1 >= l.large.K }) {
		lower = append(lower, inequality{Number(0), Sum{x, 1}}) // x is not negative
	}
	if len(lower) > 2 && len(upper) > 2 {
		return nil, false
	}
	for _, l := range lower {
		for _, u := range upper {
			gaps = append(gaps, c.Less(l.small.Plus(u.small.K).Plus(1), u.large.Plus(l.large.K)))
		}
	}
	return gaps, true
}

// maxK bounds the constants of an inequality, so that a few can be added.
const maxK = 1 << 60

// An inequality is small < large.
type inequality struct{ small, large Sum }

func asInequality(f Formula) (inequality, bool) {
	var in inequality
	switch {
	case f.K > maxK:
		return in, false
	case f.Op == AtMost:
		in = inequality{Sum{f.Args[0], 0}, Number(f.K + 1)}
	case f.Op == Less:
		in = inequality{Sum{f.Args[0], f.K}, Sum{f.Args[1], 0}}
	default:
		return in, false
	}
	if f.Neg {
		in = inequality{in.large, in.small.Plus(1)}
	}
	return in, true
}
