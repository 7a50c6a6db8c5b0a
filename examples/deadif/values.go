package main

import (
	"go/constant"
	"go/token"
	"go/types"
	"math/big"

	"golang.org/x/tools/go/ssa"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
)

// values gives the SSA values of one function their terms. Such a value never
// changes, and neither does the length of a slice or a string that it holds. Each
// load from memory is a new value, so aliasing cannot mislead.
type values struct {
	sizes    types.Sizes
	words    map[ssa.Value]*bitvec.Word // of a slice or a string: its length
	booleans map[ssa.Value]ws1s.Formula
}

func newValues(sizes types.Sizes) *values {
	return &values{sizes, map[ssa.Value]*bitvec.Word{}, map[ssa.Value]ws1s.Formula{}}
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

// wordType returns the type of an integer, or else that of a length.
func (v *values) wordType(t types.Type) bitvec.Type {
	if !isInteger(t) {
		t = types.Typ[types.Int]
	}
	bits := 8 * int(v.sizes.Sizeof(types.Default(t)))
	if is(t, types.IsUnsigned) {
		return bitvec.Uint(bits)
	}
	return bitvec.Int(bits)
}

func (v *values) intType() bitvec.Type { return v.wordType(types.Typ[types.Int]) }

func zeroLike(x *bitvec.Word) *bitvec.Word { return bitvec.Const(x.Type(), 0) }

// constantOf returns the value of an integer constant, or the length of a constant
// string or slice.
func constantOf(c *ssa.Const) *big.Int {
	switch {
	case c.Value == nil:
		return new(big.Int)
	case c.Value.Kind() == constant.String:
		return big.NewInt(int64(len(constant.StringVal(c.Value))))
	}
	n, _ := new(big.Int).SetString(constant.ToInt(c.Value).ExactString(), 10)
	return n
}

// word returns the value of an integer, or the length of a slice or a string.
func (v *values) word(x ssa.Value) *bitvec.Word {
	if v.words[x] == nil {
		v.words[x] = v.result(x)
	}
	if v.words[x] == nil {
		v.words[x] = v.unknown(x)
	}
	return v.words[x]
}

// unknown returns a variable for x. That of a length lacks the bit for a sign.
func (v *values) unknown(x ssa.Value) *bitvec.Word {
	t := v.wordType(x.Type())
	if name := builtin(x); hasLength(x.Type()) || name == "len" || name == "cap" || name == "copy" {
		return bitvec.Convert(bitvec.New(x.Name(), bitvec.Uint(t.Bits()-1)), t)
	}
	return bitvec.New(x.Name(), t)
}

// builtin returns the name of the built-in function that x calls, if any.
func builtin(x ssa.Value) string {
	if call, ok := x.(*ssa.Call); ok {
		if b, ok := call.Call.Value.(*ssa.Builtin); ok {
			return b.Name()
		}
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

var comparisons = map[token.Token]func(x, y *bitvec.Word) ws1s.Formula{
	token.EQL: bitvec.Eq, token.NEQ: bitvec.NotEq,
	token.LSS: bitvec.Less, token.LEQ: bitvec.LessEq,
	token.GTR: bitvec.Greater, token.GEQ: bitvec.GreaterEq,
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
			return comparisons[x.Op](v.word(x.X), v.word(x.Y))
		}
	}
	return ws1s.NewBool(x.Name())
}

// same returns what follows if x is a copy of y.
func (v *values) same(x, y ssa.Value) ws1s.Formula {
	both := func(test func(types.Type) bool) bool { return test(x.Type()) && test(y.Type()) }
	switch {
	case both(isInteger), both(hasLength):
		return bitvec.Eq(v.word(x), v.word(y))
	case both(isBoolean):
		return ws1s.Iff(v.boolean(x), v.boolean(y))
	}
	return ws1s.True()
}
