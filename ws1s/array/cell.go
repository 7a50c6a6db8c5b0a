package array

import (
	"errors"
	"fmt"
	"math/bits"
	"strconv"

	"github.com/selkie-solver/selkie/ws1s"
)

// A Cell is a value that an array can hold: one read with [Array.At], or a
// [Const]. Cells of different ranges can be compared.
type Cell struct {
	values   uint           // it is less than this
	bits     []ws1s.Formula // lowest first
	fault    ws1s.Formula   // if not nil, the first misuse that went into it
	notation *ws1s.Notation
}

// Const returns the cell that holds value, which must not be negative.
func Const(value int) Cell {
	if value < 0 {
		return Cell{fault: misuse("Const", fmt.Errorf("the value %d is negative", value))}
	}
	c := Cell{values: uint(value) + 1, notation: ws1s.NewNotation(strconv.Itoa(value))}
	for bit := range bits.Len(uint(value)) {
		if value>>bit&1 == 1 {
			c.bits = append(c.bits, ws1s.True())
		} else {
			c.bits = append(c.bits, ws1s.False())
		}
	}
	return c
}

// Eq returns the formula c = d.
func Eq(c, d Cell) ws1s.Formula {
	if fault := first(c.check("Eq"), d.check("Eq")); fault != nil {
		return fault
	}
	var same []ws1s.Formula
	for bit := range max(len(c.bits), len(d.bits)) {
		same = append(same, ws1s.Iff(c.bit(bit), d.bit(bit)))
	}
	return ws1s.NewNotation("%v = %v", c.notation, d.notation).For(ws1s.And(same...))
}

// Less returns the formula c < d.
func Less(c, d Cell) ws1s.Formula { return order("Less", "%v < %v", c, d, ws1s.False()) }

// LessEq returns the formula c ≤ d.
func LessEq(c, d Cell) ws1s.Formula { return order("LessEq", "%v <= %v", c, d, ws1s.True()) }

// order returns the formula that is c < d if the cells differ, and else ifEqual.
func order(builder, format string, c, d Cell, ifEqual ws1s.Formula) ws1s.Formula {
	if fault := first(c.check(builder), d.check(builder)); fault != nil {
		return fault
	}
	f := ifEqual // for the bits so far
	for bit := range max(len(c.bits), len(d.bits)) {
		f = ws1s.If(c.bit(bit), ws1s.And(d.bit(bit), f), ws1s.Or(d.bit(bit), f))
	}
	return ws1s.NewNotation(format, c.notation, d.notation).For(f)
}

func (c Cell) bit(i int) ws1s.Formula {
	if i >= len(c.bits) {
		return ws1s.False()
	}
	return c.bits[i]
}

func (c Cell) largest() int { return int(c.values - 1) }

// check returns a malformed formula if c has no meaning, and otherwise nil.
func (c Cell) check(builder string) ws1s.Formula {
	if c.fault == nil && c.values == 0 {
		return misuse(builder, errors.New("the cell is the zero Cell"))
	}
	return c.fault
}
