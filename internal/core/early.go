package core

// A projection is cheap if its body has few tracks. So the variables of a block are
// quantified early, as in symbolic model checking: one at a time, each over its cluster
// of the conjuncts that mention it. What comes out is a conjunct for the other clusters.
//
//	∃X, Y: A(S, X) ∧ B(X, Y) ∧ C(Y, T)   is   ∃Y: (∃X: A(S, X) ∧ B(X, Y)) ∧ C(Y, T)
//
// No automaton then reads more than three of the four sets, however long the chain.

import (
	"container/heap"
	"slices"

	"github.com/selkie-solver/selkie/internal/tuning"
)

// inClusters returns the conjuncts of ∃vars: conjuncts, by early quantification: it
// takes the variable with the fewest neighbours, and binds it over just the
// conjuncts that mention it.
func (q block) inClusters(vars []Var, conjuncts []Formula, care careSets) []Formula {
	s := clusters{block: q, care: care, mentions: make([][]int32, len(q.bound))}
	for _, f := range conjuncts {
		s.add(f)
	}
	for _, v := range vars {
		s.queue = append(s.queue, candidate{v, s.width(v)})
	}
	heap.Init(&s.queue)
	for len(s.queue) > 0 {
		next := heap.Pop(&s.queue).(candidate)
		width := s.width(next.v)
		if width > next.width {
			heap.Push(&s.queue, candidate{next.v, width})
		} else if width > 0 {
			s.eliminate(next.v)
		}
	}
	return slices.DeleteFunc(s.conjuncts, func(f Formula) bool { return f.Shape == nil })
}

type clusters struct {
	block
	conjuncts []Formula // a nil shape marks one that was used up
	mentions  [][]int32 // by parameter: indices into conjuncts
	queue     candidates
	care      careSets
}

func (s *clusters) add(f Formula) {
	s.b.Scan(len(f.Args))
	for _, v := range f.Args {
		if s.binds(v) {
			s.mentions[v.Index()] = append(s.mentions[v.Index()], int32(len(s.conjuncts)))
		}
	}
	s.conjuncts = append(s.conjuncts, f)
}

// cluster returns the indices of the conjuncts that mention v.
func (s *clusters) cluster(v Var) []int32 {
	list := &s.mentions[v.Index()]
	*list = slices.DeleteFunc(*list, func(i int32) bool { return s.conjuncts[i].Shape == nil })
	return *list
}

// width returns twice the number of variables in the cluster of v, plus one if v
// has to come before another number. Between equals the later number so goes
// first, and a search from the left meets the quantifiers one at a time.
func (s *clusters) width(v Var) (width int) {
	s.table.reset()
	for _, i := range s.cluster(v) {
		f := s.conjuncts[i]
		s.b.Scan(len(f.Args))
		if precedesAnother(v, f) {
			width |= 1
		}
		for _, w := range f.Args {
			if !s.table.has(w) {
				s.table.set(w, 0)
				width += 2
			}
		}
	}
	return width
}

// precedesAnother reports whether f says that the number v is no larger than another.
func precedesAnother(v Var, f Formula) bool {
	return f.Op == Less && f.Args[oneIf(f.Neg)] == v || f.Op == Equal && !f.Neg && f.Args[0] == v
}

func (s *clusters) eliminate(v Var) {
	group := s.take(s.cluster(v))
	body := s.And(group...)
	covered := s.covered(v, body)
	if len(covered) > 0 {
		whole := s.And(append(group, s.take(covered)...)...)
		s.add(s.bindUsedUp(s.withCare(s.care, v, whole)))
	} else {
		for _, f := range s.Conjuncts(s.Exists([]Var{v}, s.withCare(s.care, v, body)), s.occursIn) {
			s.add(f)
		}
	}
	// A width that grew is found out when it is popped. One that shrank is queued
	// again, if it is cheap to measure.
	if len(body.Args) <= tuning.RequeueVars {
		for _, w := range body.Args {
			if w != v && s.binds(w) && len(s.mentions[w.Index()]) <= tuning.RequeueConjuncts {
				heap.Push(&s.queue, candidate{w, s.width(w)})
			}
		}
	}
}

func (s *clusters) take(indices []int32) (taken []Formula) {
	for _, i := range indices {
		taken = append(taken, s.conjuncts[i])
		s.conjuncts[i] = Formula{}
	}
	return taken
}

// covered returns the conjuncts that should join body, the cluster of the set v:
// those on other bound sets that bring no new variable, or are no larger than
// body and bring only free ones. Left outside, they could not keep the subset
// construction from following what they rule out.
func (s *clusters) covered(v Var, body Formula) (indices []int32) {
	if v.Sort() != SortSet {
		return nil
	}
	s.table.reset()
	for _, w := range body.Args {
		s.table.set(w, 0)
	}
	small := max(body.Size, tuning.SmallConjunct)
	fits := func(f Formula) bool {
		return !slices.ContainsFunc(f.Args, func(w Var) bool {
			return !s.table.has(w) && (s.binds(w) || f.Size > small)
		})
	}
	for _, w := range body.Args {
		if s.binds(w) && w.Sort() == SortSet && len(s.mentions[w.Index()]) <= tuning.MaxScannedConjuncts {
			for _, i := range s.cluster(w) {
				s.b.Scan(len(s.conjuncts[i].Args))
				if fits(s.conjuncts[i]) {
					indices = append(indices, i)
				}
			}
		}
	}
	slices.Sort(indices)
	return slices.Compact(indices)
}

// bindUsedUp binds the sets and Booleans of f that no conjunct mentions any more.
func (s *clusters) bindUsedUp(f Formula) Formula {
	for _, v := range slices.Backward(f.Args) {
		if s.binds(v) && v.Sort() != SortNumber && len(s.cluster(v)) == 0 {
			f = s.bind(v, f)
		}
	}
	return f
}

type candidate struct {
	v     Var
	width int
}

// candidates is a heap, narrowest first.
type candidates []candidate

func (h candidates) Len() int      { return len(h) }
func (h candidates) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *candidates) Push(x any)   { *h = append(*h, x.(candidate)) }

func (h candidates) Less(i, j int) bool {
	if h[i].width != h[j].width {
		return h[i].width < h[j].width
	}
	return h[i].v < h[j].v
}

func (h *candidates) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
