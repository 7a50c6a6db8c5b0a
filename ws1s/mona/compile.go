package mona

import (
	"cmp"
	"context"
	"slices"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/dfafile"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/printer"
)

// Automaton returns the automaton that "mona -o0" builds for p. The formulas of p
// may mention no variable that it lacks. Its other errors are those of [ws1s.Compile].
func (p *Program) Automaton(ctx context.Context, opts ...ws1s.Option) (*Automaton, error) {
	e, err := p.encode(ctx)
	if err != nil {
		return nil, err
	}
	return e.automaton(ctx, opts)
}

func (e encoding) automaton(ctx context.Context, opts []ws1s.Option) (*Automaton, error) {
	return recipe{
		defined: e.assumptions, truth: ws1s.And(e.assumptions, e.formula),
		vars: e.tracks, tracks: e.tracks, word: e.word,
		prepare: func(b *budget.Budget, a *ws1s.Automaton) *dfa.DFA {
			return dfafile.WithBooleanLetter(b, (*dfa.DFA)(a.DFA), func(track int) bool {
				_, isBoolean := a.Vars[track].(*ws1s.BoolVar)
				return isBoolean
			})
		},
	}.build(ctx, opts)
}

// A recipe says how to get a three-valued automaton from two formulas.
type recipe struct {
	defined, truth ws1s.Formula // for the words that it cares about, and those it accepts
	vars           ws1s.Vars    // of the result
	tracks         ws1s.Vars    // the variable of the formulas for each of vars
	word           *ws1s.SetVar // their variable that is 1 in every letter, or nil
	// prepare turns the automaton of either formula into one that has the letter of the Booleans.
	prepare func(*budget.Budget, *ws1s.Automaton) *dfa.DFA
}

func (r recipe) build(ctx context.Context, opts []ws1s.Option) (a *Automaton, err error) {
	defer budget.Catch(&err)
	b := newBudget(ctx, opts)
	if len(r.vars) > dfafile.MaxVars {
		budget.Overflow("variables")
	}
	defined := r.compile(b, r.defined, opts)
	truth := r.compile(b, r.truth, opts)

	vars, names := make([]dfafile.Var, len(r.vars)), printer.Namer{}
	for i, v := range r.vars {
		vars[i] = dfafile.Var{Name: names.Whole(v.Name()), Order: order(v)}
	}
	threeValued := dfafile.Combine(b, vars, defined, truth)
	return &Automaton{r.vars, threeValued, threeValued, dfafile.TwoValued(b, vars, truth)}, nil
}

// compile returns the minimal automaton of MONA's words for f, with r.tracks[i] on
// track i, and has b pay for it.
func (r recipe) compile(b *budget.Budget, f ws1s.Formula, opts []ws1s.Option) *dfa.DFA {
	// The word comes first, where fixing it to 1 cuts off half of each diagram.
	const wordTrack = 0
	tracks := append(ws1s.Vars{cmp.Or(r.word, ws1s.NewSet("unread"))}, r.tracks...)
	compiled, err := ws1s.CompileOver(automata.WithMemoryLimit(b.Context, b.Room()), tracks, f, opts...)
	if err != nil {
		budget.Stop(err)
	}
	held := b.Held()
	b.Alloc((*dfa.DFA)(compiled.DFA).Size())
	a := dfafile.WithOnes(b, r.prepare(b, compiled), wordTrack)
	b.Release(held)
	b.Alloc(a.Size())
	return a
}

// order returns the sort of v as a file gives it.
func order(v ws1s.Var) int {
	switch v.(type) {
	case *ws1s.BoolVar:
		return dfafile.OrderBool
	case *ws1s.NatVar:
		return dfafile.OrderNumber
	}
	return dfafile.OrderSet
}

// limitsOf returns the limits that ctx and opts set.
func limitsOf(ctx context.Context, opts []ws1s.Option) plan.Options {
	limits := plan.Options{Memory: budget.MemoryOf(ctx), Steps: budget.Unlimited}
	for _, o := range opts {
		plan.Option(o).Apply(&limits)
	}
	return limits
}

// newBudget returns a budget with the limits of ctx and opts.
func newBudget(ctx context.Context, opts []ws1s.Option) *budget.Budget {
	limits := limitsOf(ctx, opts)
	b := budget.New(ctx, limits.Memory)
	b.LimitSteps(limits.Steps)
	return b
}

// with returns opts followed by more, and leaves the caller's slice alone.
func with(opts []ws1s.Option, more ...ws1s.Option) []ws1s.Option {
	return append(slices.Clip(opts), more...)
}

// Compile returns the minimal two-valued automaton of the examples of p, and the
// variable on each of its tracks. Its letters are those of [ws1s.Compile], and so
// are its errors.
//
// Under m2l-str or allpos, or if the meaning of p depends on the length of the word,
// it accepts the strings themselves: the set of the positions has no track, and
// zero letters at the end count.
func (p *Program) Compile(ctx context.Context, opts ...ws1s.Option) (examples *automata.DFA, tracks ws1s.Vars, err error) {
	p = p.orZero()
	compiled, err := ws1s.Compile(ctx, ws1s.And(p.Assumptions, p.Formula), opts...)
	if err != nil {
		return nil, nil, err
	}
	defer budget.Catch(&err)
	b := newBudget(ctx, opts)
	a, tracks := (*dfa.DFA)(compiled.DFA), compiled.Vars
	all, _ := p.end.(*ws1s.SetVar)
	for _, word := range []ws1s.Var{all, p.positions} {
		gone := slices.Index(tracks, word)
		if gone < 0 {
			continue
		}
		b.Alloc(a.Size())
		a = dfafile.WithOnes(b, a, gone)
		tracks = slices.Delete(tracks, gone, gone+1)
	}
	return (*automata.DFA)(a), tracks, nil
}
