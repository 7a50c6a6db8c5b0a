package dfa

import (
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// Minimize returns the minimal automaton of a's language, in a canonical form:
// reduced diagrams, states in breadth-first order, and only the tracks it reads.
func Minimize(b *budget.Budget, a *DFA) *DFA {
	defer b.Close(b.Scratch())
	if !slices.Contains(a.accept, !a.accept[0]) {
		return Const(a.accept[0])
	}
	b.Step(setupSteps)
	n := a.States()
	r := refiner{
		b: b, a: a, n: dd.Ref(n),
		partition: newPartition(b, n),
		label:     budget.Make[int32](b, n+len(a.nodes)),
		alone:     budget.Make[bool](b, len(a.nodes)),
	}
	r.refine()
	return r.quotient()
}

// A refiner splits classes of states until equal letters lead to equal classes.
//
// It labels each diagram so that two have the same label exactly when they map
// every letter to the same class. When a class splits, only the smaller parts
// get new labels, and only the nodes above those are looked at again. Such a
// node reaches a new label, so it differs from every node that does not, and a
// round hashes its own nodes alone. Each state is relabelled O(log n) times.
type refiner struct {
	b *budget.Budget
	a *DFA
	n dd.Ref // the number of states: Ref + n indexes label
	partition

	label []int32
	next  int32  // the first unused label
	base  int32  // the first label of this round
	alone []bool // by node: no other has its label, so none ever will

	// table maps a node with labels for children to its label. A slot with a
	// label before base is free, so it is never cleared.
	table  []labelled
	owners []dd.Ref // by label - base: the first diagram that got it

	parents graph // of each diagram; a state q above its root is dd.Leaf(q)
	work    []dd.Ref
	queued  []bool
}

type labelled struct {
	dd.Node
	label int32
}

func (r *refiner) refine() {
	for q, accept := range r.a.accept {
		if accept {
			r.mark(int32(q), 0)
		}
	}
	r.split()
	r.table = budget.Make[labelled](r.b, dd.SlotsFor(min(len(r.a.nodes), 1<<10)))
	r.owners = budget.Make[dd.Ref](r.b, len(r.table)/2)
	r.next = 1

	// Sweeping all nodes is quickest while a round changes many. On a long chain
	// it would be quadratic, so idle sweeps buy the index for climbing instead.
	const few, idleSweeps = 16, 8
	for done, idle := 0, 0; done < len(r.classes); {
		if int64(r.next)+int64(len(r.label)) >= math.MaxInt32 {
			clear(r.table)
			clear(r.alone)
			done, r.next = 0, 1
		}
		moved := r.relabelClasses(done)
		first := done
		done = len(r.classes)
		if moved*few < int(r.n) {
			idle++
		}
		if moved*few < int(r.n) && idle > idleSweeps {
			r.climb(first)
		} else {
			r.sweep()
		}
		r.split()
	}
}

// relabelClasses starts a round with new labels for the classes from first on.
// It returns the number of their states.
func (r *refiner) relabelClasses(first int) (moved int) {
	r.base, r.owners = r.next, r.owners[:0]
	for _, c := range r.classes[first:] {
		label := r.fresh(dd.Leaf(0))
		for _, q := range r.order[c.start:c.end] {
			r.label[dd.Leaf(q)+r.n] = label
		}
		moved += int(c.end - c.start)
		r.b.Step(1 + int(c.end-c.start)/4)
	}
	return moved
}

func (r *refiner) fresh(owner dd.Ref) int32 {
	r.owners = budget.Append(r.b, r.owners, owner)
	r.next++
	return r.next - 1
}

// sweep relabels every node that reaches a new label, and marks the states on top.
func (r *refiner) sweep() {
	label, n, base := r.label, r.n, r.base
	for i, node := range r.a.nodes {
		if i&63 == 0 {
			r.b.Step(8)
		}
		if r.alone[i] {
			continue
		}
		if lo, hi := label[node.Lo+n], label[node.Hi+n]; max(lo, hi) >= base {
			label[dd.Ref(i)+n] = r.labelFor(dd.Ref(i), node.Level, lo, hi)
		}
	}
	for q, root := range r.a.roots {
		if q&63 == 0 {
			r.b.Step(16)
		}
		if l := label[root+n]; l >= base {
			r.mark(int32(q), l)
		}
	}
}

// climb does what sweep does, going up from the states of the classes from first on.
func (r *refiner) climb(first int) {
	if r.queued == nil {
		r.indexParents()
	}
	r.work = r.work[:0]
	for _, c := range r.classes[first:] {
		for _, q := range r.order[c.start:c.end] {
			r.work = budget.Append(r.b, r.work, dd.Leaf(q))
		}
	}
	for i := 0; i < len(r.work); i++ {
		above := r.parents.at(int32(r.work[i] + r.n))
		r.b.Step(1 + len(above)/4)
		for _, p := range above {
			if p >= 0 && !r.queued[p] && !r.alone[p] {
				r.queued[p] = true
				r.work = budget.Append(r.b, r.work, dd.Ref(p))
			}
		}
	}
	budget.Sort(r.b, r.work)
	for _, ref := range r.work {
		if !ref.IsLeaf() {
			r.queued[ref] = false
			node := r.a.nodes[ref]
			r.label[ref+r.n] = r.labelFor(ref, node.Level, r.label[node.Lo+r.n], r.label[node.Hi+r.n])
		}
		for _, p := range r.parents.at(int32(ref + r.n)) {
			if p < 0 {
				r.mark(dd.Ref(p).Value(), r.label[ref+r.n])
			}
		}
	}
}

func (r *refiner) indexParents() {
	r.queued = budget.Make[bool](r.b, len(r.a.nodes))
	r.parents = newGraph(r.b, len(r.label), func(edge func(from, to int32)) {
		for i, node := range r.a.nodes {
			edge(int32(node.Lo+r.n), int32(i))
			edge(int32(node.Hi+r.n), int32(i))
		}
		for q, root := range r.a.roots {
			edge(int32(root+r.n), int32(dd.Leaf(int32(q))))
		}
	})
}

// labelFor returns the label of a node whose children have the labels lo and
// hi, at least one of them new.
func (r *refiner) labelFor(node dd.Ref, level, lo, hi int32) int32 {
	r.b.Step(1)
	if lo == hi {
		return r.share(lo)
	}
	key := dd.Node{Level: level, Lo: dd.Ref(lo), Hi: dd.Ref(hi)}
	slot := r.slot(key)
	if slot.label >= r.base {
		return r.share(slot.label)
	}
	label := r.fresh(node)
	*slot = labelled{key, label}
	r.alone[node] = true
	if 2*len(r.owners) > len(r.table) {
		r.growTable()
	}
	return label
}

func (r *refiner) share(label int32) int32 {
	if owner := r.owners[label-r.base]; !owner.IsLeaf() {
		r.alone[owner] = false
	}
	return label
}

func (r *refiner) slot(key dd.Node) *labelled {
	mask := uint32(len(r.table) - 1)
	for i := key.Hash() & mask; ; i = (i + 1) & mask {
		if s := &r.table[i]; s.label < r.base || s.Node == key {
			return s
		}
	}
}

func (r *refiner) growTable() {
	old := r.table
	r.table = budget.Make[labelled](r.b, dd.SlotsFor(len(r.owners)))
	for i, s := range old {
		if i&1023 == 0 {
			r.b.Step(128)
		}
		if s.label >= r.base {
			*r.slot(s.Node) = s
		}
	}
	r.b.Free(budget.SizeOf(old))
}
