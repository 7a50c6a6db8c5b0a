package array

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
)

// maxPrinted is the most cells or bytes of one value that a model prints: about a screen.
const maxPrinted = 1 << 12

// String returns the name of a with the writes to it, as in "a[i := 3]".
func (a *Array) String() string {
	if a.check("String") != nil {
		return "<malformed>"
	}
	return a.notation.String()
}

// String returns a text such as "a[i + 1]" or "3".
func (c Cell) String() string {
	if c.check("String") != nil {
		return "<malformed>"
	}
	return c.notation.String()
}

// String returns the name of s.
func (s *String) String() string {
	if s.check("String") != nil {
		return "<malformed>"
	}
	return ws1s.NewNotation("%n", s.length).String()
}

// Canonical returns the formula that the cells from the length of s on are 0. They are
// no part of s, so with it [ws1s.Models] yields each string once.
func (s *String) Canonical() ws1s.Formula {
	if fault := s.check("Canonical"); fault != nil {
		return fault
	}
	return ws1s.NewNotation("canonical(%n)", s.length).For(s.bytes.ZeroFrom(s.length))
}

// ZeroFrom returns the formula "a[i] = 0 wherever i ≥ n". Of the assignments that stand
// for one array it also picks one, so with it [ws1s.Models] yields each array of n cells
// once.
func (a *Array) ZeroFrom(n ws1s.Nat) ws1s.Formula {
	if fault := a.check("ZeroFrom", n); fault != nil {
		return fault
	}
	i := ws1s.NewNat("i")
	var ones []ws1s.Formula
	for _, plane := range a.planes {
		ones = append(ones, ws1s.In(i, plane))
	}
	zero := ws1s.ForAll(i, ws1s.Implies(ws1s.Or(ones...), ws1s.Less(i, n)))
	return ws1s.NewNotation("zeroFrom(%v, %v)", a.notation, n).For(ws1s.And(zero, a.canonical))
}

// An arrayEncoding is the [ws1s.Encoding] of an array variable.
type arrayEncoding struct{ a *Array }

func (e arrayEncoding) Canonical() ws1s.Formula { return e.a.canonical }

// Text writes an array as Go does in a literal: {1, 0, 2}, or {1, 100: 2} where it
// leaves out many zeros. The zeros at the end are left out too.
func (e arrayEncoding) Text(m *ws1s.Model) string {
	const mostZeros = 8 // that are written in a row
	var cells []string
	next := 0
	for _, i := range e.a.nonzero(m) {
		value := e.a.cell(m, i)
		switch {
		case value == 0:
			continue
		case len(cells) >= maxPrinted:
			return "{" + strings.Join(cells, ", ") + ", …}"
		case i < next || i-next > mostZeros:
			cells = append(cells, fmt.Sprintf("%d: %d", i, value))
		default:
			cells = append(cells, slices.Repeat([]string{"0"}, i-next)...)
			cells = append(cells, strconv.Itoa(value))
		}
		next = i + 1
	}
	return "{" + strings.Join(cells, ", ") + "}"
}

// nonzero returns the indices at which a variable of a has a 1 in m, in order. It leaves
// out those that are too many to print.
func (a *Array) nonzero(m *ws1s.Model) (indices []int) {
	for _, v := range a.vars {
		room := 2 * maxPrinted
		for first, last := range m.Runs(v) {
			for i := 0; room > 0 && uint(i) <= uint(last-first); i++ {
				indices = append(indices, first+i)
				room--
			}
		}
	}
	slices.Sort(indices)
	return slices.Compact(indices)
}

// cell returns the value in m of one cell of the variable a.
func (a *Array) cell(m *ws1s.Model, i int) (value int) {
	for bit, v := range a.vars {
		if more := value | 1<<bit; m.Contains(v, i) && more < a.values {
			value = more
		}
	}
	return value
}

// A stringEncoding is the [ws1s.Encoding] of a string.
type stringEncoding struct{ s *String }

func (e stringEncoding) Canonical() ws1s.Formula { return e.s.Canonical() }

func (e stringEncoding) Text(m *ws1s.Model) string {
	length := m.Nat(e.s.length)
	var start []byte
	for _, value := range e.s.bytes.Values(m, min(length, maxPrinted)) {
		start = append(start, byte(value))
	}
	if length > maxPrinted {
		return fmt.Sprintf("%q… (%d bytes)", start, length)
	}
	return strconv.Quote(string(start))
}
