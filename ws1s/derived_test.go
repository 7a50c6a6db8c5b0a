package ws1s_test

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/ws1s"
)

func TestAbbreviationsMeanWhatGoDoes(t *testing.T) {
	t.Parallel()
	r := ws1s.NewBool("r")
	for values := range 27 {
		i, j, k := values%3, values/3%3, values/9
		a, b, c := i == 1, j == 1, k == 1
		var m ws1s.Model
		m.AssignNat(x, i)
		m.AssignNat(y, j)
		m.AssignNat(z, k)
		m.AssignBool(p, a)
		m.AssignBool(q, b)
		m.AssignBool(r, c)
		for f, want := range map[ws1s.Formula]bool{
			ws1s.Xor(p, q):                  a != b,
			ws1s.If(p, q, r):                a && b || !a && c,
			ws1s.NotEq(x, y):                i != j,
			ws1s.Greater(x, y):              i > j,
			ws1s.GreaterEq(x, y):            i >= j,
			ws1s.Distinct():                 true,
			ws1s.Distinct(x):                true,
			ws1s.Distinct(x, x):             false,
			ws1s.Distinct(x, y, z):          i != j && j != k && i != k,
			ws1s.Eq(ws1s.IfNat(p, y, x), z): a && j == k || !a && i == k,
			ws1s.In(z, ws1s.IfSet(p, ws1s.SetOf(y), ws1s.SetOf(x))): a && j == k || !a && i == k,
		} {
			if got, err := ws1s.Eval(t.Context(), f, &m); got != want || err != nil {
				t.Errorf("%v in %v: got %v, %v", f, &m, got, err)
			}
		}
	}
}

func TestFaultNamesTheBuilderThatWasCalled(t *testing.T) {
	t.Parallel()
	for want, f := range map[string]ws1s.Formula{
		"Xor at *: operand 2 is nil":                             ws1s.Xor(p, nil),
		"If at *: operand 3 embeds a nil value":                  ws1s.If(p, q, labelled{}),
		"NotEq at *: operand 1 is nil":                           ws1s.NotEq(nil, x),
		"Greater at *: operand 1 is nil":                         ws1s.Greater(nil, x),
		"GreaterEq at *: operand 2 was made with another sort":   ws1s.GreaterEq(x, (*ws1s.NatVar)(A)),
		"Distinct at *: operand 1 is nil":                        ws1s.Distinct(nil),
		"Const at *: the constant -1 is negative":                ws1s.Distinct(ws1s.Const(-1)),
		"Substitute at *: operand 1 is nil":                      ws1s.Substitute(nil, nil),
		"Substitute at *: a key is nil":                          ws1s.Substitute(p, map[ws1s.Var]ws1s.Expr{nil: q}),
		"Substitute at *: the replacement of x is nil":           ws1s.Substitute(p, map[ws1s.Var]ws1s.Expr{x: nil, y: nil}),
		"Substitute at *: of x is a set, not a number":           ws1s.Substitute(p, map[ws1s.Var]ws1s.Expr{x: A}),
		"Plus at *: the constant -2 is negative":                 ws1s.Substitute(p, map[ws1s.Var]ws1s.Expr{x: ws1s.Plus(y, -2)}),
		"heap.Push at *: EOF":                                    ws1s.Not(ws1s.Malformed("heap.Push", io.EOF)),
		"heap.Push at *: no cause was given":                     ws1s.Malformed("heap.Push", nil),
		"heap.Push at *: an operand is no expression: it is nil": ws1s.Malformed("heap.Push", ws1s.Validate(nil)),
		"Not at *: operand 1 is nil":                             ws1s.Malformed("heap.Push", ws1s.Validate(ws1s.Not(nil))),
	} {
		builder, cause, _ := strings.Cut(want, "*: ")
		err := ws1s.Validate(f)
		if !errors.Is(err, ws1s.ErrMalformed) || !strings.Contains(err.Error(), ": "+builder+"derived_test.go:") || !strings.HasSuffix(err.Error(), cause) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if err := ws1s.Validate(ws1s.Malformed("heap.Push", io.EOF)); !errors.Is(err, io.EOF) {
		t.Errorf("%v does not wrap its cause", err)
	}
}

func TestDistinctHasLinearSize(t *testing.T) {
	t.Parallel()
	const n = 1000
	parts := slices.Collect(ws1s.Walk(ws1s.Distinct(slices.Repeat([]ws1s.Nat{x}, n)...)))
	if len(parts) > 5*n {
		t.Errorf("%d numbers take %d expressions", n, len(parts))
	}
}

func TestListsJoin(t *testing.T) {
	t.Parallel()
	sets := []*ws1s.SetVar{A, B}
	vars := ws1s.VarsOf(ws1s.VarsOf(sets), ws1s.Vars{x})
	if got := ws1s.Exists(vars, ws1s.Define("f", vars, p).Call(ws1s.ExprsOf(vars[:1], vars[1:])...)).String(); got != "ex2 A: ex2 B: ex1 x: f(A, B, x)" {
		t.Errorf("got %s", got)
	}
}
