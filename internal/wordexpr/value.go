package wordexpr

import (
	"math/big"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
)

func powerOfTwo(n int) *big.Int { return new(big.Int).SetBit(new(big.Int), n, 1) }

// wrap returns the value of type t that is congruent to v.
func (t Type) wrap(v *big.Int) *big.Int {
	if v.BitLen() < t.Width && (t.Signed || v.Sign() >= 0) {
		return v
	}
	count := powerOfTwo(t.Width)
	low := new(big.Int).Sub(count, big.NewInt(1))
	low.And(low, v)
	if t.Signed && low.Bit(t.Width-1) == 1 {
		low.Sub(low, count)
	}
	return low
}

// Number returns a set as a value of type t.
func (t Type) Number(set []check.Run) *big.Int {
	v := new(big.Int)
	for _, run := range set {
		for i := min(run.Last, int64(t.Width)-1); i >= max(run.First, 0); i-- {
			v.SetBit(v, int(i), 1)
		}
	}
	return t.wrap(v)
}

// Set returns the 1 bits of the word of type t that is congruent to v.
func (t Type) Set(v *big.Int) (set []check.Run) {
	v = t.unsigned().wrap(v)
	for i := range v.BitLen() {
		switch {
		case v.Bit(i) == 0:
		case i > 0 && v.Bit(i-1) == 1:
			set[len(set)-1].Last++
		default:
			set = append(set, check.Run{First: int64(i), Last: int64(i)})
		}
	}
	return set
}

// Holds implements [check.Relation].
func (t Test) Holds(b *budget.Budget, args []check.Value) check.Truth {
	b.Step(1 + t.Width/budget.ReadsPerStep)
	x, y := t.Number(args[0].Set), t.Number(args[len(args)-1].Set)
	if t.Kind == Eq && x.Cmp(y) == 0 || t.Kind == Less && x.Cmp(y) < 0 || t.Kind == Bit && x.Bit(t.Index) == 1 {
		return check.True
	}
	return check.False
}

// Value implements [check.Function].
func (o Operator) Value(b *budget.Budget, args []check.Value) (result check.Value, known bool) {
	b.Step(1 + (o.Width+o.Last.Width)/budget.ReadsPerStep)
	var v *big.Int
	switch o.Kind {
	case Const:
		v = o.Constant
	case Convert:
		v = o.Last.Number(args[0].Set)
	case If:
		v = o.Number(args[2-args[0].N].Set)
	case Not:
		v = new(big.Int).Not(o.Number(args[0].Set))
	case Quo, Rem:
		v = o.divide(o.Number(args[0].Set), o.Number(args[1].Set))
	default:
		v = o.combine(o.Number(args[0].Set), o.Last.unsigned().Number(args[1].Set))
	}
	return check.Value{Set: o.Set(v)}, true
}

func (o Operator) divide(x, y *big.Int) *big.Int {
	switch {
	case y.Sign() == 0 && o.Kind == Rem:
		return x
	case y.Sign() == 0 && x.Sign() < 0:
		return big.NewInt(1)
	case y.Sign() == 0:
		return big.NewInt(-1)
	case o.Kind == Rem:
		return new(big.Int).Rem(x, y)
	}
	return new(big.Int).Quo(x, y)
}

func (o Operator) combine(x, y *big.Int) *big.Int {
	z := new(big.Int)
	switch o.Kind {
	case And:
		return z.And(x, y)
	case Or:
		return z.Or(x, y)
	case Xor:
		return z.Xor(x, y)
	case Add:
		return z.Add(x, y)
	case Sub:
		return z.Sub(x, y)
	case Mul:
		return z.Mul(x, y)
	}
	count := uint(o.Width)
	if y.Cmp(big.NewInt(int64(o.Width))) < 0 {
		count = uint(y.Int64())
	}
	if o.Kind == Shl {
		return z.Lsh(x, count)
	}
	return z.Rsh(x, count)
}
