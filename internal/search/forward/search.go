package forward

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
)

// Search returns a word that solves p, if there is one.
func Search(b *budget.Budget, p skeleton.Problem) (dfa.Word, bool) {
	defer b.Release(b.Held())
	ts, root := newTerms(b, p)
	defer func() { b.Counts.Derivatives += int64(ts.lists.Len()) }()
	s := search{terms: ts, shortest: p.Shortest}
	s.addTerm(root, none, false)
	end := s.run()
	if end == none {
		return nil, false
	}
	return s.spell(end), true
}

// A search explores points: places between two letters, where a term is left to
// satisfy, and places inside a letter, where a diagram is left for each conjunct.
// So it picks a letter bit by bit, and never builds the diagram of the whole
// conjunction.
type search struct {
	*terms
	shortest bool

	keys   dd.Lists[edge] // by point: one leaf for a term, or else the diagrams
	points []point
	trail  []int32 // the 1s that were chosen, in runs
	ones   []int32 // those since the point being expanded
	stack  []int32 // the points to expand, depth first
	later  []int32 // in a search for a shortest word, those after one more letter

	edges, lo, hi []edge // scratch
	conjuncts     []term
}

const none = -1

type point struct {
	from       int32 // the point it was reached from
	start, end int32 // the 1s on the way, in trail
	length     int32 // of the word so far, in whole letters
	expanded   bool
}

// run returns a point at which the word may end, or none.
func (s *search) run() int32 {
	if s.shortest {
		for len(s.stack) > 0 {
			if p := s.pop(); s.expand(p) {
				return p
			}
			if len(s.stack) == 0 {
				s.stack, s.later = s.later, s.stack
			}
		}
		return none
	}
	// Going deep finds long words, but can lose itself in a dead end that the
	// oldest points lead around. Each way gets half of the steps.
	var deep, wide int64
	for oldest := int32(0); int(oldest) < len(s.points); {
		before, height := s.b.Steps(), len(s.stack)
		if height > 0 && deep <= wide {
			if p := s.pop(); s.expand(p) {
				return p
			}
			deep += s.b.Steps() - before
			continue
		}
		if s.expand(oldest) {
			return oldest
		}
		if height > 0 {
			s.stack = s.stack[:height]
		}
		oldest++
		wide += s.b.Steps() - before
	}
	return none
}

func (s *search) pop() int32 {
	p := s.stack[len(s.stack)-1]
	s.stack = s.stack[:len(s.stack)-1]
	return p
}

// expand reports whether the word may end at p, and else adds the points after it.
func (s *search) expand(p int32) bool {
	s.b.Step(1)
	if s.points[p].expanded {
		return false
	}
	s.points[p].expanded = true
	s.ones = s.ones[:0]
	key := s.keys.At(p)
	if len(key) > 1 || !key[0].isLeaf() {
		s.edges = append(budget.Grow(s.b, s.edges[:0], len(key)), key...)
		s.choose(p)
		return false
	}
	t := key[0].term()
	if s.isNullable(t) {
		return true
	}
	s.conjuncts = s.appendConjuncts(s.conjuncts[:0], t)
	if s.branch(p) {
		return false
	}
	s.edges = budget.Grow(s.b, s.edges[:0], len(s.conjuncts))
	for _, c := range s.conjuncts {
		e := s.derive(c, allTracks)
		if e == toNever {
			return false
		}
		s.edges = append(s.edges, e)
	}
	s.choose(p)
	return false
}

// branch tries the cases of a disjunction among s.conjuncts one at a time, if
// there is one worth it. That is a search in an NFA instead of its subsets. A
// disjunction of plain states is deterministic already, and splitting many of
// those would only multiply them.
func (s *search) branch(p int32) bool {
	const few = 2
	chosen, count := none, 0
	for i, c := range s.conjuncts {
		negations := s.disjuncts(c)
		s.b.Step(len(negations) / 4)
		if slices.ContainsFunc(negations, s.isUniversal) {
			chosen, count = i, 0
			break
		}
		if negations != nil {
			chosen, count = i, count+1
		}
	}
	if chosen == none || count > few {
		return false
	}
	for _, n := range s.disjuncts(s.conjuncts[chosen]) {
		s.conjuncts[chosen] = n.not()
		s.addTerm(s.and(s.conjuncts...), p, false)
	}
	return true
}

func (s *search) isUniversal(t term) bool {
	op, _ := s.parts(t)
	return op == opExists && t.negated()
}

// choose goes down s.edges while there is just one way, and adds the points where that ends.
func (s *search) choose(p int32) {
	for {
		level := int32(dd.LeafLevel)
		for _, e := range s.edges {
			level = min(level, s.level(e))
		}
		if level == dd.LeafLevel {
			s.addEdges(s.edges, p)
			return
		}
		s.b.Step(1 + len(s.edges)/4)
		s.lo, s.hi = budget.Grow(s.b, s.lo[:0], len(s.edges)), budget.Grow(s.b, s.hi[:0], len(s.edges))
		for _, e := range s.edges {
			lo, hi := s.sides(e, level)
			s.lo, s.hi = append(s.lo, lo), append(s.hi, hi)
		}
		switch canLo, canHi := !slices.Contains(s.lo, toNever), !slices.Contains(s.hi, toNever); {
		case canLo && canHi:
			s.fork(p, level)
			return
		case canLo:
			s.edges, s.lo = s.lo, s.edges
		case canHi:
			s.edges, s.hi = s.hi, s.edges
			s.ones = budget.Append(s.b, s.ones, level)
		default:
			return
		}
	}
}

// fork adds both sides of a track. The last added is tried first: a number is
// placed as early as it can be, and a set is left small.
func (s *search) fork(p, track int32) {
	isNumber := s.tracks[track].kind == dfa.Number
	if isNumber {
		s.addEdges(s.lo, p)
	}
	s.ones = budget.Append(s.b, s.ones, track)
	s.addEdges(s.hi, p)
	s.ones = s.ones[:len(s.ones)-1]
	if !isNumber {
		s.addEdges(s.lo, p)
	}
}

// addEdges adds the point at which edges are left, which it may reorder.
func (s *search) addEdges(edges []edge, from int32) {
	budget.Sort(s.b, edges)
	edges = slices.Compact(edges)
	if len(edges) > 0 && !edges[len(edges)-1].isLeaf() {
		s.add(edges, from, false)
		return
	}
	s.conjuncts = budget.Grow(s.b, s.conjuncts[:0], len(edges))
	for _, e := range edges {
		s.conjuncts = append(s.conjuncts, e.term())
	}
	s.addTerm(s.and(s.conjuncts...), from, true)
}

func (s *search) addTerm(t term, from int32, endsLetter bool) {
	if t != never {
		s.add([]edge{to(t)}, from, endsLetter)
	}
}

func (s *search) add(key []edge, from int32, endsLetter bool) {
	pt := point{from: from, start: int32(len(s.trail)), end: int32(len(s.trail) + len(s.ones))}
	if from != none {
		pt.length = s.points[from].length
	}
	if endsLetter {
		pt.length++
	}
	switch p, added := s.keys.Add(s.b, key); {
	case added:
		s.points = budget.Append(s.b, s.points, pt)
		s.schedule(p, endsLetter)
	case s.shortest && pt.length < s.points[p].length:
		s.points[p] = pt
		s.schedule(p, endsLetter)
	}
}

func (s *search) schedule(p int32, endsLetter bool) {
	s.trail = append(budget.Grow(s.b, s.trail, len(s.ones)), s.ones...)
	if s.shortest && endsLetter {
		s.later = budget.Append(s.b, s.later, p)
	} else {
		s.stack = budget.Append(s.b, s.stack, p)
	}
}

// spell returns the word that leads to the point end.
func (s *search) spell(end int32) dfa.Word {
	word := budget.Make[dfa.Letter](s.b, int(s.points[end].length))
	for p := s.points[end]; p.from != none; p = s.points[p.from] {
		s.b.Step(1)
		for _, track := range s.trail[p.start:p.end] {
			i := s.points[p.from].length
			word[i] = budget.Append(s.b, word[i], int(track))
		}
	}
	for _, letter := range word {
		slices.Sort(letter)
	}
	return word
}
