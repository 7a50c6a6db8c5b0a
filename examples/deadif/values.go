package main

import (
	"go/constant"
	"go/token"
	"go/types"
	"math/big"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/selkie-solver/selkie/ws1s"
)

// values gives the SSA values of one function their variables. Such a value never
// changes, and neither does the length of a slice or a string that it holds. Each
// load from memory is a new value, so aliasing cannot mislead.
type values struct {
	sizes     types.Sizes
	landmarks landmarks
	integers  map[ssa.Value]integer // of a slice or a string: its length
	booleans  map[ssa.Value]ws1s.Formula
}

func newValues(sizes types.Sizes) *values {
	return &values{sizes, landmarks{}, map[ssa.Value]integer{}, map[ssa.Value]ws1s.Formula{}}
}

func is(t types.Type, kind types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&kind != 0
}

func isInteger(t types.Type) bool { return is(t, types.IsInteger) }
func isBoolean(t types.Type) bool { return is(t, types.IsBoolean) }

// hasLength is false of maps and channels, whose length changes.
func hasLength(t types.Type) bool {
	_, isSlice := t.Underlying().(*types.Slice)
	return isSlice || is(t, types.IsString)
}

// limits returns the least and the greatest value of an integer type.
func (v *values) limits(t types.Type) (least, greatest *big.Int) {
	one := big.NewInt(1)
	count := new(big.Int).Lsh(one, uint(8*v.sizes.Sizeof(types.Default(t))))
	least = new(big.Int)
	if !is(t, types.IsUnsigned) {
		least.Rsh(count, 1).Neg(least)
	}
	return least, count.Add(count, least).Sub(count, one)
}

// fits returns the formula "x is a value of the integer type t".
func (v *values) fits(x integer, t types.Type) ws1s.Formula {
	least, greatest := v.limits(t)
	return between(v.landmarks.constant(least), x, v.landmarks.constant(greatest))
}

func (v *values) constant(n int64) integer { return v.landmarks.constant(big.NewInt(n)) }

// constantOf returns the value of an integer constant, the length of a constant
// string or slice, and nil for anything else.
func constantOf(x ssa.Value) *big.Int {
	c, ok := x.(*ssa.Const)
	switch {
	case !ok:
		return nil
	case c.Value == nil:
		return new(big.Int)
	case c.Value.Kind() == constant.String:
		return big.NewInt(int64(len(constant.StringVal(c.Value))))
	}
	n, _ := new(big.Int).SetString(constant.ToInt(c.Value).ExactString(), 10)
	return n
}

// integer returns the value of an integer, or the length of a slice or a string.
func (v *values) integer(x ssa.Value) integer {
	if c := constantOf(x); c != nil {
		return v.landmarks.constant(c)
	}
	if call, ok := x.(*ssa.Call); ok && builtin(call) == "len" && hasLength(call.Call.Args[0].Type()) {
		return v.integer(call.Call.Args[0])
	}
	if _, ok := v.integers[x]; !ok {
		v.integers[x] = newInteger(x.Name())
	}
	return v.integers[x]
}

func builtin(call *ssa.Call) string {
	if b, ok := call.Call.Value.(*ssa.Builtin); ok {
		return b.Name()
	}
	return ""
}

// boolean returns the value of a Boolean.
func (v *values) boolean(x ssa.Value) ws1s.Formula {
	if v.booleans[x] == nil {
		v.booleans[x] = v.newBoolean(x)
	}
	return v.booleans[x]
}

func (v *values) newBoolean(x ssa.Value) ws1s.Formula {
	switch x := x.(type) {
	case *ssa.Const:
		if x.Value != nil && constant.BoolVal(x.Value) {
			return ws1s.True()
		}
		return ws1s.False()
	case *ssa.UnOp:
		if x.Op == token.NOT && isBoolean(x.X.Type()) {
			return ws1s.Not(v.boolean(x.X))
		}
	case *ssa.BinOp:
		if isInteger(x.X.Type()) && isInteger(x.Y.Type()) {
			return compare(v.integer(x.X), x.Op, v.integer(x.Y))
		}
	}
	return ws1s.NewBool(x.Name())
}

func compare(x integer, op token.Token, y integer) ws1s.Formula {
	switch op {
	case token.EQL:
		return equal(x, y)
	case token.NEQ:
		return ws1s.Not(equal(x, y))
	case token.LSS:
		return less(x, y)
	case token.LEQ:
		return atMost(x, y)
	case token.GTR:
		return less(y, x)
	}
	return atMost(y, x)
}

// same returns what follows if x is a copy of y.
func (v *values) same(x, y ssa.Value) ws1s.Formula {
	both := func(test func(types.Type) bool) bool { return test(x.Type()) && test(y.Type()) }
	switch {
	case both(isInteger), both(hasLength):
		return equal(v.integer(x), v.integer(y))
	case both(isBoolean):
		return ws1s.Iff(v.boolean(x), v.boolean(y))
	}
	return ws1s.True()
}

// inRange returns what the type of x says of it, or nil.
func (v *values) inRange(x ssa.Value) ws1s.Formula {
	switch t := x.Type(); {
	case isInteger(t):
		return v.fits(v.integer(x), t)
	case hasLength(t):
		_, greatest := v.limits(types.Typ[types.Int])
		return between(v.constant(0), v.integer(x), v.landmarks.constant(greatest))
	}
	return nil
}

// parameters returns what holds on entry to fn.
func (v *values) parameters(fn *ssa.Function) ws1s.Formula {
	var facts []ws1s.Formula
	for _, p := range fn.Params {
		facts = append(facts, v.inRange(p))
	}
	return all(facts...)
}

// all returns the conjunction of the facts that are not nil.
func all(facts ...ws1s.Formula) ws1s.Formula {
	return ws1s.And(slices.DeleteFunc(facts, func(f ws1s.Formula) bool { return f == nil })...)
}
