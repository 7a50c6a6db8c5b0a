package mona_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// readBack prints f, and returns the text with what it reads as, over the variables of f.
func readBack(t *testing.T, f ws1s.Formula) (string, ws1s.Formula) {
	t.Helper()
	text, err := mona.Format(t.Context(), f)
	if err != nil {
		t.Fatal(err)
	}
	p := parse(t, string(text))
	free, _ := ws1s.FreeVars(t.Context(), f)
	args := make([]ws1s.Expr, len(free))
	for i, v := range free {
		args[i] = v
	}
	if ws1s.Inspect(p.Assumptions).Op != ws1s.OpTrue || len(p.Warnings) > 0 {
		t.Errorf("the text assumes %v, with the warnings %v", p.Assumptions, p.Warnings)
	}
	return string(text), ws1s.Define("back", p.Vars, p.Formula).Call(args...)
}

func checkEquivalent(t *testing.T, f ws1s.Formula) (text string) {
	t.Helper()
	text, back := readBack(t, f)
	if r, err := ws1s.Equivalent(t.Context(), f, back); r.Verdict != ws1s.Valid {
		t.Errorf("%v reads back as another formula (%v, %v):\n%.2000s", f, r.Model, err, text)
	}
	return text
}

func TestFormatReadsBack(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 500, func(rt *rapid.T) {
		f, _ := oracle.Draw(rt, 12)
		checkEquivalent(t, f)
		if t.Failed() {
			rt.FailNow()
		}
	})
}

func TestFormatMeansTheSameToMona(t *testing.T) {
	t.Parallel()
	peer.Mona(t)
	oracle.Check(t, 150, func(rt *rapid.T) {
		f, l := oracle.Draw(rt, 12)
		text, _ := readBack(t, f)
		got, output := peer.Ask(t, text)
		if got.Verdict == peer.Unknown {
			rt.Skip("too hard for mona")
		}
		if !got.Verdict.Decided() || got.Example != l.Shortest() || got.Counterexample != l.Not().Shortest() {
			rt.Fatalf("the least lengths are %d and %d, but for\n%smona says\n%s", l.Shortest(), l.Not().Shortest(), text, output)
		}
	})
}

// awkward returns satisfiable formulas that a naive printer gets wrong.
func awkward() map[string]ws1s.Formula {
	var distinct []ws1s.Formula
	for i, name := range []string{
		"x", "x", "x_2", "in", "all1", "root", "m2l-str", "", "12", "1x", "a b", "x; false", "/*", "#", "é", "\n", "\xff", "$",
		strings.Repeat("n", 1000), strings.Repeat("n", 1001), "e", "part", "value",
	} {
		distinct = append(distinct, ws1s.Iff(ws1s.NewBool(name), ws1s.Eq(ws1s.Const(i%2), ws1s.Const(0))))
	}
	x, y, s, e := ws1s.NewNat("x"), ws1s.NewNat("x"), ws1s.NewSet("x"), ws1s.NewNat("e")

	shared := ws1s.In(x, s)
	var sharedSet ws1s.Set = s
	var sharedNat ws1s.Nat = x
	nested, chained := shared, shared
	for i := range 200 {
		shared = ws1s.Or(ws1s.And(shared, ws1s.Less(x, y)), ws1s.And(shared, ws1s.LessEq(y, x)))
		sharedSet = ws1s.Union(sharedSet, sharedSet)
		if i < 20 {
			sharedNat = ws1s.Max(ws1s.SetOf(sharedNat, sharedNat))
		}
	}
	for range 6000 {
		nested, chained = ws1s.Not(ws1s.Or(nested)), ws1s.And(chained, ws1s.Less(x, y))
	}
	sees := ws1s.Define("in", y, ws1s.Less(x, y))
	return map[string]ws1s.Formula{
		"names":           ws1s.And(distinct...),
		"free and bound":  ws1s.And(ws1s.Less(x, y), ws1s.Exists(ws1s.Vars{x, s, x}, ws1s.And(ws1s.Less(y, x), ws1s.In(x, s)))),
		"no variables":    ws1s.ForAll(ws1s.Vars{}, ws1s.And(ws1s.And(), ws1s.Not(ws1s.Or()))),
		"captured":        ws1s.And(sees.Call(ws1s.Const(1)), ws1s.Not(ws1s.ForAll(x, sees.Call(y)))),
		"singleton":       ws1s.Succ(ws1s.SetOf(e), ws1s.Union(s, s)),
		"below zero":      ws1s.Eq(x, ws1s.Plus(ws1s.Minus(ws1s.Const(2), 5), 1)),
		"min and plus":    ws1s.Less(ws1s.Min(ws1s.Shift(s, 1)), ws1s.Plus(ws1s.Min(s), 1)),
		"shared formulas": ws1s.And(shared, ws1s.Exists(x, ws1s.Not(shared))),
		"shared sets":     ws1s.And(ws1s.In(x, sharedSet), ws1s.Exists(s, ws1s.Not(ws1s.In(x, sharedSet)))),
		"shared numbers":  sees.Call(ws1s.Plus(sharedNat, 1)),
		"nested":          nested,
		"chained":         chained,
	}
}

func TestFormatAwkward(t *testing.T) {
	t.Parallel()
	for name, f := range awkward() {
		t.Run(name, func(t *testing.T) {
			parts := 0
			for range ws1s.Walk(f) {
				parts++
			}
			text := checkEquivalent(t, f)
			if len(text) > 150*parts {
				t.Errorf("%d parts take %d bytes", parts, len(text))
			}
			t.Run("mona", func(t *testing.T) {
				if got, output := peer.Ask(t, text); got.Example == peer.None {
					t.Errorf("mona finds no example: %.500s", output)
				}
			})
		})
	}
}

func TestFormatKeepsGoodNames(t *testing.T) {
	t.Parallel()
	bad, good, bound := ws1s.NewSet("a b"), ws1s.NewSet("a_b"), ws1s.NewSet("a_b")
	text, _ := readBack(t, ws1s.And(ws1s.Exists(bound, ws1s.Subset(bad, bound)), ws1s.Subset(bad, good)))
	if want := "ws1s;\nvar2 a_b_2;\nvar2 a_b;\nex2 a_b_3: a_b_2 sub a_b_3;\na_b_2 sub a_b;\n"; text != want {
		t.Errorf("got\n%swant\n%s", text, want)
	}
}

func TestFormatDeep(t *testing.T) {
	t.Parallel()
	var f ws1s.Formula = ws1s.NewBool("b")
	for range oracle.Size(300_000) {
		f = ws1s.Not(f)
	}
	if text, _ := readBack(t, f); strings.Count(text, "~") != oracle.Size(300_000) {
		t.Errorf("the text has %d negations", strings.Count(text, "~"))
	}
}

func TestFormatErrors(t *testing.T) {
	t.Parallel()
	x := ws1s.NewNat("x")
	for _, f := range []ws1s.Formula{nil, ws1s.Not(nil), ws1s.Eq(x, ws1s.Const(-1))} {
		if _, err := mona.Format(t.Context(), f); !errors.Is(err, ws1s.ErrMalformed) {
			t.Errorf("%v: got %v, want ErrMalformed", f, err)
		}
	}
	for _, n := range []ws1s.Nat{ws1s.Plus(ws1s.Const(mona.MaxConstant), 1), ws1s.Plus(ws1s.Const(2), math.MaxInt)} {
		if _, err := mona.Format(t.Context(), ws1s.Eq(x, n)); err == nil || !strings.Contains(err.Error(), "beyond MONA's limit") {
			t.Errorf("%v: got %v", n, err)
		}
	}
}
