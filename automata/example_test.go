package automata_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/mtbdd"
)

// Deciding a formula by hand: is there a number between x and z whenever x < z?
func Example() {
	ctx := context.Background()
	check := func(a *automata.DFA, err error) *automata.DFA {
		if err != nil {
			log.Fatal(err)
		}
		return a
	}
	const x, y, z = 0, 1, 2

	between := check(automata.Intersect(ctx, check(automata.Less(ctx, x, y)), check(automata.Less(ctx, y, z))))
	someBetween := check(automata.Project(ctx, between, y))

	ok, word, err := automata.Included(ctx, check(automata.Less(ctx, x, z)), someBetween)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(ok, "for x =", word.Ones(x), "and z =", word.Ones(z))
	// Output: false for x = [0] and z = [1]
}

// A monitor for a lock that is acquired and released in turn.
func ExampleNew() {
	ctx := context.Background()
	const acquire, release = 0, 1
	const free, held = 0, 1

	lock, err := automata.New(ctx, []automata.State{
		free: {Accepting: true, Edges: []automata.Edge{
			{Zeros: []int{acquire, release}, To: free},
			{Ones: []int{acquire}, Zeros: []int{release}, To: held},
		}},
		held: {Edges: []automata.Edge{
			{Zeros: []int{acquire, release}, To: held},
			{Ones: []int{release}, Zeros: []int{acquire}, To: free},
		}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(lock.Accepts(ctx, automata.Word{{acquire}, {}, {release}}))
	fmt.Println(lock.Accepts(ctx, automata.Word{{acquire}, {acquire}, {release}}))
	// Output:
	// true <nil>
	// false <nil>
}

// An automaton that counts the 1s on a hundred tracks modulo 3. As edges, its
// conditions would not fit in any memory.
func ExampleFromDiagrams() {
	ctx := context.Background()
	var forest mtbdd.Forest

	next := []mtbdd.Diagram{mtbdd.Const(0), mtbdd.Const(1), mtbdd.Const(2)}
	for track := 99; track >= 0; track-- {
		after := append([]mtbdd.Diagram(nil), next...)
		for count := range next {
			var err error
			next[count], err = forest.Branch(ctx, track, after[count], after[(count+1)%3])
			if err != nil {
				log.Fatal(err)
			}
		}
	}
	a, err := automata.FromDiagrams(ctx, next, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a)
	fmt.Println(a.Accepts(ctx, automata.Word{{4, 99}, {}, {50}}))
	// Output:
	// DFA(states: 3, tracks: 100)
	// true <nil>
}

// "Some y is x + 3" holds of every number x, although y may lie past the end of the word.
func ExampleProject() {
	ctx := context.Background()
	const x, y = 0, 1

	plus, _ := automata.Plus(ctx, x, 3, y)
	some, _ := automata.Project(ctx, plus, y)
	fmt.Println(some.Accepts(ctx, automata.Word{{x}}))
	// Output: true <nil>
}

func ExampleDFA_Edges() {
	ctx := context.Background()

	subset, _ := automata.Subset(ctx, 0, 1)
	for e, err := range subset.Edges(ctx, 0) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%+v\n", e)
	}
	// Output:
	// {Zeros:[0] Ones:[] To:0}
	// {Zeros:[] Ones:[1] To:0}
	// {Zeros:[1] Ones:[0] To:1}
}

func ExampleDFA_WriteDOT() {
	ctx := context.Background()

	less, _ := automata.Less(ctx, 0, 1)
	if err := less.WriteDOT(ctx, os.Stdout, []string{"x", "y"}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// digraph {
	// 	rankdir=LR
	// 	node [shape=circle]
	// 	start [shape=point]
	// 	start -> 0
	// 	0 -> 0 [label="~x & ~y"]
	// 	0 -> 2 [label="x & ~y"]
	// 	2 -> 2 [label="~x & ~y"]
	// 	2 -> 3 [label="~x & y"]
	// 	3 [shape=doublecircle]
	// 	3 -> 3 [label="~x & ~y"]
	// }
}
