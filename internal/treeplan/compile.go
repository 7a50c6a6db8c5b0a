package treeplan

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tree"
	"github.com/selkie-solver/selkie/internal/treecore"
)

// A compiled is the automaton of a formula, with a track for each of its variables. It is
// right wherever its care sets hold.
type compiled struct {
	*tree.Automaton
	cares []careSet
}

func (s *solver) hold(a *tree.Automaton) *tree.Automaton {
	s.b.Alloc(a.Size())
	return a
}

// automaton returns the automaton of f.
func (s *solver) automaton(f treecore.Formula) compiled {
	a, ok := s.recall(f)
	if !ok {
		a = s.compile(f)
		s.remember(f, a)
	}
	if f.Neg {
		a.Automaton = a.Not()
	}
	return a
}

// kid returns the automaton of a kid on the tracks that are its places among vars, and pays
// for it. It adds its care sets to those of the parent.
func (s *solver) kid(parent *compiled, p treecore.Part, vars []treecore.Var) *tree.Automaton {
	a := s.automaton(p.Of(vars))
	parent.rely(a.cares...)
	return s.hold(tree.Rename(s.b, a.Automaton, p.Places))
}

// compile returns the automaton of f without its sign.
func (s *solver) compile(f treecore.Formula) (a compiled) {
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() compiled { return s.compile(f) })
	}
	defer s.b.Leave()
	defer s.b.Release(s.b.Held())
	switch {
	case f.Op == treecore.And:
		a.Automaton = s.intersect(s.conjunctsOf(&a, f), 1)[0]
	case f.Op == treecore.Iff:
		a.Automaton = s.hold(tree.Iff(s.b, s.kid(&a, f.Kids[0], f.Args), s.kid(&a, f.Kids[1], f.Args)))
	case f.Op == treecore.Exists && len(f.Args) == 0:
		return compiled{Automaton: tree.Const(s.holds(f) != f.Neg)}
	case f.Op == treecore.Exists:
		return s.project(f)
	default:
		return compiled{Automaton: s.atom(f.Shape)}
	}
	return s.confine(a, f.Args)
}

// conjunctsOf returns the automata of the kids of a conjunction, or just one that is empty.
// The small ones are built first, since they may spare the others or serve as their care sets.
func (s *solver) conjunctsOf(whole *compiled, f treecore.Formula) (automata []*tree.Automaton) {
	kids, depth := slices.Clone(f.Kids), len(s.known)
	budget.SortStable(s.b, kids, func(p, q treecore.Part) int { return cmp.Compare(p.Size, q.Size) })
	defer func() {
		s.known = s.known[:depth]
		whole.cares = slices.DeleteFunc(whole.cares, func(c careSet) bool { return c.depth >= depth })
	}()
	for _, p := range kids {
		switch a := s.kid(whole, p, f.Args); {
		case a.IsConst(false):
			return []*tree.Automaton{a}
		case !a.IsConst(true):
			automata = append(automata, a)
		}
		s.known = append(s.known, p.Of(f.Args))
	}
	return automata
}

// project returns the automaton of a quantifier. It erases one track at a time, since the
// minimal automata on the way are far smaller than the subsets of a whole block. Booleans go
// first, which needs no subsets, and nodes last.
func (s *solver) project(f treecore.Formula) compiled {
	_, body := s.c.Open(f)
	a := s.scope(body)
	for track, place := range slices.Backward(f.Kids[0].Places) {
		if place >= len(f.Args) {
			a = s.confine(s.erase(a, body.Args, track), body.Args)
		}
	}
	a.Automaton = tree.Rename(s.b, a.Automaton, f.Kids[0].Places)
	return a
}

// scope returns the automaton of the body of a quantifier.
func (s *solver) scope(body treecore.Formula) compiled {
	defer s.enter(context{s.known, true})()
	return s.automaton(body)
}
