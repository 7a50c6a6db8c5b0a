package ws1s_test

// An answer of a Solver must not depend on what it was asked before.

import (
	"fmt"
	"math/rand"
	"testing"

	. "github.com/selkie-solver/selkie/ws1s"
)

// threeSAT returns m random clauses over n new Booleans, of one shape for each n and m.
func threeSAT(n, m int) (f Formula, vars []Formula) {
	r := rand.New(rand.NewSource(1))
	for i := range n {
		vars = append(vars, NewBool(fmt.Sprint("v", i)))
	}
	literal := func() Formula {
		if r.Intn(2) == 0 {
			return Not(vars[r.Intn(n)])
		}
		return vars[r.Intn(n)]
	}
	var clauses []Formula
	for range m {
		clauses = append(clauses, Or(literal(), literal(), literal()))
	}
	return And(clauses...), vars
}

func TestPoppedGroupRefutesNoOtherOfTheQuestionsShape(t *testing.T) {
	t.Parallel()
	a, av := threeSAT(100, 350)
	twin, tv := threeSAT(100, 350)
	conflicting, cv := threeSAT(130, 650)
	s := NewSolver()
	s.Assert(a, twin, Or(tv[0], tv[1]))
	s.Push()
	s.Assert(conflicting)
	for _, f := range []Formula{And(av[0], cv[0], Iff(av[0], Not(cv[0]))), Or(av[0], av[1])} {
		if res, err := s.Decide(t.Context(), f); res.Verdict != Unsatisfiable {
			t.Fatalf("before Pop: %v, %v; want unsatisfiable", res.Verdict, err)
		}
	}
	if err := s.Pop(); err != nil {
		t.Fatal(err)
	}
	if res, err := s.Decide(t.Context(), True()); res.Verdict != Satisfiable {
		t.Errorf("after Pop: %v, %v; want satisfiable", res.Verdict, err)
	}
}

func TestModelIsShortestAfterACore(t *testing.T) {
	t.Parallel()
	x := NewNat("x")
	s := NewSolver(WithShortestModel())
	s.Assert(Less(Const(4), IfNat(Eq(x, Const(0)), Const(100), x)))
	if _, err := s.UnsatCore(t.Context(), []Formula{False()}); err != nil {
		t.Fatal(err)
	}
	res, err := s.Decide(t.Context(), True())
	if res.Verdict != Satisfiable || res.Model.Nat(x) != 0 {
		t.Errorf("got %v with %v, %v; want x = 0", res.Verdict, res.Model, err)
	}
}

func TestAutomataSeeTheBoundOfAShortestModel(t *testing.T) {
	t.Parallel()
	x, i, s := NewNat("x"), NewNat("i"), NewSet("S")
	even := Exists(s, And(In(Const(0), s), Not(In(Const(1), s)), In(x, s),
		ForAll(i, Implies(Less(i, x), Iff(In(i, s), In(Plus(i, 2), s))))))
	f := And(even, Less(Const(0), x), Less(x, Const(1<<30)))
	res, err := Decide(t.Context(), f, WithShortestModel(), WithStepLimit(1<<22))
	if res.Verdict != Satisfiable || res.Model.Nat(x) != 2 {
		t.Errorf("got %v with %v, %v; want x = 2", res.Verdict, res.Model, err)
	}
}
