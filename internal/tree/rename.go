package tree

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// Rename returns a with the track to[t] in place of each track t. The new tracks are
// distinct, and those of the pebbles are the least. If they keep their order, the result
// shares the tables of a.
func Rename(b *budget.Budget, a *Automaton, to []int) *Automaton {
	renamed := *a
	renamed.tracks = make([]int, len(a.tracks))
	b.Scan(len(a.tracks))
	for level, track := range a.tracks {
		renamed.tracks[level] = to[track]
	}
	if slices.IsSorted(renamed.tracks) {
		return &renamed
	}
	s := b.Scratch()
	defer s.Close()
	b.Step(budget.SetupSteps)
	unsorted := budget.Clone(b, renamed.tracks)
	budget.Sort(b, renamed.tracks)
	o := reordering{b: b, from: a.nodes, levels: levelsIn(s, renamed.tracks, unsorted)}
	o.table.Scratch = s
	o.done = budget.Make[dd.Ref](s, len(a.nodes))
	o.choices = budget.Make[dd.Memo[dd.Ref, dd.Ref]](b, len(a.tracks))

	renamed.groups = budget.Clone(b, a.groups)
	for g := range renamed.groups {
		renamed.groups[g].mask = a.groups[g].mask.moved(o.levels)
	}
	// The table also has the nodes that were made on the way, so the result is copied out.
	renamed.nodes = nil
	for r := range a.nodes {
		o.reorder(dd.Ref(r))
	}
	copies := budget.Make[dd.Ref](s, len(o.table.Nodes))
	var copyOut func(r dd.Ref) dd.Ref
	copyOut = func(r dd.Ref) dd.Ref {
		if r.IsLeaf() {
			return r
		}
		if copies[r] == 0 {
			n := o.table.Nodes[r]
			n.Lo, n.Hi = copyOut(n.Lo), copyOut(n.Hi)
			copies[r] = dd.Ref(len(renamed.nodes)) ^ flip
			renamed.nodes = budget.Append(b, renamed.nodes, n)
		}
		return copies[r] ^ flip
	}
	renamed.cells = budget.Make[dd.Ref](b, len(a.cells))
	for i, r := range a.cells {
		b.StepEvery(budget.ReadsPerStep, i)
		renamed.cells[i] = copyOut(o.reorder(r))
	}
	renamed.states = budget.Clone(b, a.states)
	for q := int(sinks); q < len(a.states); q++ {
		renamed.states[q].output = copyOut(o.reorder(a.states[q].output))
	}
	return &renamed
}

// A reordering rebuilds diagrams with their levels permuted.
type reordering struct {
	b       *budget.Budget
	from    []dd.Node
	levels  []int32
	table   dd.Table
	done    []dd.Ref                  // flipped, by old node
	choices []dd.Memo[dd.Ref, dd.Ref] // by new level
}

func (o *reordering) reorder(r dd.Ref) dd.Ref {
	if r.IsLeaf() {
		return r
	}
	if o.done[r] == 0 {
		n := o.from[r]
		o.done[r] = o.choose(o.levels[n.Level], o.reorder(n.Lo), o.reorder(n.Hi)) ^ flip
	}
	return o.done[r] ^ flip
}

// choose returns the diagram that is hi where a level is 1, and lo where it is 0. They
// may test any other levels.
func (o *reordering) choose(level int32, lo, hi dd.Ref) dd.Ref {
	o.b.Step(1)
	top, lo0, lo1, hi0, hi1 := dd.Split(o.table.Nodes, lo, hi)
	if level < top || lo == hi {
		return o.table.Make(o.b, level, lo, hi)
	}
	memo := &o.choices[level]
	r, ok := memo.Get(lo, hi)
	if !ok {
		r = o.table.Make(o.b, top, o.choose(level, lo0, hi0), o.choose(level, lo1, hi1))
		memo.Scratch = o.table.Scratch
		memo.Put(o.b, lo, hi, r)
	}
	return r
}
