package dfafile

// This file turns an automaton of package ws1s into one of MONA's words.
//
// There a Boolean shares letter 0 with position 0, and here it has a letter before
// it. So the initial state's diagram is cut in two. For "b ⇒ 0 ∈ S",
//
//	state 0:  b ? (S ? yes : no) : yes
//
// becomes a state that reads the Booleans, and a state for each diagram that is
// left once they are known:
//
//	state 0:  b ? state 2 : state 1
//	state 1:  yes
//	state 2:  S ? yes : no

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// WithBooleanLetter returns an automaton that reads the Booleans of a from a letter
// before the others, and rejects the empty word. It is not minimal. Zero letters at
// the end of a word must not matter to a.
func WithBooleanLetter(b *budget.Budget, a *dfa.DFA, isBoolean func(track int) bool) *dfa.DFA {
	c := cutter{b: b, a: a}
	for level, track := range a.Tracks() {
		if isBoolean(track) {
			c.booleans = append(c.booleans, int32(level))
		}
	}
	copyOf := dd.Fold(b, a.Nodes(), dd.Leaf, func(level int32, lo, hi dd.Ref) dd.Ref {
		return c.table.Make(b, level, lo, hi)
	})
	initial := c.booleanPart(copyOf(a.Root(0)), 0)
	return c.assemble(initial)
}

// A cutter cuts the diagram of the initial state of a. The states of its result are
// the new initial one, then those of a, then one for each of firstLetters.
type cutter struct {
	b        *budget.Budget
	a        *dfa.DFA
	booleans []int32 // their levels, ascending

	table        dd.Table                // its leaves are states of a, or numbered after them
	cofactors    dd.Memo[dd.Ref, dd.Ref] // by diagram, and twice the level plus the bit
	parts        dd.Memo[dd.Ref, dd.Ref] // results of booleanPart
	firstLetters []dd.Ref                // diagrams for position 0, without Booleans
}

// booleanPart returns the diagram that tests booleans[i:], and leads to a state for
// what is then left of r.
func (c *cutter) booleanPart(r dd.Ref, i int) dd.Ref {
	if r.IsLeaf() {
		i = len(c.booleans)
	}
	if part, ok := c.parts.Get(r, dd.Ref(i)); ok {
		return part
	}
	var part dd.Ref
	if i == len(c.booleans) {
		part = dd.Leaf(int32(c.a.States() + len(c.firstLetters)))
		c.firstLetters = budget.Append(c.b, c.firstLetters, r)
	} else {
		level := c.booleans[i]
		lo := c.booleanPart(c.cofactor(r, level, 0), i+1)
		hi := c.booleanPart(c.cofactor(r, level, 1), i+1)
		part = c.table.Make(c.b, level, lo, hi)
	}
	c.parts.Put(c.b, r, dd.Ref(i), part)
	return part
}

// cofactor returns r with the track at level fixed to bit.
func (c *cutter) cofactor(r dd.Ref, level, bit int32) dd.Ref {
	n := dd.Top(c.table.Nodes, r)
	switch {
	case n.Level > level:
		return r
	case n.Level == level && bit == 0:
		return n.Lo
	case n.Level == level:
		return n.Hi
	}
	literal := dd.Ref(2*level + bit)
	result, ok := c.cofactors.Get(r, literal)
	if !ok {
		result = c.table.Make(c.b, n.Level, c.cofactor(n.Lo, level, bit), c.cofactor(n.Hi, level, bit))
		c.cofactors.Put(c.b, r, literal, result)
	}
	return result
}

// assemble returns the automaton whose initial state has the given diagram.
func (c *cutter) assemble(initial dd.Ref) *dfa.DFA {
	s := newShifter(c.b, c.a, len(c.table.Nodes), len(c.firstLetters))
	moved := s.addNodes(c.table.Nodes)
	s.roots[0] = moved(initial)
	for _, r := range c.firstLetters {
		c.b.Step(1)
		s.roots = append(s.roots, moved(r))
		s.accept = append(s.accept, c.a.Accepting(dd.Zero(c.table.Nodes, r)))
	}
	return dfa.New(c.a.Tracks(), s.nodes, s.roots, s.accept)
}

// RejectingEmpty returns an automaton like a that rejects the empty word. It is not minimal.
func RejectingEmpty(b *budget.Budget, a *dfa.DFA) *dfa.DFA {
	s := newShifter(b, a, 0, 0)
	s.roots[0] = s.roots[1]
	return dfa.New(a.Tracks(), s.nodes, s.roots, s.accept)
}

// A shifter holds a copy of an automaton in which state q has become q+1, to make
// room for a new initial state that rejects.
type shifter struct {
	b      *budget.Budget
	nodes  []dd.Node
	roots  []dd.Ref
	accept []bool
}

// newShifter copies a, and leaves room for more nodes and states.
func newShifter(b *budget.Budget, a *dfa.DFA, nodes, states int) *shifter {
	s := &shifter{
		b:      b,
		nodes:  budget.Make[dd.Node](b, len(a.Nodes())+nodes)[:0],
		roots:  budget.Make[dd.Ref](b, 1+a.States()+states)[:1],
		accept: budget.Make[bool](b, 1+a.States()+states)[:1],
	}
	moved := s.addNodes(a.Nodes())
	for q := range int32(a.States()) {
		b.Step(1)
		s.roots = append(s.roots, moved(a.Root(q)))
		s.accept = append(s.accept, a.Accepting(q))
	}
	return s
}

// addNodes copies nodes, and returns the function that finds the copy of a diagram.
func (s *shifter) addNodes(nodes []dd.Node) (moved func(dd.Ref) dd.Ref) {
	offset := dd.Ref(len(s.nodes))
	moved = func(r dd.Ref) dd.Ref {
		if r.IsLeaf() {
			return dd.Leaf(r.Value() + 1)
		}
		return r + offset
	}
	for _, n := range nodes {
		s.b.Step(1)
		s.nodes = append(s.nodes, dd.Node{Level: n.Level, Lo: moved(n.Lo), Hi: moved(n.Hi)})
	}
	return moved
}

// WithOnes returns the minimal automaton of the words that a accepts when a track
// that is 1 in every letter is put in at the given place. The later tracks move down.
func WithOnes(b *budget.Budget, a *dfa.DFA, track int) *dfa.DFA {
	defer b.Release(b.Held())
	if level := slices.Index(a.Tracks(), track); level >= 0 {
		a = followOnes(b, a, int32(level))
	}
	return dfa.Rename(b, dfa.Minimize(b, a), func(t int) int {
		if t > track {
			return t - 1
		}
		return t
	})
}

// followOnes copies the part of a that is reached with a 1 at level in every letter.
func followOnes(b *budget.Budget, a *dfa.DFA, level int32) *dfa.DFA {
	states := []int32{0}                             // of a, by state of the result
	number := budget.Make[int32](b, a.States())      // by state of a: 1 + its index in states, or 0
	copies := budget.Make[dd.Ref](b, len(a.Nodes())) // by node: 1 + the index of its copy, or 0
	number[0] = 1
	var nodes []dd.Node
	var walk func(r dd.Ref) dd.Ref
	walk = func(r dd.Ref) dd.Ref {
		if r.IsLeaf() {
			q := r.Value()
			if number[q] == 0 {
				states = budget.Append(b, states, q)
				number[q] = int32(len(states))
			}
			return dd.Leaf(number[q] - 1)
		}
		n := a.Nodes()[r]
		if n.Level == level {
			return walk(n.Hi)
		}
		if copies[r] == 0 {
			b.Step(1)
			n.Lo, n.Hi = walk(n.Lo), walk(n.Hi)
			nodes = budget.Append(b, nodes, n)
			copies[r] = dd.Ref(len(nodes))
		}
		return copies[r] - 1
	}
	var roots []dd.Ref
	var accept []bool
	for i := 0; i < len(states); i++ {
		b.Step(1)
		roots = budget.Append(b, roots, walk(a.Root(states[i])))
		accept = budget.Append(b, accept, a.Accepting(states[i]))
	}
	return dfa.New(a.Tracks(), nodes, roots, accept)
}
