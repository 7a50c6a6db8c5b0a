package linear

import (
	"context"
	"math/big"
	"reflect"
	"slices"

	"github.com/selkie-solver/selkie/ws1s"
)

// An Int is an integer: a variable from [NewInt], or a term built from variables
// and constants. It is immutable, and safe to share between goroutines.
type Int struct {
	kind       kind
	operands   []*Int
	k          *big.Int     // the constant, the factor or the divisor
	digits     *ws1s.SetVar // of a variable, a quotient or a remainder
	definition ws1s.Formula // of the digits of a quotient or a remainder
	condition  ws1s.Formula // of a choice
	fault      ws1s.Formula // if not nil, the first misuse in or below the term
}

type kind uint8

const (
	variable kind = iota + 1 // so that the zero Int is none
	constant
	sum
	product   // k times the operand
	quotient  // of the operand and k, which is positive
	remainder // likewise
	choice    // the first operand if the condition holds, and otherwise the second
)

// A Number is a constant: a Go integer, or a *big.Int, which is copied.
type Number interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | *big.Int
}

// toBig returns a copy of n, or nil for a nil pointer.
func toBig[N Number](n N) *big.Int {
	switch v := reflect.ValueOf(n); {
	case v.CanInt():
		return big.NewInt(v.Int())
	case v.CanUint():
		return new(big.Int).SetUint64(v.Uint())
	case v.IsNil():
		return nil
	}
	return new(big.Int).Set(any(n).(*big.Int))
}

// NewInt returns a new variable that ranges over all integers.
func NewInt(name string) *Int { return &Int{kind: variable, digits: ws1s.NewSet(name)} }

// Const returns the integer n.
func Const[N Number](n N) *Int { return newTerm("Const", constant, toBig(n)) }

// Sum returns the sum of ts, which is 0 if there are none.
func Sum(ts ...*Int) *Int { return newTerm("Sum", sum, new(big.Int), slices.Clone(ts)...) }

// Sub returns t - u.
func Sub(t, u *Int) *Int {
	if fault := faultOf("Sub", t, u); fault != nil {
		return &Int{fault: fault}
	}
	return Sum(t, Times(-1, u))
}

// Times returns k·t.
func Times[N Number](k N, t *Int) *Int { return newTerm("Times", product, toBig(k), t) }

func newTerm(builder string, kind kind, k *big.Int, operands ...*Int) *Int {
	fault := faultOf(builder, operands...)
	if fault == nil && k == nil {
		fault = misuse(builder, errNilConstant)
	}
	if fault != nil {
		return &Int{fault: fault}
	}
	return &Int{kind: kind, k: k, operands: operands}
}

// Vars returns the variables of package ws1s that hold the variables in t, for a
// quantifier or a predicate to bind. Every assignment to them is an integer, and
// every integer is one assignment.
func (t *Int) Vars() ws1s.Vars {
	if faultOf("Vars", t) != nil {
		return ws1s.Vars{nil} // which is malformed where it is bound
	}
	var vars ws1s.Vars
	seen := map[ws1s.Var]bool{}
	for _, part := range t.parts(true) {
		var own ws1s.Vars
		switch part.kind {
		case variable:
			own = ws1s.Vars{part.digits}
		case choice:
			own, _ = ws1s.FreeVars(context.Background(), part.condition) // it is well formed
		}
		for _, v := range own {
			if !seen[v] {
				seen[v] = true
				vars = append(vars, v)
			}
		}
	}
	return vars
}

// parts returns each term in t once, operands first. It looks inside a quotient
// or a remainder only if deep is set. It does not recurse, since a sum may grow
// in a loop.
func (t *Int) parts(deep bool) []*Int {
	type frame struct {
		*Int
		next int
	}
	var parts []*Int
	seen := map[*Int]bool{t: true}
	for stack := []frame{{t, 0}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if top.next == len(top.operands) || top.definition != nil && !deep {
			parts, stack = append(parts, top.Int), stack[:len(stack)-1]
			continue
		}
		operand := top.operands[top.next]
		top.next++
		if !seen[operand] {
			seen[operand] = true
			stack = append(stack, frame{operand, 0})
		}
	}
	return parts
}
