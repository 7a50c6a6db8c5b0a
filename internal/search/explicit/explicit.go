// Package explicit is the classical procedure: it builds a minimal automaton for
// each sub-formula, from the atoms up.
package explicit

import (
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search"
)

// Strategy builds the automata of a problem's conjuncts, and searches their
// product. It always finds a shortest word.
type Strategy struct {
	// LargeFirst takes conjuncts from the other end than a second strategy that
	// shares the cache, so that the two do not build the same automata.
	LargeFirst bool
}

// Search implements [search.Strategy].
func (s Strategy) Search(w *search.Worker, p search.Problem) *search.Answer {
	c := New(w)
	c.largeFirst = s.LargeFirst
	word, found := c.shortestWord(p.Formula)
	if !found {
		return &search.Answer{}
	}
	return &search.Answer{Satisfiable: true, Model: search.Decode(c.b, word, search.Kinds(p.Formula.Args))}
}

// shortestWord returns a shortest word for f, which is over its own parameters.
func (c *Compiler) shortestWord(f core.Formula) (dfa.Word, bool) {
	defer c.b.Release(c.b.Held())
	conjuncts := []core.Formula{f}
	if f.IsAnd() {
		conjuncts = f.Kids
	}
	parts, _ := c.buildAll(f.Shape, conjuncts, search.Identity(len(f.Args)))
	for track, v := range f.Args {
		if v.Sort() == core.SortNumber {
			parts = append(parts, dfa.Present(c.b, track))
		}
	}
	// The last product is only searched.
	parts = append(c.Intersect(f.Shape, parts, 2), dfa.Const(true), dfa.Const(true))
	defer c.account(f.Shape, c.b.Steps())
	return dfa.Witness(c.b, dfa.And, parts[0], parts[1])
}
