package array

import (
	"errors"
	"fmt"
	"math/bits"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
)

// An Array is a variable from [New], or the result of writing to an array. It is
// immutable, and safe to share between goroutines.
type Array struct {
	values int            // a cell holds less than this
	planes []ws1s.Set     // by bit, lowest first: the cells in which it is 1
	vars   []*ws1s.SetVar // of the variable that was written to
	stored bool           // whether it is the result of a write
	fault  ws1s.Formula   // if not nil, the first misuse that went into it

	canonical ws1s.Formula // the variables have no bit that does not count
	notation  *ws1s.Notation
}

// New returns a new array variable whose cells hold the numbers 0 to values-1.
func New(name string, values int) *Array {
	if values < 1 {
		return &Array{fault: misuse("New", fmt.Errorf("a cell has %d values, and needs at least 1", values))}
	}
	a := newArray(name, values)
	ws1s.Encode(name, arrayEncoding{a}, a.Vars()...)
	return a
}

// newArray returns an array whose variables are not yet the parts of anything.
func newArray(name string, values int) *Array {
	a := &Array{values: values, canonical: ws1s.True(), notation: ws1s.NewNotation(strings.ReplaceAll(name, "%", "%%"))}
	for bit := range bits.Len(uint(values - 1)) {
		v := ws1s.NewSet(name + "_" + strconv.Itoa(bit))
		a.vars, a.planes = append(a.vars, v), append(a.planes, v)
	}
	if len(a.vars) > 0 {
		a.notation = ws1s.NewNotation("%n", a.vars[0])
	}
	if values&(values-1) != 0 {
		// The top bit counts only where the lower bits keep the cell below values.
		top := len(a.planes) - 1
		a.planes[top] = ws1s.Diff(a.planes[top], atLeast(a.planes[:top], values-(1<<top)))
		a.canonical = ws1s.SetEq(a.planes[top], a.vars[top])
	}
	return a
}

// atLeast returns the cells whose bits in planes spell n or more, for n > 0.
func atLeast(planes []ws1s.Set, n int) ws1s.Set {
	lowest := bits.TrailingZeros(uint(n))
	cells := planes[lowest]
	for bit := lowest + 1; bit < len(planes); bit++ {
		if n>>bit&1 == 1 {
			cells = ws1s.Intersect(planes[bit], cells)
		} else {
			cells = ws1s.Union(planes[bit], cells)
		}
	}
	return cells
}

// Vars returns the variables of package ws1s that hold the variable a, for a
// quantifier or a predicate to bind. After a write they are still those of the
// variable that was written to.
func (a *Array) Vars() ws1s.Vars {
	if a.check("Vars") != nil {
		return ws1s.Vars{nil} // which is malformed where it is bound
	}
	return ws1s.VarsOf(a.vars)
}

// At returns the cell a[i].
func (a *Array) At(i ws1s.Nat) Cell { return a.at("At", i) }

func (a *Array) at(builder string, i ws1s.Nat) Cell {
	if fault := a.check(builder, i); fault != nil {
		return Cell{fault: fault}
	}
	c := Cell{values: uint(a.values), notation: ws1s.NewNotation("%v[%v]", a.notation, i)}
	for _, plane := range a.planes {
		c.bits = append(c.bits, ws1s.In(i, plane))
	}
	return c
}

// Is returns the formula a[i] = value. The value must be in the range of a.
func (a *Array) Is(i ws1s.Nat, value int) ws1s.Formula {
	c := a.at("Is", i)
	if c.fault != nil {
		return c.fault
	}
	if value < 0 || value >= a.values {
		return misuse("Is", fmt.Errorf("the value %d is outside 0 to %d", value, a.values-1))
	}
	for bit, f := range c.bits {
		if value>>bit&1 == 0 {
			c.bits[bit] = ws1s.Not(f)
		}
	}
	return ws1s.NewNotation("%v = "+strconv.Itoa(value), c.notation).For(ws1s.And(c.bits...))
}

// Store returns the array that is a, except that it holds c at i. Every value
// that c can have must be in the range of a.
func (a *Array) Store(i ws1s.Nat, c Cell) *Array {
	if fault := first(a.check("Store", i), c.check("Store")); fault != nil {
		return &Array{fault: fault}
	}
	if c.largest() >= a.values {
		return &Array{fault: misuse("Store", fmt.Errorf("the cell can hold %d, which is outside 0 to %d", c.largest(), a.values-1))}
	}
	result := &Array{values: a.values, vars: a.vars, stored: true, canonical: a.canonical}
	result.notation = ws1s.NewNotation("%v[%v := %v]", a.notation, i, c.notation)
	cell := ws1s.SetOf(i)
	for bit, plane := range a.planes {
		result.planes = append(result.planes, ws1s.Union(ws1s.Diff(plane, cell), ws1s.IfSet(c.bit(bit), cell, ws1s.Empty())))
	}
	return result
}

// Equal returns the formula "a and b agree in every cell".
func (a *Array) Equal(b *Array) ws1s.Formula {
	if fault := first(a.check("Equal"), b.check("Equal")); fault != nil {
		return fault
	}
	var same []ws1s.Formula
	for bit := range max(len(a.planes), len(b.planes)) {
		same = append(same, ws1s.SetEq(a.plane(bit), b.plane(bit)))
	}
	return ws1s.NewNotation("%v = %v", a.notation, b.notation).For(ws1s.And(same...))
}

func (a *Array) plane(bit int) ws1s.Set {
	if bit >= len(a.planes) {
		return ws1s.Empty()
	}
	return a.planes[bit]
}

// EqualOn returns the formula "a[i] = b[i] wherever from ≤ i < to".
func (a *Array) EqualOn(b *Array, from, to ws1s.Nat) ws1s.Formula {
	if fault := first(a.check("EqualOn", from, to), b.check("EqualOn")); fault != nil {
		return fault
	}
	i := ws1s.NewNat("i")
	same := ws1s.ForAll(i, ws1s.Implies(ws1s.And(ws1s.LessEq(from, i), ws1s.Less(i, to)), Eq(a.At(i), b.At(i))))
	return ws1s.NewNotation("%v[%v:%v] = %v[%[2]v:%v]", a.notation, from, to, b.notation).For(same)
}

// check returns a malformed formula if a or an index has no meaning, and otherwise nil.
func (a *Array) check(builder string, indices ...ws1s.Nat) ws1s.Formula {
	switch {
	case a != nil && a.fault != nil:
		return a.fault
	case a == nil || a.values == 0:
		return misuse(builder, errors.New("the array is nil or the zero Array"))
	}
	for _, i := range indices {
		if err := ws1s.Validate(i); err != nil {
			return misuse(builder, err)
		}
	}
	return nil
}

func misuse(builder string, cause error) ws1s.Formula {
	return ws1s.Malformed("array."+builder, cause)
}

// first returns the first of two faults, or nil if there is none.
func first(fault, other ws1s.Formula) ws1s.Formula {
	if fault != nil {
		return fault
	}
	return other
}
