package smt

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
)

func TestCompleteFormulas(t *testing.T) {
	t.Parallel()
	b := budget.New(t.Context(), 1<<20)
	c := core.NewBuilder(b)
	c.Disable(core.AllRewrites)
	i, j := core.Sum{Var: c.Fresh(core.SortNumber)}, core.Sum{Var: c.Fresh(core.SortNumber)}
	s, r, p := c.Fresh(core.SortSet), c.Fresh(core.SortSet), c.Bool(c.Fresh(core.SortBool))
	some := func(v core.Var, fs ...core.Formula) core.Formula { return c.Exists([]core.Var{v}, c.And(fs...)) }
	local := some(i.Var, c.In(i, s), c.In(i, r))
	twoOffsets := some(i.Var, c.In(i, s), c.In(i.Plus(1), r))
	nested := some(i.Var, c.In(i, s), some(j.Var, c.Less(i, j), c.In(j, r)))
	overSets := some(s, c.In(i, s), c.In(j, s).Not())
	for name, test := range map[string]struct {
		f                  core.Formula
		positive, negative bool
	}{
		"local":          {local, true, true},
		"two offsets":    {twoOffsets, true, false},
		"nested":         {nested, true, false},
		"over sets":      {overSets, true, false},
		"first of two":   {c.And(twoOffsets, p), true, false},
		"second of two":  {c.And(p, twoOffsets), true, false},
		"negated":        {c.And(twoOffsets.Not(), p), false, true},
		"an equivalence": {c.Iff(p, twoOffsets), false, false},
	} {
		var classifier Classifier
		positive, negative := classifier.Profile(b, test.f).Complete, classifier.Profile(b, test.f.Not()).Complete
		if positive != test.positive || negative != test.negative {
			t.Errorf("%s: got %t, and %t for its negation", name, positive, negative)
		}
	}
}
