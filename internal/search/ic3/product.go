package ic3

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
)

// A product is some automata that read one word side by side, and a condition on
// which of them accept it.
type product struct {
	automata []*dfa.DFA
	gates    []gate // operands first; the last is the condition
	tracks   int
}

// A gate is a condition on the last states of the automata. Only the leaves are negated.
type gate struct {
	op        operator
	operands  []int // of all and some: gates
	automaton int   // of accepts and rejects
}

type operator uint8

const (
	all operator = iota
	some
	accepts
	rejects
)

// A flattener makes a product of a skeleton.
type flattener struct {
	product
	b      *budget.Budget
	gateOf func(occurrence) int
	leaves map[*skeleton.Node]int // its automaton
}

type occurrence struct {
	node    *skeleton.Node
	negated bool
}

// occurrenceBytes is about what the maps take for a node.
const occurrenceBytes = 96

// flatten returns the product of p, which is made of leaves, Not and And.
func flatten(b *budget.Budget, p skeleton.Problem) product {
	f := &flattener{b: b, leaves: map[*skeleton.Node]int{}}
	f.gateOf = budget.Memoize(b, occurrenceBytes, f.newGate)
	f.tracks = len(p.Kinds)
	conjuncts := []int{f.gateOf(occurrence{node: p.Root})}
	for _, track := range p.Free {
		if p.Kinds[track] == dfa.Number {
			present := dfa.Present(b, track)
			b.Alloc(present.Size())
			conjuncts = append(conjuncts, f.gateOf(occurrence{node: &skeleton.Node{DFA: present}}))
		}
	}
	f.add(gate{op: all, operands: conjuncts})
	return f.product
}

func (f *flattener) add(g gate) int {
	f.gates = budget.Append(f.b, f.gates, g)
	return len(f.gates) - 1
}

func (f *flattener) newGate(o occurrence) int {
	switch o.node.Op {
	case skeleton.Leaf:
		return f.leaf(o.node, o.negated)
	case skeleton.Not:
		return f.gateOf(occurrence{o.node.Kids[0], !o.negated})
	}
	return f.conjunction(o.node, o.negated)
}

func (f *flattener) leaf(n *skeleton.Node, negated bool) int {
	if _, ok := f.leaves[n]; !ok {
		f.leaves[n] = len(f.automata)
		f.automata = budget.Append(f.b, f.automata, n.DFA)
	}
	g := gate{op: accepts, automaton: f.leaves[n]}
	if negated {
		g.op = rejects
	}
	return f.add(g)
}

func (f *flattener) conjunction(n *skeleton.Node, negated bool) int {
	g := gate{op: all, operands: budget.Make[int](f.b, len(n.Kids))}
	if negated {
		g.op = some
	}
	for i, kid := range n.Kids {
		g.operands[i] = f.gateOf(occurrence{kid, negated})
	}
	return f.add(g)
}

// wants returns the test for the states in which the leaf g holds.
func (p *product) wants(g gate) func(q int32) bool {
	return func(q int32) bool { return p.automata[g.automaton].Accepting(q) == (g.op == accepts) }
}
