// Package wordexpr writes machine words as expressions. A word is a set whose elements
// below its width are its 1 bits. An operation is the application of an [Operator], and
// a formula is the atom of a [Test], so each takes constant time to build.
//
// They have three meanings, which share no code:
//
//	define.go, machine.go   in WS1S, for automata and for those who inspect a formula
//	value.go                on values, for the check of a model
//	translate.go, terms.go  as terms of package word, for clause learning
//
// The constructors trust their operands.
package wordexpr

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/selkie-solver/selkie/internal/expr"
)

// A Type says how a set is read as a number.
type Type struct {
	Width  int
	Signed bool
}

func (t Type) String() string {
	if t.Signed {
		return fmt.Sprint("int", t.Width)
	}
	return fmt.Sprint("uint", t.Width)
}

func (t Type) unsigned() Type { return Type{Width: t.Width} }

// A Word is a set with a type. A variable may have elements beyond the width, which
// mean nothing. The result of an operator has none.
type Word struct {
	Node *expr.Node
	Type
}

// A Kind is what an operator or a test does.
type Kind uint8

// The kinds of operator, and then of test.
const (
	Const Kind = iota
	Not
	And
	Or
	Xor
	Add
	Sub
	Mul
	Quo
	Rem
	Shl
	Shr
	Convert
	If

	Eq
	Less
	Bit
)

func (k Kind) String() string {
	return [...]string{"const", "not", "and", "or", "xor", "add", "sub", "mul", "quo", "rem", "shl", "shr", "convert", "if", "eq", "less", "bit"}[k]
}

// An Operator is an [expr.Function] on words.
type Operator struct {
	Kind     Kind
	Type              // of the result, and of each word among the operands but the last
	Last     Type     // of the last operand
	Constant *big.Int // of Const: any number that is congruent to the word
}

func (o Operator) String() string {
	if o.Kind == Const {
		return fmt.Sprintf("%v(%v)", o.Type, o.Constant)
	}
	return fmt.Sprintf("%v_%v", o.Kind, o.Type)
}

func (o Operator) on(args ...*expr.Node) Word { return Word{expr.Application(o, args...), o.Type} }

// operandWidth returns the width of operand i of n, which is 1 for a formula.
func (o Operator) operandWidth(i, n int) int {
	switch {
	case i == n-1:
		return o.Last.Width
	case i == 0 && o.Kind == If:
		return 1
	}
	return o.Width
}

// Constant returns the word of type t that is congruent to v, which it keeps.
func Constant(t Type, v *big.Int) Word { return Operator{Kind: Const, Type: t, Constant: v}.on() }

func small(t Type, v int) Word { return Constant(t, big.NewInt(int64(v))) }

// Complement returns ^x.
func Complement(x Word) Word { return Operator{Kind: Not, Type: x.Type, Last: x.Type}.on(x.Node) }

// Negative returns -x.
func Negative(x Word) Word { return Binary(Sub, small(x.Type, 0), x) }

// Binary returns an operator on two words, which has the type of x. So must y, except
// that a count has any type and a multiplier may be narrower. Those are read as unsigned.
func Binary(kind Kind, x, y Word) Word {
	return Operator{Kind: kind, Type: x.Type, Last: y.Type}.on(x.Node, y.Node)
}

// As returns x converted to t.
func (x Word) As(t Type) Word {
	if t.Width == x.Width {
		return Word{x.Node, t}
	}
	return Operator{Kind: Convert, Type: t, Last: x.Type}.on(x.Node)
}

// Choice returns x where the formula c holds, and y elsewhere.
func Choice(c *expr.Node, x, y Word) Word {
	return Operator{Kind: If, Type: x.Type, Last: x.Type}.on(c, x.Node, y.Node)
}

// A Test is the machine of a comparison of two words, or of a bit of one.
type Test struct {
	Kind Kind
	Type
	Index int // of the bit
}

func (t Test) String() string {
	if t.Kind == Bit {
		return fmt.Sprintf("bit%d_%v", t.Index, t.Type)
	}
	return fmt.Sprintf("%v_%v", t.Kind, t.Type)
}

// IsAtom reports whether n is a test on sets. A user who has its machine from Inspect can
// apply that to other sorts.
func IsAtom(n *expr.Node) bool {
	if n.Op != expr.Recognizes {
		return false
	}
	_, isTest := n.Machine.(Test)
	return isTest && !slices.ContainsFunc(n.Args, func(arg *expr.Node) bool { return arg.Sort() != expr.SortSet })
}

func compare(kind Kind, x, y Word) *expr.Node {
	return expr.Recognize(Test{Kind: kind, Type: x.Type}, x.Node, y.Node)
}

func (x Word) bit(i int) *expr.Node { return expr.Recognize(Test{Bit, x.Type, i}, x.Node) }
