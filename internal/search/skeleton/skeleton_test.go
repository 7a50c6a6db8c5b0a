package skeleton_test

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
	"github.com/selkie-solver/selkie/internal/search/skeleton/forward"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	sk "github.com/selkie-solver/selkie/internal/testbed/skeletons"
)

func TestStrategyAgreesWithAutomata(t *testing.T) {
	t.Parallel()
	answers := 0
	oracle.Check(t, 1000, func(t *rapid.T) {
		s := skeleton.Strategy{
			Innermost:      rapid.Bool().Draw(t, "innermost"),
			OperationSteps: 1 << rapid.IntRange(0, 10).Draw(t, "steps"),
			AutomataSteps:  budget.Unlimited,
			SkeletonSteps:  budget.Unlimited,
			Turns:          []skeleton.Turn{{Search: forward.Search, Steps: budget.Unlimited}},
		}
		if rapid.Bool().Draw(t, "short words") {
			s.ShortWords = skeleton.Turn{Search: forward.Search, Steps: 1 << 14}
		}
		if sk.CheckStrategy(t, s, search.Problem{Formula: sk.DrawFormula(t), Shortest: rapid.Bool().Draw(t, "shortest")}) {
			answers++
		}
	})
	if answers == 0 {
		t.Error("it always gave up")
	}
}

// fromAtoms is the strategy that builds no automaton that it can do without.
var fromAtoms = skeleton.Strategy{SkeletonSteps: 1 << 20, Turns: []skeleton.Turn{{Search: forward.Search, Steps: 1 << 20}}}

// E is ∃x: x ∈ S. In (E ∨ b) ∧ ¬E ∧ 0 ∈ S its first occurrence is opened. If the second shared
// that node, it would only say that one x is not in S.
func TestOpenedQuantifierIsNotSharedAcrossPolarities(t *testing.T) {
	t.Parallel()
	c := sk.NewBuilder()
	x, set, flag := c.Fresh(core.SortNumber), c.Fresh(core.SortSet), c.Fresh(core.SortBool)
	e := c.Exists([]core.Var{x}, c.In(core.Sum{Var: x}, set))
	opened, zero := c.Or(e, c.Bool(flag)), c.In(core.Number(0), set)
	for _, f := range []core.Formula{
		c.And(opened, e.Not(), zero),
		c.And(e.Not(), opened, zero),
		c.And(opened, c.Iff(e, zero.Not()), zero),
	} {
		if answer := fromAtoms.Search(sk.NewWorker(), search.Problem{Formula: f.Local()}); answer == nil || answer.Satisfiable {
			t.Errorf("got %+v", answer)
		}
	}
}

// In b ∧ (∃x: x > 5) ∨ 2 ∈ S the shortest model has a long witness.
func TestShortestOpensNothing(t *testing.T) {
	t.Parallel()
	c := sk.NewBuilder()
	x, set, flag := c.Fresh(core.SortNumber), c.Fresh(core.SortSet), c.Fresh(core.SortBool)
	f := c.Or(c.And(c.Bool(flag), c.Exists([]core.Var{x}, c.Less(core.Number(5), core.Sum{Var: x}))), c.In(core.Number(2), set))
	answer := fromAtoms.Search(sk.NewWorker(), search.Problem{Formula: f.Local(), Shortest: true})
	if got := answer.Model[slices.Index(f.Args, set)].Set; len(got) > 0 {
		t.Errorf("the set is %v", got)
	}
}

func TestOutOfMemoryOnlyIfEverySearchIs(t *testing.T) {
	t.Parallel()
	c := sk.NewBuilder()
	p := search.Problem{Formula: c.Bool(c.Fresh(core.SortBool)).Local()}
	hungry := func(b *budget.Budget, _ skeleton.Problem) (dfa.Word, bool) { b.Alloc(1 << 40); return nil, false }
	slow := func(b *budget.Budget, _ skeleton.Problem) (dfa.Word, bool) { b.Step(1 << 30); return nil, false }
	for _, test := range []struct {
		searches []skeleton.Search
		answers  bool
		err      error
	}{
		{[]skeleton.Search{hungry, forward.Search}, true, nil},
		{[]skeleton.Search{hungry, slow}, false, nil},
		{[]skeleton.Search{hungry, hungry}, false, budget.ErrMemory},
	} {
		s := fromAtoms
		s.Turns = nil
		for _, find := range test.searches {
			s.Turns = append(s.Turns, skeleton.Turn{Search: find, Steps: 1 << 20})
		}
		var answer *search.Answer
		err := budget.Run(func() { answer = s.Search(sk.NewWorker(), p) })
		if (answer != nil) != test.answers || !errors.Is(err, test.err) {
			t.Errorf("got %+v and the error %v, want an answer: %t, and %v", answer, err, test.answers, test.err)
		}
	}
}

// isIncluded reports whether every word of x is one of y.
func isIncluded(x, y *dfa.DFA) bool {
	b := sk.NewBudget()
	_, found := dfa.Witness(b, dfa.And, x, dfa.Complement(b, y))
	return !found
}

func TestApproximationsEncloseTheLanguage(t *testing.T) {
	t.Parallel()
	strict := 0
	oracle.Check(t, 1000, func(t *rapid.T) {
		p := sk.Draw(t)
		exact := sk.Solutions(t, p)
		a := skeleton.NewApproximator(sk.NewBudget(), p, 1<<rapid.IntRange(0, 12).Draw(t, "steps"))
		solutions := func(side skeleton.Side) *dfa.DFA {
			q := p
			q.Root = a.Node(p.Root, side)
			return sk.Solutions(t, q)
		}
		lower, upper := solutions(skeleton.Lower), solutions(skeleton.Upper)
		if !isIncluded(lower, exact) || !isIncluded(exact, upper) {
			t.Fatal("an approximation is on the wrong side")
		}
		if !isIncluded(upper, lower) {
			strict++
			if a.Exact() {
				t.Fatal("the approximations differ, and claim to be exact")
			}
		}
	})
	if strict == 0 {
		t.Error("nothing was ever left out")
	}
}

func TestWithinKeepsTheShortSolutions(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 500, func(t *rapid.T) {
		p, length, b := sk.Draw(t), rapid.Int32Range(1, 3).Draw(t, "length"), sk.NewBudget()
		want := sk.Solutions(t, p)
		for _, track := range p.Free {
			i := len(p.Kinds)
			late := dfa.Exists(b, dfa.In(b, i, int64(length), track), i, dfa.Number)
			want = dfa.Product(b, dfa.And, want, dfa.Complement(b, late))
		}
		if got := sk.Solutions(t, p.Within(b, length)); !isIncluded(got, want) || !isIncluded(want, got) {
			t.Fatal("the solutions differ")
		}
	})
}

// The automaton of "each element of X is 8 before one of Y" has 2⁸ states.
func TestWithinShrinksAutomata(t *testing.T) {
	t.Parallel()
	b := sk.NewBudget()
	p := skeleton.Problem{Root: sk.Leaf(sk.Shifted(b, 0, 8, 1)), Kinds: sk.Sets(2), Free: []int{0, 1}}
	if n := p.Within(b, 2).Root.Kids[0].DFA.States(); n > 4 {
		t.Errorf("%d states are left", n)
	}
}

func TestDeepSharedSkeleton(t *testing.T) {
	t.Parallel()
	p, b := sk.Deep(t), sk.NewBudget()
	approximated, quantified := p, p
	approximated.Root = skeleton.NewApproximator(b, p, 1<<10).Node(p.Root, skeleton.Lower)
	quantified.Root = skeleton.NewApproximator(b, p, 1<<10).Node(sk.Exists(p.Root, 0), skeleton.Lower)
	for name, q := range map[string]skeleton.Problem{"approximated": approximated, "quantified": quantified, "within": p.Within(b, 2)} {
		if _, found := forward.Search(b, q); !found {
			t.Errorf("%s: no word is left", name)
		}
	}
}
