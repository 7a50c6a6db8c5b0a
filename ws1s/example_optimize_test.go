package ws1s_test

import (
	"context"
	"errors"
	"fmt"

	"github.com/selkie-solver/selkie/ws1s"
)

// Any two quorums of three among five servers share one.
func ExampleAtLeast() {
	var first, second, both []ws1s.Formula
	for i := range 5 {
		p, q := ws1s.NewBool(fmt.Sprint("p", i)), ws1s.NewBool(fmt.Sprint("q", i))
		first, second, both = append(first, p), append(second, q), append(both, ws1s.And(p, q))
	}
	quorums := ws1s.And(ws1s.AtLeast(3, first...), ws1s.AtLeast(3, second...))

	res, err := ws1s.Entails(context.Background(), quorums, ws1s.AtLeast(1, both...))
	fmt.Println(res.Verdict, err)
	// Output: valid <nil>
}

// If no number is in two of three sets, the first two are disjoint.
func ExampleAtMost() {
	i, a, b, c := ws1s.NewNat("i"), ws1s.NewSet("A"), ws1s.NewSet("B"), ws1s.NewSet("C")
	apart := ws1s.ForAll(i, ws1s.AtMost(1, ws1s.In(i, a), ws1s.In(i, b), ws1s.In(i, c)))

	res, err := ws1s.Entails(context.Background(), apart, ws1s.Not(ws1s.Exists(i, ws1s.And(ws1s.In(i, a), ws1s.In(i, b)))))
	fmt.Println(res.Verdict, err)
	// Output: valid <nil>
}

func ExampleExactly() {
	a, b, c := ws1s.NewBool("a"), ws1s.NewBool("b"), ws1s.NewBool("c")
	f := ws1s.Exactly(2, a, b, c)

	res, err := ws1s.Decide(context.Background(), ws1s.And(f, ws1s.Not(b)))
	fmt.Println(f, res.Model.Bool(a), res.Model.Bool(c), err)
	// Output: exactly(2, a, b, c) true true <nil>
}

// Two jobs share a machine, and the short one cannot start before 10.
func ExampleMinimize() {
	long, short, end := ws1s.NewNat("long"), ws1s.NewNat("short"), ws1s.NewNat("end")
	longEnds, shortEnds := ws1s.Plus(long, 30), ws1s.Plus(short, 5)
	f := ws1s.And(
		ws1s.Or(ws1s.LessEq(longEnds, short), ws1s.LessEq(shortEnds, long)),
		ws1s.LessEq(ws1s.Const(10), short),
		ws1s.LessEq(longEnds, end),
		ws1s.LessEq(shortEnds, end))

	res, err := ws1s.Minimize(context.Background(), f, end)
	fmt.Println(res.Model.Nat(long), res.Model.Nat(short), res.Model.Nat(end), err)
	// Output: 0 30 35 <nil>
}

// How large can an index get? Only once the length is bounded is there an answer.
func ExampleSolver_Maximize() {
	index, length := ws1s.NewNat("index"), ws1s.NewNat("length")
	var s ws1s.Solver
	s.Assert(ws1s.Less(ws1s.Plus(index, 4), length))

	_, err := s.Maximize(context.Background(), ws1s.True(), index)
	fmt.Println(errors.Is(err, ws1s.ErrUnbounded))

	res, err := s.Maximize(context.Background(), ws1s.LessEq(length, ws1s.Const(65536)), index)
	fmt.Println(res.Model.Nat(index), err)
	// Output:
	// true
	// 65531 <nil>
}
