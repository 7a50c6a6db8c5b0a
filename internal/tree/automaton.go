// Package tree is the kernel for trees: deterministic automata that read the infinite
// binary tree from the bottom up, and whose transitions are decision diagrams.
//
// Each node of the tree has one bit, or track, for each variable, and all but finitely
// many bits are 0. A set has a 1 at each element. A variable for one node, a pebble, has
// a single 1. A Boolean is not in the tree: whether a state accepts is a function of the
// Booleans.
//
// A transition has two sources, so a plain table is quadratic in the states. Three things
// keep it small:
//
//   - A state knows which pebbles lie in its subtree. States with the same pebbles form a
//     group, and only groups that share no pebble can be siblings. Most states hold most
//     pebbles, so with many pebbles the table is nearly linear.
//   - States that behave alike as a left child share a left class, and likewise on the
//     right. The table is indexed by classes.
//   - A subtree that settles the verdict, whatever is around it, goes to one of two sinks,
//     which have no group and no place in the table.
//
// The automaton of x < y has three states besides the sinks: no pebble, y alone, and both
// with x above y, which is the accepting sink. Its table has the cells (none, none),
// (y, none) and (none, y). An automaton says nothing about a tree in which a pebble is
// missing or lies twice, so no states are spent on those, and a complement is free.
//
// An operation takes a budget, which may stop it. It releases its scratch memory before it
// returns, and leaves the result for the caller to pay for: see [Automaton.Size].
// Arguments are trusted.
package tree

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// An Automaton is immutable and minimal.
type Automaton struct {
	tracks  []int // by level, ascending; those of the pebbles come first
	pebbles int32
	negated bool // whether the two sinks, and the leaves of the outputs, swap their meanings

	nodes  []dd.Node
	states []state
	start  int32 // the state of a subtree without any 1
	groups []group
	blocks *dd.Memo[int32, int32] // by two groups that share no pebble: where their cells start
	cells  []dd.Ref               // a block has a row for each left class
}

// The sinks are the first two states.
const (
	reject int32 = iota
	accept
	sinks
)

func isSink(r dd.Ref) bool { return r.IsLeaf() && r.Value() < sinks }

// The sides of a node.
const (
	left = iota
	right
)

// A mask is a set of pebbles, with a bit for each level.
type mask uint64

// MaxPebbles is the most pebbles that one automaton can read.
const MaxPebbles = 64

func allOf(pebbles int32) mask { return 1<<pebbles - 1 }

func (m mask) has(level int32) bool { return m>>level&1 != 0 }

// moved returns m with each bit at its new level, or without it if that is negative.
func (m mask) moved(levels []int32) (moved mask) {
	for i := 0; m != 0; i, m = i+1, m>>1 {
		if m&1 != 0 && levels[i] >= 0 {
			moved |= 1 << levels[i]
		}
	}
	return moved
}

type state struct {
	group int32
	class [2]int32 // by side, counted within the group
	// output maps the Booleans to a sink: the verdict if this is the state of the root. It
	// means nothing, and is reject, unless the state holds all pebbles.
	output dd.Ref
}

type group struct {
	mask    mask
	classes [2]int32 // how many there are, by side
}

// A block holds the transitions from the left classes of one group and the right classes
// of another. Its diagrams do not test the pebbles of either.
type block struct{ start, width int32 }

func (k block) cell(l, r int32) int32 { return k.start + l*k.width + r }

// block returns the block of two groups that share no pebble.
func (a *Automaton) block(l, r int32) block {
	start, _ := a.blocks.Get(l, r)
	return block{start, a.groups[r].classes[right]}
}

// Const returns the automaton of all trees, or of none.
func Const(all bool) *Automaton {
	return &Automaton{negated: all, start: reject, blocks: new(dd.Memo[int32, int32])}
}

// IsConst reports whether a accepts all trees, or none.
func (a *Automaton) IsConst(all bool) bool { return a.start < sinks && a.means(a.start) == all }

// means returns the verdict that a sink stands for.
func (a *Automaton) means(sink int32) bool { return (sink == accept) != a.negated }

// Not returns the automaton of the trees that a rejects. It shares the tables of a.
func (a *Automaton) Not() *Automaton {
	complement := *a
	complement.negated = !a.negated
	return &complement
}

// Tracks returns the track at each level. The caller must not change it.
func (a *Automaton) Tracks() []int { return a.tracks }

// Pebbles returns how many of the tracks are those of pebbles.
func (a *Automaton) Pebbles() int { return int(a.pebbles) }

// States returns the number of states, with both sinks.
func (a *Automaton) States() int { return max(len(a.states), int(sinks)) }

// Weight returns the number of cells and nodes, which is about what a pass over a costs.
func (a *Automaton) Weight() int { return 1 + len(a.cells) + len(a.nodes) }

// Size returns the bytes that a holds.
func (a *Automaton) Size() int64 {
	const header = 224
	return header + budget.SizeOf(a.tracks) + budget.SizeOf(a.nodes) + budget.SizeOf(a.states) +
		budget.SizeOf(a.groups) + a.blocks.Size() + budget.SizeOf(a.cells)
}
