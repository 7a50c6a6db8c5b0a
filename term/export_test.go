package term

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/lazy"
)

// PayFrom has b, which a test can limit and read, pay for the questions about the
// terms of s. With nil, their contexts decide again.
func (s *Store) PayFrom(b *budget.Budget) { s.payer = b }

// DoWithout turns techniques off in a store that has no terms yet.
func (s *Store) DoWithout(techniques lazy.Technique) { s.without = techniques }

// FreeNumbers returns the numbers that are free in t.
func (t Term) FreeNumbers() []int { return t.freeNumbers() }
