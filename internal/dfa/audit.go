package dfa

// The costly checks of the build tag selkie_audit. They use plain maps, and share no
// code with the operations.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/dd"
)

// audit checks that a is an automaton at all.
func (a *DFA) audit() {
	audit.Assert(len(a.roots) > 0 && len(a.roots) == len(a.accept), "each state has a diagram, and accepts or rejects")
	for i := 1; i < len(a.tracks); i++ {
		audit.Assert(a.tracks[i-1] < a.tracks[i], "tracks ascend")
	}
	exists := func(r dd.Ref) bool { return int(r) < len(a.nodes) && (!r.IsLeaf() || int(r.Value()) < len(a.roots)) }
	for i, n := range a.nodes {
		dd.AuditNode(a.nodes[:i], n)
		audit.Assert(int(n.Level) < len(a.tracks), "each level has a track")
		audit.Assert(exists(n.Lo) && exists(n.Hi), "each letter leads to a state")
	}
	for _, root := range a.roots {
		audit.Assert(exists(root), "each letter leads to a state")
	}
}

// auditMinimal checks that minimal is the minimal automaton of a, if those are small
// enough. The checks do not watch the context, and the second is quadratic on a chain.
func auditMinimal(a, minimal *DFA) {
	const maxCompared, maxRefined = 1 << 14, 1 << 9 // diagrams
	if a.diagrams() <= maxCompared {
		audit.Assert(sameLanguage(a, minimal), "minimisation keeps the language")
	}
	if minimal.diagrams() <= maxRefined {
		audit.Assert(countClasses(minimal) == minimal.States(), "no two states of a minimal automaton are equivalent")
	}
}

// sameLanguage visits all pairs of diagrams that one word leads to.
func sameLanguage(x, y *DFA) bool {
	type pair struct{ x, y dd.Ref }
	seen := map[pair]bool{}
	for stack := []pair{{dd.Leaf(0), dd.Leaf(0)}}; len(stack) > 0; {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if seen[p] {
			continue
		}
		seen[p] = true
		m, n := dd.Top(x.nodes, p.x), dd.Top(y.nodes, p.y)
		switch {
		case p.x.IsLeaf() && p.y.IsLeaf():
			if x.accept[p.x.Value()] != y.accept[p.y.Value()] {
				return false
			}
			stack = append(stack, pair{x.roots[p.x.Value()], y.roots[p.y.Value()]})
		case p.y.IsLeaf() || !p.x.IsLeaf() && x.tracks[m.Level] < y.tracks[n.Level]:
			stack = append(stack, pair{m.Lo, p.y}, pair{m.Hi, p.y})
		case p.x.IsLeaf() || y.tracks[n.Level] < x.tracks[m.Level]:
			stack = append(stack, pair{p.x, n.Lo}, pair{p.x, n.Hi})
		default:
			stack = append(stack, pair{m.Lo, n.Lo}, pair{m.Hi, n.Hi})
		}
	}
	return true
}

// countClasses returns the number of classes of equivalent states, by Moore's algorithm.
func countClasses(a *DFA) int {
	class := make([]int, a.States())
	for q, accept := range a.accept {
		class[q] = oneIf(accept)
	}
	for count := 0; ; {
		// A function from letters to classes is named by its class if it is constant, and
		// otherwise by a negative number.
		names := make([]int, len(a.nodes))
		nameOf := func(r dd.Ref) int {
			if r.IsLeaf() {
				return class[r.Value()]
			}
			return names[r]
		}
		functions, classes := numbering{}, numbering{}
		for i, n := range a.nodes {
			names[i] = nameOf(n.Lo)
			if nameOf(n.Lo) != nameOf(n.Hi) {
				names[i] = ^functions.of([3]int{int(n.Level), nameOf(n.Lo), nameOf(n.Hi)})
			}
		}
		refined := slices.Clone(class)
		for q, root := range a.roots {
			refined[q] = classes.of([3]int{class[q], nameOf(root)})
		}
		if len(classes) == count {
			return count
		}
		class, count = refined, len(classes)
	}
}

type numbering map[[3]int]int

func (n numbering) of(key [3]int) int {
	if _, ok := n[key]; !ok {
		n[key] = len(n)
	}
	return n[key]
}
