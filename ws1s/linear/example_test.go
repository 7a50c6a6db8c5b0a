package linear_test

import (
	"context"
	"fmt"
	"log"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

func Example() {
	x, y := linear.NewInt("x"), linear.NewInt("y")
	sum := linear.Sum(linear.Times(3, x), linear.Times(5, y))
	f := ws1s.And(linear.Eq(sum, linear.Const(-7)), linear.Less(linear.Const(0), x), linear.LessEq(x, linear.Const(4)))

	res, err := ws1s.Decide(context.Background(), f)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(x.Value(res.Model), y.Value(res.Model))
	// Output: 1 -2
}

// The middle of a binary search is in range.
func ExampleDiv() {
	lo, hi := linear.NewInt("lo"), linear.NewInt("hi")
	mid := linear.Sum(lo, linear.Div(linear.Sub(hi, lo), 2))

	res, err := ws1s.Entails(context.Background(), linear.Less(lo, hi), ws1s.And(linear.GreaterEq(mid, lo), linear.Greater(hi, mid)))
	fmt.Println(res.Verdict, err)
	// Output: valid <nil>
}

// Sunzi's problem: a number that leaves 2 by threes, 3 by fives and 2 by sevens.
func ExampleCongruent() {
	n := linear.NewInt("n")
	res, err := ws1s.Decide(context.Background(), ws1s.And(
		linear.Congruent(n, linear.Const(2), 3),
		linear.Congruent(n, linear.Const(3), 5),
		linear.Congruent(n, linear.Const(2), 7)))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(linear.Mod(n, 105).Value(res.Model))
	// Output: 23
}

// Go's remainder is no index into a ring if the counter is negative. This repair is one.
func ExampleRem() {
	const size = 1_000_003
	counter := linear.NewInt("counter")
	inRing := func(i *linear.Int) ws1s.Formula {
		return ws1s.And(linear.GreaterEq(i, linear.Const(0)), linear.Less(i, linear.Const(size)))
	}
	rest := linear.Rem(counter, size)
	repaired := linear.If(linear.Less(rest, linear.Const(0)), linear.Sum(rest, linear.Const(size)), rest)

	for _, index := range []*linear.Int{rest, repaired} {
		res, err := ws1s.Prove(context.Background(), inRing(index))
		fmt.Println(res.Verdict, err)
	}
	fmt.Println(linear.Quo(linear.Const(-7), 2).Value(nil), linear.Div(linear.Const(-7), 2).Value(nil))
	// Output:
	// invalid <nil>
	// valid <nil>
	// -3 -4
}
