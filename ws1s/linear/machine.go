package linear

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"strings"
)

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
// Machines hold strings only, so that equal constraints have equal machines, and
// share one automaton.

// A state is a column and the total so far. Any state is encoded as a string that
// is not empty.
type state struct {
	column int
	total  *big.Int
}

// rejected is the state from which no word is accepted.
const rejected = ""

const columnBytes = 4

func (s state) String() string {
	return string(binary.BigEndian.AppendUint32(nil, uint32(s.column))) + encodeInt(s.total)
}

func decodeState(text string) state {
	return state{int(binary.BigEndian.Uint32([]byte(text[:columnBytes]))), decodeInt(text[columnBytes:])}
}

// encodeInt returns n as its sign and the bytes of its magnitude.
func encodeInt(n *big.Int) string {
	if n.Sign() < 0 {
		return "-" + string(n.Bytes())
	}
	return "+" + string(n.Bytes())
}

func decodeInt(text string) *big.Int {
	n := new(big.Int).SetBytes([]byte(text[1:]))
	if text[0] == '-' {
		n.Neg(n)
	}
	return n
}

// A row is the coefficients of a form.
type row struct {
	encoded string // one after the other
	ends    string // of each in encoded, after a 0, in offsetBytes each
}

const offsetBytes = 4

func newRow(coefficients []*big.Int) row {
	var encoded []byte
	ends := make([]byte, offsetBytes)
	for _, a := range coefficients {
		encoded = append(encoded, encodeInt(a)...)
		ends = binary.BigEndian.AppendUint32(ends, uint32(len(encoded)))
	}
	return row{string(encoded), string(ends)}
}

func (r row) Tracks() int { return len(r.ends)/offsetBytes - 1 }

func (r row) coefficient(track int) *big.Int {
	ends := []byte(r.ends[track*offsetBytes:][:2*offsetBytes])
	return decodeInt(r.encoded[binary.BigEndian.Uint32(ends):binary.BigEndian.Uint32(ends[offsetBytes:])])
}

// addDigit adds a digit 1 of the variable on track to the total of s.
func (r row) addDigit(s state, track int) {
	if s.column%2 == 0 {
		s.total.Add(s.total, r.coefficient(track))
	} else {
		s.total.Sub(s.total, r.coefficient(track))
	}
}

// text returns the form of the row and a constant, as in "3*_ - _ + 7".
func (r row) text(constant *big.Int) string {
	var b strings.Builder
	for track := range r.Tracks() {
		fmt.Fprintf(&b, " + %v*_", r.coefficient(track))
	}
	if constant.Sign() != 0 {
		fmt.Fprintf(&b, " + %v", constant)
	}
	tidy := strings.NewReplacer(" + 1*", " + ", " + -1*", " - ", " + -", " - ")
	return strings.TrimSpace(strings.TrimPrefix(tidy.Replace(b.String()), " + "))
}

// nextColumn returns the column after one. From the column last on, only the
// parity matters, so it alternates with the one after it.
func nextColumn(column, last int) int {
	if column > last {
		return last
	}
	return column + 1
}

// A comparison is the machine of "the form is 0", or of "it is at least 0".
type comparison struct {
	row
	equality bool
	// The constant is low - 2ⁿ if negative, and otherwise low, which has n bits.
	low      string // the digits '0' and '1', highest first
	negative bool
}

func newComparison(f form, equality bool) comparison {
	c := comparison{row: newRow(f.coefficients), equality: equality, negative: f.constant.Sign() < 0}
	n := max(1, f.constant.BitLen()) // so that Next reaches the column n, and adds the sign
	power := new(big.Int).Lsh(big.NewInt(1), uint(n))
	c.low = fmt.Sprintf("%b", power.Add(power, new(big.Int).Mod(f.constant, power)))[1:]
	return c
}

func (c comparison) Start() string { return state{0, new(big.Int)}.String() }

func (c comparison) Next(text string, track int, one bool) string {
	last := track == c.Tracks()-1
	if text == rejected || !one && !last {
		return text
	}
	s, n := decodeState(text), len(c.low)
	if one {
		c.addDigit(s, track)
	}
	if !last {
		return s.String()
	}
	if s.column < n && c.low[n-1-s.column] == '1' {
		add(s.total, big.NewInt(1))
	}
	if c.equality && s.total.Bit(0) == 1 {
		return rejected
	}
	s.total.Rsh(s.total, 1) // rounds down, which keeps the sign of the whole sum
	if s.column == n-1 && c.negative {
		add(s.total, big.NewInt(-1))
	}
	s.column = nextColumn(s.column, n)
	return s.String()
}

// Accepting rejects until the whole constant is read. Zero letters get it there.
func (c comparison) Accepting(text string) bool {
	if text == rejected {
		return false
	}
	s := decodeState(text)
	return s.column >= len(c.low) && (s.total.Sign() == 0 || s.total.Sign() > 0 && !c.equality)
}

func (c comparison) String() string {
	constant, _ := new(big.Int).SetString(c.low, 2)
	if c.negative {
		constant.Sub(constant, new(big.Int).Lsh(big.NewInt(1), uint(len(c.low))))
	}
	if c.equality {
		return c.text(constant) + " = 0"
	}
	return c.text(constant) + " >= 0"
}

// A congruence is the machine of "the form is a multiple of the modulus".
//
// Its total starts as the constant, and is kept as a residue. While the modulus is
// even the total must be too, and both are halved. Modulo an odd number every
// residue has a half.
type congruence struct {
	row
	constant, modulus string
}

func newCongruence(f form, m *big.Int) congruence {
	return congruence{newRow(f.coefficients), encodeInt(f.constant), encodeInt(m)}
}

func (c congruence) Start() string { return state{0, decodeInt(c.constant)}.String() }

func (c congruence) Next(text string, track int, one bool) string {
	if text == rejected {
		return text
	}
	s, m := decodeState(text), decodeInt(c.modulus)
	twos := int(m.TrailingZeroBits())
	m.Rsh(m, uint(min(s.column, twos)))
	if one {
		c.addDigit(s, track)
		s.total.Mod(s.total, m)
	}
	if track < c.Tracks()-1 {
		return s.String()
	}
	if s.total.Bit(0) == 1 {
		if m.Bit(0) == 0 {
			return rejected
		}
		add(s.total, m)
	}
	s.total.Rsh(s.total, 1)
	s.column = nextColumn(s.column, twos)
	return s.String()
}

func (c congruence) Accepting(text string) bool {
	return text != rejected && decodeState(text).total.Sign() == 0
}

func (c congruence) String() string {
	return fmt.Sprintf("%s = 0 mod %v", c.text(decodeInt(c.constant)), decodeInt(c.modulus))
}
