package smt_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/internal/testbed/queries"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// large is a constant that no automaton can count to, of which a few still add up to an int.
const large = math.MaxInt >> 8

// maxSteps is the steps after which a random case is given up.
const maxSteps = 1 << 21

// The ways to reach the strategy. Without the rewrites it sees the most quantifiers.
var (
	asUsers = ws1s.Option{}
	alone   = ws1s.Option(plan.WithTuning(plan.Tuning{Only: plan.Clauses}))
	raw     = ws1s.Option(plan.WithTuning(plan.Tuning{Only: plan.Clauses, Without: core.AllRewrites}))
	ways    = []ws1s.Option{asUsers, alone, raw}
)

func newRandom(t *testing.T) *rand.Rand { return rand.New(rand.NewPCG(oracle.Seed(t), 0)) }

// decide returns the verdict on a generated formula, or Unknown at a limit, and checks its model.
func decide(t *testing.T, f ws1s.Formula, opts ...ws1s.Option) ws1s.Result {
	t.Helper()
	res, err := ws1s.Decide(t.Context(), f, append(opts, ws1s.WithStepLimit(maxSteps), ws1s.WithMemoryLimit(1<<26))...)
	if err != nil && !errors.Is(err, ws1s.ErrStepLimit) && !errors.Is(err, ws1s.ErrMemoryLimit) {
		t.Fatalf("%v: %v", f, err)
	}
	if res.Model != nil && !queries.Holds(f, res.Model) {
		t.Fatalf("%v is no model of %v", res.Model, f)
	}
	return res
}

// A tally counts verdicts, and fails a test that compared too few of either kind.
type tally map[ws1s.Verdict]int

func (n tally) check(t *testing.T, maxUnknownPercent int) {
	t.Helper()
	t.Log(n)
	total := n[ws1s.Satisfiable] + n[ws1s.Unsatisfiable] + n[ws1s.Unknown]
	if min(n[ws1s.Satisfiable], n[ws1s.Unsatisfiable]) < total/10 || 100*n[ws1s.Unknown] > maxUnknownPercent*total {
		t.Errorf("the verdicts are %v", n)
	}
}

func TestSmallConstantsAgainstTheOracle(t *testing.T) {
	t.Parallel()
	random, verdicts := newRandom(t), tally{}
	for range oracle.Cases(500) {
		f := queries.New(random, 3, 2).Conjunction(2 + random.IntN(4))
		l, ok := oracle.Of(f)
		if !ok {
			continue
		}
		for _, way := range ways {
			res := decide(t, f, way, ws1s.WithShortestModel())
			verdicts[res.Verdict]++
			if res.Verdict != ws1s.Unknown && lengthOf(res.Model) != l.Shortest() {
				t.Fatalf("%v: got the model %v, want the length %d", f, res.Model, l.Shortest())
			}
		}
	}
	verdicts.check(t, 1)
}

// lengthOf returns the least number above all in m, or -1 if m is nil.
func lengthOf(m *ws1s.Model) int {
	if m == nil {
		return -1
	}
	length := 0
	for _, v := range m.Vars() {
		switch v := v.(type) {
		case *ws1s.NatVar:
			length = max(length, m.Nat(v)+1)
		case *ws1s.SetVar:
			for _, last := range m.Runs(v) {
				length = max(length, last+1)
			}
		}
	}
	return length
}

func TestSmallConstantsAgainstMona(t *testing.T) {
	t.Parallel()
	peer.Mona(t)
	random, verdicts, dir := newRandom(t), tally{}, t.TempDir()
	for range oracle.Cases(100) {
		f := queries.New(random, 5, 2).Conjunction(4 + random.IntN(6))
		text, err := mona.Format(t.Context(), f)
		if err != nil {
			t.Fatal(err)
		}
		want, _ := peer.AskIn(t, dir, string(text))
		got := decide(t, f, alone).Verdict
		verdicts[got]++
		if want.Verdict.Decided() && got != ws1s.Unknown && (got == ws1s.Unsatisfiable) != (want.Verdict == peer.Unsatisfiable) {
			t.Fatalf("%v: got %v, and mona %v", f, got, want.Verdict)
		}
	}
	verdicts.check(t, 5)
}

// A model is checked on its own, so z3 is asked about the refutations.
func TestLargeConstantsAgainstZ3(t *testing.T) {
	t.Parallel()
	random, verdicts := newRandom(t), tally{}
	var refuted []ws1s.Formula
	var script strings.Builder
	for i := range oracle.Cases(600) {
		numbers := []int{3, 6, 16}[i%3]
		f := queries.New(random, numbers, large).Conjunction(numbers + random.IntN(2*numbers))
		seen := tally{}
		for _, way := range ways {
			seen[decide(t, f, way).Verdict]++
		}
		switch {
		case seen[ws1s.Unsatisfiable] > 0 && seen[ws1s.Satisfiable] > 0:
			t.Fatalf("%v is refuted, but has a model", f)
		case seen[ws1s.Unsatisfiable] > 0:
			verdicts[ws1s.Unsatisfiable]++
			refuted = append(refuted, f)
			script.WriteString("(reset) (set-option :rlimit 200000)\n" + queries.SMTLIB(f) + "(check-sat)\n")
		case seen[ws1s.Satisfiable] > 0:
			verdicts[ws1s.Satisfiable]++
		default:
			verdicts[ws1s.Unknown]++
			t.Log("undecided:", f)
		}
	}
	verdicts.check(t, 3)

	answers, output := peer.AskZ3(t, script.String())
	if len(answers) != len(refuted) {
		t.Fatalf("z3 gave %d answers to %d questions:\n%s", len(answers), len(refuted), output)
	}
	confirmed := 0
	for i, answer := range answers {
		if answer == peer.Satisfiable {
			t.Errorf("z3 has a model of %v", refuted[i])
		}
		if answer == peer.Unsatisfiable {
			confirmed++
		}
	}
	t.Logf("z3 confirms %d of %d refutations", confirmed, len(refuted))
	if confirmed < len(refuted)*3/4 {
		t.Error("z3 confirms too few")
	}
}

// A solver that has learnt from earlier questions answers as a new one does.
func TestLearningAcrossQuestions(t *testing.T) {
	t.Parallel()
	random, verdicts := newRandom(t), tally{}
	for range oracle.Cases(60) {
		g := queries.New(random, 3+random.IntN(12), large)
		solver := ws1s.NewSolver(ws1s.WithStepLimit(maxSteps/16), ws1s.WithMemoryLimit(1<<26))
		scopes := []ws1s.Formula{ws1s.True()} // each with those before it
		for range 40 {
			top := len(scopes) - 1
			switch f := g.Formula(); random.IntN(6) {
			case 0:
				solver.Assert(f)
				scopes[top] = ws1s.And(scopes[top], f)
			case 1:
				solver.Push()
				solver.Assert(f)
				scopes = append(scopes, ws1s.And(scopes[top], f))
			case 2:
				if solver.Pop() == nil {
					scopes = scopes[:top]
				}
			default:
				f = ws1s.And(f, g.Formula(), g.Formula())
				res, _ := solver.Decide(t.Context(), f)
				verdicts[res.Verdict]++
				whole := ws1s.And(scopes[top], f)
				if res.Model != nil && !queries.Holds(whole, res.Model) {
					t.Fatalf("%v is no model of %v", res.Model, whole)
				}
				if res.Verdict == ws1s.Unsatisfiable && decide(t, whole).Model != nil {
					t.Fatalf("%v is refuted, but has a model", whole)
				}
			}
		}
	}
	verdicts.check(t, 5)
}
