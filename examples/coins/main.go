// Coins finds the largest amount that given coins cannot pay.
//
// WS1S cannot add two of its numbers, but it can add two sets read as binary
// numerals: {0, 2} is 101, or five. That gives all of Presburger arithmetic,
// including the quantifiers in "every larger amount can be paid".
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/selkie-solver/selkie/ws1s"
)

// add is the predicate x + y = z.
var add = func() *ws1s.Predicate {
	x, y, z, carries := ws1s.NewSet("x"), ws1s.NewSet("y"), ws1s.NewSet("z"), ws1s.NewSet("carries")
	xor := func(s, r ws1s.Set) ws1s.Set { return ws1s.Diff(ws1s.Union(s, r), ws1s.Intersect(s, r)) }
	majority := ws1s.Union(ws1s.Intersect(x, y), ws1s.Intersect(carries, xor(x, y)))
	return ws1s.Define("add", ws1s.Vars{x, y, z}, ws1s.Exists(carries, ws1s.And(
		ws1s.SetEq(carries, ws1s.Shift(majority, 1)),
		ws1s.SetEq(z, xor(xor(x, y), carries)))))
}()

// times says c·x = z for c ≥ 1, by doubling and adding.
func times(c int, x, z ws1s.Set) ws1s.Formula {
	if c == 1 {
		return ws1s.SetEq(x, z)
	}
	part := ws1s.NewSet("part")
	if c%2 == 0 {
		return ws1s.Exists(part, ws1s.And(times(c/2, x, part), add.Call(part, part, z)))
	}
	return ws1s.Exists(part, ws1s.And(times(c-1, x, part), add.Call(part, x, z)))
}

// payable says that the amount is a sum of any number of each of the coins.
func payable(coins []int, amount ws1s.Set) ws1s.Formula {
	if len(coins) == 0 {
		return ws1s.SetEq(amount, ws1s.Empty())
	}
	count, paid, rest := ws1s.NewSet("count"), ws1s.NewSet("paid"), ws1s.NewSet("rest")
	return ws1s.Exists(ws1s.Vars{paid, rest}, ws1s.And(
		ws1s.Exists(count, times(coins[0], count, paid)),
		payable(coins[1:], rest),
		add.Call(paid, rest, amount)))
}

// largestUnpayable reports false if there is no such amount.
func largestUnpayable(ctx context.Context, coins []int) (amount int, ok bool, err error) {
	n, other, gap := ws1s.NewSet("n"), ws1s.NewSet("other"), ws1s.NewSet("gap")
	unpayable := ws1s.Define("unpayable", n, ws1s.Not(payable(coins, n)))
	atMostN := ws1s.Exists(gap, add.Call(other, gap, n))

	res, err := ws1s.Decide(ctx, ws1s.And(
		unpayable.Call(n),
		ws1s.ForAll(other, ws1s.Implies(unpayable.Call(other), atMostN))))
	if err != nil || res.Verdict == ws1s.Unsatisfiable {
		return 0, false, err
	}
	for _, bit := range res.Model.Set(n) {
		amount += 1 << bit
	}
	return amount, true, nil
}

func main() {
	for _, coins := range [][]int{{3, 5}, {6, 9, 20}, {10, 13, 16, 25}, {4, 6}} {
		switch amount, ok, err := largestUnpayable(context.Background(), coins); {
		case err != nil:
			log.Fatal(err)
		case ok:
			fmt.Printf("coins %v cannot pay %d, and can pay every larger amount\n", coins, amount)
		default:
			fmt.Printf("coins %v have no largest amount that they cannot pay\n", coins)
		}
	}
}
