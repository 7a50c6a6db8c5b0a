package smt

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A Profile says how well a formula suits clause learning.
type Profile struct {
	// Complete reports that it is decided without automata. Then each
	// universal quantifier is local: it has no quantifier inside, and reads all
	// sets at one offset, as in the array property fragment of Bradley, Manna and
	// Sipma, "What's Decidable About Arrays?".
	Complete bool
	// Atoms counts the atoms outside all quantifiers, as in a tree, up to a million.
	Atoms int32
}

// maxAtoms keeps the count from overflowing on a formula that shares its parts.
const maxAtoms = 1 << 20

// A Classifier remembers what it has found out about shapes. The zero value is
// empty and ready.
type Classifier struct {
	known map[*core.Shape]traits
}

type traits struct {
	minOffset, maxOffset int64 // of the memberships of numbers; without any, the least is the larger
	atoms                int32

	positive, negative bool // whether the shape, and its negation, is complete
	evaluable          bool // whether it has no relation, and quantifies no set
}

// traitsBytes is what an entry of the map takes.
const traitsBytes = 96

// Profile returns the profile of f.
func (c *Classifier) Profile(b *budget.Budget, f core.Formula) Profile {
	t := c.classify(b, f.Shape).negatedIf(f.Neg)
	return Profile{Complete: t.positive, Atoms: t.atoms}
}

func (t traits) negatedIf(neg bool) traits {
	if neg {
		t.positive, t.negative = t.negative, t.positive
	}
	return t
}

func (c *Classifier) classify(b *budget.Budget, s *core.Shape) traits {
	if s.IsAtom() {
		return traitsOfAtom(s)
	}
	remembered := s.Size >= tuning.MinClassified || s.Op == core.Exists
	if remembered {
		if t, ok := c.known[s]; ok {
			return t
		}
	}
	if !b.Enter() {
		return budget.OnNewStack(b, func() traits { return c.classify(b, s) })
	}
	defer b.Leave()
	b.Step(len(s.Kids) / budget.ItemsPerStep)
	t := traits{minOffset: math.MaxInt64, positive: true, negative: true, evaluable: true}
	for _, kid := range s.Kids {
		t.include(c.classify(b, kid.Shape).negatedIf(kid.Neg))
	}
	switch s.Op {
	case core.Iff:
		t.positive = t.positive && t.negative
		t.negative = t.positive
	case core.Exists:
		t.atoms = 0
		t.evaluable = t.evaluable && s.Bound.Sort() != core.SortSet && s.Height <= tuning.MaxEvaluatedHeight
		t.negative = t.evaluable && s.Height == 1 && (s.Bound.Sort() == core.SortBool || t.minOffset >= t.maxOffset)
	}
	if remembered {
		b.Alloc(traitsBytes)
		if c.known == nil {
			c.known = map[*core.Shape]traits{}
		}
		c.known[s] = t
	}
	return t
}

func traitsOfAtom(s *core.Shape) traits {
	t := traits{minOffset: math.MaxInt64}
	switch s.Op {
	case core.In:
		t.minOffset = s.K
		t.maxOffset = s.K
	case core.Related:
		t.positive = Interprets(machineOf(s))
		t.negative = t.positive
		return t
	case core.Bool, core.AtMost, core.At, core.Less, core.Equal, core.Has:
	default:
		return t
	}
	t.atoms = 1
	t.positive = true
	t.negative = true
	t.evaluable = true
	return t
}

// include accounts for a kid.
func (t *traits) include(kid traits) {
	t.minOffset = min(t.minOffset, kid.minOffset)
	t.maxOffset = max(t.maxOffset, kid.maxOffset)
	t.atoms = min(t.atoms+kid.atoms, maxAtoms)
	t.positive = t.positive && kid.positive
	t.negative = t.negative && kid.negative
	t.evaluable = t.evaluable && kid.evaluable
}
