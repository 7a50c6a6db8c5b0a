package treeplan

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/tree"
	"github.com/selkie-solver/selkie/internal/treecore"
)

// A cache holds automata by their shapes.
type cache struct {
	exact    map[*treecore.Shape]*tree.Automaton
	relative map[*treecore.Shape][]relative
	meets    map[*treecore.Shape]meet

	bytes, room int64
}

// A relative is an automaton that is right where some care sets hold of its parameters.
type relative struct {
	*tree.Automaton
	cares []treecore.Part
}

// A meet is the automaton of a conjunction of care sets, or nil if it took over so many steps.
type meet struct {
	*tree.Automaton
	steps int64
}

func newCache(room int64) cache {
	return cache{
		exact: map[*treecore.Shape]*tree.Automaton{}, relative: map[*treecore.Shape][]relative{},
		meets: map[*treecore.Shape]meet{}, room: room,
	}
}

// makeRoom pays for one more automaton in the cache. It empties a cache that is full.
func (s *solver) makeRoom(a *tree.Automaton) {
	if s.bytes+a.Size() > s.room {
		s.b.Keep(-s.bytes)
		s.cache = newCache(s.room)
	}
	s.b.Keep(a.Size())
	s.bytes += a.Size()
}

// remember stores the automaton of f without its sign.
func (s *solver) remember(f treecore.Formula, a compiled) {
	s.makeRoom(a.Automaton)
	if len(a.cares) == 0 {
		s.exact[f.Shape] = a.Automaton
		return
	}
	r := relative{Automaton: a.Automaton}
	for _, c := range a.cares {
		r.cares = append(r.cares, s.c.PartOf(c.Formula, f.Args))
	}
	s.relative[f.Shape] = append(s.relative[f.Shape], r)
}

// recall returns an automaton of f without its sign that is right in the present context.
func (s *solver) recall(f treecore.Formula) (compiled, bool) {
	if a := s.exact[f.Shape]; a != nil {
		return compiled{Automaton: a}, true
	}
	if len(s.relative[f.Shape]) == 0 {
		return compiled{}, false
	}
	available := s.careSets(f.Args)
candidates:
	for _, r := range s.relative[f.Shape] {
		a := compiled{Automaton: r.Automaton}
		for _, p := range r.cares {
			s.b.Scan(len(available))
			i := slices.IndexFunc(available, careSet{Formula: p.Of(f.Args)}.equal)
			if i < 0 {
				continue candidates
			}
			a.cares = append(a.cares, available[i])
		}
		return a, true
	}
	return compiled{}, false
}
