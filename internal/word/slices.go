package word

// Conversions, masks of the low bits, and right shifts by constants are all written
// with extraction and concatenation, where they cancel each other.

import "github.com/selkie-solver/selkie/internal/budget"

// Extract returns so many bits of x, from the bit offset up.
func (s *Store) Extract(x Term, offset, width int) Term {
	if width == s.Width(x) {
		return x
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() Term { return s.Extract(x, offset, width) })
	}
	defer s.b.Leave()
	switch args := s.Args(x); s.Op(x) {
	case OpNot:
		return s.Not(s.Extract(args[0], offset, width))
	case OpExtract:
		return s.Extract(args[0], s.Offset(x)+offset, width)
	case OpConcat:
		low := s.Width(args[1]) - offset // the bits that args[1] can give
		switch {
		case low >= width:
			return s.Extract(args[1], offset, width)
		case low <= 0:
			return s.Extract(args[0], -low, width)
		}
		return s.Concat(s.Extract(args[0], 0, width-low), s.Extract(args[1], offset, low))
	case OpExtend:
		inner := s.Width(args[0])
		offset = min(offset, inner-1)
		return s.Extend(s.Extract(args[0], offset, min(width, inner-offset)), width)
	}
	return s.apply(OpExtract, width, offset, x)
}

// Concat returns the word that has the bits of high above those of low.
func (s *Store) Concat(high, low Term) Term {
	width := s.Width(high) + s.Width(low)
	switch highArgs, lowArgs := s.Args(high), s.Args(low); {
	case s.Op(high) == OpConst && s.Op(low) == OpConcat && s.Op(lowArgs[0]) == OpConst:
		return s.Concat(s.Concat(high, lowArgs[0]), lowArgs[1])
	case s.Op(high) == OpExtract && s.Op(low) == OpExtract && highArgs[0] == lowArgs[0] &&
		s.Offset(high) == s.Offset(low)+s.Width(low):
		return s.Extract(lowArgs[0], s.Offset(low), width)
	case s.isZero(high) && s.Op(low) == OpExtract && s.Offset(low) == 0 && s.Width(lowArgs[0]) == width:
		if _, hi := s.Bounds(lowArgs[0]); hi.BitLen() <= s.Width(low) {
			return lowArgs[0]
		}
	}
	return s.apply(OpConcat, width, 0, high, low)
}

// sideBySide returns high | low as a concatenation, if high is shifted up to make room
// for low. That is how a program assembles a word from bytes.
func (s *Store) sideBySide(high, low Term) (t Term, ok bool) {
	args := s.Args(high)
	if s.Op(high) != OpMul || s.Op(args[1]) != OpConst {
		return 0, false
	}
	n, ok := exponent(s.Value(args[1]))
	if _, hi := s.Bounds(low); !ok || n == 0 || hi.BitLen() > n {
		return 0, false
	}
	return s.Concat(s.Extract(args[0], 0, s.Width(high)-n), s.Extract(low, 0, n)), true
}

// Resize returns x at another width: its low bits, or x with zeros above it.
func (s *Store) Resize(x Term, width int) Term {
	if width <= s.Width(x) {
		return s.Extract(x, 0, width)
	}
	return s.Concat(s.zeros(width-s.Width(x)), x)
}

// Extend is Resize for a signed word: the new bits are copies of the highest.
func (s *Store) Extend(x Term, width int) Term {
	if _, hi := s.Bounds(x); width <= s.Width(x) || hi.BitLen() < s.Width(x) {
		return s.Resize(x, width)
	}
	if s.Op(x) == OpExtend {
		x = s.Args(x)[0]
	}
	return s.apply(OpExtend, width, 0, x)
}

// lowBits returns x modulo 2ⁿ, where n is less than its width.
func (s *Store) lowBits(x Term, n int) Term {
	if n == 0 {
		return s.zeros(s.Width(x))
	}
	if _, hi := s.Bounds(x); hi.BitLen() <= n {
		return x
	}
	return s.Resize(s.Extract(x, 0, n), s.Width(x))
}

// Shl returns x shifted up by count, which has any width.
func (s *Store) Shl(x, count Term) Term {
	width := s.Width(x)
	if n := s.Value(count); n != nil {
		return s.scale(x, shiftedUp(one, atMost(n, width)))
	}
	return s.apply(OpShl, width, 0, x, count)
}

// Shr returns x shifted down by count, which has any width.
func (s *Store) Shr(x, count Term) Term {
	if n := s.Value(count); n != nil {
		return s.shiftDown(x, atMost(n, s.Width(x)))
	}
	return s.apply(OpShr, s.Width(x), 0, x, count)
}

func (s *Store) shiftDown(x Term, n int) Term {
	width := s.Width(x)
	if n == width {
		return s.zeros(width)
	}
	return s.Resize(s.Extract(x, n, width-n), width)
}

// dividend returns t and n if x is t >> n, and otherwise 0 for n.
func (s *Store) dividend(x Term) (t Term, n int) {
	if s.Op(x) != OpConcat || !s.isZero(s.Args(x)[0]) {
		return 0, 0
	}
	n = s.Width(s.Args(x)[0])
	high, complemented := s.Positive(s.Args(x)[1])
	if s.Op(high) != OpExtract || s.Offset(high) != n || s.Width(s.Args(high)[0]) != s.Width(x) {
		return 0, 0
	}
	return s.NotIf(s.Args(high)[0], complemented), n
}
