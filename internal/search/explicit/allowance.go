package explicit

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// An allowance limits a compiler, and records where it gave up.
type allowance struct {
	each     int64 // steps for one operation
	deadline int64 // the step count after which nothing more is tried
	unbuilt  map[*core.Shape]Partial
	bytes    int64 // of unbuilt
}

// A Partial is how far a compiler got with a shape. If there are Automata, they
// and the kids in Rest make up the whole; only a conjunction may have both.
type Partial struct {
	Automata []*dfa.DFA
	Rest     []core.Formula

	order []int
}

// Allow has c give up on an operation after each steps, and start none once its
// budget has counted deadline steps. That holds until lift is called.
func (c *Compiler) Allow(each, deadline int64) (lift func()) {
	c.allowance = &allowance{each: each, deadline: deadline, unbuilt: map[*core.Shape]Partial{}}
	return func() {
		c.b.Keep(-c.allowance.bytes)
		c.allowance = nil
	}
}

// GaveUp reports whether c has given up on anything under its allowance.
func (c *Compiler) GaveUp() bool { return len(c.allowance.unbuilt) > 0 }

func (c *Compiler) giveUp(s *core.Shape, left Partial) {
	const entryBytes, trackBytes, formulaBytes = 128, 8, 40
	bytes := int64(entryBytes + trackBytes*len(left.order) + formulaBytes*len(left.Rest))
	for _, a := range left.Automata {
		bytes += a.Size()
	}
	c.b.Keep(bytes)
	c.allowance.unbuilt[s] = left
	c.allowance.bytes += bytes
}

// BuildPartly builds what it can of s, in the given order, under the allowance.
func (c *Compiler) BuildPartly(s *core.Shape, order []int) Partial {
	if a := c.buildShape(s, order); a != nil {
		return Partial{Automata: []*dfa.DFA{a}}
	}
	if left := c.allowance.unbuilt[s]; slices.Equal(left.order, order) {
		return left
	}
	return Partial{}
}
