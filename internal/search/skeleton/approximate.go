package skeleton

// The part of a formula that is too costly for automata often does not matter to
// the answer. Take
//
//	¬∃r, q: r ≤ 299977 ∧ n = 299978·q + r ∧ x ≤ r
//
// Without the equation the body has more solutions, so the whole has fewer: just
// the x above 299977. Each of those is a model. Had the formula been refuted with
// the body made false instead, that would have been a refutation as well.

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
)

// A Side says how an approximation may differ from a language.
type Side bool

// The sides.
const (
	Lower Side = false // it may lack words
	Upper Side = true  // it may have more
)

// An Approximator replaces quantifiers by automata. Where an operation takes too
// many steps, it leaves out an operand, or all of them.
type Approximator struct {
	b        *budget.Budget
	kinds    []dfa.Kind
	steps    int64 // for one operation
	inexact  bool
	nodes    map[sided]*Node
	automata map[sided]*dfa.DFA
}

type sided struct {
	*Node
	side Side
}

// NewApproximator returns an approximator for the nodes of p, which gives an
// operation so many steps. The caller releases its memory.
func NewApproximator(b *budget.Budget, p Problem, steps int64) *Approximator {
	return &Approximator{b: b, kinds: p.Kinds, steps: steps, nodes: map[sided]*Node{}, automata: map[sided]*dfa.DFA{}}
}

// Exact reports whether nothing has been left out so far.
func (a *Approximator) Exact() bool { return !a.inexact }

// Node returns an approximation of n that is made of leaves, Not and And.
func (a *Approximator) Node(n *Node, side Side) *Node {
	if m, ok := a.nodes[sided{n, side}]; ok {
		return m
	}
	if !a.b.Enter() {
		return budget.OnNewStack(a.b, func() *Node { return a.Node(n, side) })
	}
	defer a.b.Leave()
	m := n
	switch n.Op {
	case Not:
		m = not(a.Node(n.Kids[0], !side))
	case And:
		m = n.withKids(a.b, func(kid *Node) *Node { return a.Node(kid, side) })
	case Iff:
		m = a.Node(n.implications(), side)
	case Exists:
		m = &Node{DFA: a.automaton(n, side)}
	}
	a.b.Alloc(nodeBytes)
	a.nodes[sided{n, side}] = m
	return m
}

// implications returns the equivalence n as a conjunction.
func (n *Node) implications() *Node {
	x, y := n.Kids[0], n.Kids[1]
	return and(not(and(x, not(y))), not(and(y, not(x))))
}

func (a *Approximator) automaton(n *Node, side Side) *dfa.DFA {
	if n.Op == Leaf {
		return n.DFA
	}
	if x, ok := a.automata[sided{n, side}]; ok {
		return x
	}
	if !a.b.Enter() {
		return budget.OnNewStack(a.b, func() *dfa.DFA { return a.automaton(n, side) })
	}
	defer a.b.Leave()
	var x *dfa.DFA
	switch n.Op {
	case Not:
		x = dfa.Complement(a.b, a.automaton(n.Kids[0], !side))
	case And:
		x = a.intersect(n.Kids, side)
	case Iff:
		x = a.automaton(n.implications(), side)
	case Exists:
		x = a.project(n, side)
	}
	a.b.Alloc(nodeBytes + x.Size())
	a.automata[sided{n, side}] = x
	return x
}

// intersect multiplies the smallest first, so that it is the large that are left out.
func (a *Approximator) intersect(conjuncts []*Node, side Side) *dfa.DFA {
	var parts []*dfa.DFA
	for _, n := range conjuncts {
		x := a.automaton(n, side)
		if x.IsConst(false) {
			return x
		}
		parts = append(parts, x)
	}
	budget.SortStable(a.b, parts, func(x, y *dfa.DFA) int { return cmp.Compare(x.Size(), y.Size()) })
	product := dfa.Const(true)
	for _, x := range parts {
		if product.IsConst(true) {
			product = x
			continue
		}
		ok := a.try(func() { product = dfa.Product(a.b, dfa.And, product, x) })
		if !ok && side == Lower {
			return dfa.Const(false)
		}
	}
	return product
}

func (a *Approximator) project(n *Node, side Side) *dfa.DFA {
	body, tracks := n.Block(a.b)
	x := a.automaton(body, side)
	isNumber := func(track int) bool { return a.kinds[track] == dfa.Number }
	ok := a.try(func() {
		for _, track := range slices.Backward(tracks) {
			if isNumber(track) {
				x = dfa.Exists(a.b, x, track, dfa.Number)
			}
		}
		x = dfa.Project(a.b, x, slices.DeleteFunc(tracks, isNumber)...)
	})
	if !ok {
		return dfa.Const(side == Upper)
	}
	return x
}

// try reports whether an operation finishes within its steps and the memory.
func (a *Approximator) try(operation func()) (finished bool) {
	_ = search.Attempt(a.b, a.steps, func() {
		operation()
		finished = true
	})
	a.inexact = a.inexact || !finished
	return finished
}
