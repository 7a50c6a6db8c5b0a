package dfa

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A partition divides states into classes, and splits them in time that
// depends only on the states that differ from the rest.
type partition struct {
	b       *budget.Budget
	order   []int32 // the states, those of one class together
	place   []int32 // by state: its index in order
	class   []int32 // by state
	classes []span

	// The state of a round of marks.
	groupOf dd.Memo[int32, int32] // by class and signature
	groups  []group
	marked  []mark
}

type span struct {
	start, end int32
	marked     int32 // the marked states are the last ones
}

// A group is the marked states of one class that have one signature.
type group struct{ class, size, next int32 }

type mark struct{ state, group int32 }

func newPartition(b *budget.Budget, n int) partition {
	ints := budget.Make[int32](b, 3*n)
	p := partition{b: b, order: ints[:n], place: ints[n : 2*n], class: ints[2*n:]}
	for q := range int32(n) {
		b.Step(index(q&15 == 0))
		p.order[q], p.place[q] = q, q
	}
	p.classes = append(budget.Make[span](b, n)[:0], span{end: int32(n)})
	p.marked = budget.Make[mark](b, n)[:0]
	return p
}

// mark sets q apart from the unmarked states of its class, and from those
// marked with another signature, at the next split.
func (p *partition) mark(q, signature int32) {
	class := p.class[q]
	c := &p.classes[class]
	if c.end-c.start == 1 {
		return
	}
	g, ok := p.groupOf.Get(class, signature)
	if !ok {
		g = int32(len(p.groups))
		p.groups = budget.Append(p.b, p.groups, group{class: class})
		p.groupOf.Put(p.b, class, signature, g)
	}
	p.groups[g].size++
	p.marked = append(p.marked, mark{q, g})
	c.marked++
	other := p.order[c.end-c.marked] // q's own entries are written by split
	p.order[p.place[q]], p.place[other] = other, p.place[q]
}

// split carries out the marks. The new classes are those past the old length of
// p.classes. None is larger than what keeps the number of the class it left, so
// a state changes class O(log n) times.
func (p *partition) split() {
	for i := range p.groups {
		g := &p.groups[i]
		c := &p.classes[g.class]
		g.next = c.end - c.marked
		c.marked -= g.size
	}
	for i, m := range p.marked {
		p.b.Step(i & 1)
		g := &p.groups[m.group]
		p.order[g.next], p.place[m.state] = m.state, g.next
		g.next++
	}
	for _, g := range p.groups {
		p.classes[g.class].end -= g.size
	}
	// A class is now its unmarked states. The largest piece so far keeps its number.
	for _, g := range p.groups {
		c := &p.classes[g.class]
		piece := span{start: g.next - g.size, end: g.next}
		if g.size > c.end-c.start {
			piece, *c = *c, piece
		}
		if piece.end > piece.start {
			p.b.Step(int(piece.end-piece.start) / 4)
			for _, q := range p.order[piece.start:piece.end] {
				p.class[q] = int32(len(p.classes))
			}
			p.classes = append(p.classes, piece)
		}
	}
	if int(p.groupOf.Size()) > 256*(len(p.groups)+4) {
		p.b.Free(p.groupOf.Size())
		p.groupOf = dd.Memo[int32, int32]{} // cheaper to grow again than to clear in every round
	}
	p.groupOf.Clear()
	p.groups, p.marked = p.groups[:0], p.marked[:0]
}
