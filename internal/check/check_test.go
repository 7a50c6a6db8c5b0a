package check_test

import (
	"context"
	"errors"
	"math"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

const plenty = 1 << 20 // steps

// evaluate returns the truth of f in m.
func evaluate(f ws1s.Formula, m *ws1s.Model, allowance int64) check.Truth {
	return check.Formula(budget.New(context.Background(), budget.DefaultMemory), nodes.Of(f), nodes.Model(m), allowance)
}

func modelOf(a oracle.Assignment) *ws1s.Model {
	m := new(ws1s.Model)
	for v, ones := range a {
		switch v := v.(type) {
		case *ws1s.BoolVar:
			m.AssignBool(v, len(ones) > 0)
		case *ws1s.NatVar:
			m.AssignNat(v, ones[0])
		case *ws1s.SetVar:
			m.AssignSet(v, ones...)
		}
	}
	return m
}

func TestAgreesWithTheOracle(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 500, func(t *rapid.T) {
		f, language := oracle.Draw(t, 6)
		for range 4 {
			a := oracle.Assignments(language.Vars()).Draw(t, "assignment")
			got := evaluate(f, modelOf(a), plenty)
			switch {
			case got == check.Unknown && !nodes.Of(f).Has(expr.Quantifiers):
				t.Fatalf("unknown in %v, without a quantifier", a)
			case got != check.Unknown && (got == check.True) != language.Holds(a):
				t.Fatalf("got %d in %v", got, a)
			}
		}
	})
}

func TestWhatIsUnknown(t *testing.T) {
	t.Parallel()
	x, s := ws1s.NewNat("x"), ws1s.NewSet("S")
	some, largest := ws1s.Exists(x, ws1s.In(x, s)), ws1s.Const(math.MaxInt)
	tower := ws1s.Define("p", x, ws1s.In(x, s))
	for range 100 {
		tower = ws1s.Define("p", x, ws1s.Iff(tower.Call(x), tower.Call(ws1s.Plus(x, 1))))
	}
	beyond := check.Unknown
	if math.MaxInt == math.MaxInt32 {
		beyond = check.True
	}
	for _, test := range []struct {
		name string
		f    ws1s.Formula
		want check.Truth
	}{
		{"a quantifier", some, check.Unknown},
		{"beside true", ws1s.Or(some, ws1s.True()), check.True},
		{"beside false", ws1s.And(some, ws1s.False()), check.False},
		{"in an equivalence", ws1s.Iff(some, ws1s.False()), check.Unknown},
		{"as a condition", ws1s.Eq(ws1s.IfNat(some, x, largest), x), check.Unknown},
		{"a tower of calls", tower.Call(x), check.Unknown},
		{"a sum beyond an int64", ws1s.Less(x, ws1s.Plus(largest, 1)), beyond},
		{"a shift beyond an int64", ws1s.Singleton(ws1s.Shift(ws1s.SetOf(largest), 1)), beyond},
		{"the largest element", ws1s.In(largest, ws1s.Union(s, ws1s.SetOf(largest))), check.True},
	} {
		if got := evaluate(test.f, nil, 1<<12); got != test.want {
			t.Errorf("%s: got %d, want %d", test.name, got, test.want)
		}
	}
}

// A liar is a machine that accepts every word when it is explored, and then none.
type liar struct{ starts int }

func (*liar) Tracks() int                             { return 1 }
func (*liar) Next(state string, _ int, _ bool) string { return state }
func (*liar) Accepting(state string) bool             { return state == "1" }
func (*liar) String() string                          { return "liar" }

func (l *liar) Start() string {
	l.starts++
	return strconv.Itoa(l.starts)
}

func TestFalseModelIsNoAnswer(t *testing.T) {
	t.Parallel()
	lie := func() ws1s.Formula { return ws1s.Recognizes(new(liar), ws1s.NewSet("S")) }
	if res, err := ws1s.Decide(t.Context(), lie()); !errors.Is(err, ws1s.ErrInternal) || res.Verdict != ws1s.Unknown || res.Model != nil {
		t.Errorf("Decide: got %v, %v", res, err)
	}
	s := ws1s.NewSolver()
	s.Assert(lie())
	if res, err := s.Decide(t.Context(), ws1s.NewBool("unrelated")); !errors.Is(err, ws1s.ErrInternal) {
		t.Errorf("an assertion: got %v, %v", res, err)
	}
	for m, err := range ws1s.Models(t.Context(), lie()) {
		if !errors.Is(err, ws1s.ErrInternal) {
			t.Fatalf("Models: got %v, %v", m, err)
		}
	}
}
