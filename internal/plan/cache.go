package plan

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A cache holds the automata of shapes. The zero value is empty and ready.
type cache struct {
	entries map[*core.Shape][]entry
	bytes   int64
	// shared, if not nil, is read as well. It changes only while its readers wait.
	shared *cache
}

// An entry is the automaton of a shape with parameter i on track order[i].
type entry struct {
	order []int
	*dfa.DFA
}

func (e entry) size() int64 { return 96 + budget.SizeOf(e.order) + e.Size() }

// get returns an automaton of s, in the given order if there is one. Without
// any, its DFA is nil.
func (c *cache) get(s *core.Shape, order []int) (found entry, exact bool) {
	for ; c != nil; c = c.shared {
		for _, e := range c.entries[s] {
			if slices.Equal(e.order, order) {
				return e, true
			}
			if found.DFA == nil {
				found = e
			}
		}
	}
	return found, false
}

// maxOrders bounds the entries of a shape, which get scans.
const maxOrders = 16

func (c *cache) put(b *budget.Budget, s *core.Shape, e entry) {
	if len(c.entries[s]) == maxOrders || e.size() > b.Room()/2 {
		return
	}
	b.Keep(e.size())
	if c.entries == nil {
		c.entries = map[*core.Shape][]entry{}
	}
	c.entries[s], c.bytes = append(c.entries[s], e), c.bytes+e.size()
}

func (c *cache) drop(b *budget.Budget) {
	b.Keep(-c.bytes)
	c.entries, c.bytes = nil, 0
}

// publish moves the entries of c, for which from pays, to the shared cache, for
// which to pays and has room.
func (c *cache) publish(from, to *budget.Budget) {
	entries := c.entries
	c.drop(from)
	if c.shared.entries == nil {
		c.shared.entries = map[*core.Shape][]entry{}
	}
	for s, list := range entries {
		for _, e := range list {
			if _, exact := c.shared.get(s, e.order); !exact {
				to.Keep(e.size())
				c.shared.entries[s], c.shared.bytes = append(c.shared.entries[s], e), c.shared.bytes+e.size()
			}
		}
	}
}
