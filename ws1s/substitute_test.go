package ws1s_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

type replacements = map[ws1s.Var]ws1s.Expr

func sameSort(a, b ws1s.Expr) bool {
	_, aNat := a.(ws1s.Nat)
	_, bNat := b.(ws1s.Nat)
	_, aSet := a.(ws1s.Set)
	_, bSet := b.(ws1s.Set)
	return aNat == bNat && aSet == bSet
}

// The oracle gives a call its meaning by scopes, and copies nothing.
func TestSubstituteMeansACall(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 600, func(t *rapid.T) {
		f := oracle.Formulas(8).Draw(t, "f")
		parts := slices.Collect(ws1s.Walk(ws1s.And(f, oracle.Formulas(1).Draw(t, "source"))))
		with, params, args := replacements{}, ws1s.Vars{}, []ws1s.Expr{}
		for _, e := range parts {
			if v, ok := e.(ws1s.Var); ok && len(with) < 3 && rapid.Bool().Draw(t, "replace") {
				fitting := slices.DeleteFunc(slices.Clone(parts), func(e ws1s.Expr) bool { return !sameSort(v, e) })
				with[v] = rapid.SampledFrom(fitting).Draw(t, "value")
				params, args = append(params, v), append(args, with[v])
			}
		}
		got, want := ws1s.Substitute(f, with), ws1s.Define("f", params, f).Call(args...)
		if !oracle.Reach(t, ws1s.Iff(got, want)).Valid() {
			t.Errorf("%v with %v: got %v", f, with, got)
		}
	})
}

func TestSubstitute(t *testing.T) {
	t.Parallel()
	less := ws1s.Less(x, y)
	for want, got := range map[string]ws1s.Formula{
		"y < x":                               ws1s.Substitute(less, replacements{x: y, y: x}),
		"z < y & (ex1 x: x < y)":              ws1s.Substitute(ws1s.And(less, ws1s.Exists(x, less)), replacements{x: z}),
		"y < y & (ex1 y#2: y < y#2)":          ws1s.Substitute(ws1s.And(less, ws1s.Exists(y, less)), replacements{x: y}),
		"ex1 y: y#2 < y & (ex1 y#2: y#2 < z)": ws1s.Substitute(ws1s.Exists(y, ws1s.And(less, ws1s.Exists(y, ws1s.Less(y, z)))), replacements{x: y}),
	} {
		if got.String() != want {
			t.Errorf("got %v, want %s", got, want)
		}
	}
}

// A predicate's other variables are those of the place where it is called, and its
// parameters do not hide those of its arguments.
func TestSubstituteInCalls(t *testing.T) {
	t.Parallel()
	below := ws1s.Define("below", x, ws1s.And(ws1s.Less(x, y), ws1s.Less(x, z)))
	f := ws1s.And(below.Call(x), ws1s.Exists(y, below.Call(ws1s.Plus(x, 9))))
	got := ws1s.Substitute(f, replacements{x: ws1s.Const(1), y: ws1s.Const(2), z: ws1s.Const(20)})
	if res, err := ws1s.Prove(t.Context(), got); res.Verdict != ws1s.Valid {
		t.Errorf("%v: got %v, %v", got, res.Verdict, err)
	}
}

func TestSubstituteKeepsWhatNeedsNoChange(t *testing.T) {
	t.Parallel()
	for _, f := range []ws1s.Formula{
		ws1s.Less(y, z),
		ws1s.Exists(y, ws1s.Less(y, z)),
		ws1s.Exists(x, ws1s.Less(x, z)),
		ws1s.Define("f", x, ws1s.Less(x, z)).Call(y),
	} {
		got := ws1s.Substitute(ws1s.And(ws1s.In(x, A), f), replacements{x: ws1s.Max(ws1s.SetOf(x, y))})
		if ws1s.Inspect(got).Operands[1] != f {
			t.Errorf("%v was copied in %v", f, got)
		}
	}
}

func TestSubstituteKeepsSharing(t *testing.T) {
	t.Parallel()
	const levels = 100
	size := func(f ws1s.Formula) int { return len(slices.Collect(ws1s.Walk(f))) }

	f := ws1s.Less(x, y)
	for range levels {
		call := ws1s.Define("f", z, f)
		f = ws1s.Or(ws1s.Exists(y, f), ws1s.And(f, call.Call(x), call.Call(y)))
	}
	got := ws1s.Substitute(f, replacements{x: y})
	if ws1s.Inspect(got).Op != ws1s.OpOr || size(got) > 2*size(f) {
		t.Errorf("%d expressions became %d, under %v", size(f), size(got), ws1s.Inspect(got).Op)
	}

	// Each subset of the variables is hidden somewhere, so a copy is exponential.
	var flags []ws1s.Formula
	with := replacements{}
	for range levels {
		flag := ws1s.NewBool("flag")
		flags, with[flag] = append(flags, flag), p
	}
	f = ws1s.Or(flags...)
	for _, flag := range flags {
		f = ws1s.And(f, ws1s.Exists(flag.(ws1s.Var), f))
	}
	got = ws1s.Substitute(f, with)
	if free, err := ws1s.FreeVars(t.Context(), got); err != nil || !slices.Equal(free, ws1s.Vars{p}) || size(got) > 2*size(f) {
		t.Errorf("%d expressions became %d, over %v, %v", size(f), size(got), free, err)
	}
}
