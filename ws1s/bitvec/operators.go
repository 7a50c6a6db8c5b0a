package bitvec

import (
	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/internal/wordexpr"
	"github.com/selkie-solver/selkie/ws1s"
)

// Add returns x + y. Like every operator on two words but the shifts, it wants them of
// one type, which the result has too.
func Add(x, y *Word) *Word { return binary("Add", wordexpr.Add, x, y) }

// Sub returns x - y.
func Sub(x, y *Word) *Word { return binary("Sub", wordexpr.Sub, x, y) }

// Mul returns x * y.
func Mul(x, y *Word) *Word { return binary("Mul", wordexpr.Mul, x, y) }

// Quo returns x / y, which rounds towards 0. If y is 0 it is 1 for a negative x, and
// all ones for any other.
func Quo(x, y *Word) *Word { return binary("Quo", wordexpr.Quo, x, y) }

// Rem returns x % y, which has the sign of x. If y is 0 it is x.
func Rem(x, y *Word) *Word { return binary("Rem", wordexpr.Rem, x, y) }

// And returns x & y.
func And(x, y *Word) *Word { return binary("And", wordexpr.And, x, y) }

// Or returns x | y.
func Or(x, y *Word) *Word { return binary("Or", wordexpr.Or, x, y) }

// Xor returns x ^ y.
func Xor(x, y *Word) *Word { return binary("Xor", wordexpr.Xor, x, y) }

// AndNot returns x &^ y.
func AndNot(x, y *Word) *Word {
	if fault := faultOfPair("AndNot", x, y); fault != nil {
		return fault
	}
	return And(x, Not(y))
}

func binary(builder string, kind wordexpr.Kind, x, y *Word) *Word {
	if fault := faultOfPair(builder, x, y); fault != nil {
		return fault
	}
	return &Word{wordexpr.Binary(kind, x.w, y.w)}
}

// Neg returns -x.
func Neg(x *Word) *Word {
	if fault := faultOf("Neg", x); fault != nil {
		return fault
	}
	return &Word{wordexpr.Negative(x.w)}
}

// Not returns ^x.
func Not(x *Word) *Word {
	if fault := faultOf("Not", x); fault != nil {
		return fault
	}
	return &Word{wordexpr.Complement(x.w)}
}

// Shl returns x << count. The count has any type, and is read as unsigned.
func Shl(x, count *Word) *Word { return shift("Shl", wordexpr.Shl, x, count) }

// Shr returns x >> count, which keeps the sign of a signed x. The count has any type,
// and is read as unsigned.
func Shr(x, count *Word) *Word { return shift("Shr", wordexpr.Shr, x, count) }

func shift(builder string, kind wordexpr.Kind, x, count *Word) *Word {
	if fault := faultOf(builder, x, count); fault != nil {
		return fault
	}
	return &Word{wordexpr.Binary(kind, x.w, count.w)}
}

// Convert returns x as a word of type t: its low bits if t is narrower, and otherwise
// x extended with its sign if it has one, or else with zeros.
func Convert(x *Word, t Type) *Word {
	if fault := faultOf("Convert", x); fault != nil {
		return fault
	}
	if fault := t.fault("Convert"); fault != nil {
		return fault
	}
	return &Word{x.w.As(t.t)}
}

// If returns x where c holds, and y elsewhere.
func If(c ws1s.Formula, x, y *Word) *Word {
	if err := ws1s.Validate(c); err != nil {
		return misuse("If", err)
	}
	if fault := faultOfPair("If", x, y); fault != nil {
		return fault
	}
	return &Word{wordexpr.Choice(nodes.Of(c), x.w, y.w)}
}
