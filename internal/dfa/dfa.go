// Package dfa is the explicit kernel: deterministic automata whose transitions
// are decision diagrams. Package automata is its public face.
//
// An operation takes a budget, which may stop it. It releases its scratch
// memory before it returns, and leaves the result for the caller to pay for:
// see [DFA.Size]. Arguments are trusted.
package dfa

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A DFA is an immutable, complete, deterministic automaton. State 0 is initial.
//
// Each automaton owns its nodes, so dropping it frees them at once. A node's
// level is an index into tracks, so a renaming that keeps the order of the
// tracks shares the nodes.
type DFA struct {
	tracks []int
	nodes  []dd.Node
	roots  []dd.Ref
	accept []bool
}

// A Letter lists, in ascending order, the tracks that are 1.
type Letter []int

// A Word is a sequence of letters.
type Word []Letter

// New returns the automaton in which state q goes on as the diagram roots[q]
// says. A node at level i tests tracks[i], and tracks ascend. The diagrams are
// ordered, but need not be reduced. The automaton keeps the slices.
func New(tracks []int, nodes []dd.Node, roots []dd.Ref, accept []bool) *DFA {
	a := &DFA{tracks, nodes, roots, accept}
	if audit.On {
		a.audit()
	}
	return a
}

// Const returns the automaton of all words, or of none.
func Const(all bool) *DFA { return New(nil, nil, []dd.Ref{dd.Leaf(0)}, []bool{all}) }

// Tracks returns the track at each level. The caller must not change it.
func (a *DFA) Tracks() []int { return a.tracks }

// Nodes returns the nodes of all diagrams. The caller must not change them.
func (a *DFA) Nodes() []dd.Node { return a.nodes }

// States returns the number of states.
func (a *DFA) States() int { return len(a.roots) }

// diagrams returns the number of nodes and leaves.
func (a *DFA) diagrams() int { return len(a.nodes) + len(a.roots) }

// Root returns the diagram that maps each letter to the successor of q.
func (a *DFA) Root(q int32) dd.Ref { return a.roots[q] }

// Accepting reports whether q is an accepting state.
func (a *DFA) Accepting(q int32) bool { return a.accept[q] }

// IsSink reports whether every letter leads from q back to q.
func (a *DFA) IsSink(q int32) bool { return a.roots[q] == dd.Leaf(q) }

// IsConst reports whether a is seen at a glance to accept all words, or none.
// The answer is exact for a minimal automaton.
func (a *DFA) IsConst(all bool) bool { return a.IsSink(0) && a.accept[0] == all }

// Size returns the bytes that a holds.
func (a *DFA) Size() int64 {
	const header = 96
	return header + budget.SizeOf(a.tracks) + budget.SizeOf(a.nodes) + budget.SizeOf(a.roots) + budget.SizeOf(a.accept)
}

// Next returns the successor of q under a letter.
func (a *DFA) Next(q int32, letter Letter) int32 {
	r := a.roots[q]
	for !r.IsLeaf() {
		n := a.nodes[r]
		r = n.Lo
		if _, one := slices.BinarySearch(letter, a.tracks[n.Level]); one {
			r = n.Hi
		}
	}
	return r.Value()
}

// Complement returns the automaton of the words that a rejects.
func Complement(b *budget.Budget, a *DFA) *DFA {
	defer b.Release(b.Held())
	accept := budget.Make[bool](b, len(a.accept))
	for q, yes := range a.accept {
		accept[q] = !yes
	}
	return New(a.tracks, a.nodes, a.roots, accept)
}
