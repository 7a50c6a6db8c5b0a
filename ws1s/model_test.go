package ws1s_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

func TestSetTooLargeToList(t *testing.T) {
	t.Parallel()
	const last = math.MaxInt / 2
	f := ws1s.SetEq(A, ws1s.Union(ws1s.SetOf(ws1s.Const(2)), ws1s.Range(ws1s.Const(5), ws1s.Const(last))))
	m := gives(t, ws1s.Satisfiable)(ws1s.Decide(ctx, f)).Model
	if runs := maps.Collect(m.Runs(A)); !maps.Equal(runs, map[int]int{2: 2, 5: last}) || m.Len(A) != last-3 || m.Set(A) != nil {
		t.Errorf("got the runs %v, of %d elements", runs, m.Len(A))
	}
	for n, want := range map[int]bool{-1: false, 2: true, 4: false, 5: true, last: true, last + 1: false} {
		if m.Contains(A, n) != want {
			t.Errorf("Contains is wrong about %d", n)
		}
	}
	text, err := json.Marshal(m)
	if string(text) != fmt.Sprintf(`{"A":{"runs":[[2,2],[5,%d]]}}`, last) || m.String() != fmt.Sprintf("A = {2, 5, ..., %d}", last) {
		t.Errorf("got %v, and %s with the error %v", m, text, err)
	}

	copied := new(ws1s.Model)
	copied.AssignRuns(A, m.Runs(A))
	if holds, err := ws1s.Eval(ctx, f, copied); !holds {
		t.Errorf("a copy is no model (error %v)", err)
	}
	if greatest, err := ws1s.EvalNat(ctx, ws1s.Max(A), m); greatest != last {
		t.Errorf("the greatest element is %d (error %v)", greatest, err)
	}
	if _, err := ws1s.EvalSet(ctx, A, m); !errors.Is(err, ws1s.ErrMemoryLimit) {
		t.Errorf("EvalSet gave the error %v", err)
	}
	copied.AssignRuns(A, maps.All(map[int]int{2: 2, 5: last - 1, 9: 3}))
	if holds, err := ws1s.Eval(ctx, f, copied); holds || err != nil {
		t.Errorf("a smaller set: got %t and the error %v", holds, err)
	}
}

func TestModelAsJSON(t *testing.T) {
	t.Parallel()
	m := new(ws1s.Model)
	m.AssignBool(p, true)
	m.AssignNat(ws1s.NewNat(`a"b`), 3)
	m.AssignSet(A, 2, 0, 1, 5)
	m.AssignRuns(B, nil)
	const want = `{"p":true,"a\"b":3,"A":[0,1,2,5],"B":[]}`
	got, err := json.Marshal(struct {
		Pointer, Nil *ws1s.Model
		Value        ws1s.Model
	}{m, nil, *m})
	if string(got) != `{"Pointer":`+want+`,"Nil":null,"Value":`+want+`}` {
		t.Errorf("got %s and the error %v", got, err)
	}
}

func TestValuesOfTerms(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 100, func(t *rapid.T) {
		for e := range ws1s.Walk(oracle.Formulas(2).Draw(t, "formula")) {
			vars, _ := ws1s.FreeVars(ctx, e)
			a := oracle.Assignments(vars).Draw(t, "values")
			var claim ws1s.Formula
			var err error
			switch e := e.(type) {
			case ws1s.Nat:
				var n int
				n, err = ws1s.EvalNat(ctx, e, modelOf(a))
				claim = ws1s.Eq(e, ws1s.Const(n))
			case ws1s.Set:
				var elements []int
				elements, err = ws1s.EvalSet(ctx, e, modelOf(a))
				var constants []ws1s.Nat
				for n := range slices.Values(elements) {
					constants = append(constants, ws1s.Const(n))
				}
				claim = ws1s.SetEq(e, ws1s.SetOf(constants...))
			default:
				continue
			}
			if err != nil || !oracle.Reach(t, claim).Holds(a) {
				t.Fatalf("%v does not hold in %v (error %v)", claim, modelOf(a), err)
			}
		}
	})
}
