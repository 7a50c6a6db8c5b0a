package mtbdd_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/selkie-solver/selkie/mtbdd"
)

// How many of the 2^30 subsets of {1, …, 30} add up to 100? One diagram holds
// the sum of every subset.
func Example() {
	ctx := context.Background()
	var forest mtbdd.Forest
	add := func(x, y int) int { return x + y }

	sum := mtbdd.Const(0)
	var tracks []int
	for n := 1; n <= 30; n++ {
		term, err := forest.Branch(ctx, n, mtbdd.Const(0), mtbdd.Const(n))
		if err != nil {
			log.Fatal(err)
		}
		sum, err = forest.Apply(ctx, add, sum, term)
		if err != nil {
			log.Fatal(err)
		}
		tracks = append(tracks, n)
	}
	hits, err := forest.Map(ctx, func(v int) int {
		if v == 100 {
			return 1
		}
		return 0
	}, sum)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(forest.Abstract(ctx, add, hits, tracks...))
	// Output: 198732 <nil>
}

func ExampleDiagram_Paths() {
	ctx := context.Background()
	var forest mtbdd.Forest
	const member, express = 0, 1

	speed, _ := forest.Branch(ctx, express, mtbdd.Const(5), mtbdd.Const(12))
	postage, _ := forest.Branch(ctx, member, speed, mtbdd.Const(0))
	for cube, price := range postage.Paths() {
		fmt.Printf("%+v costs %d\n", cube, price)
	}
	// Output:
	// {Zeros:[0 1] Ones:[]} costs 5
	// {Zeros:[0] Ones:[1]} costs 12
	// {Zeros:[] Ones:[0]} costs 0
}

// Equal functions are equal diagrams, however they were built.
func ExampleForest_Restrict() {
	ctx := context.Background()
	var forest mtbdd.Forest

	x, _ := forest.Var(ctx, 0)
	y, _ := forest.Var(ctx, 1)
	both, _ := forest.Apply(ctx, func(x, y int) int { return x & y }, x, y)
	rest, _ := forest.Restrict(ctx, both, mtbdd.Cube{Ones: []int{0}})
	fmt.Println(rest == y)
	// Output: true
}

func ExampleDiagram_WriteDOT() {
	ctx := context.Background()
	var forest mtbdd.Forest

	fee, _ := forest.Branch(ctx, 0, mtbdd.Const(5), mtbdd.Const(12))
	if err := fee.WriteDOT(ctx, os.Stdout, []string{"express"}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// digraph {
	// 	1 [shape=box, label="5"]
	// 	2 [shape=box, label="12"]
	// 	3 [label="express"]
	// 	3 -> 1 [style=dashed]
	// 	3 -> 2
	// }
}

// A 30-bit number has a billion values, and so a billion leaves.
func ExampleWithMemoryLimit() {
	ctx := mtbdd.WithMemoryLimit(context.Background(), 1<<20)
	var forest mtbdd.Forest

	number := mtbdd.Const(0)
	for track := range 30 {
		bit, err := forest.Var(ctx, track)
		if err == nil {
			number, err = forest.Apply(ctx, func(n, bit int) int { return 2*n + bit }, number, bit)
		}
		if err != nil {
			fmt.Println(errors.Is(err, mtbdd.ErrMemoryLimit))
			break
		}
	}
	// Output: true
}
