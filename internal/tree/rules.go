package tree

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A Rule says that a node with a letter has the state To if its children have the states
// Left and Right. Bit i of the letter is track i.
type Rule struct {
	Left, Right int32
	Letter      uint64
	To          int32
}

// A Table is an automaton that is given by its rules. State 0 is that of a subtree without
// any 1, and needs no rule for that. A tree is rejected if no rule fits one of its nodes,
// and no two rules may fit one node. All subtrees of one state hold the same pebbles.
type Table struct {
	Pebbles, Sets int // the tracks, in this order; 64 at most
	Rules         []Rule
	Accepting     []int32
}

// Build returns the automaton of t.
func (t Table) Build(b *budget.Budget) *Automaton {
	s := b.Scratch()
	defer s.Close()
	tracks := make([]int, t.Pebbles+t.Sets)
	for i := range tracks {
		tracks[i] = i
	}
	r := reader{draft: newDraft(s, tracks, t.Pebbles)}
	r.index(t)
	r.start = r.state(0, 0).Value()
	r.explore(r.fill)
	return r.minimize()
}

// A reader makes a draft from a table. A state is a class of its own on each side on which
// a rule has it. On any other side it is in its group's class of useless states.
type reader struct {
	*draft
	rules   []Rule
	runs    dd.Memo[int32, int32] // by two children: their first rule
	known   []knownState          // by state of the table
	members [][2][]int32          // by group, side and class: the state, or useless
}

const useless = -1

type knownState struct {
	leaf      dd.Ref // 0 until it is reached
	isChild   [2]bool
	accepting bool
}

func (r *reader) index(t Table) {
	r.rules = append(budget.Grow(r.b, slices.Clip(t.Rules), 1), Rule{})
	// The letters of two children are sorted as a diagram tests them: track 0 first.
	budget.SortFunc(r.b, r.rules, func(x, y Rule) int {
		return cmp.Or(cmp.Compare(x.Left, y.Left), cmp.Compare(x.Right, y.Right), cmp.Compare(bits.Reverse64(x.Letter), bits.Reverse64(y.Letter)))
	})
	var last int32
	for _, rule := range r.rules {
		last = max(last, rule.Left, rule.Right, rule.To)
	}
	r.known = budget.Make[knownState](r.scratch, int(last)+1)
	r.runs.Scratch = r.scratch
	for i, rule := range r.rules {
		r.known[rule.Left].isChild[left], r.known[rule.Right].isChild[right] = true, true
		if _, ok := r.runs.Get(rule.Left, rule.Right); !ok {
			r.runs.Put(r.b, rule.Left, rule.Right, int32(i))
		}
	}
	for _, q := range t.Accepting {
		if q <= last {
			r.known[q].accepting = true
		}
	}
}

// state returns the leaf for a state of the table, which holds the given pebbles.
func (r *reader) state(q int32, pebbles mask) dd.Ref {
	known := &r.known[q]
	if known.leaf != 0 {
		return known.leaf
	}
	s := state{group: r.group(pebbles), output: dd.Leaf(reject)}
	if int(s.group) == len(r.members) {
		r.members = append(r.members, [2][]int32{})
	}
	for side := range s.class {
		members, member, index := &r.members[s.group][side], q, -1
		if !known.isChild[side] {
			member, index = useless, slices.Index(*members, useless)
			r.b.Scan(index + 1)
		}
		if index < 0 {
			index = int(r.addClass(side, s.group))
			*members = budget.Append(r.scratch, *members, member)
		}
		s.class[side] = int32(index)
	}
	if known.accepting && r.isFull(s.group) {
		s.output = dd.Leaf(accept)
	}
	known.leaf = r.addState(s)
	return known.leaf
}

func (r *reader) fill(s strip, cells []dd.Ref) {
	own := r.members[s.group][s.side][s.index]
	for j := range cells {
		x, y := ordered(s.side, own, r.members[s.partners][1-s.side][j])
		var rules []Rule
		if first, ok := r.runs.Get(x, y); ok {
			rules = r.rules[first:]
			if end := slices.IndexFunc(rules, func(rule Rule) bool { return rule.Left != x || rule.Right != y }); end >= 0 {
				rules = rules[:end]
			}
		}
		cells[j] = r.diagram(rules, 0, r.below(s))
	}
}

// diagram returns the diagram of rules that have the same children, which hold the pebbles
// below, and the same bits before level.
func (r *reader) diagram(rules []Rule, level int32, below mask) dd.Ref {
	switch {
	case len(rules) == 0:
		return dd.Leaf(reject)
	case int(level) == len(r.tracks):
		return r.state(rules[0].To, below|mask(rules[0].Letter)&allOf(r.pebbles))
	}
	r.b.Scan(len(rules))
	zeros := 0
	for zeros < len(rules) && !mask(rules[zeros].Letter).has(level) {
		zeros++
	}
	lo := r.diagram(rules[:zeros], level+1, below)
	if below.has(level) {
		return lo
	}
	return r.addNode(level, lo, r.diagram(rules[zeros:], level+1, below))
}
