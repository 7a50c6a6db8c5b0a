// Package dd holds the flat tables under every multi-terminal decision diagram:
// nodes, their hash-consing, and the memo of a binary operation. Nothing in
// them is a pointer, so the collector never scans them.
//
// Growing a table is paid for from a budget, and may stop the computation. The
// table is then as it was before the call.
package dd

import (
	"math"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
)

// A Ref is a diagram: the index of a node or, if negative, a leaf.
type Ref int32

// Leaf returns the diagram that is v everywhere. v must not be negative.
func Leaf(v int32) Ref { return Ref(^v) }

// IsLeaf reports whether r is a leaf.
func (r Ref) IsLeaf() bool { return r < 0 }

// Value returns the value of the leaf r.
func (r Ref) Value() int32 { return int32(^r) }

// LeafLevel is the level of a leaf: below every node.
const LeafLevel = math.MaxInt32

// A Node is Hi where the track at Level is 1, and Lo where it is 0. Levels grow
// along every path, and a node comes after its children in its slice.
type Node struct {
	Level  int32
	Lo, Hi Ref
}

// Top returns the root of r. A leaf is a node at LeafLevel with itself on both sides.
func Top(nodes []Node, r Ref) Node {
	if r.IsLeaf() {
		return Node{LeafLevel, r, r}
	}
	return nodes[r]
}

// Split returns the first level that x or y tests, and the two sides of each there.
func Split(nodes []Node, x, y Ref) (level int32, x0, x1, y0, y1 Ref) {
	m, n := Top(nodes, x), Top(nodes, y)
	switch {
	case m.Level < n.Level:
		return m.Level, m.Lo, m.Hi, y, y
	case m.Level > n.Level:
		return n.Level, x, x, n.Lo, n.Hi
	}
	return m.Level, m.Lo, m.Hi, n.Lo, n.Hi
}

// Zero returns the value of r where every track is 0.
func Zero(nodes []Node, r Ref) int32 {
	for !r.IsLeaf() {
		r = nodes[r].Lo
	}
	return r.Value()
}

// Odd multipliers whose bits show no pattern, for hashing.
const (
	goldenRatio = 0x9e3779b97f4a7c15 // 2^64/φ
	levelFactor = 0xd6e8feb86659fd93
)

const (
	minEntries  = 16      // in a hash table, so that a small one need not grow
	maxEntries  = 1 << 29 // whose slots an int32 can index
	cachedSlots = 1 << 13 // a table of so many is in the cache anyway
)

// Hash mixes the fields of n. Every bit of the result is usable.
func (n Node) Hash() uint32 {
	return mix(pack(int32(n.Lo), int32(n.Hi)) + uint64(n.Level)*levelFactor)
}

func pack(x, y int32) uint64 { return uint64(uint32(x))<<32 | uint64(uint32(y)) }

func mix(k uint64) uint32 {
	k ^= k >> 29
	return uint32(k * goldenRatio >> 32)
}

// A Table holds reduced diagrams, each once: equal functions have equal Refs.
// The zero value is empty and ready.
type Table struct {
	// Scratch, if set, is where the memory comes from.
	Scratch *budget.Scratch

	Nodes []Node
	slots []Ref // open addressing; 1 + the node's index, or 0
}

// Make returns the diagram that tests level and goes on with lo or hi, which
// must test only later levels.
func (t *Table) Make(b *budget.Budget, level int32, lo, hi Ref) Ref {
	if lo == hi {
		return lo
	}
	if len(t.Nodes) == cap(t.Nodes) {
		t.Reserve(b, max(minEntries, 2*len(t.Nodes)))
	}
	n := Node{level, lo, hi}
	mask := uint32(len(t.slots) - 1)
	i := n.Hash() & mask
	for ; t.slots[i] != 0; i = (i + 1) & mask {
		if r := t.slots[i] - 1; t.Nodes[r] == n {
			return r
		}
	}
	t.Nodes = append(t.Nodes, n)
	t.slots[i] = Ref(len(t.Nodes))
	return Ref(len(t.Nodes) - 1)
}

// Reserve makes room for n nodes in all.
func (t *Table) Reserve(b *budget.Budget, n int) {
	if n <= cap(t.Nodes) {
		return
	}
	if audit.On {
		t.audit()
	}
	slots := budget.Make[Ref](t.Scratch.Or(b), SlotsFor(n))
	mask := uint32(len(slots) - 1)
	for r, node := range t.Nodes {
		b.StepEvery(budget.ReadsPerStep/2, r) // there are two slots for each node
		i := node.Hash() & mask
		for slots[i] != 0 {
			i = (i + 1) & mask
		}
		slots[i] = Ref(r + 1)
	}
	t.Nodes = budget.Grow(t.Scratch.Or(b), t.Nodes, len(slots)/2-len(t.Nodes))
	b.Free(budget.SizeOf(t.slots))
	t.slots = slots
}

// Size returns the bytes that t holds.
func (t *Table) Size() int64 { return budget.SizeOf(t.Nodes) + budget.SizeOf(t.slots) }

// SlotsFor returns the size of a hash table that n entries leave half empty: a
// power of two.
func SlotsFor(n int) int {
	if n > maxEntries {
		budget.Overflow("table entries")
	}
	size := minEntries
	for size < 2*n {
		size *= 2
	}
	return size
}
