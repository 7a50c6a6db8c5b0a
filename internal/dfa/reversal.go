package dfa

// The double reversal is Brzozowski's algorithm. Determinising the reverse of an
// automaton gives a DFA of the reversed words, its mirror, and doing that again gives
// the minimal DFA of the words themselves. It never meets the subsets of the forward
// construction, so it wins when those are many and the mirror is small. For "the
// last 1 is at most n letters from the end", there are 2^n subsets, while the mirror
// just counts to n.
//
// A state of the mirror is the set of states from which some word is accepted. Such
// sets are dense, so they are bit sets, and 64 of them are taken at a time.
// Transposed, they are one word for each state, which says which of the 64 hold it:
//
//	        p q r            T U                                  T U
//	set T   1 0 1     ⇒   p  1 0    before a letter that leads p  1 1
//	set U   0 1 1         q  0 1    from p to r, from q to p,  q  1 0
//	                      r  1 1    and from r to q:           r  0 1
//
// The predecessors of all 64 then cost one load for each state.

import (
	"github.com/selkie-solver/selkie/internal/budget"
)

// byReversal runs the double reversal. It gives up if letters fall into too many classes.
func (p projection) byReversal(b *budget.Budget) *DFA {
	s := b.Scratch()
	defer s.Close()
	n := erase(s, p.a, p.tracks, p.kind)
	letters := newAlphabet(s, n.table.Nodes, n.roots)
	if letters == nil {
		return nil
	}
	mirror := reverse(s, flat{start: n.start, next: letters.columns, accept: n.accept, sets: n})
	minimal := reverse(s, mirror)
	return Minimize(b, letters.automaton(p.a.tracks, minimal.next, minimal.accept))
}

// A flat automaton has a column of successors for each class of letters.
type flat struct {
	start  int32
	next   [][]int32 // by class and state
	accept []bool
	sets   *nfa // if not nil, start and the successors are its sets, and not states
}

// reverse returns a DFA of the reversed words of a.
func reverse(s *budget.Scratch, a flat) flat {
	b := s.Budget()
	mirror := flat{next: budget.Make[[]int32](s, len(a.next))}
	sets := newBitSets(s, len(a.accept))
	defer func() { b.Free(sets.size()) }()
	sets.addOne(a.accept)

	// By state of a: which sets of the group hold it. And the same by successor.
	holders := budget.Make[uint64](s, wordBits*sets.words)
	meeting := holders
	if a.sets != nil {
		meeting = budget.Make[uint64](s, a.sets.sets.Len())
	}
	for len(mirror.accept) < len(sets.rows) {
		group := sets.rows[len(mirror.accept):]
		group = group[:min(len(group), wordBits)]
		sets.slice(holders, group)
		if a.sets != nil {
			a.sets.meet(meeting, holders)
		}
		for i := range group {
			mirror.accept = budget.Append(s, mirror.accept, meeting[a.start]>>i&1 == 1)
		}
		for class, column := range a.next {
			mirror.next[class] = sets.addSliced(mirror.next[class], len(group), meeting, column)
		}
	}
	return mirror
}

// meet gives each set of n the union of the words of its members.
func (n *nfa) meet(bySet, byState []uint64) {
	for set, info := range n.info {
		n.b.StepEvery(scansPerStep, set)
		switch members := n.sets.At(int32(set)); {
		case set == nothing:
			bySet[set] = 0
		case set == everything:
			bySet[set] = ^uint64(0)
		case len(members) == 1:
			bySet[set] = byState[members[0]]
		default:
			bySet[set] = bySet[info.left] | bySet[info.right]
		}
	}
}
