package tree

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// And returns the automaton of the trees that both x and y accept.
func And(b *budget.Budget, x, y *Automaton) *Automaton { return multiply(b, conjunction, x, y) }

// Iff returns the automaton of the trees on which x and y agree.
func Iff(b *budget.Budget, x, y *Automaton) *Automaton { return multiply(b, equivalence, x, y) }

func multiply(b *budget.Budget, op connective, x, y *Automaton) *Automaton {
	s := b.Scratch()
	defer s.Close()
	p := newProduct(s, op, x, y)
	p.run()
	return p.minimize()
}

// A connective says which sink two states make. It is indexed by what each is: reject,
// accept, or open.
type connective [3][3]int32

// open stands for a diagram that is not a sink, and for a pair that makes none.
const open = sinks

var (
	conjunction = connective{{reject, reject, reject}, {reject, accept, open}, {reject, open, open}}
	equivalence = connective{{accept, reject, open}, {reject, accept, open}, {open, open, open}}
)

// A product is a draft whose states are pairs of states. The class of a pair is the pair
// of the classes, so classes need not be found again.
type product struct {
	*draft
	op       connective
	factors  [2]factor
	places   places
	pairings []pairing // by group

	searching bool // whether to stop at the first state that accepts: see witness.go
	verdicts  dd.Memo[dd.Ref, dd.Ref]
}

type factor struct {
	*Automaton
	levels []int32 // in the product
}

// A pairing says what a group of the product is made of.
type pairing struct {
	groups  [2]int32      // by factor; unknown while only its sinks have occurred
	classes [2][][2]int32 // by side, class and factor: a class, or the leaf of a sink
	indices [2]dd.Memo[int32, int32]
}

const unknown = -1

func newProduct(s *budget.Scratch, op connective, x, y *Automaton) *product {
	tracks := slices.Concat(x.tracks, y.tracks)
	slices.Sort(tracks)
	tracks = slices.Compact(tracks)
	p := &product{op: op}
	pebbles := 0
	for i, a := range [2]*Automaton{x, y} {
		levels := levelsIn(s, tracks, a.tracks)
		p.factors[i] = factor{a, levels}
		if a.pebbles > 0 {
			pebbles = max(pebbles, int(levels[a.pebbles-1])+1)
		}
	}
	p.draft = newDraft(s, tracks, pebbles)
	p.places = newPlaces(s, p.pebbles)
	p.verdicts.Scratch = s
	return p
}

// levelsIn returns where each of some tracks is among all.
func levelsIn(from budget.Source, all, some []int) []int32 {
	levels := budget.Make[int32](from, len(some))
	for i, track := range some {
		level, _ := slices.BinarySearch(all, track)
		levels[i] = int32(level)
	}
	return levels
}

func (p *product) run() {
	x, y := dd.Leaf(p.factors[0].start), dd.Leaf(p.factors[1].start)
	p.start = p.apply(x, y, p.places.at(0, p.pebbles)).Value()
	p.explore(p.fill)
}

// kind returns the index of r in a connective.
func (f *factor) kind(r dd.Ref) int32 {
	switch {
	case !isSink(r):
		return open
	case f.means(r.Value()):
		return accept
	}
	return reject
}

func (f *factor) top(r dd.Ref) dd.Node {
	n := dd.Top(f.nodes, r)
	if !r.IsLeaf() {
		n.Level = f.levels[n.Level]
	}
	return n
}

// split returns the two sides of x and of y at a level, which is at most that of either.
func split(level int32, x, y dd.Ref, m, n dd.Node) (x0, x1, y0, y1 dd.Ref) {
	x0, x1, y0, y1 = x, x, y, y
	if m.Level == level {
		x0, x1 = m.Lo, m.Hi
	}
	if n.Level == level {
		y0, y1 = n.Lo, n.Hi
	}
	return x0, x1, y0, y1
}

// A line is what one factor has in a strip: a row or a column of a block, or a sink.
type line struct {
	cells  []dd.Ref
	stride int32
	sink   dd.Ref // if cells is nil
}

func (p *product) line(s strip, i int) line {
	own := p.pairings[s.group].classes[s.side][s.index][i]
	l, r := ordered(s.side, p.pairings[s.group].groups[i], p.pairings[s.partners].groups[i])
	if own < 0 || l == unknown || r == unknown {
		return line{sink: dd.Ref(own)}
	}
	f := p.factors[i]
	k := f.block(l, r)
	if s.side == left {
		return line{cells: f.cells[k.cell(own, 0):], stride: 1}
	}
	return line{cells: f.cells[k.cell(0, own):], stride: k.width}
}

func (l *line) at(partner int32) dd.Ref {
	switch {
	case partner < 0:
		return dd.Ref(partner)
	case l.cells == nil:
		return l.sink
	}
	return l.cells[partner*l.stride]
}

func (p *product) fill(s strip, cells []dd.Ref) {
	x, y := p.line(s, 0), p.line(s, 1)
	at := p.places.at(p.below(s), 0)
	for j, partner := range p.pairings[s.partners].classes[1-s.side][:len(cells)] {
		cells[j] = p.apply(x.at(partner[0]), y.at(partner[1]), at)
	}
}

// apply returns the diagram of the pairs of the leaves of x and y.
func (p *product) apply(x, y dd.Ref, at *place) dd.Ref {
	if x.IsLeaf() || y.IsLeaf() {
		sink := p.op[p.factors[0].kind(x)][p.factors[1].kind(y)]
		if sink == reject || sink == accept && !p.searching {
			return dd.Leaf(sink)
		}
	}
	r, ok := at.memo.Get(x, y)
	if ok {
		return r
	}
	m, n := p.factors[0].top(x), p.factors[1].top(y)
	switch level := min(m.Level, n.Level); {
	case p.stopped:
		return dd.Leaf(reject)
	case !p.places.isLast(at):
		// The side with the pebble goes first, so that a search soon has them all.
		x0, x1, y0, y1 := split(at.level, x, y, m, n)
		hi := p.apply(x1, y1, p.places.after(at, 1))
		r = p.addNode(at.level, p.apply(x0, y0, p.places.after(at, 0)), hi)
	case level == dd.LeafLevel:
		r = p.addPair([2]dd.Ref{x, y}, at.seen)
	default:
		x0, x1, y0, y1 := split(level, x, y, m, n)
		r = p.addNode(level, p.apply(x0, y0, at), p.apply(x1, y1, at))
	}
	at.memo.Put(p.b, x, y, r)
	return r
}

// addPair adds the state for two leaves.
func (p *product) addPair(leaves [2]dd.Ref, pebbles mask) dd.Ref {
	q := state{group: p.group(pebbles), output: dd.Leaf(reject)}
	if int(q.group) == len(p.pairings) {
		fresh := pairing{groups: [2]int32{unknown, unknown}}
		fresh.indices[left].Scratch, fresh.indices[right].Scratch = p.scratch, p.scratch
		p.pairings = budget.Append(p.b, p.pairings, fresh)
	}
	g := &p.pairings[q.group]
	var parts [2]state
	for i, leaf := range leaves {
		if isSink(leaf) {
			parts[i] = state{class: [2]int32{int32(leaf), int32(leaf)}, output: leaf}
		} else {
			parts[i] = p.factors[i].states[leaf.Value()]
			g.groups[i] = parts[i].group
		}
	}
	for side := range q.class {
		pair := [2]int32{parts[0].class[side], parts[1].class[side]}
		index, ok := g.indices[side].Get(pair[0], pair[1])
		if !ok {
			index = p.addClass(side, q.group)
			g.indices[side].Put(p.b, pair[0], pair[1], index)
			g.classes[side] = budget.Append(p.scratch, g.classes[side], pair)
		}
		q.class[side] = index
	}
	if p.isFull(q.group) {
		q.output = p.verdict(parts[0].output, parts[1].output)
		p.stopped = p.searching && q.output != dd.Leaf(reject)
	}
	return p.addState(q)
}

// verdict joins two outputs.
func (p *product) verdict(x, y dd.Ref) dd.Ref {
	if sink := p.op[p.factors[0].kind(x)][p.factors[1].kind(y)]; sink != open {
		return dd.Leaf(sink)
	}
	r, ok := p.verdicts.Get(x, y)
	if !ok {
		m, n := p.factors[0].top(x), p.factors[1].top(y)
		level := min(m.Level, n.Level)
		x0, x1, y0, y1 := split(level, x, y, m, n)
		r = p.addNode(level, p.verdict(x0, y0), p.verdict(x1, y1))
		p.verdicts.Put(p.b, x, y, r)
	}
	return r
}
