package forward

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Search returns a word that solves p, if there is one.
func Search(b *budget.Budget, p skeleton.Problem) (dfa.Word, bool) {
	defer b.Release(b.Held())
	store, root := newStore(b, p)
	defer func() { b.Counts.Derivatives += int64(store.lists.Len()) }()
	s := search{store: store, shortest: p.Shortest}
	s.addResidual(root, none, false)
	run := s.deepAndWide
	if p.Shortest {
		run = s.byLength
	}
	end := run()
	if end == none {
		return nil, false
	}
	return s.spell(end), true
}

// A search explores points: places between two letters, where a residual is left to
// satisfy, and places inside a letter, where a diagram is left for each conjunct.
// So it picks a letter bit by bit, and never builds the diagram of the whole
// conjunction.
type search struct {
	*store
	shortest  bool
	antichain antichain

	keys   dd.Lists[diagram] // by point: one leaf for a residual, or else the diagrams
	points []point
	trail  []int32 // the 1s that were chosen, in runs
	ones   []int32 // those since the point being expanded
	stack  []int32 // the points to expand, depth first
	later  []int32 // in a search for a shortest word, those after one more letter

	diagrams, lo, hi []diagram // scratch
	conjuncts        []residual
}

const none = -1

type point struct {
	from       int32 // the point it was reached from
	start, end int32 // the 1s on the way, in trail
	length     int32 // of the word so far, in whole letters
	expanded   bool
}

// byLength returns a point at which a shortest word ends, or none.
func (s *search) byLength() int32 {
	for len(s.stack) > 0 {
		p := s.pop()
		if s.expand(p) {
			return p
		}
		if len(s.stack) == 0 {
			s.stack, s.later = s.later, s.stack
		}
	}
	return none
}

// deepAndWide returns a point at which some word ends, or none. Going deep finds
// long words, but can lose itself in a dead end that the oldest points lead around.
// Each way gets half of the steps.
func (s *search) deepAndWide() int32 {
	var deep, wide int64
	for oldest := int32(0); int(oldest) < len(s.points); {
		before, height := s.b.Steps(), len(s.stack)
		if height > 0 && deep <= wide {
			p := s.pop()
			if s.expand(p) {
				return p
			}
			deep += s.b.Steps() - before
			continue
		}
		if s.expand(oldest) {
			return oldest
		}
		if height > 0 {
			s.stack = s.stack[:height] // the deep search goes on where it was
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
		s.diagrams = append(budget.Grow(s.b, s.diagrams[:0], len(key)), key...)
		s.choose(p)
		return false
	}
	r := key[0].residual()
	if s.isNullable(r) {
		return true
	}
	if !s.antichain.admit(s.store, r) {
		return false
	}
	s.conjuncts = s.appendConjuncts(s.conjuncts[:0], r)
	if s.branch(p) {
		return false
	}
	s.diagrams = budget.Grow(s.b, s.diagrams[:0], len(s.conjuncts))
	for _, c := range s.conjuncts {
		d := s.derive(c, allTracks)
		if d == toNever {
			return false
		}
		s.diagrams = append(s.diagrams, d)
	}
	s.choose(p)
	return false
}

// branch tries the cases of a disjunction among s.conjuncts one at a time, if
// there is one worth it. That is a search in an NFA instead of its subsets. A
// disjunction of plain states is deterministic already, and splitting many of
// those would only multiply them.
func (s *search) branch(p int32) bool {
	chosen, plain := none, 0
	for i, c := range s.conjuncts {
		negations := s.negatedDisjuncts(c)
		s.b.Step(len(negations) / budget.ItemsPerStep)
		if slices.ContainsFunc(negations, s.isUniversal) {
			chosen = i
			plain = 0 // it is worth it, however many others there are
			break
		}
		if negations != nil {
			chosen = i
			plain++
		}
	}
	if chosen == none || plain > tuning.MaxPlainDisjunctions {
		return false
	}
	for _, n := range s.negatedDisjuncts(s.conjuncts[chosen]) {
		s.conjuncts[chosen] = n.not()
		s.addResidual(s.and(s.conjuncts...), p, false)
	}
	return true
}

// choose goes down s.diagrams while there is just one way, and adds the points where that ends.
func (s *search) choose(p int32) {
	for {
		level := int32(dd.LeafLevel)
		for _, d := range s.diagrams {
			level = min(level, s.level(d))
		}
		if level == dd.LeafLevel {
			s.addDiagrams(s.diagrams, p)
			return
		}
		s.b.Scan(len(s.diagrams))
		s.lo = budget.Grow(s.b, s.lo[:0], len(s.diagrams))
		s.hi = budget.Grow(s.b, s.hi[:0], len(s.diagrams))
		for _, d := range s.diagrams {
			lo, hi := s.sides(d, level)
			s.lo, s.hi = append(s.lo, lo), append(s.hi, hi)
		}
		canLo, canHi := !slices.Contains(s.lo, toNever), !slices.Contains(s.hi, toNever)
		switch {
		case canLo && canHi:
			s.fork(p, level)
			return
		case canLo:
			s.diagrams, s.lo = s.lo, s.diagrams
		case canHi:
			s.diagrams, s.hi = s.hi, s.diagrams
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
		s.addDiagrams(s.lo, p)
	}
	s.ones = budget.Append(s.b, s.ones, track)
	s.addDiagrams(s.hi, p)
	s.ones = s.ones[:len(s.ones)-1]
	if !isNumber {
		s.addDiagrams(s.lo, p)
	}
}

// addDiagrams adds the point at which diagrams are left, which it may reorder.
func (s *search) addDiagrams(diagrams []diagram, from int32) {
	budget.Sort(s.b, diagrams)
	diagrams = slices.Compact(diagrams)
	if len(diagrams) > 0 && !diagrams[len(diagrams)-1].isLeaf() {
		s.add(diagrams, from, false)
		return
	}
	s.conjuncts = budget.Grow(s.b, s.conjuncts[:0], len(diagrams))
	for _, d := range diagrams {
		s.conjuncts = append(s.conjuncts, d.residual())
	}
	s.addResidual(s.and(s.conjuncts...), from, true)
}

func (s *search) addResidual(r residual, from int32, endsLetter bool) {
	if r != never {
		s.add([]diagram{to(r)}, from, endsLetter)
	}
}

func (s *search) add(key []diagram, from int32, endsLetter bool) {
	pt := point{from: from, start: int32(len(s.trail)), end: int32(len(s.trail) + len(s.ones))}
	if from != none {
		pt.length = s.points[from].length
	}
	if endsLetter {
		pt.length++
	}
	p, added := s.keys.Add(s.b, key)
	switch {
	case added:
		s.points = budget.Append(s.b, s.points, pt)
		s.schedule(p, endsLetter)
	case s.shortest && pt.length < s.points[p].length:
		s.points[p] = pt // it was reached after a letter, and now as a case before that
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
