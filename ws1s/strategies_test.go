package ws1s_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

// A strategy is an engine, or a part of Auto that it would otherwise use only
// on formulas too large for the oracle.
type strategy struct {
	name   string
	engine ws1s.Engine
	tuning plan.Tuning
	steps  int64 // the limit, or 0 for ampleSteps
}

var (
	engines = []strategy{
		{name: "auto"},
		{name: "lazy", engine: ws1s.Lazy},
		{name: "explicit", engine: ws1s.Explicit},
	}
	racing     = strategy{name: "race", tuning: plan.Tuning{FirstRound: 1, Off: plan.Zeros}}
	strategies = slices.Concat(engines, []strategy{
		racing,
		{name: "clauses", tuning: plan.Tuning{Only: plan.Clauses}},
		{name: "buckets", tuning: plan.Tuning{Only: plan.Buckets}},
		{name: "IC3", tuning: plan.Tuning{Only: plan.IC3}},
		{name: "forward from atoms", tuning: plan.Tuning{Only: plan.Forward, FirstRound: 1}},
		{name: "forward", tuning: plan.Tuning{Only: plan.Forward, FirstRound: 400}},
		{name: "backward from atoms", tuning: plan.Tuning{Only: plan.Backward, FirstRound: 1}},
		{name: "backward", tuning: plan.Tuning{Only: plan.Backward, FirstRound: 400}},
	})
)

// ctx is for the calls that their step limit ends.
var ctx = context.Background()

// ampleSteps is more steps than any test needs. It turns a hang into a failure.
const ampleSteps = 1 << 27

// within returns s with a limit of so many steps for each call.
func (s strategy) within(steps int64) strategy {
	s.steps = steps
	return s
}

// oneWay reports whether s searches in one direction only. Even a small formula
// can be exponential for it.
func (s strategy) oneWay() bool { return s.engine == ws1s.Lazy || s.tuning.Only != 0 }

func (s strategy) limit() int64 {
	switch {
	case s.steps > 0:
		return s.steps
	case s.oneWay():
		return ampleSteps / 16
	}
	return ampleSteps
}

// excuse skips a random case that was too much for a one-way search. TestLanguages
// bounds how often that happens.
func (s strategy) excuse(t rapid.TB, err error) {
	if _, random := t.(*rapid.T); random && s.oneWay() && errors.Is(err, ws1s.ErrStepLimit) {
		t.Skip("too many steps for", s.name)
	}
}

func (s strategy) options(more ...ws1s.Option) []ws1s.Option {
	return append([]ws1s.Option{ws1s.WithEngine(s.engine), ws1s.WithStepLimit(s.limit()), ws1s.Option(plan.WithTuning(s.tuning))}, more...)
}

func (s strategy) decide(f ws1s.Formula, opts ...ws1s.Option) (ws1s.Result, error) {
	return ws1s.Decide(ctx, f, s.options(opts...)...)
}

func (s strategy) prove(f ws1s.Formula, opts ...ws1s.Option) (ws1s.Result, error) {
	return ws1s.Prove(ctx, f, s.options(opts...)...)
}

// each runs a subtest for each strategy.
func each(t *testing.T, list []strategy, test func(*testing.T, strategy)) {
	for _, s := range list {
		t.Run(s.name, func(t *testing.T) { test(t, s) })
	}
}

func drawStrategy(t *rapid.T) strategy {
	s := strategies[rapid.IntRange(0, 1<<16).Draw(t, "strategy")%len(strategies)]
	t.Log(s.name)
	return s
}

// A judge fails a test unless a result is right.
type judge func(ws1s.Result, error) ws1s.Result

// decides judges the answer of Decide on a formula with the language l.
func decides(t rapid.TB, s strategy, l *oracle.Language) judge {
	return searches(t, s, l, ws1s.Satisfiable, ws1s.Unsatisfiable)
}

// proves judges the answer of Prove on a formula with the language l.
func proves(t rapid.TB, s strategy, l *oracle.Language) judge {
	return searches(t, s, l.Not(), ws1s.Invalid, ws1s.Valid)
}

func searches(t rapid.TB, s strategy, l *oracle.Language, found, notFound ws1s.Verdict) judge {
	return func(res ws1s.Result, err error) ws1s.Result {
		t.Helper()
		s.excuse(t, err)
		want := notFound
		if l.Satisfiable() {
			want = found
		}
		if err != nil || res.Verdict != want || (res.Model != nil) != (want == found) {
			t.Fatalf("%s: got %v with model %v and error %v, want %v", s.name, res.Verdict, res.Model, err, want)
		}
		if res.Model != nil {
			if err := checkModel(l, res.Model); err != nil {
				t.Fatalf("%s: %v", s.name, err)
			}
		}
		return res
	}
}

// gives judges a verdict alone.
func gives(t rapid.TB, want ws1s.Verdict) judge {
	return func(res ws1s.Result, err error) ws1s.Result {
		t.Helper()
		if err != nil || res.Verdict != want {
			t.Fatalf("got %v and error %v, want %v", res.Verdict, err, want)
		}
		return res
	}
}

// checkModel checks that m is in l, and holds just its variables.
func checkModel(l *oracle.Language, m *ws1s.Model) error {
	if !sameVars(m.Vars(), l.Vars()) {
		return fmt.Errorf("the model %v should hold %v", m, l.Vars())
	}
	a := oracle.AssignmentOf(m)
	for _, set := range a {
		if !slices.IsSorted(set) || len(slices.Compact(slices.Clone(set))) < len(set) {
			return fmt.Errorf("a set in the model %v does not ascend", m)
		}
	}
	if !l.Holds(a) {
		return fmt.Errorf("%v is not a model", m)
	}
	return nil
}

func sameVars(got, want ws1s.Vars) bool {
	return len(got) == len(want) && !slices.ContainsFunc(want, func(v ws1s.Var) bool { return !slices.Contains(got, v) })
}

func modelOf(a oracle.Assignment) *ws1s.Model {
	m := new(ws1s.Model)
	for v, set := range a {
		switch v := v.(type) {
		case *ws1s.BoolVar:
			m.AssignBool(v, len(set) > 0)
		case *ws1s.NatVar:
			m.AssignNat(v, set[0])
		case *ws1s.SetVar:
			m.AssignSet(v, set...)
		}
	}
	return m
}

// lengthOf returns the length of m as MONA counts it, or -1 if m is nil.
func lengthOf(m *ws1s.Model) int {
	if m == nil {
		return -1
	}
	return oracle.AssignmentOf(m).Length()
}
