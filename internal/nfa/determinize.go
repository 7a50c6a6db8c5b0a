package nfa

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/pattern"
)

// Determinize returns the minimal deterministic automaton of t. Its track 0 is the
// length, whose first 1 is in the letter after the last symbol, and the others are
// the bits of a symbol, from the highest down. The caller pays for the result.
func (s *Store) Determinize(t Term, alphabet pattern.Alphabet) *dfa.DFA {
	defer s.scratch()()
	d := determinizer{Store: s, alphabet: alphabet}
	d.state(t)
	var roots []dd.Ref
	var accept []bool
	for q := 0; q < len(d.terms); q++ {
		accept = budget.Append(s.b, accept, d.terms[q] == accepted)
		roots = budget.Append(s.b, roots, d.root(d.terms[q]))
	}
	tracks := make([]int, 1+alphabet.Bits())
	for i := range tracks {
		tracks[i] = i
	}
	return dfa.Minimize(s.b, dfa.New(tracks, d.table.Nodes, roots, accept))
}

// accepted stands for the state after a whole string that matches. After any other
// the state is Empty.
const accepted Term = -1

type determinizer struct {
	*Store
	alphabet pattern.Alphabet
	table    dd.Table
	terms    []Term // by state
	states   dd.Memo[Term, dd.Ref]
}

// state returns the leaf of the state of t.
func (d *determinizer) state(t Term) dd.Ref {
	leaf, known := d.states.Get(t, 0)
	if !known {
		leaf = dd.Leaf(int32(len(d.terms)))
		d.states.Put(d.b, t, 0, leaf)
		d.terms = budget.Append(d.b, d.terms, t)
	}
	return leaf
}

func (d *determinizer) root(t Term) dd.Ref {
	if t == accepted {
		return d.state(accepted)
	}
	end := Empty
	if d.accepts(t) {
		end = accepted
	}
	current := d.derive(t, afterOther, 0)
	return d.table.Make(d.b, 0, d.diagram(t, &current, 1, 0), d.state(end))
}

// diagram returns where t goes on the symbols that agree with first above a level.
// It takes them in ascending order, and current is the edge that it has come to.
func (d *determinizer) diagram(t Term, current *edge, level int32, first Symbol) dd.Ref {
	d.b.Step(1)
	if current.last < first {
		*current = d.derive(t, afterOther, first)
	}
	count := Symbol(d.alphabet) >> (level - 1)
	if first+count-1 <= current.last {
		return d.state(current.to)
	}
	lo := d.diagram(t, current, level+1, first)
	hi := d.diagram(t, current, level+1, first+count/2)
	return d.table.Make(d.b, level, lo, hi)
}
