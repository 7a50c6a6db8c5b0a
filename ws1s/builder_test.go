package ws1s_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/ws1s"
)

// The variables of the tests that spell their formulas out.
var (
	p, q    = ws1s.NewBool("p"), ws1s.NewBool("q")
	x, y, z = ws1s.NewNat("x"), ws1s.NewNat("y"), ws1s.NewNat("z")
	A, B    = ws1s.NewSet("A"), ws1s.NewSet("B")
)

func TestString(t *testing.T) {
	t.Parallel()
	for want, e := range map[string]ws1s.Expr{
		"all1 x: ex2 A: x + 1 in A": ws1s.ForAll(x, ws1s.Exists(A, ws1s.In(ws1s.Plus(x, 1), A))),
		"(p | q) & ~(x < y)":        ws1s.And(ws1s.Or(p, q), ws1s.Not(ws1s.Less(x, y))),
		"(ex0 p: p) => (p <=> q)":   ws1s.Implies(ws1s.Exists(p, p), ws1s.Iff(p, q)),
		`(A union B) \ {x, ..., 3}`: ws1s.Diff(ws1s.Union(A, B), ws1s.Range(x, ws1s.Const(3))),
		"true & false":              ws1s.And(ws1s.True(), ws1s.False()),
		"even(max(A))":              ws1s.Define("even", x, p).Call(ws1s.Max(A)),
		`"p & q" | "" | "true"`:     ws1s.Or(ws1s.NewBool("p & q"), new(ws1s.BoolVar), ws1s.NewBool("true")),
		"y < y#2 & y#2 < y#3": func() ws1s.Formula {
			second := ws1s.NewNat("y")
			return ws1s.And(ws1s.Less(y, second), ws1s.Less(second, ws1s.NewNat("y")))
		}(),
		`y < "y#2"`:                        ws1s.Less(y, ws1s.NewNat("y#2")),
		"ex1 y: y < y#2":                   ws1s.Exists(y, ws1s.Less(y, ws1s.NewNat("y"))),
		"y < x & (ex1 y#2: y < x)":         ws1s.And(ws1s.Less(y, x), ws1s.Exists(ws1s.NewNat("y"), ws1s.Less(y, x))),
		"(ex0 p: p) | (all0 p: q)":         ws1s.Or(ws1s.Exists(p, p), ws1s.ForAll(ws1s.NewBool("p"), q)),
		"f(x) & f#2(x)":                    ws1s.And(ws1s.Define("f", x, p).Call(x), ws1s.Define("f", x, q).Call(x)),
		"if(p, x + 1, y) in if(~q, A, {})": ws1s.In(ws1s.IfNat(p, ws1s.Plus(x, 1), y), ws1s.IfSet(ws1s.Not(q), A, ws1s.Empty())),
		`"size mod 3"(A)`:                  ws1s.Recognizes(&sizeMachine{modulus: 3}, A),
		"~<malformed>":                     ws1s.Not(ws1s.Xor(p, nil)),
		"~<nil>":                           ws1s.Not(nil),
	} {
		if got := e.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestWalkYieldsEachExpressionOnceAfterItsOperands(t *testing.T) {
	t.Parallel()
	atom := ws1s.In(x, A)
	call := ws1s.Define("holds", q, q).Call(atom)
	f := ws1s.And(atom, call, atom)
	want := []ws1s.Expr{x, A, atom, q, call, f}
	if got := slices.Collect(ws1s.Walk(f)); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFormulasKeepNoSliceOfTheCaller(t *testing.T) {
	t.Parallel()
	operands, bound := []ws1s.Formula{p, q}, ws1s.Vars{p}
	f := ws1s.Exists(bound, ws1s.And(operands...))
	before := f.String()
	operands[0], bound[0] = q, q
	parts := ws1s.Inspect(f)
	parts.Operands[0], parts.Bound[0] = q, q
	if after := f.String(); after != before {
		t.Errorf("%s became %s", before, after)
	}
}

// labelled is a formula in a struct that cannot be compared, nor key a map.
type labelled struct {
	ws1s.Formula
	Labels []string
}

// malformed returns formulas that have no meaning, by their fault.
func malformed() map[string]ws1s.Formula {
	unary, zero := ws1s.Define("unary", x, p), new(ws1s.SetVar)
	return map[string]ws1s.Formula{
		"nil":                      nil,
		"nil variable":             (*ws1s.BoolVar)(nil),
		"nil operand":              ws1s.And(p, nil),
		"nil number":               ws1s.Less(x, (*ws1s.NatVar)(nil)),
		"nil element":              ws1s.In(x, ws1s.SetOf(y, nil)),
		"nil binder":               ws1s.Exists(nil, p),
		"nil bound variable":       ws1s.ForAll(ws1s.Vars{x, (*ws1s.SetVar)(nil), nil}, p),
		"nil body":                 ws1s.Exists(x, nil),
		"negative constant":        ws1s.Eq(x, ws1s.Const(-1)),
		"negative offset":          ws1s.Eq(x, ws1s.Plus(y, -1)),
		"negative shift":           ws1s.SetEq(A, ws1s.ShiftDown(B, -1)),
		"irrelevant fault":         ws1s.Or(ws1s.True(), ws1s.Not(nil)),
		"nil predicate":            (*ws1s.Predicate)(nil).Call(),
		"zero predicate":           new(ws1s.Predicate).Call(),
		"fault in predicate":       ws1s.Define("f", x, nil).Call(y),
		"repeated parameter":       ws1s.Define("f", ws1s.Vars{x, x}, p).Call(x, y),
		"too few arguments":        unary.Call(),
		"wrong sort":               unary.Call(A),
		"nil argument":             unary.Call(nil),
		"nil automaton":            ws1s.Accepts(nil),
		"zero automaton":           ws1s.Accepts(new(automata.DFA)),
		"nil machine":              ws1s.Recognizes(nil),
		"nil pointer to a machine": ws1s.Recognizes((*sizeMachine)(nil), A),
		"too many tracks":          ws1s.Recognizes(&sizeMachine{modulus: 2}, A, B),
		"nil condition":            ws1s.Eq(x, ws1s.IfNat(nil, x, y)),

		"embedded nil":          struct{ ws1s.Formula }{},
		"embedded nil operand":  ws1s.Not(struct{ ws1s.Formula }{}),
		"embedded nil variable": ws1s.Not(struct{ *ws1s.BoolVar }{}),
		"nil struct":            ws1s.Not((*labelled)(nil)),
		"embedded nil argument": unary.Call(struct{ ws1s.Expr }{}),
		"embedded nil binder":   ws1s.Exists(struct{ ws1s.Binder }{}, p),
		"embedded nil bound":    ws1s.Exists(ws1s.Vars{struct{ ws1s.Var }{}}, p),
		"nil pointer to Vars":   ws1s.Exists((*ws1s.Vars)(nil), p),
		"embedded nil body":     ws1s.Define("f", x, struct{ ws1s.Formula }{}).Call(y),
		"two embedded sorts": struct {
			ws1s.Nat
			labelled
		}{x, labelled{Formula: p}},
		"converted":                (*ws1s.BoolVar)(A),
		"converted operand":        ws1s.Less((*ws1s.NatVar)(A), x),
		"converted binder":         ws1s.Exists((*ws1s.NatVar)(A), p),
		"converted parameter":      ws1s.Define("f", (*ws1s.NatVar)(A), p).Call(x),
		"converted and embedded":   ws1s.Not(labelled{Formula: (*ws1s.BoolVar)(x)}),
		"zero variable of 2 sorts": ws1s.In((*ws1s.NatVar)(zero), zero),
	}
}

func TestValidateNamesTheLineThatBuiltTheFault(t *testing.T) {
	t.Parallel()
	for fault, f := range malformed() {
		err := ws1s.Validate(f)
		if !errors.Is(err, ws1s.ErrMalformed) {
			t.Errorf("%s: got %v", fault, err)
		} else if ws1s.Inspect(f).Op != ws1s.OpNil && !strings.Contains(err.Error(), "builder_test.go:") {
			t.Errorf("%s: no place in %q", fault, err)
		}
	}
}
