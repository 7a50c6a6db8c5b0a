package core

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/dfa"
)

// Automaton returns "a accepts sets[i] on each track i". The automaton is minimal
// and closed under padding. A set may be repeated, or be [NoVar], the empty set.
func (c *Builder) Automaton(a *dfa.DFA, sets []Var) Formula {
	var distinct []Var
	trackOf := make(map[Var]int, len(sets))
	for _, t := range a.Tracks() {
		if _, ok := trackOf[sets[t]]; !ok {
			trackOf[sets[t]], distinct = len(distinct), append(distinct, sets[t])
		}
	}
	a = dfa.Rename(c.b, a, func(t int) int { return trackOf[sets[t]] })
	if t, ok := trackOf[NoVar]; ok {
		a = dfa.Project(c.b, dfa.Product(c.b, dfa.And, a, dfa.Exactly(c.b, t, nil)), t)
	}
	if len(a.Tracks()) == 0 {
		return c.Const(a.Accepting(0))
	}
	tracks, args := a.Tracks(), make([]Var, len(a.Tracks()))
	for i, t := range tracks {
		args[i] = distinct[t]
	}
	a = dfa.Rename(c.b, a, func(t int) int {
		i, _ := slices.BinarySearch(tracks, t)
		return i
	})
	// K tells most automata apart, and keeps them out of one hash chain.
	var k uint64
	for _, n := range a.Nodes() {
		k = combine(k, uint64(n.Hash()))
	}
	c.b.Step(len(a.Nodes()) / 4)
	return c.make(Shape{Op: Automaton, K: int64(k >> 1), DFA: a}, args, nil)
}
