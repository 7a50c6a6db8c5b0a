package plan

import (
	"encoding/binary"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
)

// A cut says what a skeleton has in place of a shape in some order: automata,
// and kids still to take apart. Only a conjunction may have both. With neither,
// the shape is taken apart as it is.
type cut func(s *core.Shape, order []int) remains

// maxOpened bounds the outermost existential quantifiers that become free
// tracks. A search picks those bit by bit, but each lengthens every letter.
const maxOpened = 32

// A sketch is a goal as a lazy search sees it.
type sketch struct {
	skeleton.Problem
	params []int // the track of each parameter of the goal
}

// answer returns the answer for the goal from the result of a search.
func (k sketch) answer(b *budget.Budget, word dfa.Word, found bool) *answer {
	if !found {
		return &answer{}
	}
	values, model := Decode(b, word, k.Kinds), make([]Value, len(k.params))
	for i, track := range k.params {
		model[i] = values[track]
	}
	return &answer{true, model}
}

// A sketcher gives each quantifier that is left a track of its own. Until all are
// known, tracks have ids, and a linked list keeps their order.
type sketcher struct {
	b      *budget.Budget
	cut    cut
	next   []int // by id: the id after it, or 0; id 0 is the head
	kinds  []dfa.Kind
	free   []int
	opened int // how many more quantifiers may be opened

	nodes   map[instance]*skeleton.Node
	leaves  []placed
	binders []*skeleton.Node
}

type instance struct {
	*core.Shape
	ids string
}

// A placed leaf has the id ids[t] for each track t of its automaton.
type placed struct {
	*skeleton.Node
	ids []int
}

// newSketch returns the sketch of g. The caller releases its memory.
func newSketch(b *budget.Budget, g *goal, cut cut) sketch {
	s := sketcher{b: b, cut: cut, next: []int{0}, kinds: []dfa.Kind{0}, nodes: map[instance]*skeleton.Node{}}
	for i, v := range g.f.Args {
		s.free = append(s.free, s.insert(i, kindOf[v.Sort()]))
	}
	if !g.shortest {
		s.opened = maxOpened
	}
	root := s.node(g.f, identity(len(s.free)), slices.Clone(s.free), positive)

	k := sketch{Problem: skeleton.Problem{Root: root, Shortest: g.shortest}}
	track := make([]int, len(s.next))
	for id := s.next[0]; id != 0; id = s.next[id] {
		track[id], k.Kinds = len(k.Kinds), append(k.Kinds, s.kinds[id])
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
	k.params = slices.Clone(k.Free[:len(g.f.Args)])
	slices.Sort(k.Free)
	return k
}

func (s *sketcher) insert(after int, kind dfa.Kind) (id int) {
	if id = len(s.next); id > core.MaxVars {
		budget.Overflow("tracks")
	}
	s.next, s.kinds = append(s.next, s.next[after]), append(s.kinds, kind)
	s.next[after] = id
	return id
}

// A polarity says how a sub-formula stands in the goal.
type polarity int8

const (
	negative polarity = -1 // below an odd number of negations, and conjunctions
	inner    polarity = 0  // below a quantifier or an equivalence
	positive polarity = 1
)

// node returns the skeleton of f, whose variables are in the order outer, with
// the id outerIDs[t] for each track t of that order.
func (s *sketcher) node(f core.Formula, outer, outerIDs []int, p polarity) *skeleton.Node {
	if f.Neg {
		return &skeleton.Node{Op: skeleton.Not, Kids: []*skeleton.Node{s.node(f.Not(), outer, outerIDs, -p)}}
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() *skeleton.Node { return s.node(f, outer, outerIDs, p) })
	}
	defer s.b.Leave()
	s.b.Step(16 + len(f.Args))
	s.b.Alloc(256 + 32*int64(len(f.Args)))
	order, ids := narrow(f, outer)
	for i, t := range ids {
		ids[i] = outerIDs[t]
	}
	// An opened quantifier is right only in its own polarity, so that is in the key.
	if f.Height == 0 || s.opened == 0 {
		p = inner
	}
	key := []byte{byte(p)}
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

func (s *sketcher) shape(shape *core.Shape, order, ids []int, p polarity) *skeleton.Node {
	left := s.cut(shape, order)
	n := &skeleton.Node{Op: skeleton.And}
	switch {
	case len(left.automata) > 0:
	case shape.Op == core.Exists:
		return s.exists(shape, order, ids, p)
	case shape.Op == core.Iff:
		n.Op, left.rest, p = skeleton.Iff, shape.Kids, inner
	default:
		left.rest = shape.Kids
	}
	for _, a := range left.automata {
		s.b.Alloc(a.Size())
		leaf := &skeleton.Node{DFA: a}
		n.Kids, s.leaves = append(n.Kids, leaf), append(s.leaves, placed{leaf, ids})
	}
	for _, kid := range left.rest {
		n.Kids = append(n.Kids, s.node(kid, order, ids, p))
	}
	if len(n.Kids) == 1 {
		return n.Kids[0]
	}
	return n
}

func (s *sketcher) exists(shape *core.Shape, order, ids []int, p polarity) *skeleton.Node {
	wide := widen(shape, order)
	track, after := wide[len(order)], 0
	if track > 0 {
		after = ids[track-1]
	}
	id := s.insert(after, kindOf[shape.Bound.Sort()])
	ids = slices.Insert(slices.Clone(ids), track, id)
	if p == positive && s.opened > 0 {
		s.opened--
		s.free = append(s.free, id)
		return s.node(shape.Kids[0], wide, ids, p)
	}
	n := &skeleton.Node{Op: skeleton.Exists, Track: id, Kids: []*skeleton.Node{s.node(shape.Kids[0], wide, ids, inner)}}
	s.binders = append(s.binders, n)
	return n
}
