package treeplan

import (
	"maps"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tree"
	"github.com/selkie-solver/selkie/internal/treecore"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A solver decides formulas by one strategy, and remembers its automata.
type solver struct {
	Strategy
	b *budget.Budget
	c *treecore.Builder

	cache
	context
	closed map[*treecore.Shape]bool // the values of shapes without parameters
}

func newSolver(b *budget.Budget, c *treecore.Builder, strategy Strategy, room int64) *solver {
	return &solver{Strategy: strategy, b: b, c: c, cache: newCache(room), closed: map[*treecore.Shape]bool{}}
}

// decide returns a model of f, or nil if there is none.
func (s *solver) decide(f treecore.Formula) Model {
	if s.Narrow {
		f = s.c.Narrow(f)
	}
	return s.solve(f)
}

// holds returns the value of a formula without free variables.
func (s *solver) holds(f treecore.Formula) bool {
	value, ok := s.closed[f.Shape]
	if !ok {
		defer s.enter(context{})()
		if f.Op == treecore.Exists {
			_, body := s.c.Open(f)
			value = s.solve(body) != nil
		} else {
			value = s.automaton(f).IsConst(!f.Neg)
		}
		s.closed[f.Shape] = value
	}
	return value != f.Neg
}

// solve returns a model of f, or nil if there is none.
func (s *solver) solve(f treecore.Formula) Model {
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() Model { return s.solve(f) })
	}
	defer s.b.Leave()
	var rounds []substitution
	f = s.open(f)
	for len(rounds) < tuning.MaxTreeRounds {
		values := s.c.Definitions(f, f.Args)
		if values == nil {
			break
		}
		rounds = append(rounds, substitution{f.Args, values})
		f = s.open(s.c.Substitute(f, values))
	}
	m, groups := Model{}, s.groups(s.conjuncts(f))
	solvePart := s.solve
	if len(groups) == 1 {
		solvePart = s.solveGroup
	}
	for _, group := range groups {
		part := solvePart(group)
		if part == nil {
			return nil
		}
		maps.Copy(m, part)
	}
	for _, round := range slices.Backward(rounds) {
		for i, v := range round.vars {
			m[v] = s.evaluate(round.values[i], m)
		}
	}
	return m
}

// A substitution has given variables the values that their definitions say.
type substitution struct {
	vars   []treecore.Var
	values []treecore.Value
}

func (s *solver) conjuncts(f treecore.Formula) []treecore.Formula {
	return s.c.Conjuncts(f, func(treecore.Formula) bool { return true })
}

// open drops existential quantifiers from the conjuncts of f, which saves their projections.
func (s *solver) open(f treecore.Formula) treecore.Formula {
	defer s.b.Release(s.b.Held())
	for {
		conjuncts, opened := s.conjuncts(f), false
		for i, g := range conjuncts {
			if g.IsExists() && len(g.Args) > 0 && (len(conjuncts) == 1 || s.isWorthOpening(g, f)) {
				_, conjuncts[i] = s.c.Open(g)
				opened = true
			}
		}
		if !opened {
			return f
		}
		f = s.c.And(conjuncts...)
	}
}

// isWorthOpening reports whether the quantifier of g, which is one of several conjuncts of
// whole, had better be dropped. Each further node variable multiplies the product, so a
// quantifier over nodes stays unless it covers most. One over sets stays if its projection is
// cheap, since it can then serve as a care set.
func (s *solver) isWorthOpening(g, whole treecore.Formula) bool {
	body := g.Kids[0]
	for i, place := range body.Places {
		if place >= len(g.Args) && body.Sorts[i] == treecore.SortNode {
			return 2*g.Size > whole.Size
		}
	}
	return !s.b.Try(tuning.CheapProjection, func() { s.automaton(g) })
}

// evaluate returns a value in m.
func (s *solver) evaluate(v treecore.Value, m Model) []string {
	s.b.Step(1)
	switch {
	case v.Constant != nil:
		return v.Constant.Paths
	case v.Formula != nil && s.holds(Fix(s.c, *v.Formula, m.on(v.Formula.Args))):
		return []string{""}
	case v.Formula != nil:
		return nil
	case v.Path != "":
		return []string{m.Of(v.From)[0] + v.Path}
	}
	return m.Of(v.From)
}

// groups splits conjuncts into groups that share no variable, the smallest first.
func (s *solver) groups(conjuncts []treecore.Formula) []treecore.Formula {
	mentions := map[treecore.Var][]int{}
	for i, f := range conjuncts {
		s.b.Step(len(f.Args))
		for _, v := range f.Args {
			mentions[v] = append(mentions[v], i)
		}
	}
	var groups []treecore.Formula
	placed := make([]bool, len(conjuncts))
	for first := range conjuncts {
		if placed[first] {
			continue
		}
		placed[first] = true
		indices := []int{first}
		for next := 0; next < len(indices); next++ {
			for _, v := range conjuncts[indices[next]].Args {
				for _, i := range mentions[v] {
					if !placed[i] {
						placed[i] = true
						indices = append(indices, i)
					}
				}
				delete(mentions, v)
			}
		}
		if len(indices) == len(conjuncts) {
			return []treecore.Formula{s.c.And(conjuncts...)}
		}
		slices.Sort(indices)
		members := make([]treecore.Formula, len(indices))
		for j, i := range indices {
			members[j] = conjuncts[i]
		}
		groups = append(groups, s.c.And(members...))
	}
	budget.SortStable(s.b, groups, func(f, g treecore.Formula) int { return int(f.Size - g.Size) })
	return groups
}

// solveGroup is solve for a formula that falls apart no further.
func (s *solver) solveGroup(f treecore.Formula) Model {
	switch {
	case len(f.Args) == 0 && s.holds(f):
		return Model{}
	case len(f.Args) == 0:
		return nil
	case f.IsOr():
		return s.solveAny(f.Operands())
	}
	var bySort [treecore.SortBool + 1][]treecore.Var
	for _, v := range f.Args {
		bySort[v.Sort()] = append(bySort[v.Sort()], v)
	}
	switch nodes, sets := len(bySort[treecore.SortNode]), bySort[treecore.SortSet]; {
	case s.Guess && len(sets) > 1:
		return s.guess(f, sets)
	case s.Narrow && (nodes > tuning.MaxSearchedNodes || s.Eager && nodes > 1):
		return s.solveInStages(f, nodes)
	}
	return s.search(f)
}

// solveAny returns a model of one of some cases. They are tried in passes, so that an easy
// one does not wait behind a hard one. A case that is cut off keeps its finished automata.
func (s *solver) solveAny(cases []treecore.Formula) (m Model) {
	for steps := int64(tuning.FirstTreePass); len(cases) > 1; steps = min(steps, budget.Unlimited/tuning.TreePassGrowth) * tuning.TreePassGrowth {
		cases = slices.DeleteFunc(cases, func(f treecore.Formula) bool {
			defer s.b.Release(s.b.Held())
			return m != nil || s.b.Try(steps, func() { m = s.solve(f) })
		})
		if m != nil {
			return m
		}
	}
	if len(cases) == 0 {
		return nil
	}
	return s.solve(cases[0])
}

// search looks for a model in the product of the conjuncts of f.
func (s *solver) search(f treecore.Formula) Model {
	mark := s.b.Held()
	var automata []*tree.Automaton
	if f.IsAnd() {
		automata = s.conjunctsOf(new(compiled), f)
	} else {
		automata = append(automata, s.automaton(f).Automaton)
	}
	automata = s.intersect(automata, 2)
	witness, found := tree.Search(s.b, automata[0], automata[1])
	s.b.Release(mark)
	if !found {
		return nil
	}
	m := Model{}
	for track, v := range f.Args {
		m[v] = witness[track]
	}
	return m
}
