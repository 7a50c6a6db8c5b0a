package bitvec_test

import (
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/wordgen"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
	"github.com/selkie-solver/selkie/ws1s/linear"
)

// Each formula has a product that automata could never build.
func TestWordsMixWithoutAutomata(t *testing.T) {
	t.Parallel()
	typ := bitvec.Uint(64)
	x, y, z := bitvec.New("x", typ), bitvec.New("y", typ), bitvec.New("z", typ)
	k := func(n int) *bitvec.Word { return bitvec.Const(typ, n) }
	i, n, s, count := ws1s.NewNat("i"), ws1s.NewNat("n"), ws1s.NewSet("S"), linear.NewInt("count")
	bits := x.Vars()[0].(*ws1s.SetVar)
	oddProduct, small := bitvec.Mul(x, y).Bit(0), ws1s.Less(n, ws1s.Const(5))
	below := func(a, b *bitvec.Word) ws1s.Formula {
		return ws1s.Or(bitvec.Eq(b, k(0)), bitvec.Less(bitvec.Rem(a, b), b))
	}
	for name, c := range map[string]struct {
		f    ws1s.Formula
		want ws1s.Verdict
	}{
		"a number as a condition":  {ws1s.And(bitvec.Mul(x, bitvec.If(small, k(2), y)).Bit(0), small), ws1s.Unsatisfiable},
		"a word as a condition":    {ws1s.And(linear.Eq(count, linear.If(oddProduct, count, linear.Const(1))), linear.Less(count, linear.Const(0))), ws1s.Satisfiable},
		"a membership":             {ws1s.And(oddProduct, ws1s.Not(ws1s.In(ws1s.Const(0), bits))), ws1s.Unsatisfiable},
		"an inclusion":             {ws1s.And(oddProduct, ws1s.Subset(bits, ws1s.Range(ws1s.Const(1), n))), ws1s.Unsatisfiable},
		"elements past the width":  {ws1s.And(bitvec.Eq(bitvec.Mul(x, y), k(1)), ws1s.In(ws1s.Const(64), bits)), ws1s.Satisfiable},
		"under a number":           {ws1s.And(ws1s.ForAll(i, ws1s.Or(ws1s.In(i, s), oddProduct)), ws1s.Not(x.Bit(0))), ws1s.Unsatisfiable},
		"a number under a word":    {ws1s.And(ws1s.ForAll(z.Vars(), ws1s.Or(small, bitvec.NotEq(bitvec.Mul(z, x), x))), ws1s.Not(small)), ws1s.Unsatisfiable},
		"a quantifier in a choice": {ws1s.Iff(ws1s.Exists(z.Vars(), ws1s.Not(below(z, x))), ws1s.LessEq(ws1s.Const(0), n)), ws1s.Unsatisfiable},
		"a call":                   {ws1s.And(small, ws1s.Not(ws1s.Define("below", z.Vars(), below(z, y)).Call(bits))), ws1s.Unsatisfiable},
		"a call on a constant set": {ws1s.Define("odd", x.Vars(), oddProduct).Call(ws1s.SetOf(ws1s.Const(1))), ws1s.Unsatisfiable},
		"a set at two widths":      {ws1s.And(oddProduct, ws1s.Not(oddByte().Call(bits))), ws1s.Unsatisfiable},
	} {
		if res, err := ws1s.Decide(ctx, c.f, ws1s.WithStepLimit(3e6)); res.Verdict != c.want {
			t.Errorf("%s: got %v, %v, want %v", name, res.Verdict, err, c.want)
		}
	}
}

// oddByte returns the predicate that a set is an odd byte.
func oddByte() *ws1s.Predicate {
	b := bitvec.New("b", bitvec.Uint(8))
	return ws1s.Define("oddByte", b.Vars(), b.Bit(0))
}

func TestSolverAgreesWithEnumeration(t *testing.T) {
	t.Parallel()
	g := wordgen.Generator{Rand: random(t), Widths: []int{3, 20}, VarWidths: []int{2, 3}}
	for range oracle.Cases(60) {
		g.Quantifiers = g.IntN(2)
		var conjuncts []*wordgen.Term
		for f := g.Problem(2, 7, 2); f.Op == "&&"; f = f.Args[0] {
			conjuncts = append(conjuncts, f.Args[1])
		}
		var builder wordgen.Builder
		solver, asserted := ws1s.NewSolver(), []*wordgen.Term{}
		for _, f := range conjuncts {
			res, err := solver.Decide(ctx, builder.Formula(f))
			all := f
			for _, a := range asserted {
				all = &wordgen.Term{Op: "&&", Args: []*wordgen.Term{all, a}}
			}
			checkAnswer(t, &builder, all, g.Vars, res, err)
			if res.Verdict == ws1s.Satisfiable {
				solver.Push()
				solver.Assert(builder.Formula(f))
				asserted = append(asserted, f)
			} else if len(asserted) > 0 {
				solver.Pop()
				asserted = asserted[:len(asserted)-1]
			}
		}
	}
}

// Without its definitions, this question compares two multipliers bit by bit.
func TestHardQuestionIsSimplifiedWithItsAssertions(t *testing.T) {
	t.Parallel()
	typ := bitvec.Uint(24)
	x, y, z, sum := bitvec.New("x", typ), bitvec.New("y", typ), bitvec.New("z", typ), bitvec.New("sum", typ)
	solver := ws1s.NewSolver(ws1s.WithStepLimit(2e7))
	solver.Assert(bitvec.Eq(sum, bitvec.Add(y, z)))
	if res, err := solver.Prove(ctx, bitvec.Eq(bitvec.Mul(x, sum), bitvec.Add(bitvec.Mul(x, y), bitvec.Mul(z, x)))); res.Verdict != ws1s.Valid {
		t.Errorf("got %v, %v", res.Verdict, err)
	}
}

func TestModelsListEachValueOnce(t *testing.T) {
	t.Parallel()
	b, x := bitvec.New("b", bitvec.Int(8)), bitvec.New("x", bitvec.Int(32))
	for _, c := range []struct {
		x, product *bitvec.Word
		want       []int64
	}{
		{b, bitvec.Mul(b, bitvec.Const(b.Type(), 4)), []int64{-127, -63, 1, 65}},
		{x, bitvec.Add(bitvec.Mul(x, x), bitvec.Const(x.Type(), 3)), []int64{-1<<31 + 1, -1, 1, 1<<31 - 1}}, // without an automaton
	} {
		var got []int64
		for m, err := range ws1s.Models(ctx, bitvec.Eq(c.product, bitvec.Const(c.x.Type(), 4)), ws1s.WithStepLimit(1e8)) {
			if got = append(got, c.x.Value(m).Int64()); err != nil || len(got) > len(c.want) {
				t.Fatalf("got %v, %v", got, err)
			}
		}
		if slices.Sort(got); !slices.Equal(got, c.want) {
			t.Errorf("got %v, want %v", got, c.want)
		}
	}
}
