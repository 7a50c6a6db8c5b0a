package core

import "github.com/selkie-solver/selkie/internal/budget"

// Lend makes b pay for what c does and adds, until takeBack is called. The budget
// that c had before is not touched, so it may belong to another goroutine, and is
// charged for the additions at the next [Builder.Attach].
func (c *Builder) Lend(b *budget.Budget) (takeBack func()) {
	owner, origin := c.b, c.Origin
	c.b = b
	return func() {
		c.b = owner
		c.Origin = origin
	}
}
