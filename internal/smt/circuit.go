package smt

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt/counting"
	"github.com/selkie-solver/selkie/internal/smt/difference"
)

// A circuit gives each variable of a clause learner a meaning. A gate's clauses
// only define it, so they hold in any problem, and so does all that is learnt
// from them.
type circuit struct {
	b      *budget.Budget
	sat    *sat.Solver
	graph  *difference.Graph // of the natural numbers
	counts *counting.Theory  // once there is one

	nodes       []node // by variable; one beyond its end is a plain Boolean
	gates       sat.Gates
	memberships []membership
	memberLits  map[membership]sat.Lit
	quantifiers []*quantifier
	sets        SetID // their number

	definitions Requirement // of fresh variables
	pinned      []sat.Lit
	clauses     int // of all requirements

	encoder
}

// A node is the meaning of a variable.
type node struct {
	kind kind
	// effort is the last kind at or below the node. The later, the more it takes
	// to check a literal that is relevant.
	effort kind
	index  int32 // of a gate, a membership, a quantifier, a theory or a word
}

type kind uint8

const (
	kindBool kind = iota
	kindDifference
	kindAnd
	kindIff
	kindCount // its inputs are those of its terms that need a check
	kindWord  // a formula on words with a deferred part
	kindMembership
	kindTheory     // an atom of one of the theories
	kindQuantifier // it can be evaluated
	kindOpaque     // a quantifier or an atom that cannot
)

type membership struct {
	position Term
	set      SetID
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
	bound     map[Operand]bool
}

// entryBytes is about what an entry in one of the maps takes.
const entryBytes = 96

// Reserve makes room for about so many gates and atoms, and so many numbers.
func (c *circuit) Reserve(variables, numbers int) {
	const most = 1 << 9 // beyond which growing is a small part of the work
	variables = min(variables, most)
	c.sat.Reserve(variables)
	c.graph.Reserve(variables, min(numbers, most))
	c.nodes = slices.Grow(c.nodes, variables)
}

// SAT returns the clause learner. A variable or a clause that is added there has no
// meaning here, so the literals that it depends on need [circuit.Pin].
func (c *circuit) SAT() *sat.Solver { return c.sat }

// Budget returns what pays for the present work.
func (c *circuit) Budget() *budget.Budget { return c.b }

func (c *circuit) nodeOf(l sat.Lit) node {
	if int(l.Var()) < len(c.nodes) {
		return c.nodes[l.Var()]
	}
	return node{}
}

// describe gives v a meaning.
func (c *circuit) describe(v sat.Var, n node) {
	for len(c.nodes) <= int(v) {
		c.nodes = budget.Append(c.b, c.nodes, node{})
	}
	n.effort = max(n.effort, n.kind)
	c.nodes[v] = n
}

func (c *circuit) newLit(n node) sat.Lit {
	v := c.sat.NewVar()
	c.describe(v, n)
	return v.Lit()
}

// Fresh returns a new variable.
func (c *circuit) Fresh(sort core.Sort) Operand {
	switch sort {
	case core.SortBool:
		return OfLit(c.sat.NewVar().Lit())
	case core.SortNumber:
		return OfTerm(Term{number: c.graph.NewNumber()})
	}
	c.sets++
	return OfSet(c.sets - 1)
}

// AtLeast returns t ≥ u.
func (c *circuit) AtLeast(t, u Term) sat.Lit {
	if t.number != u.number && (t.number == infinity || u.number == infinity) {
		return sat.True.NotIf(u.number == infinity)
	}
	l := c.graph.AtLeast(t.number, u.number, sum(u.offset, -t.offset))
	if l.Var() != sat.True.Var() {
		c.describe(l.Var(), node{kind: kindDifference})
	}
	return l
}

// Equal returns t = u.
func (c *circuit) Equal(t, u Term) sat.Lit { return c.And(c.AtLeast(t, u), c.AtLeast(u, t)) }

// Member returns t ∈ set.
func (c *circuit) Member(t Term, set SetID) sat.Lit {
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

// And returns the conjunction of inputs, which it may reorder.
func (c *circuit) And(inputs ...sat.Lit) sat.Lit { return c.gates.And(inputs...) }

// Or returns the disjunction of inputs, which it may change.
func (c *circuit) Or(inputs ...sat.Lit) sat.Lit {
	for i, l := range inputs {
		inputs[i] = l.Not()
	}
	return c.And(inputs...).Not()
}

// Iff returns the equivalence of x and y.
func (c *circuit) Iff(x, y sat.Lit) sat.Lit {
	negate := x.Negated() != y.Negated()
	x, y = min(x, y).Var().Lit(), max(x, y).Var().Lit()
	switch x {
	case y:
		return sat.True.NotIf(negate)
	case sat.True:
		return y.NotIf(negate)
	}
	gate, added := c.gates.Gate(iffGate, x, y)
	if added {
		c.sat.Add(gate.Not(), x.Not(), y)
		c.sat.Add(gate.Not(), x, y.Not())
		c.sat.Add(gate, x, y)
		c.sat.Add(gate, x.Not(), y.Not())
	}
	return gate.NotIf(negate)
}

// The kinds of gate, besides conjunctions.
const (
	iffGate = sat.AndGate + 1 + iota
	countGate
)

// describeGate gives the output of a new conjunction or equivalence its meaning.
func (c *circuit) describeGate(k sat.GateKind, output sat.Var, index int32) {
	n := node{kind: kindAnd, index: index}
	if k == iffGate {
		n.kind = kindIff
	}
	for _, l := range c.inputs(n) {
		n.effort = max(n.effort, c.nodeOf(l).effort)
	}
	c.describe(output, n)
}

func (c *circuit) inputs(gate node) []sat.Lit { return c.gates.Inputs(gate.index) }
