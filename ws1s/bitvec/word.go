package bitvec

import (
	"errors"
	"fmt"
	"math/big"
	"reflect"

	"golang.org/x/exp/constraints"

	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/internal/word"
	"github.com/selkie-solver/selkie/internal/wordexpr"
	"github.com/selkie-solver/selkie/ws1s"
)

// MaxBits is the greatest width. A question about a wider word returns an error that is
// [ws1s.ErrMemoryLimit], as well as [ws1s.ErrMalformed].
const MaxBits = word.MaxWidth

// A Type is a width, with or without a sign. Types can be compared with ==.
type Type struct{ t wordexpr.Type }

// Int returns the signed type of so many bits, in two's complement.
func Int(bits int) Type { return Type{wordexpr.Type{Width: bits, Signed: true}} }

// Uint returns the unsigned type of so many bits.
func Uint(bits int) Type { return Type{wordexpr.Type{Width: bits}} }

// Bits returns the width of t.
func (t Type) Bits() int { return t.t.Width }

// Signed reports whether t has negative values.
func (t Type) Signed() bool { return t.t.Signed }

// String returns a name such as int64 or uint3.
func (t Type) String() string { return t.t.String() }

// A Word is a variable from [New], or a term built from variables and constants. It is
// immutable, and safe to share between goroutines.
type Word struct {
	w wordexpr.Word // after a misuse, its node is a malformed formula
}

// A Number is a constant: a Go integer, or a *big.Int, which is copied.
type Number interface{ constraints.Integer | *big.Int }

// New returns a new variable that ranges over the values of t.
func New(name string, t Type) *Word {
	if fault := t.fault("New"); fault != nil {
		return fault
	}
	bits := ws1s.NewSet(name)
	x := &Word{wordexpr.Word{Node: nodes.Of(bits), Type: t.t}}
	ws1s.Encode(name, encoding{x}, bits)
	return x
}

// Const returns n as a word of type t. It wraps around as a conversion does, so -1 is all
// ones in any type.
func Const[N Number](t Type, n N) *Word {
	if fault := t.fault("Const"); fault != nil {
		return fault
	}
	value := new(big.Int)
	switch v := reflect.ValueOf(n); {
	case v.CanInt():
		value.SetInt64(v.Int())
	case v.CanUint():
		value.SetUint64(v.Uint())
	case v.IsNil():
		return misuse("Const", errors.New("the constant is nil"))
	default:
		value.Set(any(n).(*big.Int))
	}
	return &Word{wordexpr.Constant(t.t, value)}
}

// Type returns the type of x, or the zero Type if x is malformed.
func (x *Word) Type() Type {
	if x == nil {
		return Type{}
	}
	return Type{x.w.Type}
}

// Vars returns the variables of package ws1s that x depends on, for a quantifier or a
// predicate to bind. Those in the condition of an [If] are among them.
func (x *Word) Vars() ws1s.Vars {
	if faultOf("Vars", x) != nil {
		return ws1s.Vars{nil} // which is malformed where it is bound
	}
	var vars ws1s.Vars
	for _, v := range expr.FreeVars(unlimited(), x.w.Node) {
		vars = append(vars, nodes.Expr(v).(ws1s.Var))
	}
	return vars
}

func misuse(builder string, cause error) *Word {
	return &Word{wordexpr.Word{Node: nodes.Of(ws1s.Malformed("bitvec."+builder, cause))}}
}

// malformed returns the formula of a word that is the result of a misuse.
func (x *Word) malformed() ws1s.Formula { return nodes.Expr(x.w.Node).(ws1s.Formula) }

// fault returns a malformed word if no word can have the type t, and otherwise nil.
func (t Type) fault(builder string) *Word {
	switch {
	case t.Bits() < 1:
		return misuse(builder, fmt.Errorf("the width %d is less than 1", t.Bits()))
	case t.Bits() > MaxBits:
		return misuse(builder, fmt.Errorf("%w: the width %d is more than %d", ws1s.ErrMemoryLimit, t.Bits(), MaxBits))
	}
	return nil
}

// faultOf returns a malformed word if one of the operands of a builder has no meaning,
// and otherwise nil.
func faultOf(builder string, operands ...*Word) *Word {
	for i, x := range operands {
		switch {
		case x == nil || x.w.Node == nil:
			return misuse(builder, fmt.Errorf("operand %d is nil or the zero Word", i+1))
		case x.w.Node.Err != nil:
			return x
		}
	}
	return nil
}

// faultOfPair is faultOf for two operands that must have one type.
func faultOfPair(builder string, x, y *Word) *Word {
	fault := faultOf(builder, x, y)
	if fault == nil && x.Type() != y.Type() {
		return misuse(builder, fmt.Errorf("the operands have the types %v and %v", x.Type(), y.Type()))
	}
	return fault
}
