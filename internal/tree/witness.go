package tree

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A Witness lists, for each track that has any, the nodes at which it is 1. A node is its
// path from the root, in the digits 0 and 1, and the paths ascend. A true Boolean has the
// root.
type Witness map[int][]string

// Search returns a tree that both x and y accept, if there is one. It explores their
// product only until it finds one. The caller pays for the result.
func Search(b *budget.Budget, x, y *Automaton) (Witness, bool) {
	s := b.Scratch()
	defer s.Close()
	p := newProduct(s, conjunction, x, y)
	p.searching = true
	p.run()
	if !p.stopped {
		return nil, false
	}
	return newTracer(p.draft).witness(int32(len(p.states) - 1)), true
}

// A tracer finds how the states of a draft were first reached. The children of that
// transition were reached earlier, so following them ends.
type tracer struct {
	*draft
	classes numbering
	leaders []int32        // by class: its first state
	origins column[origin] // of the nodes and the states
}

// An origin is the first node that led to a diagram, or else the first cell that held it.
type origin struct {
	known, inCell bool
	parent        dd.Ref
	children      [2]int32 // the classes of the cell
}

func newTracer(d *draft) *tracer {
	t := &tracer{draft: d, classes: d.numberClasses()}
	t.leaders = budget.Make[int32](d.scratch, t.classes.count)
	for q := int32(len(d.states) - 1); q >= sinks; q-- {
		t.leaders[t.classes.ofState(d.states[q], left)] = q
		t.leaders[t.classes.ofState(d.states[q], right)] = q
	}
	t.origins = newColumn[origin](d.scratch, len(d.states), len(d.nodes))
	for _, s := range d.strips {
		own, first := t.classes.ofStrip(s)
		d.b.Scan(int(s.len))
		for j, cell := range d.cellsOf(s) {
			l, r := ordered(s.side, own, first+int32(j))
			t.visit(cell, origin{known: true, inCell: true, children: [2]int32{l, r}})
		}
	}
	return t
}

func (t *tracer) visit(r dd.Ref, from origin) {
	if t.origins.at(r).known {
		return
	}
	*t.origins.at(r) = from
	if !r.IsLeaf() {
		t.b.Step(1)
		t.visit(t.nodes[r].Lo, origin{known: true, parent: r})
		t.visit(t.nodes[r].Hi, origin{known: true, parent: r})
	}
}

// witness returns a tree whose root has the state q, with Booleans under which q accepts.
func (t *tracer) witness(q int32) Witness {
	w := Witness{}
	set := func(level int32, path []byte) {
		const pathBytes = 48
		t.b.Alloc(pathBytes + int64(len(path)))
		t.b.Step(1 + len(path)/budget.WordsPerStep)
		w[t.tracks[level]] = append(w[t.tracks[level]], string(path))
	}
	for r := t.states[q].output; !r.IsLeaf(); {
		n := t.nodes[r]
		r = n.Lo
		if r == dd.Leaf(reject) {
			set(n.Level, nil)
			r = n.Hi
		}
	}
	type subtree struct {
		state int32
		depth int32
		digit byte
	}
	var path []byte
	for stack := []subtree{{state: q}}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if top.state == t.start {
			continue
		}
		if top.depth > 0 {
			path = append(path[:top.depth-1], top.digit)
		}
		r := dd.Leaf(top.state)
		for ; !t.origins.at(r).inCell; r = t.origins.at(r).parent {
			if n := t.nodes[t.origins.at(r).parent]; n.Hi == r {
				set(n.Level, path)
			}
		}
		t.b.Step(1 + len(t.tracks)/budget.ReadsPerStep)
		for side, c := range slices.Backward(t.origins.at(r).children[:]) {
			stack = append(stack, subtree{t.leaders[c], top.depth + 1, '0' + byte(side)})
		}
	}
	return w
}
