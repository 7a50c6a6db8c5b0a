package search

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A Cache holds the automata of shapes. The zero value is empty and ready.
type Cache struct {
	entries map[*core.Shape][]Entry
	bytes   int64
	// shared, if not nil, is read as well. It changes only while its readers wait.
	shared *Cache
}

// An Entry is the automaton of a shape with parameter i on track Order[i].
type Entry struct {
	Order []int
	*dfa.DFA
}

// entryBytes is about what an entry takes in the map, besides its slices.
const entryBytes = 96

func (e Entry) size() int64 { return entryBytes + budget.SizeOf(e.Order) + e.Size() }

// Fork returns an empty cache that also reads c, for another goroutine.
func (c *Cache) Fork() *Cache { return &Cache{shared: c} }

// Size returns the bytes that c holds.
func (c *Cache) Size() int64 { return c.bytes }

// Get returns an automaton of s, in the given order if there is one. Without
// any, its DFA is nil.
func (c *Cache) Get(s *core.Shape, order []int) (found Entry, exact bool) {
	for ; c != nil; c = c.shared {
		for _, e := range c.entries[s] {
			if slices.Equal(e.Order, order) {
				return e, true
			}
			if found.DFA == nil {
				found = e
			}
		}
	}
	return found, false
}

// Put stores an automaton of s, unless that would take half the memory that is left.
func (c *Cache) Put(b *budget.Budget, s *core.Shape, e Entry) {
	if len(c.entries[s]) < tuning.MaxCachedOrders && e.size() <= b.Room()/2 {
		c.add(b, s, e)
	}
}

func (c *Cache) add(b *budget.Budget, s *core.Shape, e Entry) {
	b.Keep(e.size())
	if c.entries == nil {
		c.entries = map[*core.Shape][]Entry{}
	}
	c.entries[s] = append(c.entries[s], e)
	c.bytes += e.size()
}

// Drop empties c, for which b pays.
func (c *Cache) Drop(b *budget.Budget) {
	b.Keep(-c.bytes)
	c.entries = nil
	c.bytes = 0
}

// Publish moves the entries of a fork, for which from pays, to the cache that it
// was forked from, for which to pays and has room.
func (c *Cache) Publish(from, to *budget.Budget) {
	entries := c.entries
	c.Drop(from)
	for s, list := range entries {
		for _, e := range list {
			if _, exact := c.shared.Get(s, e.Order); !exact && len(c.shared.entries[s]) < tuning.MaxCachedOrders {
				c.shared.add(to, s, e)
			}
		}
	}
}
