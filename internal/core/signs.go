package core

// A sign says how a formula depends on a variable, with false before true,
// numbers by size and sets by inclusion.
type sign uint8

const (
	rising  sign = 1 // a larger value can only make it true
	falling sign = 2 // a larger value can only make it false
	mixed        = rising | falling
)

func (s sign) flipIf(neg bool) sign {
	if neg && s != mixed {
		return s ^ mixed
	}
	return s
}

func signsOf(s *Shape) []sign {
	switch s.Op {
	case Bool, Has, HasUpTo:
		return []sign{rising}
	case Below:
		return []sign{falling}
	case Less, InUpTo:
		return []sign{falling, rising}
	case In:
		return []sign{mixed, rising}
	}
	signs := make([]sign, len(s.Params)+1)
	if s.Op == And || s.Op == Exists {
		for _, kid := range s.Kids {
			for i, v := range kid.Args {
				signs[v.Index()] |= kid.signs[i].flipIf(kid.Neg)
			}
		}
	} else {
		for i := range signs {
			signs[i] = mixed
		}
	}
	return signs[:len(s.Params)]
}
