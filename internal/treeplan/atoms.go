package treeplan

import (
	"github.com/selkie-solver/selkie/internal/tree"
	"github.com/selkie-solver/selkie/internal/treecore"
)

func (s *solver) atom(shape *treecore.Shape) *tree.Automaton {
	switch shape.Op {
	case treecore.Bool:
		return tree.Bool()
	case treecore.Among:
		return tree.Among(s.b, shape.Constant.Paths)
	case treecore.Exactly:
		return tree.Exactly(s.b, shape.Constant.Paths)
	case treecore.Accepts:
		return shape.Table.Build(s.b)
	case treecore.Equal:
		return tree.Follows(s.b, shape.Terms[0].Path)
	case treecore.In:
		return s.onTerms(tree.In(s.b), shape.Terms[:1])
	}
	return s.onTerms(tree.Above(s.b, shape.Op == treecore.Under), shape.Terms[:])
}

// onTerms returns the automaton that reads the starts of some terms, for one whose first
// tracks read their ends.
func (s *solver) onTerms(a *tree.Automaton, terms []treecore.Operand) *tree.Automaton {
	// The start of term i is on the track 2i, and its end, if that is elsewhere, on 2i+1.
	tracks := []int{0, 2}
	for i, t := range terms {
		if t != (treecore.Operand{}) {
			tracks[i]++
		}
	}
	a = s.hold(tree.Rename(s.b, s.hold(a), tracks))
	for i, t := range terms {
		var link *tree.Automaton
		switch {
		case t.Rooted:
			link = tree.Rename(s.b, tree.Among(s.b, []string{t.Path}), []int{2*i + 1})
		case t.Path != "":
			link = tree.Rename(s.b, tree.Follows(s.b, t.Path), []int{2 * i, 2*i + 1})
		default:
			continue
		}
		a = s.hold(tree.Project(s.b, s.hold(tree.And(s.b, a, s.hold(link))), []int{2*i + 1}))
	}
	if terms[0].Rooted {
		return tree.Rename(s.b, a, []int{2: 0})
	}
	return tree.Rename(s.b, a, []int{0: 0, 2: 1})
}
