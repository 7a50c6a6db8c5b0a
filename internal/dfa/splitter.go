package dfa

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A splitter finishes a refinement that needs many rounds, in the way of Hopcroft's
// algorithm. When a class splits, its largest part keeps the label, and only the
// nodes above the other parts are looked at again. Each state is so relabelled
// O(log n) times.
type splitter struct {
	*refiner
	order   []int32 // the states, those of one class together
	place   []int32 // by state: its index in order
	class   []int32 // by state
	classes []span

	parents graph    // by diagram + n; a state q is above its root as dd.Leaf(q)
	changed []dd.Ref // the diagrams whose fingerprint this round changes
	queued  []bool   // by node: whether it is in changed
	marks   []mark   // the states whose root is in changed
}

// A span is a part of splitter.order.
type span struct{ start, end int32 }

func (s span) size() int32 { return s.end - s.start }

type mark struct {
	class, state int32
	root         fingerprint
}

// newSplitter takes over the classes of r.first.
func newSplitter(r *refiner) *splitter {
	n := int(r.n)
	p := &splitter{refiner: r}
	members := newGraph(r.s, n, func(edge func(from, to int32)) {
		for q, first := range r.first {
			edge(first, int32(q))
		}
	})
	p.order = members.targets
	p.place = budget.Make[int32](r.s, n)
	p.class = budget.Make[int32](r.s, n)
	p.classes = budget.Make[span](r.s, n)[:0]
	for q := range int32(n) {
		r.b.StepEvery(budget.ItemsPerStep, int(q))
		p.place[p.order[q]] = q
		if r.first[q] == q {
			p.addClass(span{members.starts[q], members.starts[q+1]})
		}
	}
	p.queued = budget.Make[bool](r.s, len(r.a.nodes))
	p.parents = newGraph(r.s, len(r.prints), func(edge func(from, to int32)) {
		for i, node := range r.a.nodes {
			edge(int32(node.Lo+r.n), int32(i))
			edge(int32(node.Hi+r.n), int32(i))
		}
		for q, root := range r.a.roots {
			edge(int32(root+r.n), int32(dd.Leaf(int32(q))))
		}
	})
	return p
}

func (p *splitter) addClass(part span) {
	p.b.Step(int(part.size()) / budget.ItemsPerStep)
	for _, q := range p.order[part.start:part.end] {
		p.class[q] = int32(len(p.classes))
	}
	p.classes = append(p.classes, part)
}

// run reports whether it has finished the refinement. If it may, it stops at a busy
// round, with the fingerprints up to date.
func (p *splitter) run(mayStop bool) bool {
	for q := range int32(p.n) {
		p.b.StepEvery(budget.ItemsPerStep, int(q))
		if p.rootPrint(q) != p.rootPrint(p.first[q]) {
			p.mark(q)
		}
	}
	for len(p.marks) > 0 {
		if mayStop && len(p.marks) > max(fetchBatch, int(p.n)/tuning.BusyFraction) {
			return false
		}
		known := len(p.classes)
		p.split()
		p.climb(p.classes[known:])
	}
	for q, class := range p.class {
		p.first[q] = p.order[p.classes[class].start]
	}
	return true
}

// mark notes that the root of q differs from those of the unmarked states of its class.
func (p *splitter) mark(q int32) {
	if class := p.class[q]; p.classes[class].size() > 1 {
		p.marks = budget.Append(p.s, p.marks, mark{class, q, p.rootPrint(q)})
	}
}

// split divides the classes by their marks, and adds the parts that need new labels.
func (p *splitter) split() {
	budget.SortFunc(p.b, p.marks, func(x, y mark) int {
		return cmp.Or(cmp.Compare(x.class, y.class), cmp.Compare(x.root, y.root), cmp.Compare(x.state, y.state))
	})
	for marks := p.marks; len(marks) > 0; {
		n := runLength(marks, func(m mark) bool { return m.class == marks[0].class })
		p.splitClass(marks[:n])
		marks = marks[n:]
	}
	p.marks = p.marks[:0]
}

// splitClass takes the sorted marks of one class.
func (p *splitter) splitClass(marks []mark) {
	kept := &p.classes[marks[0].class]
	for _, m := range marks {
		p.b.Step(1)
		kept.end--
		other := p.order[kept.end]
		p.order[p.place[m.state]], p.place[other] = other, p.place[m.state]
		p.order[kept.end], p.place[m.state] = m.state, kept.end
	}
	for end := kept.end + int32(len(marks)); len(marks) > 0; {
		n := runLength(marks, func(m mark) bool { return m.root == marks[0].root })
		part := span{end - int32(n), end}
		end, marks = part.start, marks[n:]
		if part.size() > kept.size() {
			part, *kept = *kept, part
		}
		if part.size() > 0 {
			p.addClass(part)
		}
	}
}

// runLength returns the number of elements at the start of list that satisfy in.
func runLength[T any](list []T, in func(T) bool) int {
	if n := slices.IndexFunc(list, func(v T) bool { return !in(v) }); n >= 0 {
		return n
	}
	return len(list)
}

// climb gives new labels to the latest classes, brings the fingerprints above them up
// to date, and marks the states on top.
func (p *splitter) climb(latest []span) {
	p.changed = p.changed[:0]
	for i, part := range latest {
		states := p.order[part.start:part.end]
		label := mix(*p.label(states[0]), fingerprint(len(p.classes)-i))
		for _, q := range states {
			*p.label(q) = label
			p.changed = budget.Append(p.s, p.changed, dd.Leaf(q))
		}
	}
	leaves := len(p.changed)
	for i := 0; i < len(p.changed); i++ {
		above := p.parents.at(int32(p.changed[i] + p.n))
		p.b.Scan(len(above))
		for _, parent := range above {
			if parent >= 0 && !p.queued[parent] {
				p.queued[parent] = true
				p.changed = budget.Append(p.s, p.changed, dd.Ref(parent))
			}
		}
	}
	p.update(p.changed[leaves:])
	for _, r := range p.changed {
		for _, parent := range p.parents.at(int32(r + p.n)) {
			if above := dd.Ref(parent); above.IsLeaf() {
				p.mark(above.Value())
			}
		}
	}
}

// update computes the fingerprints of the queued nodes.
func (p *splitter) update(nodes []dd.Ref) {
	if len(nodes) > len(p.a.nodes)/tuning.SortCost {
		p.sweep()
		clear(p.queued)
		return
	}
	budget.Sort(p.b, nodes) // children first
	for _, r := range nodes {
		node := p.a.nodes[r]
		p.prints[r+p.n] = nodePrint(node.Level, p.prints[node.Lo+p.n], p.prints[node.Hi+p.n])
		p.queued[r] = false
	}
}
