package core_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/ws1s"
)

func booleans(n int) (bs []ws1s.Formula) {
	for range n {
		bs = append(bs, ws1s.NewBool("b"))
	}
	return bs
}

// A diagram is a binary decision diagram, in which 0 is false and 1 is true.
type diagram struct {
	nodes   [][3]int // level, low and high
	numbers map[[3]int]int
	results map[[3]int]int
}

// maxNodes is far more than a good order needs in these tests, and far less than a bad one.
const maxNodes = 1 << 16

func (d *diagram) node(level, low, high int) int {
	n := [3]int{level, low, high}
	if low == high {
		return low
	}
	if d.numbers[n] == 0 {
		d.numbers[n] = len(d.nodes)
		d.nodes = append(d.nodes, n)
	}
	return d.numbers[n]
}

// choose returns "if f then g else h", or anything once there are too many nodes.
func (d *diagram) choose(f, g, h int) int {
	key := [3]int{f, g, h}
	if result, ok := d.results[key]; ok || len(d.nodes) > maxNodes {
		return result
	}
	if f <= 1 {
		return key[2-f]
	}
	level := min(d.nodes[f][0], d.nodes[g][0], d.nodes[h][0])
	side := func(n, i int) int {
		if d.nodes[n][0] == level {
			return d.nodes[n][i]
		}
		return n
	}
	d.results[key] = d.node(level, d.choose(side(f, 1), side(g, 1), side(h, 1)), d.choose(side(f, 2), side(g, 2), side(h, 2)))
	return d.results[key]
}

// build takes a formula over parameters, which are Booleans and are the levels.
func (d *diagram) build(f core.Formula) int {
	var operands []int
	for _, kid := range f.Kids {
		operands = append(operands, d.build(kid.With(f.Args)))
	}
	result := 1
	switch f.Op {
	case core.Bool:
		result = d.node(f.Args[0].Index(), 0, 1)
	case core.Iff:
		result = d.choose(operands[0], operands[1], d.choose(operands[1], 0, 1))
	default:
		for _, operand := range operands {
			result = d.choose(operand, result, 0)
		}
	}
	if f.Neg {
		return d.choose(result, 0, 1)
	}
	return result
}

// isNarrow reports whether the order of f's variables gives it a small diagram.
func isNarrow(f core.Formula) bool {
	leaf := [3]int{len(f.Args)}
	d := diagram{[][3]int{leaf, leaf}, map[[3]int]int{}, map[[3]int]int{}}
	d.build(f.Local())
	return len(d.nodes) <= maxNodes
}

// anyGroup returns "some variable is true, and all of some group are". The first
// conjunct takes one variable from each group in turn.
func anyGroup(n, size int) ws1s.Formula { return anyOf(n, size, and) }

// anyOf is anyGroup with another condition on a group.
func anyOf(n, size int, condition func(...ws1s.Formula) ws1s.Formula) ws1s.Formula {
	all := booleans(n * size)
	var groups []ws1s.Formula
	for i := range n {
		var group []ws1s.Formula
		for j := range size {
			group = append(group, all[j*n+i])
		}
		groups = append(groups, condition(group...))
	}
	return and(or(all...), or(groups...))
}

func multiplexer(selectors []ws1s.Formula) ws1s.Formula {
	if len(selectors) == 0 {
		return ws1s.NewBool("d")
	}
	s, rest := selectors[0], selectors[1:]
	return or(and(multiplexer(rest), not(s)), and(multiplexer(rest), s))
}

// decoder returns "the datum at the address is true", for n of the addresses.
func decoder(n, bits int) ws1s.Formula {
	address := booleans(bits)
	var cases []ws1s.Formula
	for i := range n {
		literals := booleans(1)
		for j, bit := range address {
			literals = append(literals, []ws1s.Formula{bit, not(bit)}[i*37>>(j%9)&1])
		}
		cases = append(cases, and(literals...))
	}
	return or(cases...)
}

func equalVectors(u, v []ws1s.Formula) (bits []ws1s.Formula) {
	for i := range u {
		bits = append(bits, iff(u[i], v[i]))
	}
	return bits
}

func ordered(disabled core.Rewrite, f ws1s.Formula) core.Formula {
	tr := newTranslator(disabled)
	return tr.Arrange(tr.lower(f))
}

func TestBodiesOfQuantifiersAreArranged(t *testing.T) {
	t.Parallel()
	f := newTranslator(0).lower(exists(a, iff(anyGroup(20, 2), and(iff(a, b), iff(a, c)))))
	if f.Op != core.Exists || !isNarrow(f.Kids[0]) {
		t.Error("the order is bad")
	}
}

func TestOrdersOfTracks(t *testing.T) {
	t.Parallel()
	u, v, w := booleans(24), booleans(24), booleans(24)
	var fan []ws1s.Formula
	for range 9 {
		fan = append(fan, and(equalVectors(u, booleans(24))...))
	}
	chain := booleans(60)
	links := equalVectors(chain[1:], chain)
	random := rand.New(rand.NewPCG(oracle.Seed(t), 0))
	random.Shuffle(len(links), func(i, j int) { links[i], links[j] = links[j], links[i] })
	growing := or(equalVectors(u, v)...)
	for _, bit := range u {
		growing = iff(growing, and(bit, ws1s.NewBool("b")))
	}
	for _, test := range []struct {
		name   string
		f      ws1s.Formula
		badFor core.Rewrite // without which the order is bad
	}{
		{"vectors", and(and(equalVectors(u, v)...), and(equalVectors(v, w)...)), core.Interleaving | core.Arrangement},
		{"one vector and many", and(fan...), 0},
		{"a shuffled chain", and(links...), 0},
		{"one more operator for each variable", growing, 0},
		{"pairs", anyGroup(20, 2), core.Arrangement},
		{"groups of six", anyGroup(18, 6), core.Arrangement},
		{"groups in two halves", anyOf(18, 6, func(g ...ws1s.Formula) ws1s.Formula { return iff(and(g[:3]...), or(g[3:]...)) }), core.Arrangement},
		{"a multiplexer", multiplexer(booleans(6)), core.Selectors | core.Arrangement},
		{"a decoder", decoder(24, 5), core.Selectors | core.Arrangement},
		{"a sparse decoder", decoder(24, 16), core.Selectors | core.Arrangement},
	} {
		if !isNarrow(ordered(0, test.f)) {
			t.Errorf("%s: the order is bad", test.name)
		}
		if test.badFor != 0 && !testing.Short() && isNarrow(ordered(test.badFor, test.f)) {
			t.Errorf("%s: the order is good without %v", test.name, test.badFor)
		}
	}
}

func TestArrangementHasNoLargestSize(t *testing.T) {
	t.Parallel()
	f := ordered(0, anyGroup(1000, 2))
	groups := f.Kids[1]
	for _, group := range groups.Kids {
		pair := group.With(groups.Args).Args
		if distance := pair[0].Index() - pair[1].Index(); distance*distance > 1 {
			t.Fatalf("a pair is %d tracks apart", distance)
		}
	}
}

func TestNumbersComeFirst(t *testing.T) {
	t.Parallel()
	for _, disabled := range []core.Rewrite{0, core.AllRewrites} {
		f := ordered(disabled, or(anyGroup(10, 2), multiplexer(booleans(4)), in(x, S), less(y, z)))
		isNumber := func(v core.Var) bool { return v.Sort() == core.SortNumber }
		if slices.ContainsFunc(f.Args[3:], isNumber) {
			t.Errorf("without %v: a number comes late", disabled)
		}
	}
}
