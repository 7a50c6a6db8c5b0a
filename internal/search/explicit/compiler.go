package explicit

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
)

// A Compiler builds minimal automata bottom-up.
//
// Under an allowance it gives up on what is costly and goes on with the rest. Its
// methods then return nil for an automaton that they could not build.
type Compiler struct {
	w          *search.Worker
	b          *budget.Budget
	allowance  *allowance // nil for none
	largeFirst bool       // see Strategy
}

// New returns a compiler that works on the budget and the cache of w.
func New(w *search.Worker) *Compiler {
	return &Compiler{w: w, b: w.Budget}
}

// Build returns the automaton of f, whose variables are in the order outer.
func (c *Compiler) Build(f core.Formula, outer []int) *dfa.DFA {
	order, tracks := search.Narrow(f, outer)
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

func (c *Compiler) buildShape(s *core.Shape, order []int) *dfa.DFA {
	c.b.Step(budget.ObjectSteps + len(order)/budget.ItemsPerStep)
	known, exact := c.w.Cache.Get(s, order)
	if exact {
		return known.DFA
	}
	if c.allowance != nil && !s.IsAtom() {
		if _, tried := c.allowance.unbuilt[s]; tried || c.b.Steps() > c.allowance.deadline {
			return nil
		}
	}
	if !c.b.Enter() {
		return budget.OnNewStack(c.b, func() *dfa.DFA { return c.buildShape(s, order) })
	}
	defer c.b.Leave()
	defer c.b.Release(c.b.Held())
	var a *dfa.DFA
	var left Partial
	switch {
	case s.IsAtom():
		defer c.account(s, c.b.Steps()) // a machine's automaton can be the one that blows up
		a = c.count(atom(c.b, s, order))
	case known.DFA != nil:
		a = c.run(s, func() *dfa.DFA { return reorder(c.b, known, order) })
	case s.Op == core.And:
		left.Automata, left.Rest = c.buildAll(s, s.Kids, order)
		left.Automata = c.Intersect(s, left.Automata, 1)
		switch {
		case isEmpty(left.Automata), len(left.Rest) == 0 && len(left.Automata) == 1:
			a = left.Automata[0]
		case len(left.Rest) == 0 && len(left.Automata) == 0:
			a = dfa.Const(true)
		}
	case s.Op == core.Iff:
		x := c.Hold(c.Build(s.Kids[0], order))
		y := c.Hold(c.Build(s.Kids[1], order))
		if x != nil && y != nil {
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
	c.w.Cache.Put(c.b, s, search.Entry{Order: order, DFA: a})
	return a
}

// buildAll builds the conjuncts of s that it can, by size, and stops
// at one that is empty.
func (c *Compiler) buildAll(s *core.Shape, conjuncts []core.Formula, order []int) (built []*dfa.DFA, rest []core.Formula) {
	groups, conjuncts := groupWindows(c.b, conjuncts)
	indices := search.Identity(len(conjuncts))
	budget.SortStable(c.b, indices, func(i, j int) int { return int(conjuncts[i].Size - conjuncts[j].Size) })
	if c.largeFirst {
		slices.Reverse(indices)
	}
	built = make([]*dfa.DFA, len(conjuncts))
	for _, group := range groups {
		a := c.Hold(c.run(s, func() *dfa.DFA { return buildWindows(c.b, group, order) }))
		built = append(built, a)
		if a == nil {
			for _, w := range group {
				rest = append(rest, w.Formula)
			}
		}
	}
	for _, i := range indices {
		built[i] = c.Hold(c.Build(conjuncts[i], order))
		switch {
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
func (c *Compiler) buildExists(s *core.Shape, order []int) *dfa.DFA {
	f, wide := s.Kids[0], search.Widen(s, order)
	bound := []int{wide[len(order)]}
	for s.Bound.Sort() != core.SortNumber && f.Op == core.Exists && !f.Neg && f.Bound.Sort() != core.SortNumber {
		// The kid reads every track, so its order is over the same tracks.
		own, _ := search.Narrow(f, wide)
		c.b.Step(len(own) + len(bound))
		f, wide = f.Kids[0], search.Widen(f.Shape, own)
		track := wide[len(own)]
		for i, t := range bound {
			if t >= track {
				bound[i]++
			}
		}
		bound = append(bound, track)
	}
	body := c.Hold(c.Build(f, wide))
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

func reorder(b *budget.Budget, e search.Entry, order []int) *dfa.DFA {
	to := make([]int, len(order))
	for i, t := range e.Order {
		to[t] = order[i]
	}
	return dfa.Rename(b, e.DFA, func(t int) int { return to[t] })
}

func atom(b *budget.Budget, s *core.Shape, order []int) *dfa.DFA {
	if s.Op == core.Related {
		return search.RelatedAutomaton(b, s, order)
	}
	x, y := order[0], order[len(order)-1]
	switch s.Op {
	case core.Bool, core.Has:
		return dfa.Has(b, x, s.K)
	case core.HasUpTo:
		return dfa.HasUpTo(b, x, s.K)
	case core.AtMost:
		return dfa.AtMost(b, x, s.K)
	case core.At:
		return dfa.At(b, x, s.K)
	case core.Less:
		return dfa.Less(b, x, s.K, y)
	case core.Equal:
		return dfa.Equal(b, x, s.K, y)
	case core.In:
		return dfa.In(b, x, s.K, y)
	}
	return dfa.InUpTo(b, x, s.K, y)
}

// run does one operation for the shape s, within the allowance.
func (c *Compiler) run(s *core.Shape, op func() *dfa.DFA) (a *dfa.DFA) {
	defer c.account(s, c.b.Steps())
	if c.allowance == nil {
		return c.count(op())
	}
	if c.b.Steps() > c.allowance.deadline || !c.b.Try(c.allowance.each, func() { a = op() }) {
		return nil
	}
	return c.count(a)
}

// account charges s with the steps since begin.
func (c *Compiler) account(s *core.Shape, begin int64) {
	c.w.Hardest.Consider(search.Blame{Origin: s.Origin, Steps: c.b.Steps() - begin})
}

func (c *Compiler) count(a *dfa.DFA) *dfa.DFA {
	c.w.Progressed = c.b.Steps()
	states := int64(a.States())
	c.b.Counts.Add(budget.Counts{Automata: 1, States: states, LargestStates: states})
	return a
}

// Hold pays for an operand, since the cache may drop it.
func (c *Compiler) Hold(a *dfa.DFA) *dfa.DFA {
	if a != nil {
		c.b.Alloc(a.Size())
	}
	return a
}
