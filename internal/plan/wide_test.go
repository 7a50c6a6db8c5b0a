package plan_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

// Some strategies start only at more variables or conjuncts than the oracle
// takes. These tests reach them with formulas that brute force can evaluate.

// A proposition is a formula over numbered bits, and its meaning.
type proposition struct {
	ws1s.Formula
	holds func(bits uint) bool
}

// drawClause returns a few literals, over the given bits of atoms, joined at random.
func drawClause(t *rapid.T, atoms []ws1s.Formula, bit *rapid.Generator[int], n int) proposition {
	if n == 1 {
		i, want := bit.Draw(t, "bit"), rapid.Bool().Draw(t, "sign")
		p := proposition{atoms[i], func(bits uint) bool { return (bits>>i&1 == 1) == want }}
		if !want {
			p.Formula = ws1s.Not(p.Formula)
		}
		return p
	}
	p, q := drawClause(t, atoms, bit, n/2), drawClause(t, atoms, bit, n-n/2)
	switch rapid.IntRange(0, 7).Draw(t, "connective") {
	case 6:
		return proposition{ws1s.Iff(p.Formula, q.Formula), func(bits uint) bool { return p.holds(bits) == q.holds(bits) }}
	case 7:
		return proposition{ws1s.And(p.Formula, q.Formula), func(bits uint) bool { return p.holds(bits) && q.holds(bits) }}
	}
	return proposition{ws1s.Or(p.Formula, q.Formula), func(bits uint) bool { return p.holds(bits) || q.holds(bits) }}
}

// drawConjunction returns n clauses, most of which hold for one planted assignment.
func drawConjunction(t *rapid.T, atoms []ws1s.Formula, n int) (f ws1s.Formula, models []uint) {
	planted := rapid.UintRange(0, 1<<len(atoms)-1).Draw(t, "planted")
	var clauses []proposition
	var fs []ws1s.Formula
	for i := range n {
		p := drawClause(t, atoms, rapid.IntRange(0, len(atoms)-1), rapid.IntRange(2, 4).Draw(t, "literals"))
		if i == 0 || p.holds(planted) {
			clauses, fs = append(clauses, p), append(fs, p.Formula)
		}
	}
	for bits := range uint(1) << len(atoms) {
		if !slices.ContainsFunc(clauses, func(p proposition) bool { return !p.holds(bits) }) {
			models = append(models, bits)
		}
	}
	return ws1s.And(fs...), models
}

func drawTuning(t *rapid.T) ws1s.Option {
	tuning := rapid.SampledFrom([]plan.Tuning{
		{}, {FirstRound: 1}, {Only: plan.Forward, FirstRound: 1}, {Only: plan.Forward, FirstRound: 2000},
	}).Draw(t, "tuning")
	return ws1s.Option(plan.WithTuning(tuning))
}

// Long conjunctions are paired off, and have their tracks arranged.
func TestManyBooleans(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 40, func(t *rapid.T) {
		vars, atoms := make([]*ws1s.BoolVar, 13), make([]ws1s.Formula, 13)
		for i := range vars {
			vars[i] = ws1s.NewBool(fmt.Sprint("b", i))
			atoms[i] = vars[i]
		}
		bitsOf := func(m *ws1s.Model) (bits uint) {
			for i, v := range vars {
				if m.Bool(v) {
					bits |= 1 << i
				}
			}
			return bits
		}
		f, want := drawConjunction(t, atoms, rapid.IntRange(70, 110).Draw(t, "clauses"))
		for _, v := range atoms {
			f = ws1s.And(f, ws1s.Iff(v, v)) // so that the models hold it
		}
		var got []uint
		for m, err := range ws1s.Models(context.Background(), f) {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, bitsOf(m))
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Fatalf("got the models %v, want %v", got, want)
		}
		res, err := ws1s.Decide(context.Background(), f, drawTuning(t))
		if err != nil || (res.Model != nil) != (len(want) > 0) || res.Model != nil && !slices.Contains(want, bitsOf(res.Model)) {
			t.Fatalf("got %v, %v and error %v, want one of %v", res.Verdict, res.Model, err, want)
		}
	})
}

// Many memberships at fixed distances from one number, or from 0, are windows.
func TestWindows(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 60, func(t *rapid.T) {
		x, sets := ws1s.NewNat("x"), []*ws1s.SetVar{ws1s.NewSet("S"), ws1s.NewSet("T")}
		anchor, at := ws1s.Nat(ws1s.Const(0)), 0
		if rapid.Bool().Draw(t, "anchored") {
			anchor, at = x, rapid.IntRange(0, 3).Draw(t, "x")
		}
		offsets := rapid.SliceOfNDistinct(rapid.IntRange(0, 7), 4, 4, rapid.ID).Draw(t, "offsets")
		atoms := make([]ws1s.Formula, 8)
		for i := range atoms {
			atoms[i] = ws1s.In(ws1s.Plus(anchor, offsets[i/2]), sets[i%2])
		}
		f, models := drawConjunction(t, atoms, rapid.IntRange(14, 24).Draw(t, "clauses"))
		a, err := ws1s.Compile(context.Background(), f)
		if err != nil {
			t.Fatal(err)
		}
		for bits := range uint(1) << len(atoms) {
			ones := map[ws1s.Var][]int{x: {at}}
			for i := range atoms {
				if bits>>i&1 == 1 {
					ones[sets[i%2]] = append(ones[sets[i%2]], at+offsets[i/2])
				}
			}
			if got, want := accepts(t, a, ones), slices.Contains(models, bits); got != want {
				t.Fatalf("%v on %v: got %v", f, ones, got)
			}
		}
	})
}

// accepts runs a on the shortest word that has the given 1s.
func accepts(t *rapid.T, a *ws1s.Automaton, ones map[ws1s.Var][]int) bool {
	var word automata.Word
	for track, v := range a.Vars {
		for _, position := range ones[v] {
			word = append(word, make(automata.Word, max(0, position+1-len(word)))...)
			word[position] = append(word[position], track)
		}
	}
	ok, err := a.DFA.Accepts(context.Background(), word)
	if err != nil {
		t.Fatal(err)
	}
	return ok
}

// A system of inequalities gets its least solution, as Floyd and Warshall find it.
func TestInequalities(t *testing.T) {
	t.Parallel()
	oracle.Check(t, 200, func(t *rapid.T) {
		const n, unrelated = 8, -1 << 30
		// gap[i][j] is how much larger than term i term j must be. Term 0 is the constant 0.
		terms, gap := []ws1s.Nat{ws1s.Const(0)}, [n][n]int64{}
		for i := range n {
			if i > 0 {
				terms = append(terms, ws1s.NewNat(fmt.Sprint("x", i)))
			}
			for j := range n {
				if i != j && i > 0 {
					gap[i][j] = unrelated
				}
			}
		}
		var fs []ws1s.Formula
		for range rapid.IntRange(1, 12).Draw(t, "conjuncts") {
			i, j := rapid.IntRange(0, n-1).Draw(t, "i"), rapid.IntRange(0, n-1).Draw(t, "j")
			k, l := rapid.IntRange(0, 1000).Draw(t, "k"), rapid.IntRange(0, 1000).Draw(t, "l")
			relate := ws1s.LessEq
			if gap[i][j] = max(gap[i][j], int64(k-l)); rapid.IntRange(0, 5).Draw(t, "relation") == 5 {
				relate, gap[j][i] = ws1s.Eq, max(gap[j][i], int64(l-k))
			}
			fs = append(fs, relate(ws1s.Plus(terms[i], k), ws1s.Plus(terms[j], l)))
		}
		solvable := true
		for via := range n {
			for i := range n {
				for j := range n {
					if gap[i][via] != unrelated && gap[via][j] != unrelated {
						gap[i][j] = max(gap[i][j], gap[i][via]+gap[via][j])
					}
				}
				solvable = solvable && gap[i][i] == 0
			}
		}
		res, err := ws1s.Decide(context.Background(), ws1s.And(fs...), ws1s.WithShortestModel())
		if err != nil || (res.Model != nil) != solvable {
			t.Fatalf("%v: got %v and error %v", fs, res.Verdict, err)
		}
		for i := 1; solvable && i < n; i++ {
			if got := res.Model.Nat(terms[i].(*ws1s.NatVar)); int64(got) != gap[0][i] {
				t.Fatalf("%v: got %v, want x%d = %d", fs, res.Model, i, gap[0][i])
			}
		}
	})
}
