package treeplan

// In A ∧ B, the automaton of a part of B need be right only where A holds: A is a care set.
// In programs it says such things as "S is a tree, and x is in it". Read from below, most of the
// states for a part of B may serve only to tell apart what is no tree at all, and each
// projection makes exponentially more of those. So an automaton under a quantifier is
// intersected with the care sets over its variables, if that makes it smaller, and so is one
// whose projection turns out to be costly.
//
// The result is then right only in such a context, and so is everything that is built from
// it. Each automaton lists the care sets that it relies on, up to the conjunction that has
// them. A conjunct relies only on those before it, and a care set on none.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/race"
	"github.com/selkie-solver/selkie/internal/tree"
	"github.com/selkie-solver/selkie/internal/treecore"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A context is what surrounds the formula that is being compiled.
type context struct {
	known      []treecore.Formula // the finished conjuncts of the conjunctions around it
	quantified bool               // whether a projection is still to come
}

// enter changes the context, and returns a function that changes it back.
func (s *solver) enter(inner context) (leave func()) {
	outer := s.context
	s.context = inner
	return func() { s.context = outer }
}

type careSet struct {
	treecore.Formula
	depth int // the index in context.known of the formula that it is a conjunct of
}

func (c careSet) equal(d careSet) bool {
	return c.Shape == d.Shape && c.Neg == d.Neg && slices.Equal(c.Args, d.Args)
}

// rely adds care sets to those of a.
func (a *compiled) rely(cares ...careSet) {
	for _, c := range cares {
		if !slices.ContainsFunc(a.cares, c.equal) {
			a.cares = append(slices.Clip(a.cares), c)
		}
	}
}

// careSets returns the first care sets that mention only vars, and have small automata.
func (s *solver) careSets(vars []treecore.Var) (cares []careSet) {
	defer s.b.Release(s.b.Held())
	isOurs := make(map[treecore.Var]bool, len(vars))
	for _, v := range vars {
		isOurs[v] = true
	}
	isForeign := func(v treecore.Var) bool { return !isOurs[v] }
	for depth, whole := range s.known[:min(len(s.known), tuning.MaxKnownConjuncts)] {
		for _, f := range s.conjuncts(whole) {
			a, c := s.exact[f.Shape], careSet{f, depth}
			switch {
			case len(cares) == tuning.MaxCareSets:
				return cares
			case a == nil || a.Weight() > tuning.MaxCareWeight || a.IsConst(!f.Neg):
			case !slices.ContainsFunc(f.Args, isForeign) && !slices.ContainsFunc(cares, c.equal):
				cares = append(cares, c)
			}
		}
	}
	return cares
}

// careFor returns the automaton of as many care sets over vars as keep it in proportion to a.
// It has no automaton if there are none.
func (s *solver) careFor(a compiled, vars []treecore.Var) (care compiled) {
	weight := min(tuning.CareRatio*max(a.Weight(), tuning.LeastConfined), tuning.MaxCareWeight)
	var all treecore.Formula
	for _, c := range s.careSets(vars) {
		joint, both := c.Formula, s.automaton(c.Formula).Automaton
		if care.Automaton != nil {
			joint = s.c.And(all, c.Formula)
			both = s.meet(joint, care.Automaton, both, int64(weight*tuning.MeetStepsPerWeight))
		}
		if both != nil && both.Weight() <= weight {
			all, care = joint, compiled{both, append(care.cares, c)}
		}
	}
	if care.Automaton != nil {
		care.Automaton = s.hold(tree.Rename(s.b, care.Automaton, s.c.PartOf(all, vars).Places))
	}
	return care
}

// meet returns the automaton of a conjunction from those of its two kids, or nil if that takes
// over so many steps.
func (s *solver) meet(f treecore.Formula, x, y *tree.Automaton, steps int64) *tree.Automaton {
	if !f.IsAnd() || len(f.Kids) != 2 { // the two were equal, or opposite
		return nil
	}
	m := s.meets[f.Shape]
	if m.Automaton == nil && steps > 2*m.steps {
		m.steps = steps
		if s.b.Try(steps, func() {
			defer s.b.Release(s.b.Held())
			m.Automaton = tree.And(s.b, s.hold(tree.Rename(s.b, x, f.Kids[0].Places)), s.hold(tree.Rename(s.b, y, f.Kids[1].Places)))
		}) {
			s.makeRoom(m.Automaton)
		}
		s.meets[f.Shape] = m
	}
	return m.Automaton
}

// confine returns a, whose tracks are for vars, or a smaller automaton that relies on care sets.
func (s *solver) confine(a compiled, vars []treecore.Var) compiled {
	if !s.quantified || a.Weight() < tuning.LeastConfined && !s.Eager {
		return a
	}
	care := s.careFor(a, vars)
	if care.Automaton == nil {
		return a
	}
	var confined *tree.Automaton
	steps := int64(tuning.StepsPerWeight) * int64(max(a.Weight(), tuning.LeastConfined))
	if s.b.Try(steps, func() { confined = tree.And(s.b, a.Automaton, care.Automaton) }) && (confined.Weight() < a.Weight() || s.Eager) {
		a.Automaton = s.hold(confined)
		a.rely(care.cares...)
	}
	return a
}

// erase projects a track away from a, whose tracks are for vars. If that is not soon done, it
// races with the projection of a within its care sets.
func (s *solver) erase(a compiled, vars []treecore.Var, track int) compiled {
	var results [2]*tree.Automaton
	plain := func(b *budget.Budget) bool {
		results[1] = tree.Project(b, a.Automaton, []int{track})
		return true
	}
	steps := tuning.LeastProjectionSteps + int64(tuning.StepsPerWeight)*int64(a.Weight())
	if !s.Eager && s.b.Try(steps, func() { plain(s.b) }) {
		return compiled{s.hold(results[1]), a.cares}
	}
	care := s.careFor(a, vars)
	if care.Automaton == nil {
		plain(s.b)
		return compiled{s.hold(results[1]), a.cares}
	}
	within := func(b *budget.Budget) bool {
		confined := tree.And(b, a.Automaton, care.Automaton)
		b.Alloc(confined.Size())
		results[0] = tree.Project(b, confined, []int{track})
		return true
	}
	share := func(int64) int64 { return tuning.ConfinedShare }
	winner := race.Run(s.b, race.Rules{Pure: true}, race.Entrant{Run: within, Share: share}, race.Entrant{Run: plain})
	a.Automaton = s.hold(results[winner])
	if winner == 0 {
		a.rely(care.cares...)
	}
	return a
}
