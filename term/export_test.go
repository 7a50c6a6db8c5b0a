package term

import "github.com/selkie-solver/selkie/internal/budget"

// PayFrom has b, which a test can limit and read, pay for the questions about the
// terms of s. With nil, their contexts decide again.
func (s *Store) PayFrom(b *budget.Budget) { s.payer = b }
