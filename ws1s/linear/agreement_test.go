package linear_test

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

// A family is a kind of random formula.
type family struct {
	name       string
	huge, wide bool
	draw       func(g generator) formula
}

func conjunctions(atom func(generator) formula) func(generator) formula {
	return func(g generator) formula {
		return join(ws1s.And, "and", g.clauses(2+g.IntN(6), func() formula { return atom(g) })...)
	}
}

func quantified(g generator) formula { return g.formula(1 + g.IntN(5)) }

func families() []family {
	return []family{
		{"sums", true, false, conjunctions(generator.atom)},
		{"wide sums", true, true, conjunctions(generator.atom)},
		{"differences", false, false, conjunctions(generator.difference)},
		{"tables", true, false, conjunctions(generator.tableAtom)},
		{"definitions", false, false, conjunctions(generator.definition)},
		{"quantifiers", false, false, quantified},
		{"wide quantifiers", true, true, quantified},
	}
}

// Z3 confirms each refutation and each model.
func TestFormulasAgreeWithZ3(t *testing.T) {
	t.Parallel()
	peer.Z3(t)
	for _, family := range families() {
		t.Run(family.name, func(t *testing.T) {
			t.Parallel()
			g := newGenerator(t, family.huge)
			g.wide = family.wide
			var texts []string
			var want []peer.Verdict
			total := oracle.Cases(50)
			for range total {
				f := family.draw(g)
				res, err := ws1s.Decide(t.Context(), f.Formula, ws1s.WithStepLimit(1e6))
				switch m := res.Model; {
				case errors.Is(err, ws1s.ErrStepLimit):
					t.Log("no verdict on", f.text)
				case err != nil:
					t.Fatalf("%s: %v", f.text, err)
				case m == nil:
					texts, want = append(texts, f.text), append(want, peer.Unsatisfiable)
				default:
					text := fmt.Sprintf("(let ((x %s) (y %s) (z %s) (flag %v)) %s)",
						literal(x.Value(m)), literal(y.Value(m)), literal(z.Value(m)), m.Bool(flag), f.text)
					texts, want = append(texts, text), append(want, peer.Satisfiable)
				}
			}
			agreed := confirm(t, texts, want)
			t.Logf("of %d formulas we decide %d, and agree on %v", total, len(want), agreed)
			if sat, unsat := agreed[peer.Satisfiable], agreed[peer.Unsatisfiable]; sat+unsat < total*2/3 || min(sat, unsat) < total/20 {
				t.Errorf("too few were compared")
			}
		})
	}
}

// confirm counts the formulas to which z3 gives the wanted verdicts.
func confirm(t *testing.T, texts []string, want []peer.Verdict) map[peer.Verdict]int {
	var script strings.Builder
	script.WriteString("(declare-const x Int) (declare-const y Int) (declare-const z Int) (declare-const flag Bool)\n")
	for _, text := range texts {
		tactic := "smt"
		if strings.Contains(text, "(forall") || strings.Contains(text, "(exists") {
			tactic = "qsat"
		}
		fmt.Fprintf(&script, "(push) (assert %s) (check-sat-using (try-for (then simplify %s) 100)) (pop)\n", text, tactic)
	}
	got, output := peer.AskZ3(t, script.String())
	if len(got) != len(want) {
		t.Fatalf("%d answers to %d questions:\n%s", len(got), len(want), output)
	}
	agreed := map[peer.Verdict]int{}
	for i, verdict := range got {
		if verdict == want[i] {
			agreed[verdict]++
		} else if verdict.Decided() {
			t.Errorf("%s: z3 says %v", texts[i], verdict)
		}
	}
	return agreed
}

// byAutomata reports whether f has a model, if the automata alone soon find out.
func byAutomata(t *testing.T, f ws1s.Formula) (satisfiable, known bool) {
	t.Helper()
	res, err := ws1s.Decide(t.Context(), f, ws1s.WithEngine(ws1s.Explicit), ws1s.WithStepLimit(3e5))
	if err != nil && !errors.Is(err, ws1s.ErrStepLimit) {
		t.Fatalf("%v: %v", f, err)
	}
	return res.Model != nil, err == nil
}

// digits returns a formula that reads the numeral of a variable as a set.
func (g generator) digits() formula {
	set := func() *ws1s.SetVar { return g.variable().Vars()[0].(*ws1s.SetVar) }
	var f ws1s.Formula
	switch g.IntN(5) {
	case 0:
		f = ws1s.Subset(set(), set())
	case 1:
		f = ws1s.Singleton(set())
	case 2:
		f = ws1s.Substitute(g.difference().Formula, map[ws1s.Var]ws1s.Expr{set(): ws1s.Union(set(), ws1s.SetOf(ws1s.Const(1)))})
	default:
		f = ws1s.In(ws1s.Const(g.IntN(3)), set())
	}
	if g.IntN(2) == 0 {
		f = ws1s.Not(f)
	}
	return formula{Formula: f, text: f.String()}
}

// mixedAtom is a small atom of any kind.
func (g generator) mixedAtom() formula {
	switch g.IntN(6) {
	case 0, 1:
		return g.digits()
	case 2:
		return g.comparison(choose(g.digits(), g.table(1), g.term(0)), g.term(0))
	case 3:
		return g.comparison(g.term(1), g.term(1))
	}
	return g.difference()
}

// One solver answers many questions, some of which also read integers as sets.
func TestSolverAgreesWithAutomata(t *testing.T) {
	t.Parallel()
	g := newGenerator(t, false)
	verdicts := map[bool]int{}
	for range oracle.Cases(25) {
		s := ws1s.NewSolver(ws1s.WithStepLimit(1e7))
		var asserted []ws1s.Formula
		for _, f := range g.clauses(6, g.mixedAtom) {
			question := g.mixedAtom().Formula
			s.Push()
			s.Assert(f.Formula)
			asserted = append(asserted, f.Formula)
			all := ws1s.And(append(slices.Clone(asserted), question)...)
			want, known := byAutomata(t, all)
			if !known {
				break
			}
			verdicts[want]++
			res, err := s.Decide(t.Context(), question)
			if err != nil || (res.Model != nil) != want {
				t.Fatalf("%v: got %v, %v", all, res.Verdict, err)
			}
			if want {
				if holds, err := ws1s.Eval(t.Context(), all, res.Model); !holds || err != nil {
					t.Fatalf("%v: %v is no model: %v", all, res.Model, err)
				}
			}
			if g.IntN(3) == 0 && s.Pop() == nil {
				asserted = asserted[:len(asserted)-1]
			}
		}
	}
	if min(verdicts[true], verdicts[false]) < oracle.Cases(10) {
		t.Errorf("too few were compared: %v", verdicts)
	}
}

// The questions have definitions whose variables may be read as sets, or else quantifiers.
func TestLoneQuestionsAgreeWithAutomata(t *testing.T) {
	t.Parallel()
	g := newGenerator(t, false)
	verdicts := map[bool]int{}
	for range oracle.Cases(100) {
		f := ws1s.And(g.definition().Formula, g.mixedAtom().Formula, g.mixedAtom().Formula)
		switch g.IntN(6) {
		case 0:
			f = ws1s.Not(ws1s.Implies(f, g.definition().Formula))
		case 1, 2:
			f = g.formula(1 + g.IntN(3)).Formula
		}
		if want, known := byAutomata(t, f); known {
			verdicts[want]++
			if res, err := ws1s.Decide(t.Context(), f, ws1s.WithStepLimit(1e7)); err != nil || (res.Model != nil) != want {
				t.Fatalf("%v: got %v, %v", f, res.Verdict, err)
			}
		}
	}
	if min(verdicts[true], verdicts[false]) < oracle.Cases(5) {
		t.Errorf("too few were compared: %v", verdicts)
	}
}

func TestEvalDecidesQuantifiersWithLargeFactors(t *testing.T) {
	t.Parallel()
	const day = int64(86400e9)
	wholeDays := ws1s.Exists(y.Vars(), linear.Eq(x, linear.Times(day+1, y)))
	for value, want := range map[int64]bool{-7 * (day + 1): true, day: false} {
		var m ws1s.Model
		assign(&m, x, big.NewInt(value))
		if got, err := ws1s.Eval(t.Context(), ws1s.Not(wholeDays), &m, ws1s.WithStepLimit(1e6)); got == want || err != nil {
			t.Errorf("at %d: got %v, %v", value, got, err)
		}
	}
}

func TestUnsatCoreOfConstraints(t *testing.T) {
	t.Parallel()
	const day = 86400e9
	core, err := ws1s.UnsatCore(t.Context(), []ws1s.Formula{
		linear.Less(x, linear.Const(0)),
		linear.Less(y, z),
		linear.Eq(y, linear.If(linear.Less(z, x), linear.Const(1), linear.Rem(x, int64(day)))),
		linear.Greater(y, linear.Const(1)),
	}, ws1s.WithStepLimit(1e6))
	if err != nil || !slices.Equal(core, []int{0, 2, 3}) {
		t.Errorf("got %v, %v", core, err)
	}
}

func TestSubstituteReachesIntoTerms(t *testing.T) {
	t.Parallel()
	b := ws1s.NewBool("b")
	f := linear.Eq(linear.If(b, linear.Quo(x, int64(1)<<40), y), linear.Div(z, int64(1)<<40))
	g := ws1s.Substitute(f, map[ws1s.Var]ws1s.Expr{x.Vars()[0]: z.Vars()[0], b: ws1s.True()})
	positive := linear.Greater(z, linear.Const(0))
	for want, premise := range map[ws1s.Verdict]ws1s.Formula{ws1s.Valid: positive, ws1s.Invalid: ws1s.Not(positive)} {
		if res, err := ws1s.Entails(t.Context(), premise, g, ws1s.WithStepLimit(1e6)); res.Verdict != want {
			t.Errorf("got %v, %v, want %v", res.Verdict, err, want)
		}
	}
}

func TestValueDecidesAQuantifiedCondition(t *testing.T) {
	t.Parallel()
	even := ws1s.Exists(y.Vars(), linear.Eq(x, linear.Times(2, y)))
	step := linear.If(even, linear.Div(x, 2), linear.Sum(linear.Times(3, x), linear.Const(1)))
	for from, want := range map[int64]int64{6: 3, 3: 10} {
		var m ws1s.Model
		assign(&m, x, big.NewInt(from))
		if got := step.Value(&m); got == nil || got.Int64() != want {
			t.Errorf("at %d: got %v, want %d", from, got, want)
		}
	}
}

// Each formula would get the other verdict if the definition of y were simply substituted.
func TestDefinitionsKeepTheirMeaning(t *testing.T) {
	t.Parallel()
	one, two := linear.Const(1), linear.Const(2)
	definition := linear.Eq(y, linear.If(flag, one, two))
	large := ws1s.Define("large", x.Vars(), linear.Less(two, y))
	for name, c := range map[string]struct {
		ws1s.Formula
		satisfiable bool
	}{
		"hidden by a quantifier": {ws1s.And(definition, ws1s.Exists(y.Vars(), linear.Less(two, y)), ws1s.Singleton(ws1s.NewSet("S"))), true},
		"read in a predicate":    {ws1s.And(definition, large.Call(z.Vars()[0])), false},
		"read as a set":          {ws1s.And(definition, ws1s.In(ws1s.Const(3), y.Vars()[0].(*ws1s.SetVar))), false},
		"in a cycle":             {ws1s.And(linear.Eq(y, linear.If(flag, x, z)), linear.Eq(x, linear.Sum(y, one)), flag), false},
		"denied":                 {ws1s.And(ws1s.Implies(definition, ws1s.False()), linear.Less(two, y)), true},
	} {
		if res, err := ws1s.Decide(t.Context(), c.Formula); err != nil || (res.Model != nil) != c.satisfiable {
			t.Errorf("%s: got %v, %v", name, res.Verdict, err)
		}
	}
}

func TestMultipleOfAChoiceSkipsValues(t *testing.T) {
	t.Parallel()
	table := linear.If(ws1s.NewBool("a"), linear.Const(1), linear.If(ws1s.NewBool("b"), linear.Const(2), linear.Const(3)))
	f := linear.Eq(linear.If(flag, linear.Times(2, table), linear.Const(5)), linear.Const(5))
	if res, err := ws1s.Entails(t.Context(), f, ws1s.Not(flag)); res.Verdict != ws1s.Valid {
		t.Errorf("got %v, %v", res.Verdict, err)
	}
}
