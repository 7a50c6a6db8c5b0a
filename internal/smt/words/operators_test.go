package words_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/internal/smt/words"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/wordgen"
	"github.com/selkie-solver/selkie/internal/word"
	"github.com/selkie-solver/selkie/internal/wordexpr"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
)

// checkCircuit compares the gates of x op y with Go, on pairs whose number is a multiple
// of the lanes. An operand that is a constant must have that value in all pairs.
func checkCircuit(t *testing.T, op string, x, y *wordgen.Term, pairs [][2]uint64) {
	result := &wordgen.Term{Op: "var", Type: x.Type}
	f := &wordgen.Term{Op: "==", Args: []*wordgen.Term{{Op: op, Type: x.Type, Args: []*wordgen.Term{x, y}}, result}}
	if slices.Contains(wordgen.Comparisons, op) {
		result.Type, f.Args[0].Type, f.Op = bitvec.Type{}, bitvec.Type{}, "iff"
	}
	var builder wordgen.Builder
	b := budget.Of(context.Background())
	p := wordexpr.NewProblem(b, nodes.Of(builder.Formula(f)))
	vars := []word.Term{-1, -1, -1}
	for i, v := range []*wordgen.Term{x, y, result} {
		if v.Op == "var" {
			vars[i] = p.Vars[nodes.Of(builder.Var(v))]
		}
	}
	run, goes := words.Simulator(b, p.Terms, p.Formula, vars), wordgen.Native(x.Type)
	values := make([][words.Lanes]uint64, len(vars))
	for chunk := range slices.Chunk(pairs, words.Lanes) {
		for lane, pair := range chunk {
			values[0][lane], values[1][lane], values[2][lane] = pair[0], pair[1], goes(op, pair[0], pair[1])
		}
		right := run(values)
		for lane := range chunk {
			values[2][lane] ^= 1
		}
		if bad := ^right | run(values); bad != 0 {
			t.Fatalf("%v differs from Go in the lanes %b of %v", f, bad, chunk)
		}
	}
}

func variable(t bitvec.Type) *wordgen.Term { return &wordgen.Term{Op: "var", Type: t} }

func constant(t bitvec.Type, k uint64) *wordgen.Term {
	return &wordgen.Term{Op: "const", Type: t, K: k}
}

var operators = slices.Concat(wordgen.Arithmetic, wordgen.Comparisons)

func TestCircuitsAgreeWithGoOnAllBytes(t *testing.T) {
	t.Parallel()
	var pairs [][2]uint64
	for i := range uint64(1 << 16) {
		pairs = append(pairs, [2]uint64{i % 256, i / 256})
	}
	for _, typ := range []bitvec.Type{bitvec.Int(8), bitvec.Uint(8)} {
		for _, op := range operators {
			checkCircuit(t, op, variable(typ), variable(typ), pairs)
			for k := range uint64(256) {
				checkCircuit(t, op, variable(typ), constant(typ, k), pairs[256*k:][:256])
			}
		}
	}
}

func TestCircuitsAgreeWithGoOnWideWords(t *testing.T) {
	t.Parallel()
	g := wordgen.Generator{Rand: rand.New(rand.NewPCG(oracle.Seed(t), 0))}
	draw := func(x, y func() uint64) (pairs [][2]uint64) {
		for range 4 * words.Lanes {
			pairs = append(pairs, [2]uint64{x(), y()})
		}
		return pairs
	}
	for _, bits := range []int{16, 32, 64} {
		for _, typ := range []bitvec.Type{bitvec.Int(bits), bitvec.Uint(bits)} {
			edge := func() uint64 { return g.Edge(typ) }
			for _, op := range operators {
				checkCircuit(t, op, variable(typ), variable(typ), draw(edge, edge))
				for range oracle.Cases(3) {
					k := edge()
					fixed := func() uint64 { return k }
					checkCircuit(t, op, variable(typ), constant(typ, k), draw(edge, fixed))
					checkCircuit(t, op, constant(typ, k), variable(typ), draw(fixed, edge))
				}
			}
		}
	}
}
