package arith

// A machine checks a constraint as one adds on paper: it reads a digit of each
// variable, lowest first, adds them up with their coefficients, and carries half
// of the total to the next column. Numbers are in base -2, so in every other
// column it subtracts them. For 3x - 6 ≥ 0 and x = 2 = 4 - 2, the digits 0, 1, 1:
//
//	column            0    1    2
//	carry in          0    0   -1
//	bit of -6         0    1    0     -6 is …11010, or 010 and then -1
//	3x                0   -3   +3
//	total             0   -2    2     all are even, so the sum may be 0
//	carry out         0   -1    1     1 and the -1 that is left of -6 make 0
//
// A carry is at most the sum of the coefficients, whatever the constant, which is
// read bit by bit like a variable. So the states number about that sum for each
// bit of the constant.
//
// For a multiple, the total starts as the constant, and is kept as a residue. While
// the modulus is even the total must be too, and both are halved. Modulo an odd
// number every residue has a half.

import (
	"encoding/binary"
	"fmt"

	"github.com/selkie-solver/selkie/internal/integer"
)

// A Constraint is the machine of an atom on a sum. It is immutable.
type Constraint struct {
	Linear
	Relation Relation
	Modulus  integer.Int // of a Multiple; it is positive
}

// A Relation says what a sum must be.
type Relation uint8

// The relations.
const (
	AtLeastZero Relation = iota
	Zero
	Multiple
)

// Key returns a string that only equal constraints share, as they can an automaton.
func (c *Constraint) Key() string {
	key := c.Constant.AppendKey(c.Modulus.AppendKey([]byte{byte(c.Relation)}))
	for _, a := range c.Coefficients {
		key = a.AppendKey(key)
	}
	return string(key)
}

func (c *Constraint) String() string {
	switch c.Relation {
	case AtLeastZero:
		return c.text() + " >= 0"
	case Zero:
		return c.text() + " = 0"
	}
	return fmt.Sprintf("%s = 0 mod %v", c.text(), c.Modulus)
}

// A state is a column and the total so far. It is encoded as a string that is not empty.
type state struct {
	column int
	total  integer.Int
}

// rejected is the state from which no word is accepted.
const rejected = ""

func (s state) encode() string {
	var room [2 * binary.MaxVarintLen64]byte
	return string(s.total.AppendKey(binary.AppendUvarint(room[:0], uint64(s.column))))
}

func decode(text string) state {
	bytes := []byte(text)
	column, n := binary.Uvarint(bytes)
	return state{int(column), integer.OfKey(bytes[n:])}
}

// Tracks implements automata.Machine.
func (c *Constraint) Tracks() int { return len(c.Coefficients) }

// Start implements automata.Machine.
func (c *Constraint) Start() string {
	if c.Relation == Multiple {
		return state{total: c.Constant}.encode()
	}
	return state{}.encode()
}

// Next implements automata.Machine.
func (c *Constraint) Next(text string, track int, one bool) string {
	last := track == c.Tracks()-1
	if text == rejected || !one && !last {
		return text
	}
	s := decode(text)
	switch {
	case one && s.column%2 == 0:
		s.total = s.total.Add(c.Coefficients[track])
	case one:
		s.total = s.total.Sub(c.Coefficients[track])
	}
	switch {
	case c.Relation == Multiple:
		return c.reduce(s, last)
	case last:
		return c.carry(s)
	}
	return s.encode()
}

// constantBits is at least 1, so that the machine gets past them, and adds the sign.
func (c *Constraint) constantBits() int { return max(1, c.Constant.BitLen()) }

// carry ends a column of a comparison.
func (c *Constraint) carry(s state) string {
	n := c.constantBits()
	if s.column < n && c.Constant.Bit(s.column) {
		s.total = s.total.Plus(1)
	}
	if c.Relation == Zero && s.total.Bit(0) {
		return rejected
	}
	s.total = s.total.Shr(1) // rounds down, which keeps the sign of the whole sum
	if s.column == n-1 && c.Constant.Sign() < 0 {
		s.total = s.total.Plus(-1)
	}
	s.column = nextColumn(s.column, n)
	return s.encode()
}

// reduce makes the total of a multiple a residue, and ends the column after its last digit.
func (c *Constraint) reduce(s state, last bool) string {
	twos := c.Modulus.TrailingZeros()
	m := c.Modulus.Shr(min(s.column, twos))
	s.total = s.total.Mod(m)
	if !last {
		return s.encode()
	}
	if s.total.Bit(0) {
		if !m.Bit(0) {
			return rejected
		}
		s.total = s.total.Add(m)
	}
	return state{nextColumn(s.column, twos), s.total.Shr(1)}.encode()
}

// nextColumn returns the column after one. From the column last on, only the
// parity matters, so it alternates with the one after it.
func nextColumn(column, last int) int {
	if column > last {
		return last
	}
	return column + 1
}

// Accepting implements automata.Machine. A comparison rejects until it has read
// the whole constant. Zero letters get it there.
func (c *Constraint) Accepting(text string) bool {
	if text == rejected {
		return false
	}
	s := decode(text)
	if c.Relation != Multiple && s.column < c.constantBits() {
		return false
	}
	return s.total.IsZero() || c.Relation == AtLeastZero && s.total.Sign() > 0
}
