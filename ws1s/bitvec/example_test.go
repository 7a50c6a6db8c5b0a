package bitvec_test

import (
	"context"
	"fmt"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
)

// The midpoint of a binary search overflows, unless it is computed as package sort does.
func Example() {
	ctx := context.Background()
	lo, hi := bitvec.New("lo", bitvec.Int(64)), bitvec.New("hi", bitvec.Int(64))
	zero, two := bitvec.Const(bitvec.Int(64), 0), bitvec.Const(bitvec.Int(64), 2)
	ordered := ws1s.And(bitvec.LessEq(zero, lo), bitvec.Less(lo, hi))

	mid := bitvec.Quo(bitvec.Add(lo, hi), two)
	res, err := ws1s.Entails(ctx, ordered, bitvec.LessEq(lo, mid))
	fmt.Println(res.Verdict, mid.Value(res.Model).Sign(), err)

	unsigned := bitvec.Convert(bitvec.Add(lo, hi), bitvec.Uint(64))
	mid = bitvec.Convert(bitvec.Shr(unsigned, bitvec.Const(bitvec.Uint(8), 1)), lo.Type())
	res, err = ws1s.Entails(ctx, ordered, ws1s.And(bitvec.LessEq(lo, mid), bitvec.Less(mid, hi)))
	fmt.Println(res.Verdict, err)
	// Output:
	// invalid -1 <nil>
	// valid <nil>
}

// A quantifier finds the constant that makes a trick work: here, a division by 3.
func ExampleWord_Vars() {
	t := bitvec.Uint(32)
	x, k := bitvec.New("x", bitvec.Uint(8)), bitvec.New("k", bitvec.Uint(8))
	wide := bitvec.Convert(x, t)
	trick := bitvec.Shr(bitvec.Mul(wide, bitvec.Convert(k, t)), bitvec.Const(t, 9))
	works := ws1s.ForAll(x.Vars(), bitvec.Eq(trick, bitvec.Quo(wide, bitvec.Const(t, 3))))

	res, err := ws1s.Decide(context.Background(), works)
	fmt.Println(k.Value(res.Model), err)
	// Output: 171 <nil>
}

// One value has no absolute value.
func ExampleIf() {
	x := bitvec.New("x", bitvec.Int(16))
	sign := x.Type().Bits() - 1
	abs := bitvec.If(x.Bit(sign), bitvec.Neg(x), x)

	res, err := ws1s.Decide(context.Background(), abs.Bit(sign))
	fmt.Println(x.Type(), x.Type().Signed(), x.Value(res.Model), err)
	// Output: int16 true -32768 <nil>
}
