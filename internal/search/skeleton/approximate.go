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
	nodes    func(sided) *Node
	automata func(sided) *dfa.DFA
}

type sided struct {
	*Node
	side Side
}

// NewApproximator returns an approximator for the nodes of p, which gives an
// operation so many steps. The caller releases its memory.
func NewApproximator(b *budget.Budget, p Problem, steps int64) *Approximator {
	a := &Approximator{b: b, kinds: p.Kinds, steps: steps}
	a.nodes = budget.Memoize(b, nodeBytes, a.newNode)
	a.automata = budget.Memoize(b, nodeBytes, a.newAutomaton)
	return a
}

// Exact reports whether nothing has been left out so far.
func (a *Approximator) Exact() bool { return !a.inexact }

// Node returns an approximation of n that is made of leaves, Not and And.
func (a *Approximator) Node(n *Node, side Side) *Node { return a.nodes(sided{n, side}) }

func (a *Approximator) newNode(n sided) *Node {
	switch n.Op {
	case Not:
		return not(a.Node(n.Kids[0], !n.side))
	case And:
		return n.withKids(a.b, func(kid *Node) *Node { return a.Node(kid, n.side) })
	case Iff:
		return a.Node(n.implications(), n.side)
	case Exists:
		return &Node{DFA: a.automaton(n.Node, n.side)}
	}
	return n.Node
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
	return a.automata(sided{n, side})
}

func (a *Approximator) newAutomaton(n sided) (x *dfa.DFA) {
	switch n.Op {
	case Not:
		x = dfa.Complement(a.b, a.automaton(n.Kids[0], !n.side))
	case And:
		x = a.intersect(n.Kids, n.side)
	case Iff:
		x = a.automaton(n.implications(), n.side)
	case Exists:
		x = a.project(n.Node, n.side)
	}
	a.b.Alloc(x.Size())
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
