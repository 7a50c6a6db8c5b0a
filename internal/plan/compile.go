package plan

// Only the explicit strategy builds a whole automaton, but the others can spare it
// work. In
//
//	S has no gaps ∧ φ(S)
//
// φ may be far too hard to build, and yet hold for every S without gaps. The automaton
// is then that of the first conjunct. So when building takes long, it takes turns
// with two questions: whether the conjuncts have a model at all, and whether the
// largest follows from the others. Mostly both find a model at once, and drop out.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/search/explicit"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A compilation is the work on the automaton of a conjunction.
type compilation struct {
	*Session
	conjuncts []core.Formula

	// What the questions have found out.
	hasModel      bool
	largestNeeded bool // the others do not imply it
}

// nextTurn returns the steps of the turn after one that was too short. What a turn
// builds is cached, but its last operation is lost.
func nextTurn(steps int64) int64 {
	return min(tuning.TurnGrowth*steps, budget.Unlimited/tuning.TurnGrowth)
}

// Compile returns the minimal automaton of f, with vars[i] on track i. Every
// variable of f is among vars, and every number has a 1. It is quickest if vars
// starts with the arguments of s.Arrange(f).
func (s *Session) Compile(f core.Formula, vars []core.Var) *dfa.DFA {
	defer s.b.Release(s.b.Held())
	start := s.b.Steps()
	s.Origin = f.Origin
	c := compilation{Session: s, conjuncts: s.Conjuncts(f, func(core.Formula) bool { return true })}
	suited := suitedOrder(s.Arrange(f), vars)
	a := c.buildOrSimplify(suited)
	s.b.Alloc(a.Size())

	// Moving the tracks of an automaton can cost far more than building it in their
	// new order, or far less. A chain of n inclusions takes n² steps to turn around.
	trackOf := tracksOf(vars)
	var moved *dfa.DFA
	move := func() { moved = dfa.Rename(s.b, a, func(t int) int { return trackOf[suited[t]] }) }
	rebuild := func() { moved = s.build(c.formula(), vars) }
	steps := max(s.b.Steps()-start, tuning.RoundsBeforeSimplifying*s.options.FirstRound)
	for turn := 0; moved == nil; turn++ {
		steps = nextTurn(steps)
		movingFailed := search.Attempt(s.b, steps, move)
		if moved != nil {
			break
		}
		if turn == 0 {
			s.cache.Drop(s.b) // its automata would be moved too
		}
		buildingFailed := search.Attempt(s.b, steps/2, rebuild)
		if movingFailed != nil && buildingFailed != nil {
			budget.Stop(movingFailed)
		}
	}
	return moved
}

// suitedOrder returns vars with those of f first, in the order that suits f.
func suitedOrder(f core.Formula, vars []core.Var) []core.Var {
	order, placed := slices.Clone(f.Args), tracksOf(f.Args)
	for _, v := range vars {
		if _, ok := placed[v]; !ok {
			order = append(order, v)
		}
	}
	return order
}

// tracksOf returns the index of each of vars.
func tracksOf(vars []core.Var) map[core.Var]int {
	trackOf := make(map[core.Var]int, len(vars))
	for track, v := range vars {
		trackOf[v] = track
	}
	return trackOf
}

// buildOrSimplify returns the automaton of the conjuncts, with vars[i] on track i.
func (c *compilation) buildOrSimplify(vars []core.Var) *dfa.DFA {
	f, steps := c.formula(), tuning.RoundsBeforeSimplifying*c.options.FirstRound
	if len(f.Args) == 0 {
		// The automaton is a verdict, for which the schedule has better ways.
		f = c.Const(c.decide(f).Satisfiable)
	}
	for c.options.Engine == Auto && !(c.hasModel && c.largestNeeded) {
		var a *dfa.DFA
		outOfMemory := search.Attempt(c.b, steps, func() { a = c.build(f, vars) })
		switch {
		case a != nil:
			return a
		case c.simplify(steps / 2):
			f = c.formula()
		case outOfMemory != nil:
			budget.Stop(outOfMemory)
		default:
			steps = nextTurn(steps)
		}
	}
	return c.build(f, vars)
}

// formula returns the conjunction, in the form that is best to build.
func (c *compilation) formula() core.Formula {
	s := splitter{planner: &c.planner}
	return c.And(s.usePrefixes(slices.Clone(c.conjuncts))...)
}

// simplify gives each open question so many steps, and reports whether an answer
// changed the conjuncts.
func (c *compilation) simplify(steps int64) (changed bool) {
	if !c.hasModel {
		switch c.ask(steps, c.conjuncts) {
		case refuted:
			c.conjuncts, c.hasModel, c.largestNeeded = []core.Formula{c.Const(false)}, true, true
			return true
		case satisfied:
			c.hasModel = true
			// The conjuncts without variables are true, then.
			before := len(c.conjuncts)
			c.conjuncts = slices.DeleteFunc(c.conjuncts, func(f core.Formula) bool { return len(f.Args) == 0 })
			changed = len(c.conjuncts) < before
		}
	}
	if c.largestNeeded || len(c.conjuncts) == 0 {
		c.largestNeeded = true
		return changed
	}
	i := largest(c.conjuncts)
	denied := slices.Clone(c.conjuncts)
	denied[i] = denied[i].Not()
	switch c.ask(steps, denied) {
	case refuted:
		c.conjuncts = slices.Delete(c.conjuncts, i, i+1)
		return true
	case satisfied:
		c.largestNeeded = true
	}
	return changed
}

// ask looks for a model of the conjuncts for so many steps.
func (c *compilation) ask(steps int64, conjuncts []core.Formula) status {
	defer c.b.Release(c.b.Held())
	answer := open
	// A question that runs out of memory stays open, like one that runs out of steps.
	_ = search.Attempt(c.b, steps, func() {
		a := c.newAgenda()
		answer = a.settleAll([]part{a.part(c.And(conjuncts...), site{})})
	})
	return answer
}

// build is Compile by the explicit strategy alone.
func (s *Session) build(f core.Formula, vars []core.Var) *dfa.DFA {
	b := s.b
	defer b.Release(b.Held())
	trackOf := tracksOf(vars)
	var parts []*dfa.DFA
	for track, v := range vars {
		if v.Sort() == core.SortNumber {
			parts = append(parts, dfa.Present(b, track))
		}
	}
	tracks := make([]int, len(f.Args))
	for i, v := range f.Args {
		tracks[i] = trackOf[v]
	}
	c := explicit.New(s.worker)
	a := c.Hold(c.Build(f.Local(), tracks))
	return dfa.Minimize(b, c.Intersect(f.Shape, append(parts, a), 1)[0])
}
