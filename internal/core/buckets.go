package core

// A projection is cheap if its body has few tracks. So the variables of a block are
// bound one at a time, each over its bucket: the conjuncts that mention it. What comes
// out is a conjunct for the buckets that are left.
//
//	∃X, Y: A(S, X) ∧ B(X, Y) ∧ C(Y, T)   is   ∃Y: (∃X: A(S, X) ∧ B(X, Y)) ∧ C(Y, T)
//
// No automaton then reads more than three of the four sets, however long the chain.

import (
	"container/heap"
	"slices"
)

// inBuckets returns the conjuncts of ∃vars: conjuncts, by bucket elimination: it
// takes the variable with the fewest neighbours, and binds it over just the
// conjuncts that mention it.
func (q block) inBuckets(vars []Var, conjuncts []Formula, care careSets) []Formula {
	s := buckets{block: q, care: care, mentions: make([][]int32, len(q.bound))}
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

type buckets struct {
	block
	conjuncts []Formula // a nil shape marks one that was used up
	mentions  [][]int32 // by parameter: indices into conjuncts
	queue     candidates
	care      careSets
}

func (s *buckets) add(f Formula) {
	s.b.Scan(len(f.Args))
	for _, v := range f.Args {
		if s.binds(v) {
			s.mentions[v.Index()] = append(s.mentions[v.Index()], int32(len(s.conjuncts)))
		}
	}
	s.conjuncts = append(s.conjuncts, f)
}

// bucket returns the indices of the conjuncts that mention v.
func (s *buckets) bucket(v Var) []int32 {
	list := &s.mentions[v.Index()]
	*list = slices.DeleteFunc(*list, func(i int32) bool { return s.conjuncts[i].Shape == nil })
	return *list
}

// width returns twice the number of variables in the bucket of v, plus one if v
// has to come before another number. Between equals the later number so goes
// first, and a search from the left meets the quantifiers one at a time.
func (s *buckets) width(v Var) (width int) {
	s.table.reset()
	for _, i := range s.bucket(v) {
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

func (s *buckets) eliminate(v Var) {
	group := s.take(s.bucket(v))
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
	const fewVars, fewConjuncts = 32, 8
	if len(body.Args) <= fewVars {
		for _, w := range body.Args {
			if w != v && s.binds(w) && len(s.mentions[w.Index()]) <= fewConjuncts {
				heap.Push(&s.queue, candidate{w, s.width(w)})
			}
		}
	}
}

func (s *buckets) take(indices []int32) (taken []Formula) {
	for _, i := range indices {
		taken = append(taken, s.conjuncts[i])
		s.conjuncts[i] = Formula{}
	}
	return taken
}

// maxScan is the most conjuncts of one variable that are looked at for the bucket of
// another. A variable in every conjunct would otherwise make the work quadratic.
const maxScan = 1 << 8

// covered returns the conjuncts that should join body, the bucket of the set v:
// those on other bound sets that bring no new variable, or are no larger than
// body and bring only free ones. Left outside, they could not keep the subset construction from
// following what they rule out.
func (s *buckets) covered(v Var, body Formula) (indices []int32) {
	if v.Sort() != SortSet {
		return nil
	}
	s.table.reset()
	for _, w := range body.Args {
		s.table.set(w, 0)
	}
	const negligible = 16
	small := max(body.Size, negligible)
	fits := func(f Formula) bool {
		return !slices.ContainsFunc(f.Args, func(w Var) bool {
			return !s.table.has(w) && (s.binds(w) || f.Size > small)
		})
	}
	for _, w := range body.Args {
		if s.binds(w) && w.Sort() == SortSet && len(s.mentions[w.Index()]) <= maxScan {
			for _, i := range s.bucket(w) {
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
func (s *buckets) bindUsedUp(f Formula) Formula {
	for _, v := range slices.Backward(f.Args) {
		if s.binds(v) && v.Sort() != SortNumber && len(s.bucket(v)) == 0 {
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
