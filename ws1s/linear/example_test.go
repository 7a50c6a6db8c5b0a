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
