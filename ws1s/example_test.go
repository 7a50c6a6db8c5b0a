package ws1s_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/ws1s"
)

// A set holds 0, is closed under adding 2 below x = 5, and has no two neighbours.
func Example() {
	x, y := ws1s.NewNat("x"), ws1s.NewNat("y")
	s := ws1s.NewSet("S")

	closed := ws1s.ForAll(y, ws1s.Implies(
		ws1s.And(ws1s.In(y, s), ws1s.Less(y, x)),
		ws1s.In(ws1s.Plus(y, 2), s)))
	sparse := ws1s.SetEq(ws1s.Intersect(s, ws1s.Shift(s, 1)), ws1s.Empty())
	f := ws1s.And(ws1s.In(ws1s.Const(0), s), ws1s.Eq(x, ws1s.Const(5)), closed, sparse)

	res, err := ws1s.Decide(context.Background(), f, ws1s.WithShortestModel())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Verdict, res.Model.Nat(x), res.Model.Set(s))
	// Output: satisfiable 5 [0 2 4 6]
}

// Sets are finite, so none holds the successor of each of its elements, unless it is empty.
func ExampleDecide() {
	x, s := ws1s.NewNat("x"), ws1s.NewSet("S")
	closed := ws1s.ForAll(x, ws1s.Implies(ws1s.In(x, s), ws1s.In(ws1s.Plus(x, 1), s)))

	for _, f := range []ws1s.Formula{closed, ws1s.And(closed, ws1s.In(x, s))} {
		res, err := ws1s.Decide(context.Background(), f)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(res.Verdict, res.Model)
	}
	// Output:
	// satisfiable S = {}
	// unsatisfiable <nil>
}

func ExampleProve() {
	s := ws1s.NewSet("S")

	res, err := ws1s.Prove(context.Background(), ws1s.In(ws1s.Max(s), s))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Verdict, "for", res.Model)
	// Output: invalid for S = {}
}

func ExampleEntails() {
	i, n := ws1s.NewNat("i"), ws1s.NewNat("n")
	guard := ws1s.LessEq(ws1s.Plus(i, 8), n)
	lastByteFits := ws1s.Less(ws1s.Plus(i, 7), n)

	res, err := ws1s.Entails(context.Background(), guard, lastByteFits)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Verdict)
	// Output: valid
}

// On unsigned numbers that stop at 0, i < n and i ≤ n - 1 differ.
func ExampleEquivalent() {
	i, n := ws1s.NewNat("i"), ws1s.NewNat("n")

	res, err := ws1s.Equivalent(context.Background(), ws1s.Less(i, n), ws1s.LessEq(i, ws1s.Minus(n, 1)))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Verdict, "for", res.Model)
	// Output: invalid for i = 0, n = 0
}

func ExampleEval() {
	x, s := ws1s.NewNat("x"), ws1s.NewSet("S")
	hasNeighbours := ws1s.Exists(x, ws1s.And(ws1s.In(x, s), ws1s.In(ws1s.Plus(x, 1), s)))

	for _, elements := range [][]int{{1, 3, 5}, {1, 3, 4}} {
		var m ws1s.Model
		m.AssignSet(s, elements...)
		holds, err := ws1s.Eval(context.Background(), hasNeighbours, &m)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(&m, holds)
	}
	// Output:
	// S = {1, 3, 5} false
	// S = {1, 3, 4} true
}

func ExampleModels() {
	x, s := ws1s.NewNat("x"), ws1s.NewSet("S")
	f := ws1s.SetEq(s, ws1s.Range(x, ws1s.Plus(x, 2)))

	for m, err := range ws1s.Models(context.Background(), f) {
		if err != nil {
			log.Fatal(err)
		}
		if m.Nat(x) == 3 {
			break // there are infinitely many
		}
		fmt.Println(m)
	}
	// Output:
	// S = {0, 1, 2}, x = 0
	// S = {1, 2, 3}, x = 1
	// S = {2, 3, 4}, x = 2
}

func ExampleCompile() {
	ctx := context.Background()
	s := ws1s.NewSet("S")

	a, err := ws1s.Compile(ctx, ws1s.Singleton(s))
	if err != nil {
		log.Fatal(err)
	}
	// A letter lists the tracks that are 1, so this word is S = {2}.
	accepted, err := a.DFA.Accepts(ctx, automata.Word{{}, {}, {0}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.DFA.States(), "states over", a.Vars, accepted)
	// Output: 3 states over [S] true
}

// Automata on the same tracks can be compared and combined.
func ExampleCompileOver() {
	ctx := context.Background()
	grant, request := ws1s.NewSet("grant"), ws1s.NewSet("request")
	tracks := ws1s.Vars{grant, request}

	idle, err := ws1s.CompileOver(ctx, tracks, ws1s.SetEq(grant, ws1s.Empty()))
	if err != nil {
		log.Fatal(err)
	}
	safe, err := ws1s.CompileOver(ctx, tracks, ws1s.Subset(grant, request))
	if err != nil {
		log.Fatal(err)
	}
	included, _, err := automata.Included(ctx, idle.DFA, safe.DFA)
	fmt.Println(included, err)
	// Output: true <nil>
}

// A set in a model may have more elements than would fit in memory.
func ExampleModel_Runs() {
	s := ws1s.NewSet("S")
	all, hole := ws1s.Range(ws1s.Const(5), ws1s.Const(1<<30)), ws1s.SetOf(ws1s.Const(100))

	res, err := ws1s.Decide(context.Background(), ws1s.SetEq(s, ws1s.Diff(all, hole)))
	if err != nil {
		log.Fatal(err)
	}
	for first, last := range res.Model.Runs(s) {
		fmt.Println(first, "to", last)
	}
	fmt.Println(res.Model.Len(s), res.Model.Contains(s, 100))
	// Output:
	// 5 to 99
	// 101 to 1073741824
	// 1073741819 false
}

// An automaton says directly that a set has an even number of elements.
func ExampleAccepts() {
	ctx := context.Background()
	const even, odd = 0, 1
	track := []int{0}
	evenSize, err := automata.New(ctx, []automata.State{
		even: {Edges: []automata.Edge{{Zeros: track, To: even}, {Ones: track, To: odd}}, Accepting: true},
		odd:  {Edges: []automata.Edge{{Zeros: track, To: odd}, {Ones: track, To: even}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	n := ws1s.NewNat("n")
	f := ws1s.And(ws1s.Less(ws1s.Const(3), n), ws1s.Accepts(evenSize, ws1s.Range(ws1s.Const(0), n)))

	res, err := ws1s.Decide(ctx, f, ws1s.WithShortestModel())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Model)
	// Output: n = 5
}

func ExampleDefine() {
	n, i, evens := ws1s.NewNat("n"), ws1s.NewNat("i"), ws1s.NewSet("Evens")
	alternates := ws1s.ForAll(i, ws1s.Implies(ws1s.Less(i, n),
		ws1s.Iff(ws1s.In(i, evens), ws1s.Not(ws1s.In(ws1s.Plus(i, 1), evens)))))
	even := ws1s.Define("even", n, ws1s.Exists(evens,
		ws1s.And(ws1s.In(ws1s.Const(0), evens), alternates, ws1s.In(n, evens))))

	x := ws1s.NewNat("x")
	f := ws1s.Or(even.Call(x), even.Call(ws1s.Plus(x, 1)))
	res, err := ws1s.Prove(context.Background(), f)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f, "is", res.Verdict)
	// Output: even(x) | even(x + 1) is valid
}

// A verifier checks each branch under its path condition.
func ExampleSolver() {
	i, n := ws1s.NewNat("i"), ws1s.NewNat("n")
	s := ws1s.NewSolver()
	s.Assert(ws1s.LessEq(i, n))

	atEnd := ws1s.Eq(i, n)
	for _, branch := range []ws1s.Formula{atEnd, ws1s.Not(atEnd)} {
		s.Push()
		s.Assert(branch)
		res, err := s.Prove(context.Background(), ws1s.Less(i, n))
		if err != nil {
			log.Fatal(err)
		}
		if err := s.Pop(); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("if %v, then i < n is %v\n", branch, res.Verdict)
	}
	// Output:
	// if i = n, then i < n is invalid
	// if ~(i = n), then i < n is valid
}

func ExampleUnsatCore() {
	x, y, s := ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewSet("S")
	assumptions := []ws1s.Formula{
		ws1s.In(x, s),
		ws1s.Less(ws1s.Const(3), y),
		ws1s.Less(ws1s.Max(s), y),
		ws1s.LessEq(y, x),
	}

	core, err := ws1s.UnsatCore(context.Background(), assumptions)
	if err != nil {
		log.Fatal(err)
	}
	for _, i := range core {
		fmt.Println(assumptions[i])
	}
	// Output:
	// x in S
	// max(S) < y
	// y <= x
}

// A limit on steps, unlike one on time, is the same on every machine.
func ExampleWithProgress() {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	limit := ws1s.WithProgress(func(s ws1s.Stats) {
		if s.Steps > 2_000_000 {
			cancel()
		}
	})

	// The automaton has to remember 30 bits of S.
	s, t := ws1s.NewSet("S"), ws1s.NewSet("T")
	_, err := ws1s.Compile(ctx, ws1s.SetEq(t, ws1s.Shift(s, 30)), limit)
	fmt.Println(err)
	// Output: context canceled
}

func ExampleWithMemoryLimit() {
	// The automaton has to remember 30 bits of S.
	s, t := ws1s.NewSet("S"), ws1s.NewSet("T")
	_, err := ws1s.Compile(context.Background(), ws1s.SetEq(t, ws1s.Shift(s, 30)), ws1s.WithMemoryLimit(1<<20))
	fmt.Println(errors.Is(err, ws1s.ErrMemoryLimit))
	// Output: true
}

func ExampleWithStepLimit() {
	// However fast the machine, 2³⁰ states take more steps than that.
	s, t := ws1s.NewSet("S"), ws1s.NewSet("T")
	var stats ws1s.Stats
	_, err := ws1s.Compile(context.Background(), ws1s.SetEq(t, ws1s.Shift(s, 30)), ws1s.WithStepLimit(100_000), ws1s.WithStats(&stats))
	if errors.Is(err, ws1s.ErrStepLimit) {
		fmt.Println("gave up on", stats.Hardest)
	}
	// Output: gave up on T = S + 30
}

func ExampleWalk() {
	x, s := ws1s.NewNat("x"), ws1s.NewSet("S")
	for e := range ws1s.Walk(ws1s.Exists(x, ws1s.In(ws1s.Plus(x, 1), s))) {
		fmt.Printf("%-6v %v\n", ws1s.Inspect(e).Op, e)
	}
	// Output:
	// Var    x
	// Plus   x + 1
	// Var    S
	// In     x + 1 in S
	// Exists ex1 x: x + 1 in S
}
