package forward

import (
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
)

// A translator turns a skeleton into a residual.
type translator struct {
	*store
	translate func(*skeleton.Node) *translation
	order     []*translation // operands first
	nodes     int64          // of all leaves
}

type translation struct {
	residual      residual
	operands      []*translation
	tracks        []int // of a leaf
	binder        int32 // or none
	height, reach scope
}

// translationBytes is about what a translation takes, with its entry in a map.
const translationBytes = 128

// newStore returns the store for p, and the residual whose words p asks for.
func newStore(b *budget.Budget, p skeleton.Problem) (*store, residual) {
	s := &store{b: b, tracks: budget.Make[track](b, len(p.Kinds))}
	s.intern(opAnd) // always
	for i, kind := range p.Kinds {
		s.tracks[i] = track{kind: kind, height: allTracks}
	}
	tr := &translator{store: s}
	tr.translate = budget.Memoize(b, translationBytes, tr.newTranslation)
	conjuncts := []residual{tr.translate(p.Root).residual}
	tr.measureReach()
	for _, t := range p.Free {
		if p.Kinds[t] == dfa.Number {
			conjuncts = append(conjuncts, tr.addLeaf(dfa.Present(b, t)))
		}
	}
	return s, s.and(conjuncts...)
}

func (tr *translator) newTranslation(n *skeleton.Node) *translation {
	tr.b.Step(budget.RecordSteps + len(n.Kids))
	var t *translation
	if n.Op == skeleton.Exists {
		t = tr.quantifier(n)
	} else {
		t = tr.connective(n)
	}
	tr.order = append(tr.order, t)
	return t
}

func (tr *translator) connective(n *skeleton.Node) *translation {
	t := &translation{binder: none}
	kids := make([]residual, len(n.Kids))
	for i, kid := range n.Kids {
		k := tr.translate(kid)
		kids[i] = k.residual
		t.operands = append(t.operands, k)
		t.height = max(t.height, k.height)
	}
	switch n.Op {
	case skeleton.Leaf:
		t.residual = tr.addLeaf(n.DFA)
		t.tracks = n.DFA.Tracks()
	case skeleton.Not:
		t.residual = kids[0].not()
	case skeleton.And:
		t.residual = tr.and(kids...)
	case skeleton.Iff:
		t.residual = tr.iff(kids[0], kids[1])
	}
	return t
}

// quantifier makes one binder of a run of sets and Booleans, which saves the
// residuals in between. Another run may share the end of this one, so a track's
// height is that of its own node.
func (tr *translator) quantifier(n *skeleton.Node) *translation {
	joins := func(n *skeleton.Node) bool { return n.Op == skeleton.Exists && tr.tracks[n.Track].kind != dfa.Number }
	q := binder{tracks: []int32{int32(n.Track)}, kind: tr.tracks[n.Track].kind}
	body := n.Kids[0]
	for ; joins(n) && joins(body); body = body.Kids[0] {
		tr.b.Step(1)
		q.tracks = budget.Append(tr.b, q.tracks, int32(body.Track))
		if tr.tracks[body.Track].kind == dfa.Set {
			q.kind = dfa.Set
		}
	}
	inner := tr.translate(body)
	q.height = inner.height
	for _, track := range slices.Backward(q.tracks) {
		q.height++
		tr.tracks[track].height = q.height
	}
	budget.Sort(tr.b, q.tracks)
	id := int32(len(tr.binders))
	tr.binders = budget.Append(tr.b, tr.binders, q)
	return &translation{residual: tr.exists(id, inner.residual), operands: []*translation{inner}, binder: id, height: q.height}
}

func (tr *translator) addLeaf(a *dfa.DFA) residual {
	tr.leaves = budget.Append(tr.b, tr.leaves, leaf{a, int32(tr.nodes)})
	tr.nodes += int64(len(a.Nodes()))
	if tr.nodes > math.MaxInt32 {
		budget.Overflow("nodes")
	}
	return tr.state(int32(len(tr.leaves)-1), 0)
}

// measureReach sets the reach of each binder, once every track has its height.
func (tr *translator) measureReach() {
	for _, t := range tr.order {
		tr.b.Scan(len(t.operands) + len(t.tracks))
		t.reach = t.height
		for _, operand := range t.operands {
			t.reach = max(t.reach, operand.reach)
		}
		for _, track := range t.tracks {
			if h := tr.tracks[track].height; h != allTracks {
				t.reach = max(t.reach, h)
			}
		}
		if t.binder != none {
			tr.binders[t.binder].reach = t.reach
		}
	}
}
