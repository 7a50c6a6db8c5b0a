package array

import (
	"errors"
	"strconv"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/ws1s"
)

// A String is a variable that ranges over strings of any bytes. It is an array and
// a length, and the cells from that length on are no part of it.
type String struct {
	length *ws1s.NatVar
	bytes  *Array
}

const byteBits = 8

// NewString returns a new string variable.
func NewString(name string) *String {
	return &String{ws1s.NewNat(name + "_len"), New(name, 1<<byteBits)}
}

func (s *String) orZero() *String {
	if s == nil {
		return new(String)
	}
	return s
}

// Len returns the number of bytes in s.
func (s *String) Len() *ws1s.NatVar { return s.orZero().length }

// Bytes returns the array that holds s.
func (s *String) Bytes() *Array { return s.orZero().bytes }

// Vars returns the variables of package ws1s that hold s, for a quantifier or a
// predicate to bind. Every assignment to them is a string.
func (s *String) Vars() ws1s.Vars { return append(ws1s.Vars{s.Len()}, s.Bytes().Vars()...) }

// Value returns the value of s in m. It returns "" for a string that is longer
// than [ws1s.MaxListed].
func (s *String) Value(m *ws1s.Model) string {
	values := s.Bytes().Values(m, m.Nat(s.Len()))
	text := make([]byte, len(values))
	for i, v := range values {
		text[i] = byte(v)
	}
	return string(text)
}

// Equal returns the formula s = t.
func (s *String) Equal(t *String) ws1s.Formula {
	if fault := first(s.check("Equal"), t.check("Equal")); fault != nil {
		return fault
	}
	return ws1s.And(ws1s.Eq(s.length, t.length), s.bytes.EqualOn(t.bytes, ws1s.Const(0), s.length))
}

// Is returns the formula s = text.
func (s *String) Is(text string) ws1s.Formula { return s.recognizedBy("Is", exactText(text)) }

// Matches returns the formula "s has a match of the regular expression", which
// means just what [regexp.MatchString] does: write ^ and $ to match all of s. It
// reads s as UTF-8, and each byte that is not valid there as U+FFFD.
//
// Every pattern of package regexp is translated. Any other, such as one with a
// back-reference, is malformed, with a [*regexp/syntax.Error] that quotes the construct.
func (s *String) Matches(pattern string) ws1s.Formula {
	m, err := newMatcher(pattern)
	if err != nil {
		return misuse("Matches", err)
	}
	return s.recognizedBy("Matches", m)
}

// A machine for strings reads the length first, which is 1 in the letter after the
// last byte, and then the bits of a byte from the highest down.
const (
	lengthTrack  = 0
	stringTracks = 1 + byteBits
)

// The states of a machine that has its answer.
const (
	accepted = "+"
	rejected = "-"
)

func answer(yes bool) string {
	if yes {
		return accepted
	}
	return rejected
}

func (s *String) recognizedBy(builder string, m automata.Machine) ws1s.Formula {
	if fault := s.check(builder); fault != nil {
		return fault
	}
	args := []ws1s.Expr{lengthTrack: s.length}
	for bit := byteBits - 1; bit >= 0; bit-- {
		args = append(args, s.bytes.planes[bit])
	}
	return ws1s.Recognizes(m, args...)
}

// check returns a malformed formula if s has no meaning, and otherwise nil.
func (s *String) check(builder string) ws1s.Formula {
	if s.Len() == nil {
		return misuse(builder, errors.New("the string is nil or the zero String"))
	}
	return nil
}

// An exactText is the machine of one string. Its state is the number of bytes read,
// in decimal.
type exactText string

func (exactText) Tracks() int                 { return stringTracks }
func (exactText) Start() string               { return "0" }
func (exactText) Accepting(state string) bool { return state == accepted }
func (x exactText) String() string            { return "is " + string(x) }

func (x exactText) Next(state string, track int, one bool) string {
	read, err := strconv.Atoi(state)
	switch {
	case err != nil: // it has its answer
		return state
	case track == lengthTrack && (one || read == len(x)):
		return answer(one && read == len(x))
	case track == lengthTrack:
		return state
	case one != (x[read]>>(byteBits-track)&1 == 1):
		return rejected
	case track == byteBits:
		return strconv.Itoa(read + 1)
	}
	return state
}
