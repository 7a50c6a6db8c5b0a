package term_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/term"
)

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

// Example 1 of the paper: ∃X. Sing(X) ∧ ∃Y. Y = X + 1. The sentence is found true
// before either of its two stars is finished.
func Example() {
	const x, y = 0, 1
	ctx := context.Background()
	var s term.Store
	singleton := s.Automaton(must(automata.Singleton(ctx, x)))
	successor := s.Automaton(must(automata.Plus(ctx, x, 1, y)))

	inner := s.Star(successor, term.Letters{Any: []int{y}})
	outer := s.Star(s.Intersect(singleton, s.Project(inner, y)), term.Letters{Any: []int{x}})
	sentence := s.Project(outer, x)
	fmt.Println(sentence)
	fmt.Println("the same with Exists:", sentence == s.Exists(s.Intersect(singleton, s.Exists(successor, y)), x))

	fmt.Println("true:", must(sentence.Accepts(ctx, nil)))
	fmt.Println("stars finished:", inner.Unfolded(), outer.Unfolded())
	fmt.Println(inner)
	// Output:
	// π[#0] ((A0 ∩ π[#1] (A1 − [#1=?]*)) − [#0=?]*)
	// the same with Exists: true
	// true: true
	// stars finished: false false
	// ((A1{3} − [#1=?]*) ≽ A1{2 3})
}

// The automaton of "all of 40 sets are non-empty" has 2⁴⁰ states. The search for
// a word needs a few terms for each set.
func ExampleTerm_Witness() {
	const number, sets = 0, 40
	ctx := context.Background()
	var s term.Store
	var nonEmpty []term.Term
	for set := 1; set <= sets; set++ {
		nonEmpty = append(nonEmpty, s.Exists(s.Automaton(must(automata.In(ctx, number, set))), number))
	}
	word, found, err := s.Intersect(nonEmpty...).Witness(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found, word.Ones(1), word.Ones(sets), s.Stats().Terms < 1000)
	// Output: true [0] [0] true
}

// Inclusion is the lack of a witness for the difference, and a shortest witness
// is the best counter-example.
func ExampleTerm_Shortest() {
	const x, y, z = 0, 1, 2
	ctx := context.Background()
	var s term.Store
	less := func(a, b int) term.Term { return s.Automaton(must(automata.Less(ctx, a, b))) }
	between := s.Exists(s.Intersect(less(x, y), less(y, z)), y)

	_, found, err := s.Intersect(between, s.Complement(less(x, z))).Shortest(ctx)
	fmt.Println("a number between x and z, though not x < z:", found, err)

	word, found, err := s.Intersect(less(x, z), s.Complement(between)).Shortest(ctx)
	fmt.Println("x < z with no number between:", found, err, word.Ones(x), word.Ones(z))
	// Output:
	// a number between x and z, though not x < z: false <nil>
	// x < z with no number between: true <nil> [0] [1]
}

// A store that knows its numbers needs no automata that say "exactly one 1".
func ExampleNewStore() {
	const x, y, set = 0, 1, 2
	ctx := context.Background()
	s := term.NewStore(x, y)
	in := func(number int) term.Term { return s.Automaton(must(automata.In(ctx, number, set))) }
	above := s.Exists(s.Intersect(s.Automaton(must(automata.Less(ctx, x, y))), in(y)), y)
	fmt.Println(above)

	word, found, err := s.Intersect(above, s.Complement(in(x))).Shortest(ctx)
	fmt.Println(found, err, "x:", word.Ones(x), "set:", word.Ones(set))
	// Output:
	// π[#1] ((#1≠∅ ∩ (A0 ∩ A1)) − [#1=?]*)
	// true <nil> x: [0] set: [1]
}

// A star grows from its operand, one letter at a time.
func ExampleTerm_Unfold() {
	ctx := context.Background()
	var s term.Store
	two := s.Automaton(must(automata.Const(ctx, 0, 2)))
	prefixes := s.Star(two, term.Letters{Any: []int{0}})
	for !prefixes.Unfolded() {
		if err := prefixes.Unfold(ctx); err != nil {
			log.Fatal(err)
		}
		fmt.Println(prefixes.Approximation())
	}
	// Output:
	// A0{4}
	// A0{3 4}
	// A0{1 3 4}
	// A0{0 1 3 4}
	// A0{0 1 3 4}
	// A0{0 1 3 4}
}

func ExampleTerm_WriteDOT() {
	const x, y = 0, 1
	ctx := context.Background()
	var s term.Store
	less := s.Automaton(must(automata.Less(ctx, x, y)))
	t := s.Intersect(s.Exists(less, y), s.Complement(less))
	if err := t.WriteDOT(ctx, os.Stdout, []string{"x", "y"}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// digraph {
	//   node [shape=box, style=rounded];
	//   0 [label="∩"];
	//   0 -> 1;
	//   0 -> 2;
	//   1 [label="π[y]"];
	//   1 -> 3;
	//   2 [label="¬"];
	//   2 -> 4;
	//   3 [label="− [y=?]*"];
	//   3 -> 4;
	//   4 [label="A0"];
	// }
}
