package ws1stest_test

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
	"github.com/selkie-solver/selkie/ws1s/linear"
	"github.com/selkie-solver/selkie/ws1s/ws1stest"
)

func TestMain(m *testing.M) {
	flag.Set("rapid.seed", "1")
	flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

// A recorder is a test that keeps what is said to it.
type recorder struct {
	testing.TB
	strings.Builder
	failed bool
}

func (r *recorder) Logf(format string, args ...any) { fmt.Fprintf(r, format+"\n", args...) }
func (r *recorder) Failed() bool                    { return r.failed }
func (r *recorder) FailNow()                        { runtime.Goexit() }

func (r *recorder) Errorf(format string, args ...any) {
	r.failed = true
	r.Logf(format, args...)
}

func (r *recorder) Fatalf(format string, args ...any) {
	r.Errorf(format, args...)
	r.FailNow()
}

// failure returns the messages of a test if it fails, and otherwise "".
func failure(t *testing.T, test func(testing.TB)) string {
	r := &recorder{TB: t}
	done := make(chan struct{})
	go func() {
		defer close(done)
		test(r)
	}()
	<-done
	if !r.failed {
		return ""
	}
	return r.String()
}

func TestAssertions(t *testing.T) {
	t.Parallel()
	x, k := linear.NewInt("x"), linear.Const[int]
	under, upTo := linear.Less(x, k(64)), linear.LessEq(x, k(64))
	for _, c := range []struct {
		test func(testing.TB)
		want string
	}{
		{func(t testing.TB) { ws1stest.Valid(t, ws1s.Implies(under, upTo)) }, ""},
		{func(t testing.TB) { ws1stest.Valid(t, ws1s.Implies(upTo, under)) }, "formula: x <= 64 => x < 64\ncounter-example: x = 64\n"},
		{func(t testing.TB) { ws1stest.Valid(t, ws1s.False()) }, "no free variable"},
		{func(t testing.TB) { ws1stest.Valid(t, nil) }, "not decided: malformed"},
		{func(t testing.TB) { ws1stest.Valid(t, under, ws1s.WithStepLimit(1)) }, "step limit"},
		{func(t testing.TB) { ws1stest.Unsatisfiable(t, ws1s.And(under, ws1s.Not(upTo))) }, ""},
		{func(t testing.TB) { ws1stest.Unsatisfiable(t, ws1s.And(upTo, ws1s.Not(under))) }, "model: x = 64\n"},
		{func(t testing.TB) { ws1stest.Equivalent(t, under, linear.LessEq(x, k(63))) }, ""},
		{func(t testing.TB) { ws1stest.Equivalent(t, under, upTo) }, "x = 64\ntrue there: x <= 64\nfalse there: x < 64\n"},
		{func(t testing.TB) { ws1stest.Equivalent(t, upTo, under) }, "x = 64\ntrue there: x <= 64\nfalse there: x < 64\n"},
		{func(t testing.TB) { t.Errorf("%v", ws1stest.Satisfiable(t, linear.Eq(x, k(-7)))) }, "x = -7"},
		{func(t testing.TB) { ws1stest.Satisfiable(t, linear.Less(x, x)) }, "unsatisfiable"},
		{func(t testing.TB) { ws1stest.Satisfiable(t, linear.Less(x, nil)) }, "not decided"},
	} {
		if got := failure(t, c.test); !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("the test says %q, want %q", got, c.want)
		}
	}
}

func TestEquateFormulas(t *testing.T) {
	t.Parallel()
	type rule struct{ Guards []ws1s.Formula }
	p, q := ws1s.NewBool("p"), ws1s.NewBool("q")
	a := rule{[]ws1s.Formula{p, ws1s.Implies(p, q), nil}}
	if diff := cmp.Diff(a, rule{[]ws1s.Formula{ws1s.And(p, p), ws1s.Or(ws1s.Not(p), q), nil}}, ws1stest.EquateFormulas()); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff(a, rule{[]ws1s.Formula{p, ws1s.Implies(q, p), nil}}, ws1stest.EquateFormulas()); !strings.Contains(diff, "q => p") {
		t.Errorf("the difference is %s", diff)
	}
}

func TestModelsShrink(t *testing.T) {
	t.Parallel()
	x, set, i, s := ws1s.NewNat("x"), ws1s.NewSet("S"), linear.NewInt("i"), array.NewString("s")
	for _, c := range []struct {
		f     ws1s.Formula
		fails func(*ws1s.Model) bool
		want  string
	}{
		{s.Matches(`^[a-z]{2,40}$`), func(m *ws1s.Model) bool { return strings.Contains(s.Value(m), "q") }, `s = "(aq|qa)"`},
		{ws1s.Less(ws1s.Const(3), x), func(m *ws1s.Model) bool { return m.Nat(x) > 20 }, "x = 21"},
		{ws1s.In(ws1s.Const(1), set), func(m *ws1s.Model) bool { return m.Contains(set, 5) }, `S = \{1, 5\}`},
		{ws1s.Less(ws1s.Const(1e9), x), func(m *ws1s.Model) bool { return m.Nat(x) > 1e9+20 }, `x = 10000000\d\d`},
		{linear.Less(linear.Const(1000), i), func(m *ws1s.Model) bool { return true }, `i = 10\d\d`},
		{ws1s.Less(x, x), nil, "no model can be drawn.*"},
	} {
		models := ws1stest.Models(c.f)
		got := failure(t, func(t testing.TB) {
			rapid.Check(t, func(t *rapid.T) {
				if c.fails(models.Draw(t, "m")) {
					t.Fatalf("found")
				}
			})
		})
		if !regexp.MustCompile(`(?m)(draw m|tests): ` + c.want + "$").MatchString(got) {
			t.Errorf("%v: want %s in\n%s", c.f, c.want, got)
		}
	}
}
