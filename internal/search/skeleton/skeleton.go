// Package skeleton describes what is left of a formula once some of its
// sub-formulas have become automata. It is the input of the two searches below
// this package, forward and backward, which its [Strategy] runs in turn.
//
// Every node's language is closed under adding and removing trailing zero
// letters. A track of kind [dfa.Number] is read up to its first 1, and one of
// kind [dfa.Bit] at position 0 only: no node depends on the rest.
package skeleton

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// An Op is the operator of a node.
type Op uint8

// The operators.
const (
	Leaf   Op = iota // the language of DFA, which is minimal
	Not              // the complement of Kids[0]
	And              // the intersection of Kids
	Iff              // the words in both or neither of Kids[0] and Kids[1]
	Exists           // Kids[0] for some value of Track; a number must have a 1
)

// A Node is part of a DAG, which may be deep. No two nodes bind one track, and
// a bound track occurs only below its binder.
type Node struct {
	Op    Op
	Kids  []*Node
	DFA   *dfa.DFA
	Track int
}

// nodeBytes is about what a node takes, with an entry for it in a map.
const nodeBytes = 128

func not(n *Node) *Node { return &Node{Op: Not, Kids: []*Node{n}} }

func and(kids ...*Node) *Node { return &Node{Op: And, Kids: kids} }

// leaf returns a node for a, and pays for both.
func leaf(b *budget.Budget, a *dfa.DFA) *Node {
	b.Alloc(nodeBytes + a.Size())
	return &Node{DFA: a}
}

// withKids returns a copy of n whose kids have been replaced.
func (n *Node) withKids(b *budget.Budget, replace func(*Node) *Node) *Node {
	b.Alloc(nodeBytes)
	m := &Node{Op: n.Op, Track: n.Track, Kids: budget.Make[*Node](b, len(n.Kids))}
	for i, kid := range n.Kids {
		m.Kids[i] = replace(kid)
	}
	return m
}

// A Problem asks for a word in the language of Root that has a 1 on every free
// track of kind [dfa.Number].
type Problem struct {
	Root     *Node
	Kinds    []dfa.Kind // by track
	Free     []int      // the tracks that no node binds, ascending
	Shortest bool       // whether the word must be a shortest one
}
