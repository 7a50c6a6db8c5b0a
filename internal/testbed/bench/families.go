package main

import (
	"context"
	"fmt"

	"github.com/selkie-solver/selkie/ws1s"
)

// familySize is large enough for the fixed costs of a call not to hide a square.
const familySize = 1000

// A question is a call of the library, at any size, whose verdict is satisfiable.
type question func(ctx context.Context, n int, opts ...ws1s.Option) (ws1s.Result, error)

// analysersFamilies holds what program analysers write at great length.
var analysersFamilies = []struct {
	name string
	ask  question
}{
	{"set literal", deciding(setLiteral)},
	{"list of disequalities", deciding(disequalities)},
	{"if-else ladder", deciding(ladder)},
	{"ordered members", deciding(orderedMembers)},
	{"models of x < n", listModels},
}

func deciding(formula func(n int) ws1s.Formula) question {
	return func(ctx context.Context, n int, opts ...ws1s.Option) (ws1s.Result, error) {
		return ws1s.Decide(ctx, formula(n), opts...)
	}
}

func numbers(n int) []*ws1s.NatVar {
	xs := make([]*ws1s.NatVar, n)
	for i := range xs {
		xs[i] = ws1s.NewNat(fmt.Sprint("x", i))
	}
	return xs
}

// setLiteral is S = {0, 3, 6, …}.
func setLiteral(n int) ws1s.Formula {
	elements := make([]ws1s.Nat, n)
	for i := range elements {
		elements[i] = ws1s.Const(3 * i)
	}
	return ws1s.SetEq(ws1s.NewSet("S"), ws1s.SetOf(elements...))
}

// disequalities is x ≠ 0 ∧ … ∧ x ≠ n-1.
func disequalities(n int) ws1s.Formula {
	x := ws1s.NewNat("x")
	conjuncts := make([]ws1s.Formula, n)
	for i := range conjuncts {
		conjuncts[i] = ws1s.Not(ws1s.Eq(x, ws1s.Const(i)))
	}
	return ws1s.And(conjuncts...)
}

// ladder asks for the last branch of "if x = 0 then y = 1 else if x = 1 then y = 2 … else y = 0".
func ladder(n int) ws1s.Formula {
	x, y := ws1s.NewNat("x"), ws1s.NewNat("y")
	last := ws1s.Eq(y, ws1s.Const(0))
	rest := last
	for i := n - 1; i >= 0; i-- {
		taken := ws1s.Eq(x, ws1s.Const(i))
		rest = ws1s.Or(ws1s.And(taken, ws1s.Eq(y, ws1s.Const(i+1))), ws1s.And(ws1s.Not(taken), rest))
	}
	return ws1s.And(rest, last)
}

// orderedMembers is x0 < x1 ∧ x0 ∈ S ∧ x1 < x2 ∧ ….
func orderedMembers(n int) ws1s.Formula {
	xs, set := numbers(n+1), ws1s.NewSet("S")
	var conjuncts []ws1s.Formula
	for i := range n {
		conjuncts = append(conjuncts, ws1s.Less(xs[i], xs[i+1]), ws1s.In(xs[i], set))
	}
	return ws1s.And(conjuncts...)
}

func listModels(ctx context.Context, n int, opts ...ws1s.Option) (ws1s.Result, error) {
	result := ws1s.Result{Verdict: ws1s.Satisfiable}
	count := 0
	for _, err := range ws1s.Models(ctx, ws1s.Less(ws1s.NewNat("x"), ws1s.Const(n)), append(opts, ws1s.WithStats(&result.Stats))...) {
		if err != nil {
			return result, err
		}
		count++
	}
	if count != n {
		return result, fmt.Errorf("x < %d has %d models", n, count)
	}
	return result, nil
}
