// Package dfafile reads and writes MONA's files of automata, and converts
// between their three-valued automata and the kernel's.
//
// The first letter of one of MONA's words holds the Booleans. Position 0 of the
// numbers and sets is its second letter.
package dfafile

import (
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
	Order int // 0 for a Boolean, 1 for a number, 2 for a set
}

// An Automaton is the content of a file. A node at level i tests Vars[i].
//
// State 0 is initial, and no transition leads to it.
type Automaton struct {
	Vars   []Var
	nodes  []dd.Node
	roots  []dd.Ref
	status []Status
}

// SeesWord reports whether a can tell apart two words for the same values, by
// their trailing zero letters, or cares about a word that lacks one of the numbers.
func (a *Automaton) SeesWord(b *budget.Budget) bool {
	for _, q := range a.reachable(b, -1) {
		if b.Step(len(a.Vars) / 8); a.status[q] != a.status[dd.Zero(a.nodes, a.roots[q])] {
			return true
		}
	}
	for level, v := range a.Vars {
		if v.Order != 1 {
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
			if work = append(work, a.nodes[r].Lo); a.nodes[r].Level != zero {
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

// Combine returns the automaton that accepts where truth does, and otherwise
// rejects where defined accepts. Both have vars[i] on track i. If they read the
// track after those, it is taken to be 1 in every letter.
func Combine(b *budget.Budget, vars []Var, defined, truth *dfa.DFA) *Automaton {
	c := combiner{b: b, parts: [2]*dfa.DFA{defined, truth}, width: len(vars), pairs: [][2]int32{{0, 0}}}
	a := &Automaton{Vars: vars}
	for q := 0; q < len(c.pairs); q++ {
		pair, status := c.pairs[q], DontCare
		switch {
		case q == 0:
		case truth.Accepting(pair[1]):
			status = Accept
		case defined.Accepting(pair[0]):
			status = Reject
		}
		a.status = budget.Append(b, a.status, status)
		a.roots = budget.Append(b, a.roots, c.product(defined.Root(pair[0]), truth.Root(pair[1])))
	}
	a.nodes = c.table.Nodes
	return a
}

type combiner struct {
	b     *budget.Budget
	parts [2]*dfa.DFA
	width int
	pairs [][2]int32 // by state
	table dd.Table
	memo  dd.Memo[dd.Ref, dd.Ref]
}

func (c *combiner) product(x, y dd.Ref) dd.Ref {
	if r, ok := c.memo.Get(x, y); ok {
		return r
	}
	if !c.b.Enter() {
		return budget.OnNewStack(c.b, func() dd.Ref { return c.product(x, y) })
	}
	defer c.b.Leave()
	m, n := c.top(0, x), c.top(1, y)
	if m.Level < n.Level {
		n = dd.Node{Level: m.Level, Lo: y, Hi: y}
	} else if n.Level < m.Level {
		m = dd.Node{Level: n.Level, Lo: x, Hi: x}
	}
	var r dd.Ref
	switch {
	case m.Level == dd.LeafLevel:
		r, c.pairs = dd.Leaf(int32(len(c.pairs))), budget.Append(c.b, c.pairs, [2]int32{x.Value(), y.Value()})
	case int(m.Level) == c.width:
		r = c.product(m.Hi, n.Hi)
	default:
		r = c.table.Make(c.b, m.Level, c.product(m.Lo, n.Lo), c.product(m.Hi, n.Hi))
	}
	c.memo.Put(c.b, x, y, r)
	return r
}

// top returns the root of a diagram of one part, with its track for a level.
func (c *combiner) top(part int, r dd.Ref) dd.Node {
	n := dd.Top(c.parts[part].Nodes(), r)
	if !r.IsLeaf() {
		n.Level = int32(c.parts[part].Tracks()[n.Level])
	}
	return n
}
