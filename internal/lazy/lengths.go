package lazy

import "math/bits"

// A lengths is a set of word lengths. Bit 63 stands for all from 63 up.
type lengths uint64

const (
	emptyWord lengths = 1
	longWords lengths = 1 << 63
	anyLength         = ^lengths(0)
)

// longer returns the lengths after one more letter.
func (l lengths) longer() lengths { return l<<1 | l&longWords }

// andUp returns all lengths from the least in l up.
func (l lengths) andUp() lengths { return l | -l }

func (l lengths) least() int32 { return int32(bits.TrailingZeros64(uint64(l))) }

// The bounds of a term say at which lengths it may have a word, and at which it
// must have every word. They are exact for the empty word, unless the first
// letter is kept apart. At the other lengths they expose many empty and
// universal terms, refute many subsumptions, and steer the search.
type bounds struct{ may, must lengths }

// bounds returns the bounds of t, and with them [mem:cmpl].
func (s *Store) bounds(t Term) bounds {
	b := s.node(t).bounds
	if t.negated() {
		return bounds{^b.must, ^b.may}
	}
	return b
}
