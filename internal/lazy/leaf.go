package lazy

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A leafKey identifies a leaf: first the number of its cut, and then its vertices.
type leafKey []limb

func (k leafKey) set() bitset { return bitset(k[1:]) }

func (s *Store) cutOf(k leafKey) *cut { return s.cuts[k[0]] }

// newKey returns the key of the empty set in c. There are two buffers, used in
// turn, so the key before it is still valid.
func (s *Store) newKey(c *cut) leafKey {
	n := 1 + limbsFor(len(c.vertices))
	s.b.Step(1 + n/budget.WordsPerStep)
	s.leafKeys[1] = budget.Grow(s.b, s.leafKeys[1][:0], n)[:n]
	s.leafKeys[0], s.leafKeys[1] = s.leafKeys[1], s.leafKeys[0]
	k := s.leafKeys[0]
	clear(k)
	k[0] = limb(c.id)
	return k
}

// vertices returns the cut and the set of the node of a leaf.
func (s *Store) vertices(t Term) (*cut, bitset) {
	n := s.node(t)
	return s.cuts[n.arg], leafKey(s.sets.At(n.list)).set()
}

// mask returns what turns a limb of the node of the leaf t into one of t, by exclusive or.
func (t Term) mask() limb { return -limb(t.negation()) }

// leaf returns the term of the words that lead into the set of k. The automaton
// is deterministic, so the other vertices give the complement, and a node need
// only hold the smaller half. Of two equal halves it holds the one without vertex 0.
func (s *Store) leaf(k leafKey) Term {
	c, set := s.cutOf(k), k.set()
	var negation Term
	n, size := len(c.vertices), set.count()
	if 2*size > n || 2*size == n && set.has(0) {
		set.invert(n)
		negation = 1
		size = n - size
	}
	if size == 0 {
		return Empty ^ negation
	}
	list, known := s.sets.find(s.b, k)
	if known < 0 {
		known = int32(s.add(node{
			bounds:  bounds{may: s.lengthsInto(c, set, 0), must: ^s.lengthsInto(c, set, ^0)},
			cuts:    1 << (c.id % cutBits),
			op:      leaf,
			partial: c.partial,
			top:     c.track,
			arg:     c.id,
			list:    list,
		}))
		s.sets.values[list] = known
	}
	return Term(known) ^ negation
}

// lengthsInto returns the lengths of the words that lead into set, or if mask is
// all ones, out of it. The length 0 among them is [mem:aut].
func (s *Store) lengthsInto(c *cut, set bitset, mask limb) (found lengths) {
	visits := len(set)
	for i, l := range set {
		for l ^= mask; l != 0 && c.summary[i]&^found != 0; l = l.withoutLowest() {
			found |= c.lengths[i*limbBits+l.lowest()]
			visits++
		}
	}
	s.b.Step(visits / budget.BitsPerStep)
	return found
}

// stepLeaf is [rewrite:aut] for one track.
func (s *Store) stepLeaf(t Term, bit int) Term {
	c, set := s.vertices(t)
	k := s.pre(c, set, bit)
	if bit == 1 && s.is(c.track, dfa.Number) && s.uses(Numbers) && !c.first && !c.idle {
		k = s.place(c, k)
	}
	for c = s.cutOf(k); c.idle && c.partial; c = c.before {
		k = s.pre(c, k.set(), 0)
	}
	return s.leaf(k)
}

// pre returns the vertices of the cut before c from which bit leads into set.
func (s *Store) pre(c *cut, set bitset, bit int) leafKey {
	const edgesPerVertex = 2 // what finding a vertex and its list costs
	k := s.newKey(c.before)
	into, edges := k.set(), &c.into[bit]
	visits := 0
	for v := range set.all() {
		sources := edges.of(v)
		for _, u := range sources {
			into.add(u)
		}
		visits += edgesPerVertex + len(sources)
	}
	s.b.Step(visits / budget.EdgesPerStep)
	return k
}

// sameCut reports whether a and b are leaves over the same vertices.
func (s *Store) sameCut(a, b Term) bool {
	x, y := s.node(a), s.node(b)
	return x.op == leaf && y.op == leaf && x.arg == y.arg
}

// subset is [subsum:aut], for leaves in one cut.
func (s *Store) subset(a, b Term) bool {
	if a.negated() && !b.negated() {
		return false // a has at least half of the vertices, and b at most
	}
	_, x := s.vertices(a)
	_, y := s.vertices(b)
	for i := range x {
		if (x[i]^a.mask())&^(y[i]^b.mask()) != 0 {
			s.b.Step(i / budget.WordsPerStep)
			return false
		}
	}
	s.b.Step(len(x) / budget.WordsPerStep)
	return true
}

// uniteLeaves returns the union of two leaves in one cut.
func (s *Store) uniteLeaves(a, b Term) Term {
	c, x := s.vertices(a)
	_, y := s.vertices(b)
	k := s.newKey(c)
	for i := range x {
		k.set()[i] = (x[i] ^ a.mask()) | (y[i] ^ b.mask())
	}
	k.set().trim(len(c.vertices))
	return s.leaf(k)
}
