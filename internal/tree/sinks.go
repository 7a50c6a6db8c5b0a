package tree

// A state of a draft is as good as a sink if every context gives it the same verdict. The
// verdicts that a state can get are found backwards, from the outputs and from the
// transitions into the sinks.
//
// The table has no cells for a sibling that is a sink, though such a sibling forces its
// verdict too. Whether it can be there depends on the pebbles. For x ∈ S, a subtree that
// rejects holds x, so it is never beside one that accepts. For S = ∅ it holds none, and can
// be beside any. So the least sets of pebbles that lead to each sink are worked out as well.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// verdicts is a set of sinks.
type verdicts uint8

const both = 1<<reject | 1<<accept

// reachableVerdicts returns the verdicts that each state can get in some context.
func (d *draft) reachableVerdicts(classes numbering) column[verdicts] {
	can := newColumn[verdicts](d.scratch, len(d.states), len(d.nodes))
	*can.at(dd.Leaf(reject)), *can.at(dd.Leaf(accept)) = 1<<reject, 1<<accept
	d.joinUpwards(can)
	beside := d.sinksBeside(can)
	for q := int(sinks); q < len(d.states); q++ {
		s := d.states[q]
		*can.leaf(q) = beside[s.group]
		if d.isFull(s.group) {
			*can.leaf(q) |= *can.at(s.output)
		}
	}
	ofClass := budget.Make[verdicts](d.scratch, classes.count)
	for again := true; again; {
		d.joinUpwards(can)
		d.b.Step(len(d.strips) + (len(d.cells)+len(d.states))/budget.ReadsPerStep)
		for _, s := range d.strips {
			own, first := classes.ofStrip(s)
			partners := ofClass[first:][:s.len]
			var all verdicts
			for j, cell := range d.cellsOf(s) {
				v := *can.at(cell)
				partners[j] |= v
				all |= v
			}
			ofClass[own] |= all
		}
		changed, settled := false, true
		for q := int(sinks); q < len(d.states); q++ {
			old := *can.leaf(q)
			now := old | ofClass[classes.ofState(d.states[q], left)] | ofClass[classes.ofState(d.states[q], right)]
			*can.leaf(q) = now
			changed = changed || now != old
			settled = settled && now == both
		}
		again = changed && !settled
	}
	return can
}

// joinUpwards gives each node the verdicts of its leaves.
func (d *draft) joinUpwards(can column[verdicts]) {
	d.b.Step(len(d.nodes) / budget.ReadsPerStep)
	for r, n := range d.nodes {
		*can.at(dd.Ref(r)) = *can.at(n.Lo) | *can.at(n.Hi)
	}
}

// sinksBeside returns, for each group, the sinks that can be siblings of its states.
// leads has the sinks among the leaves of each diagram.
func (d *draft) sinksBeside(leads column[verdicts]) []verdicts {
	beside := budget.Make[verdicts](d.scratch, len(d.groups))
	for sink := range sinks {
		causes := causes{draft: d, sink: 1 << sink, leads: leads}
		for _, s := range d.strips {
			causes.search(d.cellsOf(s), d.below(s))
		}
		for g := range d.groups {
			if causes.oneWithin(^d.groups[g].mask) {
				beside[g] |= 1 << sink
			}
		}
	}
	return beside
}

// causes collects sets of pebbles with which a subtree can get to a sink, among them all
// the least.
type causes struct {
	*draft
	sink  verdicts
	leads column[verdicts]
	found []mask
}

func (c *causes) oneWithin(m mask) bool {
	c.b.Step(len(c.found) / budget.ReadsPerStep)
	return slices.ContainsFunc(c.found, func(cause mask) bool { return cause&^m == 0 })
}

// search looks for causes in diagrams, which are reached with the pebbles seen.
func (c *causes) search(diagrams []dd.Ref, seen mask) {
	if c.oneWithin(seen) {
		return
	}
	c.b.Step(1 + len(diagrams)/budget.ReadsPerStep)
	for _, r := range diagrams {
		for *c.leads.at(r)&c.sink != 0 {
			n := dd.Top(c.nodes, r)
			if n.Level >= c.pebbles {
				c.found = slices.DeleteFunc(c.found, func(cause mask) bool { return seen&^cause == 0 })
				c.found = budget.Append(c.scratch, c.found, seen)
				return
			}
			if *c.leads.at(n.Hi)&c.sink != 0 {
				c.search([]dd.Ref{n.Hi}, seen|1<<n.Level)
			}
			r = n.Lo
		}
	}
}
