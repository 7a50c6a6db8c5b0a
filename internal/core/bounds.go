package core

// betweenBounds eliminates ∃x from conjuncts that only bound x from below and
// above: there is such an x if each lower bound leaves room under each upper
// bound. It declines if that would make more conjuncts than there were.
func (c *Builder) betweenBounds(x Var, conjuncts []Formula) (gaps []Formula, ok bool) {
	lower, upper := []inequality{{Number(0), Term{x, 1}}}, []inequality(nil)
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

// An inequality is small < large.
type inequality struct{ small, large Term }

func asInequality(f Formula) (inequality, bool) {
	const maxK = 1 << 60 // so that sums of them cannot overflow
	var in inequality
	switch {
	case f.K > maxK:
		return in, false
	case f.Op == Below:
		in = inequality{Term{f.Args[0], 0}, Number(f.K + 1)}
	case f.Op == Less:
		in = inequality{Term{f.Args[0], f.K}, Term{f.Args[1], 0}}
	default:
		return in, false
	}
	if f.Neg {
		in = inequality{in.large, in.small.Plus(1)}
	}
	return in, true
}
