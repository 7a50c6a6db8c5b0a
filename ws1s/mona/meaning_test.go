package mona_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

func parse(t testing.TB, text string, opts ...mona.Option) *mona.Program {
	t.Helper()
	p, err := mona.Parse(t.Context(), "test.mona", []byte(text), opts...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

const none = peer.None

// meanings lists programs with the least lengths of an example and a counter-example.
var meanings = []struct {
	text             string
	example, counter int
}{
	// Precedence.
	{`false => false => false;`, 0, none},
	{`true | false & false;`, 0, none},
	{`false <=> false => true;`, none, 0},
	{`~ex0 b: b & false | true;`, none, 0},
	{`var1 x; ~x = 3;`, 1, 4},
	{`{1} union {2} inter {3} \ {3} = {1} & {1, 2} \ {1} \ {2} = {};`, 0, none},
	{`var2 X; min X + 1 = 1;`, 1, 0},
	{`const c = 12 / -2 * 3 + 20; const d = 3 - 5; var1 x; x = c + d;`, 17, 1},

	// Terms.
	{`var1 x; x = 1 & x - 3 = 0 & x + -1 = 0 & x - 2 + 1 = 1;`, 2, 1},
	{`{0, 3} - 1 = {0, 2} & min {} = 0 & max empty = 0 & empty({4, ..., 1});`, 0, none},
	{`pconst(11) = {0, 1, 3} & pconst(0) = {} & {1, ..., 3, 7} = {1, 2, 3, 7};`, 0, none},
	{`2 + 1 % 3 = 0 & 3 + 1 % 3 = 1 & 4 + 1 % 3 = 0 & 0 + 1 % 1 = 0 & 1 + 13 % 5 = 4;`, 0, none},
	{`0 - 1 % 3 = 2 & 3 - 1 % 3 = 2 & 4 - 1 % 3 = 0 & 6 - 2 % 4 = 3 & 7 + 0 % 2 = 7;`, 0, none},
	{`{2*/* a */3, 6//* b */2} \/* c */{3} = {6};`, 0, none},
	{`var1 1x, 'x, @$_; 1x = 010;`, 11, 1},

	// Restrictions.
	{`var1 y; all1 x where x < y: true & x = x;`, 2, none},
	{`ex1 x where false: true;`, 0, none},
	{`ex1 x where false: x = x;`, none, none},
	{`var1 x where x > 3; true;`, 5, none},
	{`var1 x; assert x > 2; x = 3;`, 4, 5},
	{`var1 x; true | restrict(x = 2);`, 3, none},
	{`var1 x; execute restrict(x > 2); true;`, 1, none},
	{`ex1 u where u > 2, v where v < u: v = 1;`, 0, none},
	{`var1 x; x = 0; defaultwhere1(p) = p > 1;`, none, 3},
	{`defaultwhere1(p) = export("default.dfa", p > 1); var1 x; ex1 y: y < x;`, 4, 3},
	{`defaultwhere1(p) = p < 2; let1 y = 5 in y = y;`, none, 0},
	{`var1 x; let1 x = x + 1, y = x in x = y + 1;`, 1, none},
	{`var2 $ where ~ex1 p: p notin $ & p + 1 in $; defaultwhere1(p) = p in $; ex1 x: x = 1 & 0 notin $;`, none, 1},

	// Routines.
	{`pred f(var1 a where a > 1) = a = a; var1 x; f(x);`, 3, none},
	{`pred f(var1 a where a > 1) = a = a; var1 x; f(x + 1);`, 2, 1},
	{`macro f(var1 a where a > 1) = a = a; var1 x; f(x);`, 1, none},
	{`macro f(var0 a) = true; f(restrict(false));`, 0, none},
	{`pred f(var0 a) = true; f(restrict(false));`, none, none},
	{`pred f(var0 a) = restrict(a); var0 b; f(b);`, 0, none},
	{`pred f(var0 a) = restrict(a); var0 b where 0 = 0; f(b);`, 0, 0},
	{`var1 x; pred f = x = 1; ex1 x: x = 2 & f;`, 2, 1},
	{`pred f(var1 a where false) = a = a; ex1 x where f(x): x = x;`, 0, none},

	// The first call of a predicate decides whether its parameter is in the string.
	{`m2l-str; pred f(var1 a) = a = a; ex1 x: f(x) & f(x + 1);`, 2, 1},
	{`m2l-str; pred f(var1 a) = a = a; ex1 x: f(x + 1) & f(x);`, 1, none},
	{`m2l-str; pred f(var1 a, b) = a = a; ex1 x, y: f(x, y) & f(x + 1, y);`, 1, none},
	{`m2l-str; pred f(var1 a) = a = a; macro m(var1 b) = f(b); ex1 x: m(x) & m(x + 1);`, 2, 1},
	{`m2l-str; pred f(var1 a, var0 b) = a = a; ex1 x: ex0 c: f(x, c) & f(1, true);`, 1, none},
	{`m2l-str; pred f(var1 a) = a = a; assert ex1 x: f(x); f(3);`, 1, none},

	// Strings.
	{`m2l-str; $ = empty;`, 0, 1},
	{`m2l-str; ex1 x: true;`, 0, none},
	{`m2l-str; all1 x: x = 0;`, 1, 2},
	{`m2l-str; var1 x where x > 3; x notin $;`, none, 5},
	{`var2 W; allpos W; ex1 x: x notin W;`, 0, none},
	{`var2 W, X; allpos W; X sub W & W ~= {1};`, 0, none},
	{`var1 n, x; var2 X; lastpos n; x <= n & max X <= n & n = 2;`, 3, 1},

	// The length of the word.
	{`var2 X; prefix(X = {1});`, 0, 1},
	{`var2 X; prefix(1 in X) & X = {};`, 0, 1},
	{`var2 X; ~prefix(1 in X);`, 2, 0},
	{`var2 X; ex1 x: prefix(x in X);`, 0, none},
	{`var2 X; ex1 x: x = x & prefix(x in X);`, 1, 0},
	{`var2 X; pred f(var1 a) = prefix(restrict(a in X)); X = {} => f(2);`, 1, 0},
	{`m2l-str; pred f(var2 A) = prefix(A = {0, 2}); var2 X; f(X) & 1 in $;`, 2, 0},
}

func TestMeanings(t *testing.T) {
	t.Parallel()
	for _, m := range meanings {
		for engine := range ws1s.Explicit + 1 {
			got, err := answer(t.Context(), parse(t, m.text), ws1s.WithEngine(engine))
			if err != nil || got.Example != m.example || got.Counterexample != m.counter {
				t.Errorf("%s\n%v: got %v, %v; want the lengths %d and %d", m.text, engine, got, err, m.example, m.counter)
			}
		}
	}
}

func TestMeaningsAreMonas(t *testing.T) {
	t.Parallel()
	for _, m := range meanings {
		if got, output := peer.Ask(t, m.text); !got.Verdict.Decided() || got.Example != m.example || got.Counterexample != m.counter {
			t.Errorf("%s\nwant the lengths %d and %d, but mona says\n%s", m.text, m.example, m.counter, output)
		}
	}
}

func TestWarnings(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		text, warning string
		verdict       ws1s.Verdict
	}{
		{`var0 a; let0 b = ~a, c = 1 in {1} in let0 d = b in d & c;`, "1:9: MONA 1.4-18 ignores the body", ws1s.Satisfiable},
		{`var2 G; pred f(var2 A where A ~= {}) = empty(G); f(G);`, "1:50: this call reaches", ws1s.Satisfiable},
		{`m2l-str; macro m(var1 a, b) = a < b; ex1 x where x > 0: m(x, x + 1);`, "1:57: this call reaches", ws1s.Valid},
		{`pred f(var2 A, B) = true; var2 X where X ~= X; execute f(X, X); true;`, "1:56: this call reaches", ws1s.Unsatisfiable},
		{`var1 g; pred f = ex0 b where g = 1: b; f;`, "1:22: in a predicate", ws1s.Valid},
		{`pred f(var1 a, b) = a = b; ex1 x where x > 0: f(x, x);`, "", ws1s.Valid},
		{`m2l-str; macro m(var1 a, b) = a < b; ex1 x: m(x, x + 1);`, "", ws1s.Valid},
		{`m2l-str; pred f(var2 A) = A sub $; f($);`, "", ws1s.Valid},
	} {
		p := parse(t, c.text)
		if got := fmt.Sprint(p.Warnings); len(p.Warnings) != min(len(c.warning), 1) || !strings.Contains(got, c.warning) {
			t.Errorf("%s\ngot the warnings %s, want %q", c.text, got, c.warning)
		}
		if r, err := p.Decide(t.Context()); r.Verdict != c.verdict {
			t.Errorf("%s\ngot %v, %v; want %v", c.text, r.Verdict, err, c.verdict)
		}
	}
}

func TestReport(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ text, want string }{
		{`var2 S; var0 b; var1 x, unused; x = 1 & b;`, "satisfiable false S = {}, b = true, x = 1, unused = 0"},
		{`m2l-str; var1 x; x >= 0;`, "valid false $ = {0}, x = 0"},
		{`var1 x; x < x;`, "unsatisfiable false"},
		{`var1 x; assert x < x; true;`, "unsatisfiable true"},
	} {
		r, err := parse(t, c.text).Decide(t.Context(), ws1s.WithShortestModel())
		got := fmt.Sprint(r.Verdict, r.Contradictory)
		if r.Example != nil {
			got += " " + r.Example.String()
		}
		if err != nil || got != c.want || r.Stats.Steps == 0 {
			t.Errorf("%s\ngot %s, %v after %d steps; want %s", c.text, got, err, r.Stats.Steps, c.want)
		}
	}
}

func TestVerify(t *testing.T) {
	t.Parallel()
	p := parse(t, `var1 x; x = 0; verify "big" x > 2; verify restrict(x < 9) & x > 5; assert x > 4;`)
	var got []string
	for _, goal := range append(p.Verify, p) {
		a, err := answer(t.Context(), goal)
		got = append(got, fmt.Sprintf("%q %v %v", goal.Title, a, err))
	}
	want := []string{`"big" {valid 6 -1} <nil>`, `"" {satisfiable 7 6} <nil>`, `"" {unsatisfiable -1 6} <nil>`}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// TestShape pins what the solver's speed relies on: calls stay calls, and a side
// condition is stated once.
func TestShape(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ text, assumptions, formula string }{
		{
			`m2l-str; var2 X; macro m(var1 a) = a in X; (ex1 x, y: m(x) & m(y)) & all1 z: all2 Z: z in Z;`,
			`(all1 p: (p + 1 in $ => p in $)) & X sub $ & (ex1 p: p in $)`,
			`(ex1 x: ex1 y: x in $ & y in $ & (m(x) & m(y))) & (all1 z: z in $ => (all2 Z: Z sub $ => z in Z))`,
		},
		{
			`var1 x; pred f(var1 a) = ex1 b where b < a: b = 2; f(x) | ~f(x);`,
			`f_defined(x)`,
			`f(x) | ~f(x)`,
		},
	} {
		p := parse(t, c.text)
		plain := strings.NewReplacer("(", "", ")", "").Replace
		if plain(p.Assumptions.String()) != plain(c.assumptions) || plain(p.Formula.String()) != plain(c.formula) {
			t.Errorf("%s\ngot the assumptions %v\nand the formula %v", c.text, p.Assumptions, p.Formula)
		}
		predicates := map[string]*ws1s.Predicate{}
		for e := range ws1s.Walk(p.Formula) {
			if called := ws1s.Inspect(e).Predicate; called != nil {
				if old := predicates[called.Name()]; old != nil && old != called {
					t.Errorf("%s\n%s is defined twice", c.text, called.Name())
				}
				predicates[called.Name()] = called
			}
		}
	}
}

// TestDeepRestrictions nests more quantifiers than have a level to themselves.
func TestDeepRestrictions(t *testing.T) {
	t.Parallel()
	for _, depth := range []int{1, 61, 62, 63, 64, 70} {
		text := "var1 n; " + strings.Repeat("ex0 b: ", depth) + "all1 x where x < n: ex0 c: all1 y where y < x: ex0 d: y = 0 & restrict(b);"
		if got, err := answer(t.Context(), parse(t, text)); err != nil || got.Example != 3 || got.Counterexample != 4 {
			t.Errorf("depth %d: got %v, %v; want the lengths 3 and 4", depth, got, err)
		}
	}
}

func TestZeroValues(t *testing.T) {
	t.Parallel()
	for _, p := range []*mona.Program{nil, {}, {Vars: ws1s.Vars{nil, (*ws1s.NatVar)(nil)}}} {
		if r, err := p.Decide(t.Context()); err == nil || r.Verdict != ws1s.Unknown {
			t.Errorf("got %v, %v; want an error", r.Verdict, err)
		}
		if p.Bool("x") != nil || p.Nat("x") != nil || p.Set("x") != nil || p.Exports() != nil || p.Export(t.Context(), nil) == nil {
			t.Error("an empty program has parts")
		}
	}
	if _, err := mona.Load(t.Context(), nil, "a.mona", mona.Option{}); err == nil {
		t.Error("a file came from no file system")
	}
	if e := (*mona.Error)(nil); e.Error() == "" || e.Unwrap() != nil {
		t.Error("a nil error has a cause")
	}
}
