package ws1s

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
)

// A Verdict is the answer to a question about a formula.
type Verdict int

const (
	Unknown       Verdict = iota // the call returned an error
	Satisfiable                  // the formula has a model
	Unsatisfiable                // it has none
	Valid                        // it holds for all values of its free variables
	Invalid                      // it has a counter-example
)

// String returns the verdict in lower case, such as "satisfiable".
func (v Verdict) String() string {
	return enumName("Verdict", []string{"unknown", "satisfiable", "unsatisfiable", "valid", "invalid"}, int(v))
}

// A Result is a verdict with its evidence.
type Result struct {
	Verdict Verdict
	// Model gives every free variable a value: a model if the verdict is
	// [Satisfiable], and a counter-example if it is [Invalid]. Otherwise it is nil.
	Model *Model
	// Stats says how far the call got, even if it returned an error.
	Stats Stats
}

// Stats counts the work of one call. The same call counts the same on every run,
// unless its context stops it.
type Stats struct {
	Steps      int64 // units of work, each about one hash-table operation
	PeakMemory int64 // the most bytes held at once

	Automata      int64 // minimal automata built
	States        int64 // their states, in all
	LargestStates int64 // the states of the largest

	Terms       int64 // language terms made by the lazy procedure
	Unfoldings  int64 // of its stars
	Pruned      int64 // terms that it dropped as subsumed
	CacheHits   int64 // membership and subsumption tests that it did not repeat
	Derivatives int64 // terms made by the forward search

	// Hardest is the sub-formula whose automaton took, or was taking, the most
	// steps to make from those of its operands. When a limit is hit, that is the
	// one that blew up. It is nil if no automaton was built.
	Hardest Formula
}

func newStats(b *budget.Budget, hardest fmt.Stringer) Stats {
	c := b.Counts
	f, _ := hardest.(Formula)
	return Stats{
		Steps:         b.Steps(),
		PeakMemory:    b.Peak(),
		Automata:      c.Automata,
		States:        c.States,
		LargestStates: c.LargestStates,
		Terms:         c.Terms,
		Unfoldings:    c.Unfoldings,
		Pruned:        c.Pruned,
		CacheHits:     c.CacheHits,
		Derivatives:   c.Derivatives,
		Hardest:       f,
	}
}

// add counts a later call in s. Its hardest sub-formula prevails if it took at
// least as many steps as all calls before it.
func (s *Stats) add(later Stats) {
	if later.Hardest != nil && (s.Hardest == nil || later.Steps >= s.Steps) {
		s.Hardest = later.Hardest
	}
	s.Steps += later.Steps
	s.PeakMemory = max(s.PeakMemory, later.PeakMemory)
	s.Automata += later.Automata
	s.States += later.States
	s.LargestStates = max(s.LargestStates, later.LargestStates)
	s.Terms += later.Terms
	s.Unfoldings += later.Unfoldings
	s.Pruned += later.Pruned
	s.CacheHits += later.CacheHits
	s.Derivatives += later.Derivatives
}
