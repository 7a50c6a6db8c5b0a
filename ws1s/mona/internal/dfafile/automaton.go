// Package dfafile holds MONA's three-valued automata. It reads their files, writes
// them as MONA does, and converts between them and the kernel's automata.
//
// The first letter of one of MONA's words holds the Booleans. Position 0 of the
// numbers and sets is its second letter.
package dfafile

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A Status is what a state says about the words that end in it.
type Status int8

// The statuses, with their numbers in a file.
const (
	Reject   Status = -1
	DontCare Status = 0
	Accept   Status = 1
)

// A Var is the variable on a track.
type Var struct {
	Name  string
	Order int
}

// The orders of variables, with their numbers in a file.
const (
	OrderBool = iota
	OrderNumber
	OrderSet
)

// An Automaton is the content of a file. A node at level i tests Vars[i].
//
// State 0 is initial. If the automaton is from [Read], no transition leads to it.
type Automaton struct {
	Vars   []Var
	nodes  []dd.Node
	roots  []dd.Ref
	status []Status
}

// Size returns the bytes that a holds.
func (a *Automaton) Size() int64 {
	return budget.SizeOf(a.nodes) + budget.SizeOf(a.roots) + budget.SizeOf(a.status)
}

// States returns the number of states.
func (a *Automaton) States() int { return len(a.roots) }

// Status returns the status of the state q.
func (a *Automaton) Status(q int) Status { return a.status[q] }

// Next returns the successor of q under the letter that has a 1 for Vars[i] if one(i).
func (a *Automaton) Next(q int, one func(i int) bool) int {
	r := a.roots[q]
	for !r.IsLeaf() {
		n := a.nodes[r]
		r = n.Lo
		if one(int(n.Level)) {
			r = n.Hi
		}
	}
	return int(r.Value())
}

// Nodes returns the size of the diagram that all states share, with a leaf for each
// state that a transition enters. Every state and node of a must be reachable.
func (a *Automaton) Nodes() int {
	initial := dd.Leaf(0)
	entered := slices.Contains(a.roots, initial) ||
		slices.ContainsFunc(a.nodes, func(n dd.Node) bool { return n.Lo == initial || n.Hi == initial })
	if entered {
		return len(a.nodes) + len(a.roots)
	}
	return len(a.nodes) + len(a.roots) - 1
}

// SeesWord reports whether a can tell apart two words for the same values, by
// their trailing zero letters, or cares about a word that lacks one of the numbers.
func (a *Automaton) SeesWord(b *budget.Budget) bool {
	const noLevel = -1
	for _, q := range a.reachable(b, noLevel) {
		b.Step(len(a.Vars) / 8)
		if a.status[q] != a.status[dd.Zero(a.nodes, a.roots[q])] {
			return true
		}
	}
	for level, v := range a.Vars {
		if v.Order != OrderNumber {
			continue
		}
		for _, q := range a.reachable(b, int32(level)) {
			if a.status[q] != DontCare {
				return true
			}
		}
	}
	return false
}

// reachable returns the states after one letter or more, all with a 0 at the given level.
func (a *Automaton) reachable(b *budget.Budget, zero int32) []int32 {
	defer b.Release(b.Held())
	var states []int32
	seenNode, seenState := budget.Make[bool](b, len(a.nodes)), budget.Make[bool](b, len(a.roots))
	for work := []dd.Ref{a.roots[0]}; len(work) > 0; {
		b.Step(1)
		r := work[len(work)-1]
		work = work[:len(work)-1]
		switch {
		case r.IsLeaf() && !seenState[r.Value()]:
			seenState[r.Value()] = true
			states, work = budget.Append(b, states, r.Value()), append(work, a.roots[r.Value()])
		case !r.IsLeaf() && !seenNode[r]:
			seenNode[r] = true
			work = append(work, a.nodes[r].Lo)
			if a.nodes[r].Level != zero {
				work = budget.Append(b, work, a.nodes[r].Hi)
			}
		}
	}
	return states
}

// OnValues returns the minimal automaton of the words whose status is accepted,
// with Vars[i] on track i.
func (a *Automaton) OnValues(b *budget.Budget, accepts func(Status) bool) *dfa.DFA {
	return minimal(b, len(a.Vars), a.nodes, a.roots, a.accepting(b, accepts, 0))
}

// OnWord is OnValues with Vars[i] on track i+1. The word ends at the first 0 on
// track 0, so that zero letters after it change nothing.
func (a *Automaton) OnWord(b *budget.Budget, accepts func(Status) bool) *dfa.DFA {
	no, yes := dd.Leaf(int32(len(a.roots))), dd.Leaf(int32(len(a.roots))+1)
	accept := append(a.accepting(b, accepts, 2), false, true)
	nodes := budget.Make[dd.Node](b, len(a.nodes)+len(a.roots))[:0]
	for _, n := range a.nodes {
		b.Step(1)
		nodes = append(nodes, dd.Node{Level: n.Level + 1, Lo: n.Lo, Hi: n.Hi})
	}
	roots := budget.Make[dd.Ref](b, len(a.roots)+2)[:0]
	for q, root := range a.roots {
		b.Step(1)
		end := no
		if accept[q] {
			end = yes
		}
		roots, nodes = append(roots, dd.Ref(len(nodes))), append(nodes, dd.Node{Lo: end, Hi: root})
	}
	return minimal(b, len(a.Vars)+1, nodes, append(roots, no, yes), accept)
}

// accepting says which states accept, with room for more. Every word has the
// letter of the Booleans, so the initial state never does.
func (a *Automaton) accepting(b *budget.Budget, accepts func(Status) bool, room int) []bool {
	accept := budget.Make[bool](b, len(a.status)+room)[:len(a.status)]
	for q, s := range a.status {
		b.Step(1)
		accept[q] = q > 0 && accepts(s)
	}
	return accept
}

func minimal(b *budget.Budget, width int, nodes []dd.Node, roots []dd.Ref, accept []bool) *dfa.DFA {
	tracks := budget.Make[int](b, width)
	for i := range tracks {
		tracks[i] = i
	}
	d := dfa.Minimize(b, dfa.New(tracks, nodes, roots, accept))
	b.Alloc(d.Size())
	return d
}
