package lazy

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A draft is a set of vertices on its way to becoming a leaf: first the number
// of its cut, and then its bits.
type draft []word

func (d draft) set() bitset { return bitset(d[1:]) }

// draft returns an empty set in c. There are two, which are used in turn.
func (s *Store) draft(c *cut) draft {
	n := 1 + wordsFor(len(c.vertices))
	s.b.Step(1 + n/32)
	s.bits[1] = budget.Grow(s.b, s.bits[1][:0], n)[:n]
	s.bits[0], s.bits[1] = s.bits[1], s.bits[0]
	clear(s.bits[0])
	s.bits[0][0] = word(c.id)
	return draft(s.bits[0])
}

// vertices returns the cut and the set of the node of a leaf.
func (s *Store) vertices(t Term) (*cut, bitset) {
	n := s.node(t)
	return s.cuts[n.arg], draft(s.sets.At(n.list)).set()
}

// leaf returns the term of the words that lead into d. The automaton is
// deterministic, so the other vertices give the complement, and a node need only
// hold the smaller half.
func (s *Store) leaf(d draft) Term {
	c, set := s.cuts[d[0]], d.set()
	var sign Term
	n, size := len(c.vertices), set.count()
	if 2*size > n || 2*size == n && set.has(0) {
		set.invert(n)
		sign, size = 1, n-size
	}
	if size == 0 {
		return Empty ^ sign
	}
	list, known := s.sets.find(s.b, d)
	if known < 0 {
		known = int32(s.add(node{
			bounds: bounds{may: s.reach(c, set, 0), must: ^s.reach(c, set, ^0)},
			cuts:   1 << (c.id % 64), op: leaf, partial: c.partial, top: c.track, arg: c.id, list: list,
		}))
		s.sets.values[list] = known
	}
	return Term(known) ^ sign
}

// reach returns the lengths of the words that lead into set, or if flip is all
// ones, out of it. The length 0 among them is [mem:aut].
func (s *Store) reach(c *cut, set bitset, flip word) (found lengths) {
	visits := len(set)
	for i, w := range set {
		for w ^= flip; w != 0 && c.summary[i]&^found != 0; w &= w - 1 {
			found |= c.lengths[i*wordBits+w.lowest()]
			visits++
		}
	}
	s.b.Step(visits / 16)
	return found
}

// stepLeaf is [rewrite:aut] for one track.
func (s *Store) stepLeaf(t Term, bit int) Term {
	c, set := s.vertices(t)
	d := s.pre(c, set, bit)
	if bit == 1 && s.is(c.track, dfa.Number) && s.uses(Numbers) && !c.first && !c.idle {
		d = s.place(c, d)
	}
	for c = s.cuts[d[0]]; c.idle && c.partial; c = c.before {
		d = s.pre(c, d.set(), 0)
	}
	return s.leaf(d)
}

// pre returns the vertices of the cut before c from which bit leads into set.
func (s *Store) pre(c *cut, set bitset, bit int) draft {
	d := s.draft(c.before)
	into, edges := d.set(), &c.into[bit]
	if !s.uses(Predecessors) {
		s.sweep(edges, set, into)
		return d
	}
	visits := 0
	for v := range set.all() {
		sources := edges.of(v)
		for _, u := range sources {
			into.add(u)
		}
		visits += 2 + len(sources)
	}
	s.b.Step(visits / 12)
	return d
}

// sweep does the work of pre by looking at every edge, as one must with
// diagrams that only go forward.
func (s *Store) sweep(edges *edges, set, into bitset) {
	s.b.Step((2*len(edges.starts) + len(edges.sources)) / 12)
	for v := range int32(len(edges.starts) - 1) {
		for _, u := range edges.of(v) {
			if set.has(v) {
				into.add(u)
			}
		}
	}
}

// sameCut reports whether a and b are leaves over the same vertices.
func (s *Store) sameCut(a, b Term) bool {
	x, y := s.node(a), s.node(b)
	return x.op == leaf && y.op == leaf && x.arg == y.arg
}

// subset is [subsum:aut], for leaves in one cut.
func (s *Store) subset(a, b Term) bool {
	_, x := s.vertices(a)
	_, y := s.vertices(b)
	if a.sign() > b.sign() {
		return false // a has at least half of the vertices, and b at most
	}
	flipX, flipY := -word(a.sign()), -word(b.sign())
	for i, w := range x {
		if (w^flipX)&^(y[i]^flipY) != 0 {
			s.b.Step(i / 32)
			return false
		}
	}
	s.b.Step(len(x) / 32)
	return true
}

// uniteLeaves returns the union of two leaves in one cut.
func (s *Store) uniteLeaves(a, b Term) Term {
	c, x := s.vertices(a)
	_, y := s.vertices(b)
	d := s.draft(c)
	flipX, flipY := -word(a.sign()), -word(b.sign())
	for i, w := range x {
		d.set()[i] = ^((w ^ flipX) | (y[i] ^ flipY))
	}
	d.set().invert(len(c.vertices))
	return s.leaf(d)
}
