package ground

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
)

// A Profile says how well a formula suits the strategy.
type Profile struct {
	// Complete reports that the strategy decides it without a theory. Then each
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
	evaluable          bool // whether it has no automaton, and quantifies no set
}

// traitsBytes is what an entry of the map takes.
const traitsBytes = 96

// maxHeight is the deepest nesting of quantifiers that is evaluated. Each level
// multiplies the cost by the number of borders.
const maxHeight = 4

// Profile returns the profile of f. The builder pays for what c keeps.
func (c *Classifier) Profile(builder *core.Builder, b *budget.Budget, f core.Formula) Profile {
	t := c.classify(builder, b, f.Shape).negatedIf(f.Neg)
	return Profile{Complete: t.positive, Atoms: t.atoms}
}

// of returns the traits of a quantifier in a formula that Profile has seen.
func (c *Classifier) of(s *core.Shape) traits { return c.known[s] }

func (t traits) negatedIf(neg bool) traits {
	if neg {
		t.positive, t.negative = t.negative, t.positive
	}
	return t
}

func (c *Classifier) classify(builder *core.Builder, b *budget.Budget, s *core.Shape) traits {
	if s.IsAtom() {
		return traitsOfAtom(s)
	}
	// A small shape is quicker to walk again than to look up.
	const minRemembered = 8
	remembered := s.Size >= minRemembered || s.Op == core.Exists
	if remembered {
		if t, ok := c.known[s]; ok {
			return t
		}
	}
	if !b.Enter() {
		return budget.OnNewStack(b, func() traits { return c.classify(builder, b, s) })
	}
	defer b.Leave()
	b.Step(len(s.Kids) / scansPerStep)
	t := traits{minOffset: math.MaxInt64, positive: true, negative: true, evaluable: true}
	for _, kid := range s.Kids {
		t.include(c.classify(builder, b, kid.Shape).negatedIf(kid.Neg))
	}
	switch s.Op {
	case core.Iff:
		t.positive = t.positive && t.negative
		t.negative = t.positive
	case core.Exists:
		t.atoms = 0
		t.evaluable = t.evaluable && s.Bound.Sort() != core.SortSet && s.Height <= maxHeight
		t.negative = t.evaluable && s.Height == 1 && (s.Bound.Sort() == core.SortBool || t.minOffset >= t.maxOffset)
	}
	if remembered {
		builder.Keep(traitsBytes)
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
