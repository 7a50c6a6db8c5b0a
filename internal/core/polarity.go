package core

// A polarity says how a formula depends on a variable, with false before true,
// numbers by size and sets by inclusion.
type polarity uint8

const (
	positive polarity = 1 // a larger value can only make it true
	negative polarity = 2 // a larger value can only make it false
	mixed             = positive | negative
)

func (s polarity) flipIf(neg bool) polarity {
	if neg && s != mixed {
		return s ^ mixed
	}
	return s
}

func polaritiesOf(s *Shape) []polarity {
	switch s.Op {
	case Bool, Has, HasUpTo:
		return []polarity{positive}
	case AtMost:
		return []polarity{negative}
	case Less, InUpTo:
		return []polarity{negative, positive}
	case In:
		return []polarity{mixed, positive}
	}
	polarities := make([]polarity, len(s.Params)+1)
	if s.Op == And || s.Op == Exists {
		for _, kid := range s.Kids {
			for i, v := range kid.Args {
				polarities[v.Index()] |= kid.polarities[i].flipIf(kid.Neg)
			}
		}
	} else {
		for i := range polarities {
			polarities[i] = mixed
		}
	}
	return polarities[:len(s.Params)]
}
