package core

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A link is an element of a circular list whose head is element 0.
type link struct {
	v          Var
	prev, next int32
}

// interleave returns the variables of kids in a good order of tracks.
//
// A diagram is small when variables that constrain each other are close. So
// the widest kid lays down its own order, and each other kid puts its new
// variables next to the neighbours that they have in its order. The orders
// a₀ b₀ a₁ b₁ and b₀ c₀ b₁ c₁ give a₀ b₀ c₀ a₁ b₁ c₁.
//
// Numbers come first. A number selects what the other tracks are tested for, and
// below them it would make the diagram remember them all.
func (c *Builder) interleave(kids []Formula) []Var {
	wider := func(f, g Formula) int { return cmp.Compare(len(g.Args), len(f.Args)) }
	if !slices.IsSortedFunc(kids, wider) {
		c.kids = reserve(c.kids, len(kids))
		const unwatched = 1 << 10 // kids that are copied between two looks at the budget
		for piece := range slices.Chunk(kids, unwatched) {
			c.b.Step(len(piece))
			c.kids = append(c.kids, piece...)
		}
		kids = c.kids
		budget.SortStable(c.b, kids, wider)
	}
	if len(kids) > tuning.ManyKids && c.Uses(Interleaving) {
		kids = c.alongChains(kids)
	}
	c.table.reset()
	c.links = append(reserve(c.links, 1), link{})
	numbers := 0
	for _, kid := range kids {
		c.b.Scan(len(kid.Args))
		n := len(kid.Args) - len(withoutNumbers(kid.Args))
		numbers += c.weave(kid.Args[:n])
		c.weave(kid.Args[n:])
	}
	order := make([]Var, len(c.links)-1)
	first, others := order[:0], order[numbers:numbers]
	for i := c.links[0].next; i != 0; i = c.links[i].next {
		if v := c.links[i].v; v.Sort() == SortNumber {
			first = append(first, v)
		} else {
			others = append(others, v)
		}
	}
	if c.Uses(Selectors) {
		c.hoistSelectors(order, kids)
	}
	return order
}

// weave links in the new variables among vars, and returns their number.
func (c *Builder) weave(vars []Var) (added int) {
	after := c.links[0].prev
	for _, v := range vars {
		if i, ok := c.table.get(v); ok && c.Uses(Interleaving) {
			after = c.links[i].prev
			break
		}
	}
	for _, v := range vars {
		i, ok := c.table.get(v)
		if !ok {
			i = int32(len(c.links))
			before := c.links[after].next
			c.links = append(c.links, link{v, after, before})
			c.links[after].next, c.links[before].prev = i, i
			c.table.set(v, i)
			added++
		}
		if !ok || c.Uses(Interleaving) {
			after = i
		}
	}
	return added
}

// alongChains reorders kids so that each is followed by those of its width with
// which it shares a rare variable. A chain is then woven link by link, however
// it was written.
func (c *Builder) alongChains(kids []Formula) []Formula {
	var mentions [][]int32
	c.table.reset()
	for i, kid := range kids {
		c.b.Scan(len(kid.Args))
		for _, v := range kid.Args {
			j, ok := c.table.get(v)
			if !ok {
				j = int32(len(mentions))
				mentions = append(mentions, nil)
				c.table.set(v, j)
			}
			if len(mentions[j]) <= tuning.ChainMentions {
				mentions[j] = append(mentions[j], int32(i))
			}
		}
	}
	ordered, placed := make([]Formula, 0, len(kids)), make([]bool, len(kids))
	for start := range kids {
		if placed[start] {
			continue
		}
		placed[start] = true
		ordered = append(ordered, kids[start])
		for next := len(ordered) - 1; next < len(ordered); next++ {
			c.b.Scan(len(ordered[next].Args))
			for _, v := range ordered[next].Args {
				j, _ := c.table.get(v)
				for _, i := range mentions[j] {
					if len(mentions[j]) <= tuning.ChainMentions && !placed[i] && len(kids[i].Args) == len(kids[start].Args) {
						placed[i] = true
						ordered = append(ordered, kids[i])
					}
				}
			}
		}
	}
	return ordered
}
