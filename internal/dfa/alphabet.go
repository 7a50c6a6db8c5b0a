package dfa

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// An alphabet divides the letters into classes that a list of diagrams treats
// alike, and so turns the diagrams into a plain table with a column for each class.
type alphabet struct {
	s       *budget.Scratch
	columns [][]int32 // by class: the value of each diagram
	nodes   []dd.Node // of the diagram that maps a letter to its class
	root    dd.Ref

	// The state of divide.
	source    []dd.Node
	lists     dd.Lists[dd.Ref]
	divisions []dd.Ref // by list
	cofactors []dd.Ref
}

// newAlphabet returns the alphabet of some diagrams, or nil if it has too many classes.
func newAlphabet(s *budget.Scratch, nodes []dd.Node, roots []dd.Ref) *alphabet {
	a := &alphabet{s: s, source: nodes, cofactors: budget.Make[dd.Ref](s, len(roots))}
	a.lists.Scratch = s
	a.root = a.divide(roots)
	if len(a.columns) > tuning.MaxLetterClasses {
		return nil
	}
	return a
}

// divide returns the diagram that maps each letter to its class under refs.
func (a *alphabet) divide(refs []dd.Ref) dd.Ref {
	b := a.s.Budget()
	if len(a.columns) > tuning.MaxLetterClasses {
		return noRef
	}
	list, added := a.lists.Add(b, refs)
	if !added {
		return a.divisions[list]
	}
	a.divisions = budget.Append(a.s, a.divisions, noRef)
	refs = a.lists.At(list)
	b.Step(len(refs) / budget.ItemsPerStep)
	level := int32(dd.LeafLevel)
	for _, r := range refs {
		level = min(level, dd.Top(a.source, r).Level)
	}
	var division dd.Ref
	if level == dd.LeafLevel {
		division = a.addClass(refs)
	} else {
		lo := a.divide(a.fix(refs, level, false))
		hi := a.divide(a.fix(refs, level, true))
		division = dd.Ref(len(a.nodes))
		a.nodes = budget.Append(a.s, a.nodes, dd.Node{Level: level, Lo: lo, Hi: hi})
	}
	a.divisions[list] = division
	return division
}

// fix returns refs with the bit at their first level fixed. The next call overwrites it.
func (a *alphabet) fix(refs []dd.Ref, level int32, one bool) []dd.Ref {
	for i, r := range refs {
		if n := dd.Top(a.source, r); n.Level == level {
			r = pick(one, n.Hi, n.Lo)
		}
		a.cofactors[i] = r
	}
	return a.cofactors
}

func (a *alphabet) addClass(leaves []dd.Ref) dd.Ref {
	column := budget.Make[int32](a.s, len(leaves))
	for i, leaf := range leaves {
		column[i] = leaf.Value()
	}
	a.columns = budget.Append(a.s, a.columns, column)
	return dd.Leaf(int32(len(a.columns) - 1))
}

// automaton returns the DFA that goes from q to next[class][q].
func (a *alphabet) automaton(tracks []int, next [][]int32, accept []bool) *DFA {
	b := a.s.Budget()
	table := dd.Table{Scratch: a.s}
	roots := budget.Make[dd.Ref](a.s, len(accept))
	copies := budget.Make[dd.Ref](a.s, len(a.nodes))
	for q := range roots {
		b.Step(1 + len(a.nodes))
		copyOf := func(r dd.Ref) dd.Ref {
			if r.IsLeaf() {
				return dd.Leaf(next[r.Value()][q])
			}
			return copies[r]
		}
		for i, n := range a.nodes {
			copies[i] = table.Make(b, n.Level, copyOf(n.Lo), copyOf(n.Hi))
		}
		roots[q] = copyOf(a.root)
	}
	return New(tracks, table.Nodes, roots, accept)
}
