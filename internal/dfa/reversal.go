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

// reversal returns the method of the double reversal, which gives up if letters fall
// into too many classes. It reads only what n holds now, so it may run while n grows.
func (n *nfa) reversal(tracks []int) method {
	nodes, roots := n.table.Nodes, n.roots
	a := flat{start: n.start, accept: n.accept, sets: n.origins}
	return func(b *budget.Budget) *DFA {
		s := b.Scratch()
		defer s.Close()
		letters := newAlphabet(s, nodes, roots)
		if letters == nil {
			return nil
		}
		a.next = letters.columns
		mirror := reverse(s, a)
		minimal := reverse(s, mirror)
		return Minimize(b, letters.automaton(tracks, minimal.next, minimal.accept))
	}
}

// A flat automaton has a column of successors for each class of letters.
type flat struct {
	start  int32
	next   [][]int32 // by class and state
	accept []bool
	sets   []origin // if not nil, start and the successors are such sets, and not states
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
		meeting = budget.Make[uint64](s, len(a.sets))
	}
	for len(mirror.accept) < len(sets.rows) {
		group := sets.rows[len(mirror.accept):]
		group = group[:min(len(group), wordBits)]
		sets.slice(holders, group)
		if a.sets != nil {
			meet(b, a.sets, meeting, holders)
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

// meet gives each set the union of the words of its members.
func meet(b *budget.Budget, sets []origin, bySet, byState []uint64) {
	bySet[nothing], bySet[everything] = 0, ^uint64(0)
	for set := everything + 1; set < len(sets); set++ {
		b.StepEvery(2*budget.ReadsPerStep, set)
		if from := sets[set]; from.right == nothing {
			bySet[set] = byState[from.left]
		} else {
			bySet[set] = bySet[from.left] | bySet[from.right]
		}
	}
}
