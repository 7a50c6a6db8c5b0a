package plan

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A compiler builds minimal automata bottom-up: the classical procedure.
//
// Under a ration it gives up on what is costly and goes on with the rest. Its
// methods then return nil for an automaton that they could not build.
type compiler struct {
	b      *budget.Budget
	cache  *cache
	stats  *Stats
	ration *ration // nil for none
	// largeFirst takes conjuncts from the other end than a second compiler that
	// shares the cache, so that the two do not build the same automata.
	largeFirst bool
}

// solve returns a shortest word for f, which is over its own parameters.
func (c *compiler) solve(f core.Formula) (dfa.Word, bool) {
	defer c.b.Release(c.b.Held())
	order, conjuncts := identity(len(f.Args)), []core.Formula{f}
	if f.IsAnd() {
		conjuncts = f.Kids
	}
	parts, _ := c.buildAll(f.Shape, conjuncts, order)
	for track, v := range f.Args {
		if v.Sort() == core.SortNumber {
			parts = append(parts, dfa.Present(c.b, track))
		}
	}
	// The last product is only searched.
	parts = append(c.intersect(f.Shape, parts, 2), dfa.Const(true), dfa.Const(true))
	defer c.account(f.Shape, c.b.Steps())
	return dfa.Witness(c.b, dfa.And, parts[0], parts[1])
}

// build returns the automaton of f, whose variables are in the order outer.
func (c *compiler) build(f core.Formula, outer []int) *dfa.DFA {
	order, tracks := narrow(f, outer)
	a := c.buildShape(f.Shape, order)
	if a == nil {
		return nil
	}
	a = dfa.Rename(c.b, a, func(t int) int { return tracks[t] })
	if f.Neg {
		a = dfa.Complement(c.b, a)
	}
	return a
}

func (c *compiler) buildShape(s *core.Shape, order []int) *dfa.DFA {
	c.b.Step(4 + len(order)/4)
	known, exact := c.cache.get(s, order)
	if exact {
		return known.DFA
	}
	if c.ration != nil && !s.IsAtom() {
		if _, tried := c.ration.unbuilt[s]; tried || c.b.Steps() > c.ration.deadline {
			return nil
		}
	}
	if !c.b.Enter() {
		return budget.OnNewStack(c.b, func() *dfa.DFA { return c.buildShape(s, order) })
	}
	defer c.b.Leave()
	defer c.b.Release(c.b.Held())
	var a *dfa.DFA
	var left remains
	switch {
	case s.IsAtom():
		a = c.count(atom(c.b, s, order))
	case known.DFA != nil:
		a = c.run(s, func() *dfa.DFA { return reorder(c.b, known, order) })
	case s.Op == core.And:
		left.automata, left.rest = c.buildAll(s, s.Kids, order)
		left.automata = c.intersect(s, left.automata, 1)
		if len(left.rest) == 0 && len(left.automata) <= 1 || isEmpty(left.automata) {
			a = append(left.automata, dfa.Const(true))[0]
		}
	case s.Op == core.Iff:
		if x, y := c.hold(c.build(s.Kids[0], order)), c.hold(c.build(s.Kids[1], order)); x != nil && y != nil {
			a = c.run(s, func() *dfa.DFA { return dfa.Product(c.b, dfa.Iff, x, y) })
		}
	default:
		a = c.buildExists(s, order)
	}
	if a == nil {
		left.order = order
		c.giveUp(s, left)
		return nil
	}
	c.cache.put(c.b, s, entry{order, a})
	return a
}

// buildAll builds the conjuncts of s that it can, by size, and stops
// at one that is empty.
func (c *compiler) buildAll(s *core.Shape, conjuncts []core.Formula, order []int) (built []*dfa.DFA, rest []core.Formula) {
	groups, conjuncts := groupWindows(c.b, conjuncts)
	indices := identity(len(conjuncts))
	budget.SortStable(c.b, indices, func(i, j int) int { return int(conjuncts[i].Size - conjuncts[j].Size) })
	if c.largeFirst {
		slices.Reverse(indices)
	}
	built = make([]*dfa.DFA, len(conjuncts))
	for _, group := range groups {
		a := c.hold(c.run(s, func() *dfa.DFA { return buildWindows(c.b, group, order) }))
		if built = append(built, a); a == nil {
			for _, w := range group {
				rest = append(rest, w.Formula)
			}
		}
	}
	for _, i := range indices {
		switch built[i] = c.hold(c.build(conjuncts[i], order)); {
		case built[i] == nil:
			rest = append(rest, conjuncts[i])
		case built[i].IsConst(false):
			return built[i : i+1], nil
		}
	}
	return slices.DeleteFunc(built, func(a *dfa.DFA) bool { return a == nil || a.IsConst(true) }), rest
}

func isEmpty(automata []*dfa.DFA) bool { return len(automata) == 1 && automata[0].IsConst(false) }

// buildExists projects a run of quantifiers over sets and Booleans at once, which
// saves the automata in between.
func (c *compiler) buildExists(s *core.Shape, order []int) *dfa.DFA {
	f, wide := s.Kids[0], widen(s, order)
	bound := []int{wide[len(order)]}
	for s.Bound.Sort() != core.SortNumber && f.Op == core.Exists && !f.Neg && f.Bound.Sort() != core.SortNumber {
		// The kid reads every track, so its order is over the same tracks.
		own, _ := narrow(f, wide)
		c.b.Step(len(own) + len(bound))
		f, wide = f.Kids[0], widen(f.Shape, own)
		track := wide[len(own)]
		for i, t := range bound {
			if t >= track {
				bound[i]++
			}
		}
		bound = append(bound, track)
	}
	body := c.hold(c.build(f, wide))
	if body == nil {
		return nil
	}
	slices.Reverse(bound) // innermost first
	return c.run(s, func() *dfa.DFA {
		var a *dfa.DFA
		if s.Bound.Sort() == core.SortNumber {
			a = dfa.Exists(c.b, body, bound[0], dfa.Number)
		} else {
			a = dfa.Project(c.b, body, bound...)
		}
		slices.Sort(bound)
		return dfa.Rename(c.b, a, func(t int) int {
			before, _ := slices.BinarySearch(bound, t)
			return t - before
		})
	})
}

func reorder(b *budget.Budget, e entry, order []int) *dfa.DFA {
	to := make([]int, len(order))
	for i, t := range e.order {
		to[t] = order[i]
	}
	return dfa.Rename(b, e.DFA, func(t int) int { return to[t] })
}

func atom(b *budget.Budget, s *core.Shape, order []int) *dfa.DFA {
	x, y := order[0], order[len(order)-1]
	switch s.Op {
	case core.Bool, core.Has:
		return dfa.Has(b, x, s.K)
	case core.HasUpTo:
		return dfa.HasUpTo(b, x, s.K)
	case core.Below:
		return dfa.Below(b, x, s.K)
	case core.At:
		return dfa.At(b, x, s.K)
	case core.Less:
		return dfa.Less(b, x, s.K, y)
	case core.Equal:
		return dfa.Equal(b, x, s.K, y)
	case core.In:
		return dfa.In(b, x, s.K, y)
	case core.InUpTo:
		return dfa.InUpTo(b, x, s.K, y)
	}
	return dfa.Rename(b, s.DFA, func(t int) int { return order[t] })
}

// run does one operation for the shape s, within the ration.
func (c *compiler) run(s *core.Shape, op func() *dfa.DFA) (a *dfa.DFA) {
	defer c.account(s, c.b.Steps())
	if c.ration == nil {
		return c.count(op())
	}
	if c.b.Steps() > c.ration.deadline || !c.b.Try(c.ration.each, func() { a = op() }) {
		return nil
	}
	return c.count(a)
}

// account charges s with the steps since begin.
func (c *compiler) account(s *core.Shape, begin int64) { c.stats.blame(s.Origin, c.b.Steps()-begin) }

func (c *compiler) count(a *dfa.DFA) *dfa.DFA {
	states := int64(a.States())
	c.b.Counts.Add(budget.Counts{Automata: 1, States: states, LargestStates: states})
	return a
}

// hold pays for an operand, since the cache may drop it.
func (c *compiler) hold(a *dfa.DFA) *dfa.DFA {
	if a != nil {
		c.b.Alloc(a.Size())
	}
	return a
}
