package treeplan

import (
	"cmp"
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tree"
	"github.com/selkie-solver/selkie/internal/treecore"
)

// cacheShare is the part of the memory limit that the automata of shapes may take.
const cacheShare = 4

// automaton returns the automaton of a part, on the tracks that are its places. It is paid for.
func (s *solver) automaton(p treecore.Part) *tree.Automaton {
	return s.hold(tree.Rename(s.b, s.signed(p.Shape, p.Neg), p.Places))
}

func (s *solver) hold(a *tree.Automaton) *tree.Automaton {
	s.b.Alloc(a.Size())
	return a
}

// signed returns the automaton of a shape or of its negation, with a track for each parameter.
func (s *solver) signed(shape *treecore.Shape, neg bool) *tree.Automaton {
	a := s.automata[shape]
	if a == nil {
		a = s.compile(shape)
		if s.cached+a.Size() > s.room {
			s.b.Keep(-s.cached)
			s.cached = 0
			clear(s.automata)
		}
		s.b.Keep(a.Size())
		s.cached += a.Size()
		s.automata[shape] = a
	}
	if neg {
		return a.Not()
	}
	return a
}

func (s *solver) compile(shape *treecore.Shape) *tree.Automaton {
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() *tree.Automaton { return s.compile(shape) })
	}
	defer s.b.Leave()
	defer s.b.Release(s.b.Held())
	switch shape.Op {
	case treecore.And:
		return s.intersect(s.automataOf(shape.Kids), 1)[0]
	case treecore.Iff:
		return tree.Iff(s.b, s.automaton(shape.Kids[0]), s.automaton(shape.Kids[1]))
	case treecore.Exists:
		return s.project(shape)
	}
	return s.atom(shape)
}

// automataOf returns the automata of some conjuncts, or just one that is empty. The small
// ones are built first, since they may spare the others.
func (s *solver) automataOf(conjuncts []treecore.Part) (automata []*tree.Automaton) {
	conjuncts = slices.Clone(conjuncts)
	budget.SortStable(s.b, conjuncts, func(p, q treecore.Part) int { return cmp.Compare(p.Size, q.Size) })
	for _, p := range conjuncts {
		switch a := s.automaton(p); {
		case a.IsConst(false):
			return []*tree.Automaton{a}
		case !a.IsConst(true):
			automata = append(automata, a)
		}
	}
	return automata
}

// maxCompared is the most automata among which the best pair is looked for.
const maxCompared = 48

// intersect multiplies automata together until just n are left.
func (s *solver) intersect(automata []*tree.Automaton, n int) []*tree.Automaton {
	for len(automata) > n {
		i, j := bestPair(s.b, automata[:min(len(automata), maxCompared)])
		x, y := automata[i], automata[j]
		product := s.hold(tree.And(s.b, x, y))
		s.b.Free(x.Size() + y.Size())
		copy(automata[1:], automata[:j])
		copy(automata[2:], automata[1:i+1])
		automata[0], automata[1] = nil, nil
		automata = append(automata[2:], product)
		if product.IsConst(false) {
			automata = automata[len(automata)-1:]
		}
	}
	for len(automata) < n {
		automata = append(automata, tree.Const(true))
	}
	return automata
}

// bestPair returns the indices i < j of the two automata to multiply next.
func bestPair(b *budget.Budget, automata []*tree.Automaton) (i, j int) {
	least := math.Inf(1)
	for q, y := range automata {
		b.Scan(q * (2 + len(y.Tracks())/4))
		for p, x := range automata[:q] {
			if cost := estimate(x, y); cost < least {
				least, i, j = cost, p, q
			}
		}
	}
	return i, j
}

// estimate guesses the size of a product. Automata that read the same tracks constrain each
// other, while independent ones multiply.
func estimate(x, y *tree.Automaton) float64 {
	if x.Weight() < y.Weight() {
		x, y = y, x
	}
	shared := 0
	for _, track := range y.Tracks() {
		if _, found := slices.BinarySearch(x.Tracks(), track); found {
			shared++
		}
	}
	if shared == 0 {
		return 16 * float64(x.Weight()) * float64(y.Weight())
	}
	apart := 1 - float64(shared)/float64(1+min(len(x.Tracks()), len(y.Tracks())))
	return float64(x.Weight()) * (1 + float64(float64(y.Weight())*apart*apart))
}

func (s *solver) project(shape *treecore.Shape) *tree.Automaton {
	if len(shape.Sorts) == 0 {
		return tree.Const(s.holds(treecore.Formula{Shape: shape}))
	}
	body := shape.Kids[0]
	var bound []int
	for track, place := range body.Places {
		if place >= len(shape.Sorts) {
			bound = append(bound, track)
		}
	}
	a := s.signed(body.Shape, body.Neg)
	for _, track := range slices.Backward(bound) {
		a = s.hold(tree.Project(s.b, a, []int{track}))
	}
	return tree.Rename(s.b, a, body.Places)
}

func (s *solver) atom(shape *treecore.Shape) *tree.Automaton {
	switch shape.Op {
	case treecore.Bool:
		return tree.Bool()
	case treecore.Among:
		return tree.Among(s.b, shape.Constant.Paths)
	case treecore.Exactly:
		return tree.Exactly(s.b, shape.Constant.Paths)
	case treecore.Accepts:
		return shape.Table.Build(s.b)
	case treecore.Equal:
		return tree.Follows(s.b, shape.Terms[0].Path)
	case treecore.In:
		return s.onTerms(tree.In(s.b), shape.Terms[:1])
	}
	return s.onTerms(tree.Above(s.b, shape.Op == treecore.Under), shape.Terms[:])
}

// onTerms returns the automaton that reads the starts of some terms, for one whose first
// tracks read their ends.
func (s *solver) onTerms(a *tree.Automaton, terms []treecore.Operand) *tree.Automaton {
	// The start of term i is on the track 2i, and its end, if that is elsewhere, on 2i+1.
	tracks := []int{0, 2}
	for i, t := range terms {
		if t != (treecore.Operand{}) {
			tracks[i]++
		}
	}
	a = s.hold(tree.Rename(s.b, s.hold(a), tracks))
	for i, t := range terms {
		var link *tree.Automaton
		switch {
		case t.Rooted:
			link = tree.Rename(s.b, tree.Among(s.b, []string{t.Path}), []int{2*i + 1})
		case t.Path != "":
			link = tree.Rename(s.b, tree.Follows(s.b, t.Path), []int{2 * i, 2*i + 1})
		default:
			continue
		}
		a = s.hold(tree.Project(s.b, s.hold(tree.And(s.b, a, s.hold(link))), []int{2*i + 1}))
	}
	if terms[0].Rooted {
		return tree.Rename(s.b, a, []int{2: 0})
	}
	return tree.Rename(s.b, a, []int{0: 0, 2: 1})
}
