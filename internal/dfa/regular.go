package dfa

// Concatenation, star and reversal each make an NFA, and determinise it. They are
// exact on words, and know nothing of padding.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// Concat returns the minimal automaton of a word of x followed by a word of y.
func Concat(b *budget.Budget, x, y *DFA) *DFA {
	tracks := mergeSorted(nil, x.tracks, y.tracks)
	build := func(s *budget.Scratch) *nfa { return concatNFA(s, tracks, x, y) }
	return determinization{tracks: tracks, diagrams: x.diagrams() + y.diagrams(), build: build}.run(b)
}

func concatNFA(s *budget.Scratch, tracks []int, x, y *DFA) *nfa {
	n := newNFA(s, x.States()+y.States(), len(x.nodes)+len(y.nodes))
	inY := func(q int32) dd.Ref { return n.final(y, q, int32(x.States())+q) }
	inX := func(q int32) dd.Ref {
		if x.accept[q] {
			return n.union(dd.Leaf(n.singleton(q)), inY(0))
		}
		return n.final(x, q, q)
	}
	n.addStates(x, tracks, inX)
	clear(n.accept)
	n.addStates(y, tracks, inY)
	n.start = inX(0).Value()
	return n
}

// Star returns the minimal automaton of any number of words of a, one after the other.
func Star(b *budget.Budget, a *DFA) *DFA {
	build := func(s *budget.Scratch) *nfa { return starNFA(s, a) }
	return determinization{tracks: a.tracks, diagrams: a.diagrams(), build: build}.run(b)
}

func starNFA(s *budget.Scratch, a *DFA) *nfa {
	n := newNFA(s, a.States(), len(a.nodes))
	between := dd.Leaf(n.singleton(int32(a.States()))) // a new state, between two words
	n.addStates(a, a.tracks, func(q int32) dd.Ref {
		if a.accept[q] {
			return n.union(n.final(a, q, q), between)
		}
		return n.final(a, q, q)
	})
	n.roots = budget.Append(s, n.roots, n.roots[0])
	n.accept = budget.Append(s, n.accept, true)
	n.start = between.Value()
	return n
}

// final returns the leaf of the set of one state of n, which accepts what the
// state q of a does.
func (n *nfa) final(a *DFA, q, state int32) dd.Ref {
	switch {
	case !a.IsSink(q):
		return dd.Leaf(n.singleton(state))
	case a.accept[q]:
		return dd.Leaf(everything)
	}
	return dd.Leaf(nothing)
}

// addStates appends the states of a to n, whose levels are those of tracks. Where
// a goes to q, they go to the set at the leaf enter(q).
func (n *nfa) addStates(a *DFA, tracks []int, enter func(q int32) dd.Ref) {
	copyOf := dd.Fold(n.b, a.nodes, enter, func(level int32, lo, hi dd.Ref) dd.Ref {
		own, _ := slices.BinarySearch(tracks, a.tracks[level])
		return n.table.Make(n.b, int32(own), lo, hi)
	})
	for q, root := range a.roots {
		n.b.Step(1)
		n.roots = budget.Append(n.s, n.roots, copyOf(root))
		n.accept = budget.Append(n.s, n.accept, a.accept[q])
	}
}

// Reverse returns the minimal automaton of the words of a, read backwards.
//
// It turns the diagrams upside down. From the roots on, each node gets the diagram
// that maps a letter to the states whose path for that letter passes through the
// node. At a leaf, those are the predecessors of its state.
func Reverse(b *budget.Budget, a *DFA) *DFA {
	s := b.Scratch()
	defer s.Close()
	r := reverser{nfa: newNFA(s, a.States(), len(a.nodes)), a: a, parents: a.parents(s)}
	r.through = budget.Make[dd.Ref](s, a.States()+len(a.nodes))
	for i := range slices.Backward(a.nodes) {
		r.visit(dd.Ref(i))
	}
	var accepting []dd.Ref
	for q := range int32(a.States()) {
		r.visit(dd.Leaf(q))
		if a.accept[q] {
			accepting = budget.Append(s, accepting, dd.Leaf(r.singleton(q)))
		}
	}
	r.roots, r.accept = r.through[:a.States()], budget.Make[bool](s, a.States())
	r.accept[0] = true
	r.start = r.unionOf(accepting).Value()
	return Minimize(b, r.subsets(a.tracks)) // no two subsets are equivalent, so there is nothing to race for
}

type reverser struct {
	*nfa
	a       *DFA
	parents graph
	through []dd.Ref // by vertex
	guarded dd.Memo[dd.Ref, dd.Ref]
}

// visit finds the diagram of the states that pass through r, once its parents have theirs.
func (r *reverser) visit(ref dd.Ref) {
	var ways []dd.Ref
	for _, parent := range r.parents.at(r.a.vertex(ref)) {
		r.b.Step(1)
		if int(parent) < r.a.States() {
			ways = budget.Append(r.b, ways, dd.Leaf(r.singleton(parent)))
			continue
		}
		way, n := r.through[parent], r.a.nodes[int(parent)-r.a.States()]
		if n.Lo != n.Hi {
			way = r.guard(way, n.Level, n.Hi == ref)
		}
		ways = budget.Append(r.b, ways, way)
	}
	r.through[r.a.vertex(ref)] = r.unionOf(ways)
	r.b.Free(budget.SizeOf(ways))
}

// guard returns the diagram that is x where a level below all of x has the given
// bit, and the empty set elsewhere.
func (r *reverser) guard(x dd.Ref, level int32, one bool) dd.Ref {
	literal := dd.Ref(2*level) + dd.Ref(oneIf(one))
	result, ok := r.guarded.Get(x, literal)
	switch {
	case ok:
		return result
	case !x.IsLeaf():
		n := r.table.Nodes[x]
		result = r.table.Make(r.b, n.Level, r.guard(n.Lo, level, one), r.guard(n.Hi, level, one))
	case one:
		result = r.table.Make(r.b, level, dd.Leaf(nothing), x)
	default:
		result = r.table.Make(r.b, level, x, dd.Leaf(nothing))
	}
	r.guarded.Put(r.b, x, literal, result)
	return result
}

// unionOf works by halves, since one at a time would store every prefix of a large set.
func (n *nfa) unionOf(list []dd.Ref) dd.Ref {
	switch half := len(list) / 2; len(list) {
	case 0:
		return dd.Leaf(nothing)
	case 1:
		return list[0]
	default:
		return n.union(n.unionOf(list[:half]), n.unionOf(list[half:]))
	}
}
