package ground

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt/difference"
)

// A circuit gives each variable of a clause learner a meaning. A gate's clauses
// only define it, so they hold in any problem, and so does all that is learnt
// from them.
type circuit struct {
	b     *budget.Budget
	graph *difference.Graph
	sat   *sat.Solver

	nodes       []node            // by variable
	gates       dd.Lists[sat.Lit] // a kind, and then the inputs
	gateLits    []sat.Lit         // by gate
	memberships []membership
	memberLits  map[membership]sat.Lit
	quantifiers []*quantifier
	sets        setID // their number

	encoder
	scratch []sat.Lit
}

// A node is the meaning of a variable.
type node struct {
	kind kind
	// burden is the last kind at or below the node. The later, the more it takes
	// to check a literal that is needed.
	burden kind
	index  int32 // of a gate, a membership or a quantifier
}

type kind uint8

const (
	kindBool kind = iota
	kindDifference
	kindAnd
	kindIff
	kindMembership
	kindQuantifier // it can be evaluated
	kindOpaque     // a quantifier or an atom that cannot
)

type membership struct {
	position term
	set      setID
}

// A quantifier is an existential formula, or an opaque atom, on some operands.
type quantifier struct {
	shape *core.Shape
	env   environment
	lit   sat.Lit
	// witness is the body on a fresh variable, which lit implies, if it is opened.
	witness sat.Lit
	opened  bool
	// instances are literals that the negation of lit implies, and bound has the
	// operands at which they were made.
	instances []sat.Lit
	bound     map[operand]bool
}

// scansPerStep is the number of list items that are read in the time of a step.
const scansPerStep = 4

// entryBytes is about what an entry in one of the maps takes.
const entryBytes = 96

func newCircuit(b *budget.Budget) circuit {
	c := circuit{b: b, nodes: []node{{}}}
	c.sat = sat.New(b)
	c.graph = difference.New(c.sat)
	return c
}

// reserve makes room for the first part of the circuit of f.
func (c *circuit) reserve(f core.Formula) {
	const most = 1 << 9 // beyond which growing is a small part of the work
	numbers := 0
	for _, v := range f.Args[:min(len(f.Args), most)] {
		if v.Sort() == core.SortNumber {
			numbers++
		}
	}
	variables := min(int(f.Size), most)
	c.sat.Reserve(variables)
	c.graph.Reserve(variables, numbers)
	c.nodes = slices.Grow(c.nodes, variables)
}

func (c *circuit) newLit(n node) sat.Lit {
	n.burden = max(n.burden, n.kind)
	c.nodes = budget.Append(c.b, c.nodes, n)
	return c.sat.NewVar().Lit()
}

// fresh returns a new variable.
func (c *circuit) fresh(sort core.Sort) operand {
	switch sort {
	case core.SortBool:
		return ofLit(c.newLit(node{kind: kindBool}))
	case core.SortNumber:
		return ofTerm(term{number: c.graph.NewNumber()})
	}
	c.sets++
	return ofSet(c.sets - 1)
}

// atLeast returns t ≥ u.
func (c *circuit) atLeast(t, u term) sat.Lit {
	if t.number != u.number && (t.number == infinity || u.number == infinity) {
		return sat.True.NotIf(u.number == infinity)
	}
	l := c.graph.AtLeast(t.number, u.number, sum(u.offset, -t.offset))
	if int(l.Var()) == len(c.nodes) {
		c.nodes = budget.Append(c.b, c.nodes, node{kind: kindDifference, burden: kindDifference})
	}
	return l
}

// member returns t ∈ set.
func (c *circuit) member(t term, set setID) sat.Lit {
	if t.number == infinity {
		return sat.False
	}
	c.b.Step(1)
	m := membership{t, set}
	l, ok := c.memberLits[m]
	if !ok {
		c.b.Alloc(entryBytes)
		l = c.newLit(node{kind: kindMembership, index: int32(len(c.memberships))})
		c.memberships = budget.Append(c.b, c.memberships, m)
		put(&c.memberLits, m, l)
	}
	return l
}

// put stores a value in a map that it makes when first needed, since most small
// problems leave most maps empty.
func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}

// and returns the conjunction of inputs, which it may reorder.
func (c *circuit) and(inputs ...sat.Lit) sat.Lit {
	budget.Sort(c.b, inputs)
	inputs = slices.Compact(inputs)
	if len(inputs) > 0 && inputs[0] == sat.True {
		inputs = inputs[1:]
	}
	for i, l := range inputs {
		if l == sat.False || i > 0 && l == inputs[i-1].Not() {
			return sat.False
		}
	}
	switch len(inputs) {
	case 0:
		return sat.True
	case 1:
		return inputs[0]
	}
	gate, added := c.gate(kindAnd, inputs...)
	if added {
		c.scratch = append(c.scratch[:0], gate)
		for _, l := range inputs {
			c.sat.Add(gate.Not(), l)
			c.scratch = append(c.scratch, l.Not())
		}
		c.sat.Add(c.scratch...)
	}
	return gate
}

// iff returns the equivalence of x and y.
func (c *circuit) iff(x, y sat.Lit) sat.Lit {
	negate := x.Negated() != y.Negated()
	x, y = min(x, y).Var().Lit(), max(x, y).Var().Lit()
	switch x {
	case y:
		return sat.True.NotIf(negate)
	case sat.True:
		return y.NotIf(negate)
	}
	gate, added := c.gate(kindIff, x, y)
	if added {
		c.sat.Add(gate.Not(), x.Not(), y)
		c.sat.Add(gate.Not(), x, y.Not())
		c.sat.Add(gate, x, y)
		c.sat.Add(gate, x.Not(), y.Not())
	}
	return gate.NotIf(negate)
}

// gate returns the output of a gate, and whether that is new and needs its clauses.
func (c *circuit) gate(k kind, inputs ...sat.Lit) (output sat.Lit, added bool) {
	c.scratch = append(append(c.scratch[:0], sat.Lit(k)), inputs...)
	index, added := c.gates.Add(c.b, c.scratch)
	if added {
		n := node{kind: k, index: index}
		for _, l := range inputs {
			n.burden = max(n.burden, c.nodes[l.Var()].burden)
		}
		c.gateLits = budget.Append(c.b, c.gateLits, c.newLit(n))
	}
	return c.gateLits[index], added
}

func (c *circuit) inputs(gate node) []sat.Lit { return c.gates.At(gate.index)[1:] }
