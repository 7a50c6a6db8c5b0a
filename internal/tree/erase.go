package tree

// The first half of a projection erases tracks from the diagrams. A leaf then holds the
// set of the states that the erased tracks could lead to. The rejecting sink is left out
// of every set, and a set with the accepting sink is that sink.
//
// There is one exception. A subtree without the erased pebble x may accept wherever x lies
// around it. If that subtree is the whole tree, x has nowhere to lie: some element of S is
// not above x, for any x outside a subtree whose root is in S, and yet not if S = {root}.
// Such a run adds the member pending, which does not accept, but makes its parent accept.

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// pending is the member of a set for a run that accepts if the subtree has a parent. It
// is less than every state that can be a member.
const pending = accept

// An eraser makes diagrams whose leaves are sets of states of an automaton. The sets
// numbered reject and accept are the sinks.
type eraser struct {
	b      *budget.Budget
	from   *Automaton
	levels []int32 // of the tracks that stay, in the result; -1 for the others
	kept   mask    // the pebbles that stay
	places places

	table   dd.Table
	sets    dd.Lists[int32]
	unions  dd.Memo[dd.Ref, dd.Ref]
	erased  [2]column[dd.Ref] // flipped, by whether acceptance is pending
	cells   []dd.Ref          // flipped, by cell
	members []int32           // scratch space
}

func newEraser(s *budget.Scratch, a *Automaton, levels []int32) *eraser {
	b := s.Budget()
	e := &eraser{b: b, from: a, levels: levels, places: newPlaces(s, a.pebbles)}
	e.table.Scratch, e.sets.Scratch, e.unions.Scratch = s, s, s
	for level := range a.pebbles {
		if levels[level] >= 0 {
			e.kept |= 1 << level
		}
	}
	e.sets.Add(b, nil)
	e.sets.Append(b, nil)
	for i := range e.erased {
		e.erased[i] = newColumn[dd.Ref](s, len(a.states), len(a.nodes))
	}
	e.cells = budget.Make[dd.Ref](s, len(a.cells))
	e.members = budget.Make[int32](s, len(a.states))
	return e
}

// cell returns the erased transition from a left class and a right class, each of which is
// given by a state. It is the empty set if both hold an erased pebble.
func (e *eraser) cell(l, r int32) dd.Ref {
	a := e.from
	x, y := &a.states[l], &a.states[r]
	below, other := a.groups[x.group].mask, a.groups[y.group].mask
	if below&other != 0 {
		return dd.Leaf(reject)
	}
	i := a.block(x.group, y.group).cell(x.class[left], y.class[right])
	if e.cells[i] == 0 {
		e.cells[i] = e.erasePebbles(a.cells[i], e.places.at(below|other, 0)) ^ flip
	}
	return e.cells[i] ^ flip
}

func (e *eraser) erasePebbles(r dd.Ref, at *place) dd.Ref {
	if isSink(r) && !e.from.means(r.Value()) {
		return dd.Leaf(reject)
	}
	missing := allOf(e.from.pebbles) &^ at.seen
	mayPend := missing&^e.kept != 0 && missing&e.kept&allOf(at.level) == 0
	if e.places.isLast(at) || isSink(r) && !mayPend {
		return e.erase(r, mayPend)
	}
	result, ok := at.memo.Get(r, 0)
	if !ok {
		n := dd.Top(e.from.nodes, r)
		if n.Level != at.level {
			n.Lo, n.Hi = r, r
		}
		result = e.join(at.level, e.erasePebbles(n.Lo, e.places.after(at, 0)), e.erasePebbles(n.Hi, e.places.after(at, 1)))
		at.memo.Put(e.b, r, 0, result)
	}
	return result
}

// erase returns the erased form of a diagram that tests no pebble. With pends, the
// accepting sink becomes the member pending.
func (e *eraser) erase(r dd.Ref, pends bool) dd.Ref {
	known := e.erased[0].at(r)
	if pends {
		known = e.erased[1].at(r)
	}
	if *known != 0 {
		return *known ^ flip
	}
	e.b.Step(1)
	var result dd.Ref
	switch {
	case !r.IsLeaf():
		n := e.from.nodes[r]
		result = e.join(n.Level, e.erase(n.Lo, pends), e.erase(n.Hi, pends))
	case !isSink(r):
		result = e.leaf([]int32{r.Value()})
	case !e.from.means(r.Value()):
		result = dd.Leaf(reject)
	case pends:
		result = e.leaf([]int32{pending})
	default:
		result = dd.Leaf(accept)
	}
	*known = result ^ flip
	return result
}

// join returns the diagram with two sides at a level of the automaton, which may be erased.
func (e *eraser) join(level int32, lo, hi dd.Ref) dd.Ref {
	if e.levels[level] < 0 {
		return e.union(lo, hi)
	}
	return e.table.Make(e.b, e.levels[level], lo, hi)
}

func (e *eraser) leaf(members []int32) dd.Ref {
	id, _ := e.sets.Add(e.b, members)
	return dd.Leaf(id)
}

// union returns the diagram that has, for each letter, the union of the sets of x and y.
func (e *eraser) union(x, y dd.Ref) dd.Ref {
	switch {
	case x == y || y == dd.Leaf(reject) || x == dd.Leaf(accept):
		return x
	case x == dd.Leaf(reject) || y == dd.Leaf(accept):
		return y
	case x > y:
		x, y = y, x
	}
	r, ok := e.unions.Get(x, y)
	if ok {
		return r
	}
	if y.IsLeaf() {
		r = e.leaf(merge(e.members[:0], e.sets.At(x.Value()), e.sets.At(y.Value())))
	} else {
		level, x0, x1, y0, y1 := dd.Split(e.table.Nodes, x, y)
		r = e.table.Make(e.b, level, e.union(x0, y0), e.union(x1, y1))
		e.b.Step(1)
	}
	e.unions.Put(e.b, x, y, r)
	return r
}

// merge appends the union of two ascending lists.
func merge(union, x, y []int32) []int32 {
	for len(x) > 0 && len(y) > 0 {
		least := min(x[0], y[0])
		union = append(union, least)
		if x[0] == least {
			x = x[1:]
		}
		if y[0] == least {
			y = y[1:]
		}
	}
	return append(append(union, x...), y...)
}
