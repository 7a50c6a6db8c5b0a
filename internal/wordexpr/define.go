package wordexpr

// Each operator is a formula of WS1S. A serial one is a machine. The others are written
// with simpler operators, whose own definitions are made only when somebody asks, so no
// single definition grows with the width by more than its logarithm.

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Define implements [expr.Function].
func (o Operator) Define(result *expr.Node, args []*expr.Node) *expr.Node {
	if o.isSerial() {
		return expr.Recognize(transducer{Operator: o, operands: len(args)}, append(slices.Clone(args), result)...)
	}
	x, y := Word{args[0], o.Type}, Word{args[1], o.Last}
	switch o.Kind {
	case Mul:
		return o.defineProduct(result, x, y)
	case Quo, Rem:
		return o.defineDivision(result, x, y)
	}
	return o.defineShift(result, x, y)
}

func (o Operator) isSerial() bool { return o.Kind < Mul || o.Kind > Shr }

// HasLargeAutomaton reports whether n is an operation on words for which an automaton must
// remember more than a large constant's worth of bits.
func HasLargeAutomaton(n *expr.Node) bool {
	if n.Op != expr.Apply {
		return false
	}
	o, ok := n.Function.(Operator)
	if !ok || o.isSerial() {
		return false
	}
	remembered := 2 * o.Width
	switch k := (Word{n.Args[1], o.Last}).constant(); {
	case k != nil && o.Kind != Shl && o.Kind != Shr:
		remembered = k.BitLen()
	case k != nil && k.IsUint64() && k.Uint64() < uint64(o.Width):
		remembered = int(k.Uint64())
	}
	return remembered > bits.Len(tuning.HugeConstant)
}

// copies returns the formula "result has the bits of x, and no other elements".
func copies(result *expr.Node, x Word) *expr.Node {
	return Operator{Kind: Convert, Type: x.Type, Last: x.Type}.Define(result, []*expr.Node{x.Node})
}

// constant returns the value of x as a word of its type, or nil if it is no constant.
func (x Word) constant() *big.Int {
	if x.Node.Op != expr.Apply {
		return nil
	}
	if o, ok := x.Node.Function.(Operator); ok && o.Kind == Const {
		return x.Type.wrap(o.Constant)
	}
	return nil
}

// converted is As, except that a constant stays one.
func (x Word) converted(t Type) Word {
	if k := x.constant(); k != nil {
		return Constant(t, k)
	}
	return x.As(t)
}

// shifted returns x shifted by a constant.
func (x Word) shifted(kind Kind, n int) Word { return Binary(kind, x, small(Type{Width: 32}, n)) }

func (x Word) isNegative() *expr.Node { return x.bit(x.Width - 1) }

func (x Word) magnitude() Word {
	if k := x.constant(); k != nil {
		return Constant(x.unsigned(), new(big.Int).Abs(k))
	}
	return Choice(x.isNegative(), Negative(x), x).As(x.unsigned())
}

func (o Operator) defineProduct(result *expr.Node, x, y Word) *expr.Node {
	if x.constant() != nil && y.Width == x.Width {
		x, y = y, x
	}
	if k := y.As(Type{y.Width, y.Width == x.Width}).constant(); k != nil && k.IsInt64() && k.Int64() == int64(int32(k.Int64())) {
		return expr.Recognize(transducer{o, 1, int32(k.Int64())}, x.Node, result)
	}
	if y.Width == 1 {
		return copies(result, Choice(y.bit(0), x, small(x.Type, 0)))
	}
	half := y.Width / 2
	low := y.converted(Type{Width: half})
	high := y.shifted(Shr, half).As(Type{Width: y.Width - half})
	return copies(result, Binary(Add, Binary(Mul, x, low), Binary(Mul, x, high).shifted(Shl, half)))
}

func (o Operator) defineDivision(result *expr.Node, x, y Word) *expr.Node {
	if o.Signed {
		unsigned := Binary(o.Kind, x.magnitude(), y.magnitude())
		negative := x.isNegative()
		if o.Kind == Quo {
			negative = not(expr.New(expr.Iff, 0, negative, y.isNegative()))
		}
		return copies(result, Choice(negative, Negative(unsigned), unsigned))
	}
	quotient := Word{expr.NewVariable(expr.SortSet, "quotient"), o.Type}
	remainder := Word{expr.NewVariable(expr.SortSet, "remainder"), o.Type}
	wide := Type{Width: 2 * o.Width} // where nothing wraps around
	sum := Binary(Add, Binary(Mul, quotient.As(wide), y.converted(wide)), remainder.As(wide))
	byZero := expr.Conjunction(compare(Eq, y, small(o.Type, 0)), compare(Eq, quotient, small(o.Type, -1)))
	wanted := quotient
	if o.Kind == Rem {
		wanted = remainder
	}
	return expr.Quantify(expr.Exists, []*expr.Node{quotient.Node, remainder.Node}, expr.Conjunction(
		compare(Eq, sum, x.converted(wide)),
		expr.New(expr.Or, 0, compare(Less, remainder, y), byZero),
		copies(result, wanted),
	))
}

func (o Operator) defineShift(result *expr.Node, x, count Word) *expr.Node {
	count = count.As(count.unsigned())
	if o.Kind == Shr && o.Signed {
		signs := Choice(x.isNegative(), small(o.Type, -1), small(o.Type, 0)).As(o.unsigned())
		return copies(result, Binary(Xor, signs, Binary(Shr, Binary(Xor, signs, x.As(o.unsigned())), count)))
	}
	if n := count.constant(); n != nil {
		if !n.IsInt64() || n.Int64() >= int64(o.Width) {
			return copies(result, small(o.Type, 0))
		}
		return o.defineShiftBy(result, x, int(n.Int64()))
	}
	stage := 0
	for ; stage < count.Width && 1<<stage < o.Width; stage++ {
		x = Choice(count.bit(stage), x.shifted(o.Kind, 1<<stage), x)
	}
	if stage < count.Width {
		x = Choice(compare(Less, count, small(count.Type, 1<<stage)), x, small(o.Type, 0))
	}
	return copies(result, x)
}

// defineShiftBy defines a shift by n, which is less than the width, with zeros for the new bits.
func (o Operator) defineShiftBy(result *expr.Node, x Word, n int) *expr.Node {
	ones := expr.NewVariable(expr.SortSet, "ones")
	shift, first := expr.Shift, 0
	if o.Kind == Shr {
		shift, first = expr.ShiftDown, n
	}
	staying := expr.New(expr.Range, 0, expr.New(expr.Const, first), expr.New(expr.Const, first+o.Width-n-1))
	moved := expr.New(shift, n, expr.New(expr.Intersect, 0, ones, staying))
	return expr.Quantify(expr.Exists, []*expr.Node{ones}, expr.Conjunction(copies(ones, x), expr.New(expr.SetEq, 0, result, moved)))
}

func not(f *expr.Node) *expr.Node { return expr.New(expr.Not, 0, f) }
