package core

import (
	"container/heap"
	"slices"
)

// inBuckets returns the conjuncts of ∃vars: conjuncts, by bucket elimination: it
// takes the variable with the fewest neighbours, and binds it over just the
// conjuncts that mention it.
func (q block) inBuckets(vars []Var, conjuncts []Formula) []Formula {
	s := buckets{block: q, mentions: make([][]int32, len(q.bound))}
	for _, f := range conjuncts {
		s.add(f)
	}
	for _, v := range vars {
		s.queue = append(s.queue, candidate{v, s.width(v)})
	}
	heap.Init(&s.queue)
	for len(s.queue) > 0 {
		next := heap.Pop(&s.queue).(candidate)
		if width := s.width(next.v); width > next.width {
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
}

func (s *buckets) add(f Formula) {
	s.b.Step(1 + len(f.Args)/2)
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

// width returns the number of variables in the bucket of v.
func (s *buckets) width(v Var) (width int) {
	s.table.reset()
	for _, i := range s.bucket(v) {
		s.b.Step(1 + len(s.conjuncts[i].Args)/4)
		for _, w := range s.conjuncts[i].Args {
			if _, ok := s.table.get(w); !ok {
				s.table.set(w, 0)
				width++
			}
		}
	}
	return width
}

func (s *buckets) eliminate(v Var) {
	var group []Formula
	for _, i := range s.bucket(v) {
		group = append(group, s.conjuncts[i])
		s.conjuncts[i] = Formula{}
	}
	body := s.And(group...)
	for _, f := range s.Conjuncts(s.Exists([]Var{v}, body), s.occursIn) {
		s.add(f)
	}
	// A width that grew is found out when it is popped. One that shrank is queued
	// again, if it is cheap to measure.
	const few = 8
	if len(body.Args) <= 4*few {
		for _, w := range body.Args {
			if w != v && s.binds(w) && len(s.mentions[w.Index()]) <= few {
				heap.Push(&s.queue, candidate{w, s.width(w)})
			}
		}
	}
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
