package ws1s

import (
	"context"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/search/skeleton"
	"github.com/selkie-solver/selkie/term"
)

// A Language is the term whose words encode the models of a formula. The encoding
// is that of an [Automaton], except that a number has exactly one 1.
type Language struct {
	Store *term.Store // holds Term, and builds others from it
	Term  term.Term

	Tracks map[Var]int // of the free variables that Term may depend on
	Names  []string    // by track, as [term.Term.WriteDOT] takes them; empty if it is bound
}

// LanguageOf returns the term with which the [Lazy] engine would start on the
// whole of f, to print, draw, unfold or question. It is the term of the simplified
// formula, with automata for the quantifier-free parts and the innermost
// quantifiers as far as those are cheap. Nothing else is evaluated yet.
//
// Its errors are those of [Decide]. The options hold for this call, and a later
// question about the term has the limits of its own context.
func LanguageOf(ctx context.Context, f Formula, opts ...Option) (*Language, error) {
	if err := Validate(f); err != nil {
		return nil, err
	}
	var l *Language
	_, err := NewSolver(opts...).run(ctx, func(s *session) { l = s.language(f) })
	return l, err
}

func (s *session) language(f Formula) *Language {
	g, free := s.lower(f)
	k := s.Skeleton(g)
	if len(k.Kinds) > automata.MaxTracks {
		budget.Overflow("tracks")
	}
	var numbers []int
	for track, kind := range k.Kinds {
		if kind == dfa.Number {
			numbers = append(numbers, track)
		}
	}
	l := &Language{Store: term.NewStore(numbers...), Tracks: map[Var]int{}, Names: make([]string, len(k.Kinds))}
	l.Term = skeleton.Translate(s.b, grammar{l.Store}, k.Root)

	trackOf := make(map[core.Var]int, len(g.Args))
	for i, name := range g.Args {
		trackOf[name] = k.Params[i]
	}
	for _, v := range free {
		if track, ok := trackOf[s.variable(v)]; ok {
			l.Tracks[v] = track
			l.Names[track] = v.Name()
		}
	}
	return l
}

// A grammar lets the translation that the engines use build public terms.
type grammar struct{ *term.Store }

func (g grammar) Automaton(a *dfa.DFA) term.Term { return g.Store.Automaton((*automata.DFA)(a)) }
