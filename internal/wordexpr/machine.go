package wordexpr

// Most operators read their operands from the lowest bit up, and remember only a carry.
// Their automata have a few states for each position.

import "encoding/binary"

// A state is that of a serial machine. As a string, the state that rejects is empty.
type state struct {
	position uint32 // up to the width
	carry    int64
	letter   uint8 // the bits that have been read at this position, by track
}

func (q state) encode() string {
	text := binary.LittleEndian.AppendUint32(nil, q.position)
	return string(append(binary.LittleEndian.AppendUint64(text, uint64(q.carry)), q.letter))
}

func decode(text string) state {
	raw := []byte(text)
	return state{binary.LittleEndian.Uint32(raw), int64(binary.LittleEndian.Uint64(raw[4:])), raw[12]}
}

// read returns the state after one more bit of the letter.
func read(text string, track int, one bool) state {
	q := decode(text)
	q.letter |= uint8(bitOf(one)) << track
	return q
}

func (q state) bit(track int) int64 { return int64(q.letter >> track & 1) }

func bitOf(one bool) int64 {
	if one {
		return 1
	}
	return 0
}

// Tracks implements [expr.Machine].
func (t Test) Tracks() int {
	if t.Kind == Bit {
		return 1
	}
	return 2
}

// Start implements [expr.Machine]. The carry says whether the test holds so far.
func (t Test) Start() string { return state{carry: bitOf(t.Kind == Eq)}.encode() }

// Next implements [expr.Machine].
func (t Test) Next(text string, track int, one bool) string {
	q := read(text, track, one)
	position, x, y := int(q.position), q.bit(0), q.bit(1)
	switch {
	case position == t.Width:
		return text
	case track < t.Tracks()-1:
		return q.encode()
	case t.Kind == Bit && position == t.Index:
		return state{position: uint32(t.Width), carry: x}.encode()
	case t.Kind == Bit || x == y:
	case t.Kind == Eq:
		q.carry = 0
	case t.Signed && position == t.Width-1:
		q.carry = x
	default:
		q.carry = y
	}
	return state{position: q.position + 1, carry: q.carry}.encode()
}

// Accepting implements [expr.Machine].
func (t Test) Accepting(text string) bool {
	q := decode(text)
	return int(q.position) == t.Width && q.carry == 1
}

// A transducer is the machine of a serial operator. Its last track is the result.
type transducer struct {
	Operator
	operands int
	factor   int32 // of Mul, which is serial if that is a constant
}

func (m transducer) Tracks() int { return m.operands + 1 }

func (m transducer) Start() string { return state{}.encode() }

func (m transducer) Accepting(text string) bool {
	return text != "" && int(decode(text).position) == m.Width
}

func (m transducer) Next(text string, track int, one bool) string {
	if text == "" {
		return ""
	}
	q := read(text, track, one)
	switch ended := int(q.position) == m.Width; {
	case ended && one && track == m.operands:
		return ""
	case ended:
		return text
	case track < m.operands:
		return q.encode()
	}
	result, carry := m.step(q)
	if result != bitOf(one) {
		return ""
	}
	return state{position: q.position + 1, carry: carry}.encode()
}

// step returns the bit of the result at the position of q, and the next carry.
func (m transducer) step(q state) (result, carry int64) {
	position, x, y := int(q.position), q.bit(0), q.bit(1)
	sum := q.carry
	switch m.Kind {
	case Const:
		return int64(m.Constant.Bit(position)), 0
	case Not:
		return 1 - x, 0
	case And:
		return x & y, 0
	case Or:
		return x | y, 0
	case Xor:
		return x ^ y, 0
	case Convert: // the carry is the sign
		if position >= m.Last.Width {
			return q.carry, q.carry
		}
		return x, x & bitOf(m.Last.Signed && position == m.Last.Width-1)
	case If: // the carry is the condition, which is the first bit of its track
		if position == 0 {
			q.carry = x
		}
		return q.bit(2 - int(q.carry)), q.carry
	case Add:
		sum += x + y
	case Sub:
		sum += x - y
	case Mul:
		sum += x * int64(m.factor)
	}
	return sum & 1, sum >> 1
}
