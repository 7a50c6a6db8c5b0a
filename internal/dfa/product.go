package dfa

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// An Op is a binary Boolean operator, as its truth table: bit 2x+y is its value
// for x and y.
type Op uint8

// The usual operators.
const (
	And  Op = 0b1000
	Or   Op = 0b1110
	Iff  Op = 0b1001
	Xor  Op = 0b0110
	Diff Op = 0b0100
)

func (op Op) of(x, y bool) bool { return op>>(2*oneIf(x)+oneIf(y))&1 != 0 }

// swapped returns the operator that is op of y and x.
func (op Op) swapped() Op { return op&0b1001 | op&0b0010<<1 | op&0b0100>>1 }

func oneIf(v bool) int {
	if v {
		return 1
	}
	return 0
}

// Product returns the minimal automaton of the words w for which
// op(x accepts w, y accepts w) holds.
func Product(b *budget.Budget, op Op, x, y *DFA) *DFA {
	s := b.Scratch()
	defer s.Close()
	return Minimize(b, keep(b, pairUp(s, op, x, y, false)))
}

// keep pays for a, until the caller releases it.
func keep(b *budget.Budget, a *DFA) *DFA {
	b.Alloc(a.Size())
	return a
}

// A product explores the reachable pairs of diagrams of two automata, breadth first.
// A recursion would wait for each look-up of a pair in turn, and in a large product
// each misses the processor's cache. From a queue they can be fetched many at a time.
//
// It does not hash-cons its nodes, since minimisation does that anyway.
type product struct {
	b    *budget.Budget
	s    *budget.Scratch
	op   Op
	x, y factor
	memo dd.Memo[dd.Ref, dd.Ref]

	// The nodes from expanded on are the queue. They have a pair in place of children.
	nodes    []dd.Node
	expanded int
	// The states without a root are the next layer.
	pairs  [][2]int32 // by state
	roots  []dd.Ref
	accept []bool
	sinks  [2]maybe // the rejecting and the accepting one

	keys    [][2]dd.Ref // the pairs that are being looked up
	results []dd.Ref
}

// fetchBatch is the number of look-ups that are started together. Their cache lines
// fit the first-level cache.
const fetchBatch = 128

type factor struct {
	*DFA
	levels []int32 // the product's level for each of the automaton's
	// decisive holds the leaves of sinks that fix the result, as false or true,
	// whatever the other factor does. A minimal automaton has one of each at most.
	decisive [2]dd.Ref
}

func newFactor(s *budget.Scratch, a *DFA, tracks []int, op Op) factor {
	f := factor{DFA: a, levels: budget.Make[int32](s, len(a.tracks)), decisive: [2]dd.Ref{noRef, noRef}}
	level := 0
	for i, track := range a.tracks {
		for tracks[level] != track {
			level++
		}
		f.levels[i] = int32(level)
	}
	for q, root := range a.roots {
		if own := a.accept[q]; root == dd.Leaf(int32(q)) && op.of(own, false) == op.of(own, true) {
			f.decisive[oneIf(op.of(own, false))] = root
		}
	}
	return f
}

func (f *factor) top(r dd.Ref) dd.Node {
	if r.IsLeaf() {
		return dd.Node{Level: dd.LeafLevel}
	}
	n := f.nodes[r]
	n.Level = f.levels[n.Level]
	return n
}

// pairUp returns the product, not minimised. If untilAccept is set, the states of
// the first layer that has an accepting one become sinks, which keeps the shortest words.
func pairUp(s *budget.Scratch, op Op, x, y *DFA, untilAccept bool) *DFA {
	b := s.Budget()
	defer b.Release(b.Held())
	tracks := mergeSorted(make([]int, 0, len(x.tracks)+len(y.tracks)), x.tracks, y.tracks)
	b.Step(budget.SetupSteps + len(tracks)/budget.ItemsPerStep)
	p := product{b: b, s: s, op: op, x: newFactor(s, x, tracks, op), y: newFactor(s, y, tracks, op.swapped())}
	states, nodes := x.States()+y.States(), len(x.nodes)+len(y.nodes)
	if untilAccept { // it may end at once
		const fewStates, fewNodes = 1 << 8, 1 << 10
		states, nodes = min(states, fewStates), min(nodes, fewNodes)
	}
	p.reserve(states, nodes)

	p.keys = append(p.keys, [2]dd.Ref{dd.Leaf(0), dd.Leaf(0)})
	p.lookUp()
	for len(p.roots) < len(p.pairs) && !(untilAccept && slices.Contains(p.accept[len(p.roots):], true)) {
		for layer := len(p.pairs); len(p.roots) < layer; {
			p.expandStates(min(layer-len(p.roots), fetchBatch))
		}
		for p.expanded < len(p.nodes) {
			p.expandNodes(min(len(p.nodes)-p.expanded, fetchBatch/2))
		}
	}
	for q := len(p.roots); q < len(p.pairs); q++ {
		p.roots = budget.Append(s, p.roots, dd.Leaf(int32(q)))
	}
	b.Free(p.memo.Size())
	p.memo = dd.Memo[dd.Ref, dd.Ref]{}
	return New(tracks, p.childrenFirst(len(tracks)), p.roots, p.accept)
}

func (p *product) reserve(states, nodes int) {
	p.memo.Scratch = p.s
	p.memo.Reserve(p.b, states+nodes)
	p.nodes = budget.Make[dd.Node](p.s, 2*nodes)[:0]
	p.pairs = budget.Make[[2]int32](p.s, states)[:0]
	p.roots = budget.Make[dd.Ref](p.s, states)[:0]
	p.accept = budget.Make[bool](p.s, states)[:0]
	p.keys = budget.Make[[2]dd.Ref](p.s, fetchBatch)[:0]
	p.results = budget.Make[dd.Ref](p.s, fetchBatch)
}

// expandStates finds the roots of the next n states. That of a sink is the pair of
// sinks that it came from, or is decided by one of them.
func (p *product) expandStates(n int) {
	for _, pair := range p.pairs[len(p.roots):][:n] {
		p.keys = append(p.keys, [2]dd.Ref{p.x.roots[pair[0]], p.y.roots[pair[1]]})
	}
	p.roots = append(budget.Grow(p.s, p.roots, n), p.lookUp()...)
}

// expandNodes finds the levels and the children of the next n nodes.
func (p *product) expandNodes(n int) {
	queued := p.nodes[p.expanded:][:n]
	for i, pair := range queued {
		x, y := p.x.top(pair.Lo), p.y.top(pair.Hi)
		level := min(x.Level, y.Level)
		if x.Level != level {
			x.Lo, x.Hi = pair.Lo, pair.Lo
		}
		if y.Level != level {
			y.Lo, y.Hi = pair.Hi, pair.Hi
		}
		queued[i].Level = level
		p.keys = append(p.keys, [2]dd.Ref{x.Lo, y.Lo}, [2]dd.Ref{x.Hi, y.Hi})
	}
	children := p.lookUp()
	queued = p.nodes[p.expanded:][:n] // they may have moved
	for i := range queued {
		queued[i].Lo, queued[i].Hi = children[2*i], children[2*i+1]
	}
	p.expanded += n
}

// lookUp returns the diagram for each of the keys, which it takes. It queues the new ones.
func (p *product) lookUp() []dd.Ref {
	keys := p.keys
	p.keys = keys[:0]
	p.b.Step(1 + len(keys)/2)
	p.memo.Prefetch(p.b, keys)
	p.nodes = budget.Grow(p.s, p.nodes, len(keys))
	for i, key := range keys {
		x, y := key[0], key[1]
		switch {
		case x == p.x.decisive[0] || y == p.y.decisive[0]:
			p.results[i] = p.sink(false)
		case x == p.x.decisive[1] || y == p.y.decisive[1]:
			p.results[i] = p.sink(true)
		default:
			r, added := p.memo.Claim(x, y)
			if added && x.IsLeaf() && y.IsLeaf() {
				*r = p.addState(x.Value(), y.Value())
			} else if added {
				*r = dd.Ref(len(p.nodes))
				p.nodes = append(p.nodes, dd.Node{Lo: x, Hi: y})
			}
			p.results[i] = *r
		}
	}
	return p.results[:len(keys)]
}

func (p *product) sink(accept bool) dd.Ref {
	i := oneIf(accept)
	if p.sinks[i] == none {
		p.sinks[i] = some(p.addState(p.x.decider(i), p.y.decider(i)))
	}
	return p.sinks[i].ref()
}

// decider returns the sink that makes the result i, or else any state.
func (f *factor) decider(i int) int32 {
	if f.decisive[i] == noRef {
		return 0
	}
	return f.decisive[i].Value()
}

func (p *product) addState(x, y int32) dd.Ref {
	p.pairs = budget.Append(p.s, p.pairs, [2]int32{x, y})
	p.accept = budget.Append(p.s, p.accept, p.op.of(p.x.accept[x], p.y.accept[y]))
	return dd.Leaf(int32(len(p.pairs) - 1))
}

// childrenFirst returns the nodes from the last level to the first, without those
// whose children are equal, and points the roots at them.
func (p *product) childrenFirst(levels int) []dd.Node {
	sorted := budget.Make[dd.Node](p.s, len(p.nodes))[:0]
	moved := func(r dd.Ref) dd.Ref {
		if r.IsLeaf() {
			return r
		}
		return p.nodes[r].Lo // once it has been visited
	}
	for i, r := range lastLevelFirst(p.s, p.nodes, levels) {
		p.b.StepEvery(budget.ItemsPerStep, i)
		node := &p.nodes[r]
		lo, hi := moved(node.Lo), moved(node.Hi)
		node.Lo = lo
		if lo != hi {
			node.Lo = dd.Ref(len(sorted))
			sorted = append(sorted, dd.Node{Level: node.Level, Lo: lo, Hi: hi})
		}
	}
	for q, root := range p.roots {
		p.roots[q] = moved(root)
	}
	return sorted
}

// lastLevelFirst returns the indices of nodes by descending level: a counting sort.
func lastLevelFirst(s *budget.Scratch, nodes []dd.Node, levels int) []dd.Ref {
	next := budget.Make[int32](s, levels)
	for _, node := range nodes {
		next[node.Level]++
	}
	start := int32(0)
	for level, count := range slices.Backward(next) {
		next[level] = start
		start += count
	}
	order := budget.Make[dd.Ref](s, len(nodes))
	for i, node := range nodes {
		s.Budget().StepEvery(budget.ReadsPerStep, i)
		order[next[node.Level]] = dd.Ref(i)
		next[node.Level]++
	}
	return order
}

// mergeSorted appends the union of two ascending lists to dst.
func mergeSorted(dst, x, y []int) []int {
	for len(x) > 0 && len(y) > 0 {
		v := min(x[0], y[0])
		dst = append(dst, v)
		if x[0] == v {
			x = x[1:]
		}
		if y[0] == v {
			y = y[1:]
		}
	}
	return append(append(dst, x...), y...)
}
