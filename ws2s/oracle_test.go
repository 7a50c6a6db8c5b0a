package ws2s

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/race"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/treeoracle"
	"github.com/selkie-solver/selkie/internal/treecheck"
	"github.com/selkie-solver/selkie/internal/treeexpr"
	"github.com/selkie-solver/selkie/internal/treeplan"
	"github.com/selkie-solver/selkie/ws1s"
)

func bodyOf(e Expr) *treeexpr.Expr {
	x, _ := unwrap(e)
	return x
}

// eachCase calls check on random formulas with their meanings.
func eachCase(t *testing.T, n int, check func(g *generator, f Formula, meaning treeoracle.Meaning) error) {
	t.Parallel()
	for number, done := 0, 0; done < oracle.Cases(n); number++ {
		g := newGenerator(oracle.Seed(t), number)
		f := And(g.formula(1+number%4), g.formula(number%3))
		var vars []*treeexpr.Expr
		for _, v := range g.all() {
			vars = append(vars, bodyOf(v))
		}
		meaning, ok := treeoracle.Of(bodyOf(f), vars)
		if !ok {
			continue
		}
		done++
		if err := check(g, f, meaning); err != nil {
			t.Fatalf("case %d: %v\n%v", number, err, f)
		}
	}
}

// total returns the values of m, with the least ones for the variables of g that it lacks.
func (g *generator) total(m *Model) map[*treeexpr.Expr]treeexpr.Value {
	m = m.Clone()
	for _, v := range g.nodes {
		m.AssignNode(v, m.Node(v))
	}
	return m.values
}

var strategies = []treeplan.Strategy{{}, {Narrow: true}, {Eager: true}, {Narrow: true, Eager: true}, {Guess: true}}

func TestEachStrategyAgreesWithTheOracle(t *testing.T) {
	eachCase(t, 60, func(g *generator, f Formula, meaning treeoracle.Meaning) error {
		point := g.model()
		questions := []struct {
			f    Formula
			want bool
		}{{f, meaning.Satisfiable()}, {And(g.pin(point), f), meaning.Holds(point.values)}}
		for _, strategy := range strategies {
			for i, test := range questions {
				var m *Model
				_, err := ask(t.Context(), test.f, nil, func(q *question) {
					q.Only = &strategy
					m = q.publish(q.formula, q.Solve(q.lower(q.formula)))
				})
				switch {
				case strategy.Guess && errors.Is(err, race.ErrGaveUp):
				case err != nil, (m != nil) != test.want, m != nil && !meaning.Holds(g.total(m)):
					return fmt.Errorf("question %d under %+v, with the point %v: got the model %v, %v", i, strategy, point, m, err)
				}
			}
		}
		return nil
	})
}

func TestEvalAndTheCheckAgreeWithTheOracle(t *testing.T) {
	var checked, known int
	eachCase(t, 40, func(g *generator, f Formula, meaning treeoracle.Meaning) error {
		for range 4 {
			m := g.model()
			want := meaning.Holds(m.values)
			if got, err := Eval(t.Context(), f, m); err != nil || got != want {
				return fmt.Errorf("Eval in %v = %v, %v", m, got, err)
			}
			b := budget.Of(t.Context())
			truth := treecheck.Evaluate(b, bodyOf(f), treeexpr.NewSurvey(b, bodyOf(f)), m.values, 1<<12)
			if checked++; truth != treecheck.Unknown {
				known++
			}
			if truth != treecheck.Unknown && (truth == treecheck.True) != want {
				return fmt.Errorf("the check says %v in %v", truth, m)
			}
		}
		return nil
	})
	if !testing.Short() && 4*known < 3*checked { // a short run has too few formulas for a share
		t.Errorf("the check has an opinion on only %d of %d models", known, checked)
	}
}

func TestExamineAndShortestModels(t *testing.T) {
	eachCase(t, 25, func(g *generator, f Formula, meaning treeoracle.Meaning) error {
		r, err := Examine(t.Context(), True(), f, ws1s.WithShortestModel())
		if err != nil || (r.Example != nil) != meaning.Satisfiable() {
			return fmt.Errorf("got %+v, %v", r, err)
		}
		for range 50 {
			other := g.model()
			holds := meaning.Holds(other.values)
			m := map[bool]*Model{true: r.Example, false: r.Counterexample}[holds]
			if m == nil || meaning.Holds(g.total(m)) != holds || depthOf(m) > depthOf(other) {
				return fmt.Errorf("it is %v in %v, and the report has %v", holds, other, m)
			}
		}
		return nil
	})
}

func depthOf(m *Model) (depth int) {
	for _, value := range m.values {
		for _, path := range value {
			depth = max(depth, len(path))
		}
	}
	return depth
}

// The leftmost branch is a copy of the numbers.
func TestLeftmostBranchAgreesWithWords(t *testing.T) {
	t.Parallel()
	for number := range oracle.Cases(100) {
		b := branch{generator: newGenerator(oracle.Seed(t), number)}
		for range 2 {
			b.numbers, b.rows = append(b.numbers, ws1s.NewNat("n")), append(b.rows, ws1s.NewSet("R"))
		}
		f, word := b.formula(4)
		for i := range 4 { // which closes it, so that it is not nearly always satisfiable
			f, word = b.quantify(i, f, word)
		}
		got, err := Decide(t.Context(), f)
		want, wordErr := ws1s.Decide(t.Context(), word)
		if err != nil || wordErr != nil || got.Verdict != want.Verdict {
			t.Fatalf("case %d: %v, %v; about words %v, %v\n%v", number, got.Verdict, err, want.Verdict, wordErr, word)
		}
	}
}

// A branch draws a formula about the leftmost branch with its twin about words.
type branch struct {
	*generator
	numbers []*ws1s.NatVar
	rows    []*ws1s.SetVar
}

func (b branch) term() (Node, ws1s.Nat) {
	i, k := b.IntN(2), b.IntN(3)
	zeros := Path(slices.Repeat([]byte("0"), k))
	switch b.IntN(6) {
	case 0:
		return At(zeros), ws1s.Const(k)
	case 1:
		return Parent(b.nodes[i]), ws1s.Minus(b.numbers[i], 1)
	}
	return Follow(b.nodes[i], zeros), ws1s.Plus(b.numbers[i], k)
}

func (b branch) formula(depth int) (Formula, ws1s.Formula) {
	if depth == 0 {
		t, m := b.term()
		u, n := b.term()
		i := b.IntN(2)
		choice := b.IntN(7)
		return []Formula{
				Eq(t, u), Ancestor(t, u), AncestorEq(t, u), In(t, b.sets[i]), In(u, Parents(b.sets[i])),
				Subset(Shift(b.sets[i], "0"), b.sets[1-i]), Subset(Range(t, u), b.sets[i]),
			}[choice], []ws1s.Formula{
				ws1s.Eq(m, n), ws1s.Less(m, n), ws1s.LessEq(m, n), ws1s.In(m, b.rows[i]), ws1s.In(n, ws1s.ShiftDown(b.rows[i], 1)),
				ws1s.Subset(ws1s.Shift(b.rows[i], 1), b.rows[1-i]), ws1s.Subset(ws1s.Range(m, n), b.rows[i]),
			}[choice]
	}
	f, v := b.formula(depth - 1)
	if b.IntN(3) == 0 {
		return b.quantify(b.IntN(4), f, v)
	}
	g, w := b.formula(b.IntN(depth))
	choice := b.IntN(3)
	return []Formula{And(f, g), Implies(f, g), Xor(f, g)}[choice], []ws1s.Formula{ws1s.And(v, w), ws1s.Implies(v, w), ws1s.Xor(v, w)}[choice]
}

// quantify binds one of the two nodes, or of the two sets.
func (b branch) quantify(i int, f Formula, word ws1s.Formula) (Formula, ws1s.Formula) {
	var v Var = b.sets[i%2]
	var w ws1s.Var = b.rows[i%2]
	var held Set = b.sets[i%2]
	if i < 2 {
		v, w, held = b.nodes[i], b.numbers[i], SetOf(b.nodes[i])
	}
	p, q := NewNode("p"), NewNode("q")
	onBranch := Not(Exists(Vars{p, q}, And(In(p, held), AncestorEq(Right(q), p))))
	if b.IntN(2) == 0 {
		return Exists(v, And(onBranch, f)), ws1s.Exists(w, word)
	}
	return ForAll(v, Implies(onBranch, f)), ws1s.ForAll(w, word)
}

func TestAnAutomatonIsNotReusedOutsideItsCareSet(t *testing.T) {
	t.Parallel()
	x, s, r := NewNode("x"), NewSet("S"), NewSet("R")
	twice := Exists(x, And(In(x, s), In(Left(x), r), In(Right(x), r), Not(In(x, r))))
	for _, strategy := range strategies[:4] {
		_, err := ask(t.Context(), Xor(And(Subset(s, r), twice), twice), nil, func(q *question) {
			q.Only = &strategy
			if q.Solve(q.lower(q.formula)) == nil {
				t.Errorf("%+v finds no model", strategy)
			}
		})
		if err != nil {
			t.Error(err)
		}
	}
}
