package tree

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A draft is an automaton under construction. Every operation makes one in the same way:
// it adds the start state, and then fills the cells that explore asks for, which adds
// further states. A draft has only reachable states, but is not minimal, and its diagrams
// may repeat nodes.
type draft struct {
	b       *budget.Budget
	scratch *budget.Scratch
	tracks  []int
	pebbles int32

	nodes   []dd.Node
	states  []state
	start   int32
	groups  []draftGroup
	groupOf map[mask]int32
	strips  []strip
	cells   []dd.Ref

	queue   []class // in the order of their making
	stopped bool    // set by an operation that has seen enough
}

type draftGroup struct {
	group
	paired   [2]int32 // by side: how many classes have left the queue
	siblings []int32  // the groups that share no pebble with this one
}

type class struct{ side, group, index int32 }

// A strip is a run of cells that pair one class with the first classes on the other side
// of a group. Two classes are paired when the later of them leaves the queue.
type strip struct {
	class
	partners   int32 // the group
	first, len int32 // in cells
}

// groupBytes is about what a group of a draft takes, with its entry in the map.
const groupBytes = 160

func newDraft(s *budget.Scratch, tracks []int, pebbles int) *draft {
	if pebbles > MaxPebbles {
		budget.Overflow("node variables in one sub-formula")
	}
	b := s.Budget()
	b.Step(4*budget.SetupSteps + len(tracks))
	d := &draft{b: b, scratch: s, tracks: tracks, pebbles: int32(pebbles), groupOf: map[mask]int32{}}
	d.states = budget.Make[state](s, int(sinks))
	return d
}

// group returns the group of the states that hold the pebbles m.
func (d *draft) group(m mask) int32 {
	g, ok := d.groupOf[m]
	if ok {
		return g
	}
	d.b.Alloc(groupBytes)
	d.b.Step(2 + len(d.groups)/budget.ReadsPerStep)
	g = int32(len(d.groups))
	d.groupOf[m] = g
	d.groups = append(d.groups, draftGroup{group: group{mask: m}})
	for h := range d.groups {
		if d.groups[h].mask&m != 0 {
			continue
		}
		d.groups[h].siblings = budget.Append(d.scratch, d.groups[h].siblings, g)
		if int32(h) != g {
			d.groups[g].siblings = budget.Append(d.scratch, d.groups[g].siblings, int32(h))
		}
	}
	return g
}

// isFull reports whether the states of a group hold all pebbles.
func (d *draft) isFull(g int32) bool { return d.groups[g].mask == allOf(d.pebbles) }

// addClass returns the index of a new class in group g.
func (d *draft) addClass(side int, g int32) int32 {
	index := d.groups[g].classes[side]
	d.queue = budget.Append(d.scratch, d.queue, class{int32(side), g, index})
	d.groups[g].classes[side]++
	return index
}

// addState returns the leaf of a new state.
func (d *draft) addState(q state) dd.Ref {
	d.states = budget.Append(d.scratch, d.states, q)
	return dd.Leaf(int32(len(d.states) - 1))
}

func (d *draft) addNode(level int32, lo, hi dd.Ref) dd.Ref {
	if lo == hi {
		return lo
	}
	d.nodes = budget.Append(d.scratch, d.nodes, dd.Node{Level: level, Lo: lo, Hi: hi})
	return dd.Ref(len(d.nodes) - 1)
}

// explore has fill compute the cells of one strip after another, until all classes are
// paired or the draft is stopped.
func (d *draft) explore(fill func(s strip, cells []dd.Ref)) {
	for next := 0; next < len(d.queue); next++ {
		c := d.queue[next]
		d.groups[c.group].paired[c.side]++
		d.b.Scan(len(d.groups[c.group].siblings))
		for _, g := range d.groups[c.group].siblings {
			if d.stopped {
				return
			}
			n := d.groups[g].paired[1-c.side]
			if n == 0 {
				continue
			}
			s := strip{c, g, int32(len(d.cells)), n}
			d.strips = budget.Append(d.scratch, d.strips, s)
			d.cells = budget.Grow(d.scratch, d.cells, int(n))[:s.first+n]
			d.b.Step(1 + int(n)/2)
			fill(s, d.cellsOf(s))
		}
	}
}

func (d *draft) cellsOf(s strip) []dd.Ref { return d.cells[s.first:][:s.len] }

// below returns the pebbles that lie in the two children of the cells of s.
func (d *draft) below(s strip) mask { return d.groups[s.group].mask | d.groups[s.partners].mask }

// ordered returns own, which is on the given side, and its partner as left and right.
func ordered(side, own, partner int32) (l, r int32) {
	if side == left {
		return own, partner
	}
	return partner, own
}

// A numbering gives the classes of all groups, on both sides, consecutive numbers.
type numbering struct {
	first [][2]int32 // by group and side
	count int
}

func (d *draft) numberClasses() numbering {
	n := numbering{first: budget.Make[[2]int32](d.scratch, len(d.groups))}
	for g := range d.groups {
		for side, classes := range d.groups[g].classes {
			n.first[g][side] = int32(n.count)
			n.count += int(classes)
		}
	}
	return n
}

// ofState returns the number of the class of q on a side.
func (n numbering) ofState(q state, side int) int32 { return n.first[q.group][side] + q.class[side] }

// ofStrip returns the numbers of the class of s and of its first partner.
func (n numbering) ofStrip(s strip) (own, partners int32) {
	return n.first[s.group][s.side] + s.index, n.first[s.partners][1-s.side]
}

// A column has a value for each leaf and each node of some diagrams, in one array.
type column[T any] struct {
	values []T
	leaves int32
}

func newColumn[T any](from budget.Source, leaves, nodes int) column[T] {
	return column[T]{budget.Make[T](from, leaves+nodes), int32(leaves)}
}

func (c column[T]) at(r dd.Ref) *T { return &c.values[int32(r)+c.leaves] }

func (c column[T]) leaf(q int) *T { return c.at(dd.Leaf(int32(q))) }
