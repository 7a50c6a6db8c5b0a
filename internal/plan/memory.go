package plan

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/lower"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A memory keeps one circuit between questions, with all that was learnt about it.
//
// An assertion is a fact of the circuit, and not just assumed, once it has stood for some
// questions. Facts are quicker, but retracting one loses all that was learnt. So each
// time that happens, later assertions must stand for twice as long.
type memory struct {
	idle      *circuit // or nil
	keptAt    int64    // the question that left it
	questions int64    // so far
	minAge    int64    // the questions for which an assertion must have stood
}

// A circuit is gates, and the assertions that are facts in them.
type circuit struct {
	*lower.Gates
	facts       []int // ascending
	firstExtent int   // after its first search
}

// facts returns those of the ascending members that have stood for long enough.
func (m *memory) facts(members []int, all *assertions) []int {
	n := 0
	for n < len(members) && m.questions-all.list[members[n]].since >= m.minAge {
		n++
	}
	return members[:n]
}

// lend gives the circuit away to a goal with the given facts and variables. It returns
// nil unless those include the circuit's facts, and it is of some use. One that is spent
// is of use only for what a new one can inherit.
func (m *memory) lend(b *budget.Budget, facts []int, vars []*expr.Node) (c *circuit, spent bool) {
	c = m.idle
	if c == nil || len(c.facts) > len(facts) || !slices.ContainsFunc(vars, c.Knows) {
		return nil, false
	}
	b.Scan(len(c.facts))
	for _, fact := range c.facts {
		if _, found := slices.BinarySearch(facts, fact); !found {
			return nil, false
		}
	}
	m.idle = nil
	// Each search assigns all of a circuit, so once most of it is from other questions a
	// new one is the quicker.
	return c, c.Extent() > 2*c.firstExtent+tuning.HarmlessExtent
}

// keep takes a circuit for later questions, unless it has one that promises more.
func (m *memory) keep(c *circuit) {
	if c.firstExtent == 0 {
		c.firstExtent = c.Extent()
	}
	switch old := m.idle; {
	case old == nil:
	case len(old.facts) > 0 && len(c.facts) == 0, m.keptAt == m.questions && old.Size() > c.Size():
		return
	}
	m.idle = c
	m.keptAt = m.questions
}

// retract forgets what does not hold with only the first n assertions.
func (m *memory) retract(n int) {
	if c := m.idle; c != nil && len(c.facts) > 0 && c.facts[len(c.facts)-1] >= n {
		m.idle = nil
		m.minAge = 2*m.minAge + 1
	}
}

// keepSmall forgets a circuit that takes much of the memory of b, which pays for it only
// while it is at work.
func (m *memory) keepSmall(b *budget.Budget) {
	if m.size() > b.Memory()/tuning.IdleFraction {
		m.idle = nil
	}
}

func (m *memory) size() int64 {
	if m.idle == nil {
		return 0
	}
	return m.idle.Size()
}
