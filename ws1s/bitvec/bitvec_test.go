package bitvec_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/wordgen"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
)

var ctx = context.Background()

func random(t *testing.T) *rand.Rand { return rand.New(rand.NewPCG(oracle.Seed(t), 0)) }

// checkValues compares Value with Go for every operator on x and y.
func checkValues(t *testing.T, typ bitvec.Type, x, y uint64) {
	var builder wordgen.Builder
	constant := func(k uint64) *wordgen.Term { return &wordgen.Term{Op: "const", Type: typ, K: k} }
	operands, goes := []*wordgen.Term{constant(x), constant(y)}, wordgen.Native(typ)
	for _, op := range slices.Concat(wordgen.Arithmetic, wordgen.Comparisons) {
		term := &wordgen.Term{Op: op, Type: typ, Args: operands}
		if slices.Contains(wordgen.Comparisons, op) {
			term = &wordgen.Term{Op: "if", Type: typ, Args: []*wordgen.Term{term, constant(1), constant(0)}}
		}
		want := new(big.Int).SetUint64(goes(op, x, y))
		if typ.Signed() {
			want.SetInt64(int64(goes(op, x, y)))
		}
		if got := builder.Word(term).Value(nil); got.Cmp(want) != 0 {
			t.Fatalf("%v: %d %s %d is %v, want %v", typ, x, op, y, got, want)
		}
	}
}

// The circuits have the same test, in package words.
func TestValuesAgreeWithGo(t *testing.T) {
	t.Parallel()
	g := wordgen.Generator{Rand: random(t)}
	for _, bits := range []int{8, 16, 32, 64} {
		for _, typ := range []bitvec.Type{bitvec.Int(bits), bitvec.Uint(bits)} {
			for range oracle.Cases(150) {
				checkValues(t, typ, g.Edge(typ), g.Edge(typ))
			}
			for i := uint64(0); bits == 8 && oracle.Long() && i < 1<<16; i++ {
				checkValues(t, typ, i%256, i/256)
			}
		}
	}
}

// checkAnswer compares an answer about f with the truth, and its model with f.
func checkAnswer(t *testing.T, builder *wordgen.Builder, f *wordgen.Term, vars []*wordgen.Term, res ws1s.Result, err error) {
	t.Helper()
	switch {
	case err != nil:
		t.Fatalf("%v\n%s", err, f.Script(vars))
	case res.Verdict == ws1s.Unsatisfiable && f.Satisfiable(vars):
		t.Fatalf("no model is found of\n%s", f.Script(vars))
	case res.Verdict != ws1s.Unsatisfiable && f.Value(builder.Values(vars, res.Model)) != 1:
		t.Fatalf("%v is no model of\n%s", res.Model, f.Script(vars))
	}
}

func TestDecideAgreesWithEnumeration(t *testing.T) {
	t.Parallel()
	i, s := ws1s.NewNat("i"), ws1s.NewSet("S")
	ways := []struct {
		name  string
		cases int
		embed func(ws1s.Formula) ws1s.Formula // which keeps its models
		opts  []ws1s.Option
	}{
		{"alone", 300, func(f ws1s.Formula) ws1s.Formula { return f }, nil},
		{"by automata", 60, func(f ws1s.Formula) ws1s.Formula { return f }, []ws1s.Option{ws1s.WithEngine(ws1s.Explicit)}},
		{"shortest", 40, func(f ws1s.Formula) ws1s.Formula { return f }, []ws1s.Option{ws1s.WithShortestModel()}},
		{"beside numbers", 300, func(f ws1s.Formula) ws1s.Formula { return ws1s.Or(f, ws1s.Less(ws1s.Plus(i, 9), ws1s.Const(3))) }, nil},
		{"in a predicate", 100, func(f ws1s.Formula) ws1s.Formula {
			vars, _ := ws1s.FreeVars(ctx, f)
			return ws1s.Define("p", vars, f).Call(ws1s.ExprsOf(vars)...)
		}, nil},
		{"under a number", 60, func(f ws1s.Formula) ws1s.Formula { return ws1s.ForAll(i, ws1s.Or(f, ws1s.In(i, s))) }, nil},
	}
	for _, way := range ways {
		t.Run(way.name, func(t *testing.T) {
			t.Parallel()
			g := wordgen.Generator{Rand: random(t), Widths: []int{1, 2, 3, 4}, VarWidths: []int{2, 3}}
			for range oracle.Cases(way.cases) {
				g.Quantifiers = g.IntN(4) / 2
				f := g.Problem(2, 1+g.IntN(2), 2)
				var builder wordgen.Builder
				res, err := ws1s.Decide(ctx, way.embed(builder.Formula(f)), way.opts...)
				checkAnswer(t, &builder, f, g.Vars, res, err)
			}
		})
	}
}

// TestDefinitionsAgreeWithGo has the automata find every value of each operator.
func TestDefinitionsAgreeWithGo(t *testing.T) {
	t.Parallel()
	for _, typ := range []bitvec.Type{bitvec.Int(3), bitvec.Uint(3)} {
		variable := func(k uint64) *wordgen.Term { return &wordgen.Term{Op: "var", Type: typ, K: k} }
		constant := func(k uint64) *wordgen.Term { return &wordgen.Term{Op: "const", Type: typ, K: k} }
		x, y, result := variable(1), variable(2), variable(3)
		vars := []*wordgen.Term{x, y, result}
		for _, op := range wordgen.Arithmetic {
			for _, second := range []*wordgen.Term{y, constant(0), constant(2), constant(5)} {
				f := &wordgen.Term{Op: "==", Args: []*wordgen.Term{{Op: op, Type: typ, Args: []*wordgen.Term{x, second}}, result}}
				var builder wordgen.Builder
				table := []ws1s.Formula{}
				for values := range wordgen.All(vars) {
					if f.Value(values) == 1 && (second == y || values[y] == 0) {
						var row []ws1s.Formula
						for _, v := range []*wordgen.Term{x, second, result} {
							for i := 0; i < typ.Bits() && v.Op == "var"; i++ {
								member := ws1s.In(ws1s.Const(i), builder.Var(v).(*ws1s.SetVar))
								if values[v]>>i&1 == 0 {
									member = ws1s.Not(member)
								}
								row = append(row, member)
							}
						}
						table = append(table, ws1s.And(row...))
					}
				}
				res, err := ws1s.Prove(ctx, ws1s.Iff(builder.Formula(f), ws1s.Or(table...)), ws1s.WithEngine(ws1s.Explicit))
				if res.Verdict != ws1s.Valid {
					t.Errorf("%v: %v differs from Go in %v, %v", typ, f, res.Model, err)
				}
			}
		}
	}
}

func TestValueOfAnyWord(t *testing.T) {
	t.Parallel()
	g := wordgen.Generator{Rand: random(t), Widths: []int{1, 3, 5, 33, 64}, VarWidths: []int{2, 3}}
	for range oracle.Cases(300) {
		g.Quantifiers = g.IntN(4) / 3
		f := g.Problem(2, 1, 3)
		values := wordgen.Values{}
		for _, v := range g.Vars {
			values[v] = g.Uint64N(1 << max(v.Type.Bits(), 1))
		}
		var builder wordgen.Builder
		bit := bitvec.If(builder.Formula(f), bitvec.Const(bitvec.Uint(1), 1), bitvec.Const(bitvec.Uint(1), 0))
		if got := bit.Value(builder.Model(g.Vars, values)); got == nil || got.Uint64() != f.Value(values) {
			t.Fatalf("at %v the value is %v of\n%s", values, got, f.Script(g.Vars))
		}
	}
}
