// Coins finds the largest amount that given coins cannot pay.
//
// That is a question of Presburger arithmetic, with two levels of quantifiers:
// no numbers of coins add up to the amount, and no larger amount is like that.
package main

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

var zero = linear.Const(0)

// unpayable says that the amount is no sum of any number of each of the coins.
func unpayable(coins []int, amount *linear.Int) ws1s.Formula {
	total := zero
	var natural []ws1s.Formula
	for _, coin := range coins {
		count := linear.NewInt("count")
		total = linear.Sum(total, linear.Times(coin, count))
		natural = append(natural, linear.GreaterEq(count, zero))
	}
	return ws1s.ForAll(total.Vars(), ws1s.Implies(ws1s.And(natural...), linear.NotEq(total, amount)))
}

// largestUnpayable returns nil if there is no such amount.
func largestUnpayable(ctx context.Context, coins []int) (*big.Int, error) {
	n, other := linear.NewInt("n"), linear.NewInt("other")
	res, err := ws1s.Decide(ctx, ws1s.And(
		unpayable(coins, n),
		ws1s.ForAll(other.Vars(), ws1s.Implies(unpayable(coins, other), linear.LessEq(other, n)))))
	if err != nil || res.Verdict == ws1s.Unsatisfiable {
		return nil, err
	}
	return n.Value(res.Model), nil
}

func main() {
	for _, coins := range [][]int{{3, 5}, {6, 9, 20}, {10, 13, 16, 25}, {4, 6}} {
		amount, err := largestUnpayable(context.Background(), coins)
		switch {
		case err != nil:
			log.Fatal(err)
		case amount != nil:
			fmt.Printf("coins %v cannot pay %d, and can pay every larger amount\n", coins, amount)
		default:
			fmt.Printf("coins %v have no largest amount that they cannot pay\n", coins)
		}
	}
}
