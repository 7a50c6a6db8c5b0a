// Package ws1stest serves tests that state things as formulas. It has assertions that
// fail with a counter-example, a generator of models for pgregory.net/rapid, and an
// option for github.com/google/go-cmp. Only those who import it link these two modules.
//
//	name := array.NewString("name")
//	names := ws1stest.Models(ws1s.And(name.Matches(`^[a-z.]{3,20}$`), ws1s.Not(name.Matches(`\.\.`))))
//	rapid.Check(t, func(t *rapid.T) {
//		if text := name.Value(names.Draw(t, "name")); !Accepts(text) {
//			t.Fatalf("%q is refused", text)
//		}
//	})
package ws1stest

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/ws1s"
)

// Valid marks the test as failed, with a counter-example, unless f always holds. Like
// each assertion here, it also does so if the question has an error, such as a limit.
func Valid(t testing.TB, f ws1s.Formula, opts ...ws1s.Option) {
	t.Helper()
	if m := smallModel(t, negation(f), opts); m != nil {
		t.Errorf("the formula is not valid\nformula: %v\ncounter-example: %s", f, describe(m))
	}
}

// Unsatisfiable marks the test as failed, with a model, unless f never holds.
func Unsatisfiable(t testing.TB, f ws1s.Formula, opts ...ws1s.Option) {
	t.Helper()
	if m := smallModel(t, f, opts); m != nil {
		t.Errorf("the formula is satisfiable\nformula: %v\nmodel: %s", f, describe(m))
	}
}

// Equivalent marks the test as failed unless f and g have the same models. It says
// which of them holds in a counter-example.
func Equivalent(t testing.TB, f, g ws1s.Formula, opts ...ws1s.Option) {
	t.Helper()
	holds, fails := f, g
	m := smallModel(t, ws1s.And(f, negation(g)), opts)
	if m == nil && ws1s.Validate(f) == nil && ws1s.Validate(g) == nil {
		holds, fails = g, f
		m = smallModel(t, ws1s.And(g, negation(f)), opts)
	}
	if m != nil {
		t.Errorf("the formulas are not equivalent\ncounter-example: %s\ntrue there: %v\nfalse there: %v", describe(m), holds, fails)
	}
}

// Satisfiable returns a model of f. If it finds none, it fails the test and ends it.
func Satisfiable(t testing.TB, f ws1s.Formula, opts ...ws1s.Option) *ws1s.Model {
	t.Helper()
	res, err := decide(t, f, opts)
	switch {
	case err != nil:
		t.Fatalf("the formula is not decided: %v\nformula: %v", err, f)
	case res.Model == nil:
		t.Fatalf("the formula is unsatisfiable\nformula: %v", f)
	}
	return res.Model
}

// negation leaves a malformed formula as it is, so that its error names no line of this package.
func negation(f ws1s.Formula) ws1s.Formula {
	if ws1s.Validate(f) != nil {
		return f
	}
	return ws1s.Not(f)
}

// smallModel returns a model of f, a shortest one if that is cheap, or nil. It reports an error to t.
func smallModel(t testing.TB, f ws1s.Formula, opts []ws1s.Option) *ws1s.Model {
	t.Helper()
	const leastSteps = 1 << 20 // some tens of milliseconds
	res, err := decide(t, f, opts)
	if err != nil {
		t.Errorf("the formula is not decided: %v\nformula: %v", err, f)
	}
	if res.Model == nil {
		return nil
	}
	opts = append(slices.Clip(opts), ws1s.WithShortestModel(), ws1s.WithStepLimit(leastSteps+res.Stats.Steps))
	if shortest, err := decide(t, f, opts); err == nil {
		return shortest.Model
	}
	return res.Model
}

// decide gives up in time for the test to report that, before go test kills it.
func decide(t testing.TB, f ws1s.Formula, opts []ws1s.Option) (ws1s.Result, error) {
	ctx := context.Background()
	if t, ok := t.(interface{ Deadline() (time.Time, bool) }); ok {
		if deadline, ok := t.Deadline(); ok {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/10*9)
			defer cancel()
		}
	}
	return ws1s.Decide(ctx, f, opts...)
}

func describe(m *ws1s.Model) string {
	if len(m.Vars()) == 0 {
		return "(there is no free variable)"
	}
	return m.String()
}

// EquateFormulas returns an option under which two formulas are equal if they are
// equivalent. Variables count by their identity, and not by their names. A formula that
// is nil or malformed equals only itself, and so does one whose question reaches a limit.
func EquateFormulas(opts ...ws1s.Option) cmp.Option {
	opts = slices.Clone(opts)
	return cmp.Comparer(func(f, g ws1s.Formula) bool {
		if nodes.Of(f) == nodes.Of(g) {
			return true
		}
		res, _ := ws1s.Equivalent(context.Background(), f, g, opts...)
		return res.Verdict == ws1s.Valid
	})
}
