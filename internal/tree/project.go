package tree

// The second half of a projection is the subset construction. The class of a set is the
// set of the classes of its members, and a cell is the union of the erased cells of all
// pairs of members. That would be quadratic in the sets. But while one class is paired with
// all others, the union over its own members is made once for each member of the others.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// Project returns the automaton of the trees that a accepts for some values of the given
// tracks, which ascend.
func Project(b *budget.Budget, a *Automaton, tracks []int) *Automaton {
	s := b.Scratch()
	defer s.Close()
	var kept []int
	levels, pebbles := budget.Make[int32](s, len(a.tracks)), 0
	for level, track := range a.tracks {
		levels[level] = -1
		if _, erased := slices.BinarySearch(tracks, track); !erased {
			levels[level] = int32(len(kept))
			kept = append(kept, track)
		}
		if level < a.Pebbles() {
			pebbles = len(kept)
		}
	}
	if len(kept) == len(a.tracks) {
		return a
	}
	p := &projection{draft: newDraft(s, kept, pebbles), eraser: newEraser(s, a, levels)}
	p.findLeaders()
	p.start = p.adopt(p.padding()).Value()
	p.explore(p.fill)
	return p.minimize()
}

type projection struct {
	*draft
	eraser *eraser

	leaders   [2][]int32         // by side and state: the first state of its class
	classSets [2]dd.Lists[int32] // by side: the leaders of the members of a set
	indexOf   [2][]int32         // by side and number in classSets: the index in its group
	setOf     [][2][]int32       // by group, side and index: the number in classSets
	adopted   [2][]dd.Ref        // flipped: what the eraser's nodes, and its leaves, become

	current class  // that is being paired
	halves  []half // by leader on the other side
	turn    int32  // counts the classes that were current
}

// A half is the union of the cells of one class with each member of the current one.
type half struct {
	turn  int32 // in which it was made
	union dd.Ref
}

func (p *projection) findLeaders() {
	a := p.eraser.from
	p.halves = budget.Make[half](p.scratch, len(a.states))
	for side := range p.leaders {
		first := dd.Memo[int32, int32]{Scratch: p.scratch}
		p.classSets[side].Scratch = p.scratch
		p.leaders[side] = budget.Make[int32](p.scratch, len(a.states))
		for q := sinks; int(q) < len(a.states); q++ {
			s := a.states[q]
			leader, ok := first.Get(s.group, s.class[side])
			if !ok {
				leader = q
				first.Put(p.b, s.group, s.class[side], q)
			}
			p.leaders[side][q] = leader
		}
	}
}

// padding returns the leaf of the states of all subtrees that have 1s on erased tracks
// alone. Each subtree without any 1 could be one of those.
func (p *projection) padding() dd.Ref {
	e := p.eraser
	reached := budget.Make[bool](p.scratch, len(e.from.states))
	queue := append(budget.Make[int32](p.scratch, len(reached))[:0], e.from.start)
	reached[e.from.start] = true
	var paired [2][]int32
	var isPaired [2][]bool
	for side := range paired {
		isPaired[side] = budget.Make[bool](p.scratch, len(reached))
	}
	for next := 0; next < len(queue); next++ {
		for side := range paired {
			own := p.leaders[side][queue[next]]
			if isPaired[side][own] {
				continue
			}
			isPaired[side][own] = true
			paired[side] = budget.Append(p.scratch, paired[side], own)
			for _, partner := range paired[1-side] {
				cell := e.cell(ordered(int32(side), own, partner))
				set := dd.Zero(e.table.Nodes, cell)
				members := e.sets.At(set)
				if set == accept || len(members) > 0 && members[0] == pending {
					return dd.Leaf(accept)
				}
				p.b.Scan(len(members))
				for _, q := range members {
					if !reached[q] {
						reached[q] = true
						queue = append(queue, q)
					}
				}
			}
		}
	}
	budget.Sort(p.b, queue)
	return e.leaf(queue)
}

func (p *projection) fill(s strip, cells []dd.Ref) {
	if p.turn == 0 || p.current != s.class {
		p.current = s.class
		p.turn++
	}
	e, other := p.eraser, 1-s.side
	own := p.classSets[s.side].At(p.setOf[s.group][s.side][s.index])
	for j := range cells {
		partners := p.classSets[other].At(p.setOf[s.partners][other][j])
		if own[0] == pending || partners[0] == pending {
			cells[j] = dd.Leaf(accept)
			continue
		}
		p.b.Step(len(partners) / 2)
		union := dd.Leaf(reject)
		for _, partner := range partners {
			h := &p.halves[partner]
			if h.turn != p.turn {
				*h = half{p.turn, p.unionOver(s.side, own, partner)}
			}
			union = e.union(union, h.union)
		}
		cells[j] = p.adopt(union)
	}
}

// unionOver returns the union of the cells of partner with each of members, which are on
// the given side.
func (p *projection) unionOver(side int32, members []int32, partner int32) dd.Ref {
	p.b.Step(len(members))
	union := dd.Leaf(reject)
	for _, q := range members {
		union = p.eraser.union(union, p.eraser.cell(ordered(side, q, partner)))
	}
	return union
}

// adopt copies a diagram of the eraser into the draft, and makes states of its sets.
func (p *projection) adopt(r dd.Ref) dd.Ref {
	if isSink(r) {
		return r
	}
	kind, i := 0, int(r)
	if r.IsLeaf() {
		kind, i = 1, int(r.Value())
	}
	if known := p.adopted[kind]; i >= len(known) {
		known = budget.Grow(p.scratch, known, i+1-len(known))
		p.adopted[kind] = known[:cap(known)]
	} else if known[i] != 0 {
		return known[i] ^ flip
	}
	p.b.Step(1)
	var copied dd.Ref
	if r.IsLeaf() {
		copied = p.addSet(p.eraser.sets.At(r.Value()))
	} else {
		n := p.eraser.table.Nodes[r]
		copied = p.addNode(n.Level, p.adopt(n.Lo), p.adopt(n.Hi))
	}
	p.adopted[kind][i] = copied ^ flip
	return copied
}

// addSet adds the state for a set of states.
func (p *projection) addSet(members []int32) dd.Ref {
	e := p.eraser
	a, pebbles := e.from, allOf(p.pebbles)
	if members[0] != pending {
		pebbles = a.groups[a.states[members[0]].group].mask.moved(e.levels)
	}
	q := state{group: p.group(pebbles), output: dd.Leaf(reject)}
	if int(q.group) == len(p.setOf) {
		p.setOf = budget.Append(p.b, p.setOf, [2][]int32{})
	}
	for side := range q.class {
		q.class[side] = p.classOf(side, q.group, members)
	}
	if p.isFull(q.group) {
		for _, member := range members {
			if s := a.states[member]; member != pending && a.groups[s.group].mask == allOf(a.pebbles) {
				q.output = e.union(q.output, e.erase(s.output, false))
			}
		}
		q.output = p.adopt(q.output)
	}
	return p.addState(q)
}

// classOf returns the index of the class of a set of group g.
func (p *projection) classOf(side int, g int32, members []int32) int32 {
	leaders := p.eraser.members[:0]
	if members[0] == pending {
		leaders = append(leaders, pending)
	} else {
		for _, q := range members {
			leaders = append(leaders, p.leaders[side][q])
		}
		budget.Sort(p.b, leaders)
	}
	id, added := p.classSets[side].Add(p.b, slices.Compact(leaders))
	if added {
		p.indexOf[side] = budget.Append(p.scratch, p.indexOf[side], p.addClass(side, g))
		p.setOf[g][side] = budget.Append(p.scratch, p.setOf[g][side], id)
	}
	return p.indexOf[side][id]
}
