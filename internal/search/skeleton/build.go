package skeleton

import (
	"encoding/binary"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/explicit"
)

// Leaves says what a skeleton has in place of a shape in some order. Without
// automata, the shape is taken apart as it is.
type Leaves func(s *core.Shape, order []int, p Polarity) explicit.Partial

// A Skeleton is a formula as a lazy search sees it.
type Skeleton struct {
	Problem
	Params []int // the track of each parameter of the formula
	final  bool  // no later round has better leaves
}

// A builder gives each quantifier that is left a track of its own. Until all are
// known, tracks have ids, and a linked list keeps their order.
type builder struct {
	b        *budget.Budget
	leavesOf Leaves
	next     []int // by id: the id after it, or 0; id 0 is the head
	kinds    []dfa.Kind
	free     []int
	mayOpen  int // how many more quantifiers may be opened

	nodes   map[instance]*Node
	leaves  []placed
	binders []*Node
}

type instance struct {
	*core.Shape
	ids string
}

// What it costs to look an instance up and to keep it.
const (
	instanceBytes = 256
	argumentBytes = 32 // its places in an order, a list of ids and a key
)

// A placed leaf has the id ids[t] for each track t of its automaton.
type placed struct {
	*Node
	ids []int
}

// Build returns the skeleton of p. Unless p asks for a shortest model, up to
// maxOpened of the outermost existential quantifiers are opened: their tracks become
// free. The caller releases its memory.
func Build(b *budget.Budget, p search.Problem, leavesOf Leaves, maxOpened int) Skeleton {
	s := builder{b: b, leavesOf: leavesOf, next: []int{0}, kinds: []dfa.Kind{0}, nodes: map[instance]*Node{}}
	for i, v := range p.Formula.Args {
		s.free = append(s.free, s.insert(i, search.KindOf(v)))
	}
	if !p.Shortest {
		s.mayOpen = maxOpened
	}
	root := s.node(p.Formula, search.Identity(len(s.free)), slices.Clone(s.free), Positive)

	k := Skeleton{Problem: Problem{Root: root, Shortest: p.Shortest}}
	track := make([]int, len(s.next))
	for id := s.next[0]; id != 0; id = s.next[id] {
		track[id] = len(k.Kinds)
		k.Kinds = append(k.Kinds, s.kinds[id])
	}
	for _, l := range s.leaves {
		l.DFA = dfa.Rename(b, l.DFA, func(t int) int { return track[l.ids[t]] })
	}
	for _, n := range s.binders {
		n.Track = track[n.Track]
	}
	for _, id := range s.free {
		k.Free = append(k.Free, track[id])
	}
	k.Params = slices.Clone(k.Free[:len(p.Formula.Args)])
	slices.Sort(k.Free)
	return k
}

func (s *builder) insert(after int, kind dfa.Kind) (id int) {
	id = len(s.next)
	if id > core.MaxVars {
		budget.Overflow("tracks")
	}
	s.next = append(s.next, s.next[after])
	s.kinds = append(s.kinds, kind)
	s.next[after] = id
	return id
}

// A Polarity says how a sub-formula stands in the goal.
type Polarity int8

// The polarities.
const (
	Negative Polarity = -1 // below an odd number of negations, and conjunctions
	Inner    Polarity = 0  // below a quantifier or an equivalence
	Positive Polarity = 1
)

// node returns the skeleton of f, whose variables are in the order outer, with
// the id outerIDs[t] for each track t of that order.
func (s *builder) node(f core.Formula, outer, outerIDs []int, p Polarity) *Node {
	if f.Neg {
		return not(s.node(f.Not(), outer, outerIDs, -p))
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() *Node { return s.node(f, outer, outerIDs, p) })
	}
	defer s.b.Leave()
	s.b.Step(2*budget.RecordSteps + len(f.Args))
	s.b.Alloc(instanceBytes + argumentBytes*int64(len(f.Args)))
	order, ids := search.Narrow(f, outer)
	for i, t := range ids {
		ids[i] = outerIDs[t]
	}
	// An opened quantifier is right only in its own polarity, so that is in the key.
	key := []byte{byte(Inner)}
	if f.Height > 0 && s.mayOpen > 0 {
		key[0] = byte(p)
	}
	for _, t := range order {
		key = binary.AppendUvarint(key, uint64(ids[t]))
	}
	n, ok := s.nodes[instance{f.Shape, string(key)}]
	if !ok {
		n = s.shape(f.Shape, order, ids, p)
		s.nodes[instance{f.Shape, string(key)}] = n
	}
	return n
}

func (s *builder) shape(shape *core.Shape, order, ids []int, p Polarity) *Node {
	left := s.leavesOf(shape, order, p)
	n := &Node{Op: And}
	switch {
	case len(left.Automata) > 0:
	case shape.Op == core.Exists:
		return s.exists(shape, order, ids, p)
	case shape.Op == core.Iff:
		n.Op, left.Rest, p = Iff, shape.Kids, Inner
	default:
		left.Rest = shape.Kids
	}
	for _, a := range left.Automata {
		l := leaf(s.b, a)
		n.Kids = append(n.Kids, l)
		s.leaves = append(s.leaves, placed{l, ids})
	}
	for _, kid := range left.Rest {
		n.Kids = append(n.Kids, s.node(kid, order, ids, p))
	}
	if len(n.Kids) == 1 {
		return n.Kids[0]
	}
	return n
}

func (s *builder) exists(shape *core.Shape, order, ids []int, p Polarity) *Node {
	wide := search.Widen(shape, order)
	track, after := wide[len(order)], 0
	if track > 0 {
		after = ids[track-1]
	}
	id := s.insert(after, search.KindOf(shape.Bound))
	ids = slices.Insert(slices.Clone(ids), track, id)
	if p == Positive && s.mayOpen > 0 {
		s.mayOpen--
		s.free = append(s.free, id)
		return s.node(shape.Kids[0], wide, ids, p)
	}
	n := &Node{Op: Exists, Track: id, Kids: []*Node{s.node(shape.Kids[0], wide, ids, Inner)}}
	s.binders = append(s.binders, n)
	return n
}
