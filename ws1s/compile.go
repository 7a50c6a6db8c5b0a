package ws1s

import (
	"context"
	"fmt"
	"slices"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
)

// An Automaton accepts the words that encode the models of a formula.
//
// Letter i of a word speaks of the number i, with one bit for each variable:
//
//   - a set has a 1 at each of its elements;
//   - a number is the position of the first 1, and there must be one;
//   - a Boolean is the bit at position 0, and false in the empty word.
//
// Other bits are ignored, and so are zero letters at the end of the word.
type Automaton struct {
	DFA  *automata.DFA // minimal
	Vars Vars          // the variable on each track
}

// Formula returns an atom that holds where the compiled formula does. To apply
// the automaton to other arguments, use [Accepts].
func (a *Automaton) Formula() Formula {
	if a == nil {
		a = new(Automaton)
	}
	return Accepts(a.DFA, ExprsOf(a.Vars)...)
}

// Compile returns the minimal automaton of f, with a track for each free
// variable. Its errors are those of [Decide].
//
// The [Explicit] engine builds it, unless f is closed and so only needs deciding.
// Under [Auto], the other strategies meanwhile try to show that f has no model, or
// that a part of it adds nothing.
func Compile(ctx context.Context, f Formula, opts ...Option) (*Automaton, error) {
	if err := Validate(f); err != nil {
		return nil, err
	}
	var a *Automaton
	_, err := NewSolver(opts...).run(ctx, func(s *session) {
		g, free := s.lower(f)
		vars, names := s.tracks(g, free)
		a = &Automaton{(*automata.DFA)(s.Compile(g, names)), vars}
	})
	return a, err
}

// CompileOver is [Compile] with tracks[i] on track i. They must differ, and include
// every free variable of f. The order can make the automaton's diagrams
// exponentially larger than in the one that Compile chooses.
func CompileOver(ctx context.Context, tracks Vars, f Formula, opts ...Option) (*Automaton, error) {
	if err := Validate(f); err != nil {
		return nil, err
	}
	var a *Automaton
	_, err := NewSolver(opts...).run(ctx, func(s *session) {
		g, free := s.lower(f)
		a = &Automaton{(*automata.DFA)(s.Compile(g, s.namesOf(tracks, free))), slices.Clone(tracks)}
	})
	return a, err
}

// namesOf returns the core names of tracks, which must differ and include free.
func (s *session) namesOf(tracks, free Vars) []core.Var {
	if len(tracks) > core.MaxVars {
		budget.Overflow("tracks")
	}
	names := make([]core.Var, len(tracks))
	given := make(map[core.Var]bool, len(tracks))
	for i, v := range tracks {
		s.b.Step(2)
		if nodeOf(v) == nil {
			budget.Stop(fmt.Errorf("%w: CompileOver: the variable of track %d is nil", ErrMalformed, i))
		}
		names[i] = s.variable(v)
		if given[names[i]] {
			budget.Stop(fmt.Errorf("%w: CompileOver: the variable %v is on two tracks", ErrMalformed, v))
		}
		given[names[i]] = true
	}
	for _, v := range free {
		if !given[s.variable(v)] {
			budget.Stop(fmt.Errorf("%w: CompileOver: the free variable %v has no track", ErrMalformed, v))
		}
	}
	return names
}

// tracks puts the free variables of f in the order that suits its automaton, and
// returns them with their core names.
func (s *session) tracks(f core.Formula, free Vars) (vars Vars, names []core.Var) {
	f = s.Arrange(f)
	track := make(map[core.Var]int, len(f.Args))
	for i, name := range f.Args {
		track[name] = i
	}
	vars, names = make(Vars, len(f.Args)), append(names, f.Args...)
	for _, v := range free {
		if i, ok := track[s.variable(v)]; ok {
			vars[i] = v
		} else {
			vars, names = append(vars, v), append(names, s.variable(v))
		}
	}
	return vars, names
}
