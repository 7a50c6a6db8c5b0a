package ws2s_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
	"github.com/selkie-solver/selkie/ws1s"
	. "github.com/selkie-solver/selkie/ws2s"
)

func ExampleDecide() {
	x, s := NewNode("x"), NewSet("S")
	closed := ForAll(x, Implies(In(x, s), In(Parent(x), s)))
	res, _ := Decide(context.Background(), And(closed, In(At("01"), s)))
	text, _ := json.Marshal(res.Model)
	fmt.Printf("%v\n%v\n%v\n%s\n", closed, res.Verdict, res.Model, text)
	// Output:
	// all1 x: x in S => x^ in S
	// satisfiable
	// S = {root, root.0, root.01}
	// {"S":["","0","01"]}
}

func ExampleModel_WriteDOT() {
	var m Model
	m.AssignSet(NewSet("S"), "", "1")
	m.AssignNode(NewNode("x"), "1")
	m.AssignBool(NewBool("b"), true)
	m.WriteDOT(context.Background(), os.Stdout)
	// Output:
	// digraph {
	// 	graph [ordering=out, label="b"]
	// 	0 [label="S"]
	// 	0 -> 1 [label="1"]
	// 	1 [label="S, x"]
	// }
}

// Each of these is where a rule about words, or a shortcut of the automata, would go wrong.
func TestVerdicts(t *testing.T) {
	t.Parallel()
	x, y, z, s := NewNode("x"), NewNode("y"), NewNode("z"), NewSet("S")
	deep := Path(strings.Repeat("01", 40))
	for _, test := range []struct {
		f     Formula
		valid bool
	}{
		{Or(Ancestor(x, y), AncestorEq(y, x)), false},
		{Exists(z, And(Ancestor(x, z), Ancestor(y, z))), false},
		{Iff(Exists(x, Ancestor(Left(x), y)), Ancestor(At("0"), y)), false},
		{Implies(Eq(Left(x), Right(y)), False()), true},
		{Iff(Exists(Vars{x, y}, And(In(y, s), Not(AncestorEq(y, x)))), Not(Subset(s, SetOf(Root())))), true},
		{Iff(Exists(x, Not(ForAll(y, Implies(In(y, s), AncestorEq(y, x))))), Not(Subset(s, SetOf(Root())))), true},
		{Exists(s, ForAll(x, In(x, s))), false},
		{Implies(And(In(At(deep), s), Subset(Parents(s), s)), In(At(deep[:9]), s)), true},
		{Implies(And(In(At(deep), s), Subset(Parents(s), s)), In(At(deep[1:]), s)), false},
	} {
		if res, err := Prove(t.Context(), test.f, ws1s.WithStepLimit(2e6)); err != nil || (res.Verdict == ws1s.Valid) != test.valid {
			t.Errorf("%v: got %v, %v", test.f, res.Verdict, err)
		}
	}
}

func TestManyNodeVariables(t *testing.T) {
	t.Parallel()
	s, x := NewSet("S"), NewNode("x")
	conjuncts := []Formula{Not(In(Root(), s))}
	for range 30 {
		y := NewNode("x")
		conjuncts, x = append(conjuncts, In(x, s), NotEq(x, y)), y
	}
	if res, err := Decide(t.Context(), And(conjuncts...), ws1s.WithStepLimit(1e6)); res.Verdict != ws1s.Satisfiable {
		t.Errorf("got %v, %v", res.Verdict, err)
	}
}

func TestMalformed(t *testing.T) {
	t.Parallel()
	x, s := NewNode("x"), NewSet("S")
	for want, f := range map[string]Formula{
		"In at ws2s_test.go":       Not(In(nil, s)),
		"operand 1 is nil":         Not(struct{ Formula }{}),
		"variable 1 is nil":        Exists(nil, True()),
		"has '2' at index 1":       Eq(x, At("02")),
		"not made by NewBool":      new(BoolVar),
		"converted to another":     In((*NodeVar)(s), s),
		"the parameter x twice":    Define("p", Vars{x, x}, True()).Call(x, x),
		"takes 1 arguments, not 0": Define("p", x, True()).Call(),
		"is a set, not a node":     Define("p", x, True()).Call(s),
		"not made by Define":       (*Predicate)(nil).Call(),
	} {
		if _, err := Prove(t.Context(), f); !errors.Is(err, ws1s.ErrMalformed) || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", f, err, want)
		}
	}
	var m Model
	m.AssignNode(x, "x")
	for want, f := range map[string]Formula{"only the digits": Eq(x, x), "does not hold the variable S": Singleton(s)} {
		if _, err := Eval(t.Context(), f, &m); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Eval of %v: got %v, want %q", f, err, want)
		}
	}
}

// shifted needs exponentially many states.
func shifted(n int) Formula {
	x, s := NewNode("x"), NewSet("S")
	return Xor(Singleton(s), In(Follow(x, Path(strings.Repeat("0", n))), s))
}

func TestLimitsAndCancellation(t *testing.T) {
	t.Parallel()
	f := shifted(40)
	for want, option := range map[error]ws1s.Option{ws1s.ErrStepLimit: ws1s.WithStepLimit(1e5), ws1s.ErrMemoryLimit: ws1s.WithMemoryLimit(1 << 20)} {
		if res, err := Prove(t.Context(), f, option); !errors.Is(err, want) || res.Verdict != ws1s.Unknown || res.Stats.Steps == 0 {
			t.Errorf("got %+v, %v; want %v", res, err, want)
		}
	}
	for n := range 20 {
		if _, err := Prove(budgettest.CancelledAt(t.Context(), n), f); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled at poll %d: got %v", n, err)
		}
	}
}

func TestParallelRacesRepeatExactly(t *testing.T) {
	t.Parallel()
	x, before := NewSet("X"), NewSet("X")
	var links []Formula
	for range 14 { // only a guess refutes this, once the others have had their head start
		next := NewSet("X")
		links, before = append(links, Implies(Subset(before, x), SetEq(next, Shift(x, "0")))), next
	}
	var answers [2]string
	for i := range answers {
		res, err := Prove(t.Context(), Exists(x, And(links...)), ws1s.WithCores(1+2*i), ws1s.WithStepLimit(1e7))
		if answers[i] = fmt.Sprint(res.Model, res.Stats.Steps); res.Verdict != ws1s.Invalid {
			t.Fatalf("got %v, %v", res.Verdict, err)
		}
	}
	if answers[0] != answers[1] {
		t.Errorf("the answers differ: %q", answers)
	}
}

func TestDeepAndSharedFormulas(t *testing.T) {
	budgettest.LimitStacks(t, 8<<20)
	x, y, s := NewNode("x"), NewNode("y"), NewSet("S")
	deep, doubled := In(x, s), In(x, s)
	for range 5000 {
		deep = Or(Not(deep), Eq(x, y))
	}
	for range 100 {
		doubled = Iff(doubled, And(doubled, Eq(x, y)))
	}
	for _, f := range []Formula{deep, doubled} {
		if res, err := Decide(t.Context(), ForAll(x, f), ws1s.WithStepLimit(2e7)); err != nil || res.Verdict != ws1s.Unsatisfiable || len(f.String()) > 1<<17 {
			t.Errorf("got %v, %v", res.Verdict, err)
		}
	}
}

func TestWordsLinkNoTrees(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("there is no go command")
	}
	out, err := exec.Command("go", "list", "-deps", "../ws1s").Output()
	if deps := string(out); err != nil || !strings.Contains(deps, "/internal/dfa") || strings.Contains(deps, "/internal/tree") || strings.Contains(deps, "/ws2s") {
		t.Errorf("package ws1s depends on\n%s%v", deps, err)
	}
}
