package forward

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
)

// A translator turns a skeleton into a term.
type translator struct {
	*terms
	done  map[*skeleton.Node]translation
	order []*skeleton.Node // kids first
	nodes int64            // of all leaves
}

type translation struct {
	term          term
	height, reach scope
}

// newTerms returns the terms of p, and the one whose words p asks for.
func newTerms(b *budget.Budget, p skeleton.Problem) (*terms, term) {
	ts := &terms{b: b, tracks: budget.Make[track](b, len(p.Kinds))}
	ts.intern(opAnd)
	for i, kind := range p.Kinds {
		ts.tracks[i] = track{kind: kind, height: allTracks}
	}
	tr := translator{terms: ts, done: map[*skeleton.Node]translation{}}
	conjuncts := []term{tr.translate(p.Root).term}
	tr.measureReach()
	for _, t := range p.Free {
		if p.Kinds[t] == dfa.Number {
			conjuncts = append(conjuncts, tr.addLeaf(dfa.Present(b, t)))
		}
	}
	return ts, ts.and(conjuncts...)
}

func (tr *translator) translate(n *skeleton.Node) translation {
	if t, ok := tr.done[n]; ok {
		return t
	}
	if !tr.b.Enter() {
		return budget.OnNewStack(tr.b, func() translation { return tr.translate(n) })
	}
	defer tr.b.Leave()
	tr.b.Alloc(64)
	tr.b.Step(4)
	var t translation
	kids := make([]term, len(n.Kids))
	for i, kid := range n.Kids {
		k := tr.translate(kid)
		kids[i], t.height = k.term, max(t.height, k.height)
	}
	switch n.Op {
	case skeleton.Leaf:
		t.term = tr.addLeaf(n.DFA)
	case skeleton.Not:
		t.term = kids[0].not()
	case skeleton.And:
		t.term = tr.and(kids...)
	case skeleton.Iff:
		t.term = tr.iff(kids[0], kids[1])
	case skeleton.Exists:
		t.height++
		tr.tracks[n.Track].height = t.height
		t.term = tr.exists(int32(n.Track), kids[0])
	}
	tr.done[n], tr.order = t, append(tr.order, n)
	return t
}

func (tr *translator) addLeaf(a *dfa.DFA) term {
	tr.leaves = budget.Append(tr.b, tr.leaves, leaf{a, int32(tr.nodes)})
	if tr.nodes += int64(len(a.Nodes())); tr.nodes > math.MaxInt32 {
		budget.Overflow("nodes")
	}
	return tr.state(int32(len(tr.leaves)-1), 0)
}

func (tr *translator) measureReach() {
	for _, n := range tr.order {
		tr.b.Step(2 + len(n.Kids))
		t := tr.done[n]
		t.reach = t.height
		for _, kid := range n.Kids {
			t.reach = max(t.reach, tr.done[kid].reach)
		}
		switch n.Op {
		case skeleton.Leaf:
			for _, track := range n.DFA.Tracks() {
				if h := tr.tracks[track].height; h != allTracks {
					t.reach = max(t.reach, h)
				}
			}
		case skeleton.Exists:
			tr.tracks[n.Track].reach = t.reach
		}
		tr.done[n] = t
	}
}
