package dd

import "github.com/selkie-solver/selkie/internal/budget"

// Pairs is a [Memo] for a binary operation on diagrams that are numbered densely.
// The zero value is empty and ready.
//
// In a large hash table every look-up misses the processor's cache. But most
// diagrams meet only one or two others, and a descent visits them in about the order
// of their numbers. So the first partners of each are kept in an array by that
// number, and only the rest are hashed.
type Pairs struct {
	near [2][]partners // of the nodes, and of the leaves
	far  Memo[Ref, Ref]
}

// partners holds two diagrams and their results. A diagram is stored with its top bit
// flipped, so that zeroed memory is empty.
type partners [2]struct{ y, result Ref }

// place returns the indices of x in Pairs.near.
func place(x Ref) (kind, i int) {
	sign := x >> 31
	return int(sign & 1), int(x ^ sign)
}

// UseScratch has p take its memory from s.
func (p *Pairs) UseScratch(s *budget.Scratch) { p.far.Scratch = s }

// Reserve makes room for the first partners of so many nodes and leaves.
func (p *Pairs) Reserve(b *budget.Budget, nodes, leaves int) {
	p.extend(b, 0, nodes)
	p.extend(b, 1, leaves)
}

func (p *Pairs) extend(b *budget.Budget, kind, n int) {
	near := budget.Grow(p.far.Scratch.Or(b), p.near[kind], n-len(p.near[kind]))
	p.near[kind] = near[:cap(near)]
}

// Get returns the result stored for x and y. It is quickest if x has fewer partners than y.
func (p *Pairs) Get(x, y Ref) (Ref, bool) {
	kind, i := place(x)
	if i >= len(p.near[kind]) {
		return 0, false
	}
	switch near := &p.near[kind][i]; {
	case near[0].y == y^flip:
		return near[0].result, true
	case near[1].y == y^flip:
		return near[1].result, true
	case near[1].y == 0:
		return 0, false
	}
	return p.far.Get(x, y)
}

// Put stores the result for x and y, which must not have one yet. It costs a step.
func (p *Pairs) Put(b *budget.Budget, x, y, result Ref) {
	kind, i := place(x)
	if i >= len(p.near[kind]) {
		p.extend(b, kind, i+1)
	}
	near := &p.near[kind][i]
	if near[1].y != 0 {
		p.far.Put(b, x, y, result)
		return
	}
	b.Step(1)
	free := &near[0]
	if free.y != 0 {
		free = &near[1]
	}
	free.y, free.result = y^flip, result
}
