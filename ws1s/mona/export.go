package mona

import (
	"context"
	"errors"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/dfafile"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/printer"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/translate"
)

// Exports returns the file name of each "export" in p, as it is written there.
func (p *Program) Exports() []string {
	var names []string
	for _, e := range p.orZero().exports {
		names = append(names, e.File)
	}
	return names
}

// Export builds the automaton of each "export" in p, and calls write with its
// name and its content in MONA's format. The name is the program's choice, and
// may be any path. Export stops at the first error, which is that of write or
// one of [ws1s.Compile].
func (p *Program) Export(ctx context.Context, write func(name string, data []byte) error, opts ...ws1s.Option) error {
	if write == nil {
		return errors.New("the function to write exports with is nil")
	}
	for _, e := range p.orZero().exports {
		data, err := exportFile(ctx, e, opts)
		if err == nil {
			err = write(e.File, data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func exportFile(ctx context.Context, e translate.Export, opts []ws1s.Option) (data []byte, err error) {
	defined, err := ws1s.Compile(ctx, e.Defined, opts...)
	if err != nil {
		return nil, err
	}
	truth, err := ws1s.Compile(ctx, e.Truth, opts...)
	if err != nil {
		return nil, err
	}

	defer budget.Catch(&err)
	b := newBudget(ctx, opts)
	b.Alloc((*dfa.DFA)(defined.DFA).Size() + (*dfa.DFA)(truth.DFA).Size())
	vars, names := make([]dfafile.Var, len(e.Tracks)), printer.Namer{}
	tracks := map[ws1s.Var]int{e.Word: len(vars)}
	for i, t := range e.Tracks {
		b.Step(4)
		vars[i], tracks[t.Bits] = dfafile.Var{Name: names.Fresh(t.Name), Order: int(t.Sort)}, i
	}
	ordered := func(a *ws1s.Automaton) *dfa.DFA {
		d := dfa.Rename(b, (*dfa.DFA)(a.DFA), func(track int) int { return tracks[a.Vars[track]] })
		b.Alloc(d.Size())
		return d
	}
	return dfafile.Combine(b, vars, ordered(defined), ordered(truth)).Bytes(b), nil
}

// newBudget returns a budget with the limits of ctx and opts.
func newBudget(ctx context.Context, opts []ws1s.Option) *budget.Budget {
	limits := plan.Options{Memory: budget.MemoryOf(ctx), Steps: budget.Unlimited}
	for _, o := range opts {
		plan.Option(o).Apply(&limits)
	}
	b := budget.New(ctx, limits.Memory)
	b.LimitSteps(limits.Steps)
	return b
}
