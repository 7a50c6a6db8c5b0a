package plan

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A ration limits a compiler, and records where it gave up.
type ration struct {
	each     int64 // steps for one operation
	deadline int64 // the step count after which nothing more is tried
	unbuilt  map[*core.Shape]remains
	bytes    int64 // of unbuilt
}

// remains is how far the compiler got with a shape, in some order. For a
// conjunction, the automata and the kids in rest make up the whole.
type remains struct {
	order    []int
	automata []*dfa.DFA
	rest     []core.Formula
}

// impose puts c under a ration, until the function that it returns is called.
func (c *compiler) impose(each, deadline int64) (lift func()) {
	c.ration = &ration{each: each, deadline: deadline, unbuilt: map[*core.Shape]remains{}}
	return func() {
		c.b.Keep(-c.ration.bytes)
		c.ration = nil
	}
}

func (c *compiler) giveUp(s *core.Shape, left remains) {
	bytes := int64(128 + 8*len(left.order) + 40*len(left.rest))
	for _, a := range left.automata {
		bytes += a.Size()
	}
	c.b.Keep(bytes)
	c.ration.unbuilt[s] = left
	c.ration.bytes += bytes
}

// cut cuts a skeleton where the rationed compiler gave up.
func (c *compiler) cut(s *core.Shape, order []int) remains {
	if a := c.buildShape(s, order); a != nil {
		return remains{automata: []*dfa.DFA{a}}
	}
	if left := c.ration.unbuilt[s]; slices.Equal(left.order, order) {
		return left
	}
	return remains{}
}
