package ws1s_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

func TestStructStandsForWhatItEmbeds(t *testing.T) {
	t.Parallel()
	type named struct {
		*ws1s.NatVar
		Labels []string
	}
	wx := named{NatVar: x}
	body := labelled{Formula: ws1s.Less(wx, y)}
	call := ws1s.Define("below", wx, body).Call(struct{ ws1s.Expr }{z})
	for want, f := range map[string]ws1s.Formula{
		"p":            labelled{Formula: p},
		"x < y":        &labelled{Formula: body},
		"ex1 x: x < y": ws1s.Exists(ws1s.Vars{wx}, body),
		"below(z)":     labelled{Formula: call},
	} {
		if got := f.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		seen := map[ws1s.Expr]bool{} // panics on a struct
		for e := range ws1s.Walk(f) {
			seen[e] = true
		}
		free, err := ws1s.FreeVars(t.Context(), f)
		if err != nil || slices.ContainsFunc(free, func(v ws1s.Var) bool { return !seen[v] }) {
			t.Errorf("%s: the free variables are %v, %v", want, free, err)
		}
		if _, err := mona.Format(t.Context(), f); err != nil {
			t.Errorf("%s: %v", want, err)
		}
		if _, err := ws1s.Compile(t.Context(), f); err != nil {
			t.Errorf("%s: %v", want, err)
		}
		res, err := ws1s.Decide(t.Context(), f)
		if err != nil || !slices.Equal(res.Model.Vars(), free) {
			t.Fatalf("%s: got %v, %v", want, res, err)
		}
		if holds, err := ws1s.Eval(t.Context(), f, res.Model); !holds || err != nil {
			t.Errorf("%s in %v: got %v, %v", want, res.Model, holds, err)
		}
		if res.Model.Has(wx) != res.Model.Has(x) {
			t.Errorf("%s: the model tells x from a struct around it", want)
		}
	}
}

func TestModelHoldsNoConvertedVariable(t *testing.T) {
	t.Parallel()
	var m ws1s.Model
	m.AssignNat(x, 1)
	m.AssignSet((*ws1s.SetVar)(x), 5)
	m.AssignNat((*ws1s.NatVar)(A), 7)
	if m.Bool((*ws1s.BoolVar)(x)) || m.Has((*ws1s.BoolVar)(x)) || m.Has(struct{ ws1s.Var }{}) || m.String() != "x = 1" {
		t.Errorf("got %v", &m)
	}
}

func TestModelTellsVariablesOfOneNameApart(t *testing.T) {
	t.Parallel()
	var m ws1s.Model
	for i, name := range []string{"y", "y", "y#2", "y"} {
		m.AssignNat(ws1s.NewNat(name), i)
	}
	if got, want := m.String(), `y = 0, y#2 = 1, "y#2" = 2, y#3 = 3`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got, err := m.MarshalJSON(); string(got) != `{"y":0,"y#3":1,"y#2":2,"y#4":3}` || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestEveryQuestionRefusesWhatIsNoExpression(t *testing.T) {
	t.Parallel()
	ctx, m := t.Context(), new(ws1s.Model)
	errorOf := func(_ any, err error) error { return err }
	for _, f := range []ws1s.Formula{labelled{}, (*labelled)(nil), (*ws1s.BoolVar)(A)} {
		solver := ws1s.NewSolver()
		solver.Assert(f)
		errs := []error{
			errorOf(ws1s.Decide(ctx, f)), errorOf(ws1s.Prove(ctx, f)), errorOf(ws1s.Entails(ctx, p, f)),
			errorOf(ws1s.Equivalent(ctx, f, p)), errorOf(ws1s.Eval(ctx, f, m)), errorOf(ws1s.Compile(ctx, f)),
			errorOf(ws1s.UnsatCore(ctx, []ws1s.Formula{p, f})), errorOf(ws1s.FreeVars(ctx, f)),
			errorOf(solver.Decide(ctx, p)), errorOf(ws1s.LanguageOf(ctx, f)), errorOf(mona.Format(ctx, f)),
			errorOf(ws1s.EvalNat(ctx, struct{ ws1s.Nat }{}, m)), errorOf(ws1s.EvalSet(ctx, (*ws1s.SetVar)(x), m)),
		}
		for _, err := range ws1s.Models(ctx, f) {
			errs = append(errs, err)
		}
		for i, err := range errs {
			if !errors.Is(err, ws1s.ErrMalformed) {
				t.Errorf("%T, call %d: got %v", f, i, err)
			}
		}
		if ws1s.Inspect(f).Op != ws1s.OpNil || len(slices.Collect(ws1s.Walk(f))) > 0 {
			t.Errorf("%T can be taken apart", f)
		}
	}
}
