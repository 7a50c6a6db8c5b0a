package array

import (
	"errors"
	"slices"

	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/internal/text"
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
	s := &String{ws1s.NewNat(name + "_len"), newArray(name, 1<<byteBits)}
	ws1s.Encode(name, stringEncoding{s}, s.Vars()...)
	return s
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
	bytes := make([]byte, len(values))
	for i, v := range values {
		bytes[i] = byte(v)
	}
	return string(bytes)
}

// Equal returns the formula s = t.
func (s *String) Equal(t *String) ws1s.Formula {
	if fault := first(s.check("Equal"), t.check("Equal")); fault != nil {
		return fault
	}
	return ws1s.Recognizes(text.Equality{Alphabet: pattern.Bytes}, text.Alternate(s.operands(), t.operands())...)
}

// operands returns those of an atom on s, as package text orders them.
func (s *String) operands() []ws1s.Expr {
	args := append(make([]ws1s.Expr, 0, 1+byteBits), s.length)
	for _, plane := range slices.Backward(s.bytes.planes) {
		args = append(args, plane)
	}
	return args
}

// check returns a malformed formula if s has no meaning, and otherwise nil.
func (s *String) check(builder string) ws1s.Formula {
	if s.Len() == nil {
		return misuse(builder, errors.New("the string is nil or the zero String"))
	}
	return nil
}
