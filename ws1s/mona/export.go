package mona

import (
	"context"
	"errors"
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/dfafile"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/translate"
)

// Exports returns the name of each file that p exports, as it is written there.
// Where several exports name one file, only the one that MONA keeps counts.
func (p *Program) Exports() []string {
	var names []string
	for _, e := range p.orZero().exports {
		names = append(names, e.File)
	}
	return names
}

// Exported builds the automaton for one of the names in [Program.Exports]. Its
// Vars are new variables that stand for those of the exported formula.
func (p *Program) Exported(ctx context.Context, name string, opts ...ws1s.Option) (*Automaton, error) {
	for _, e := range p.orZero().exports {
		if e.File == name {
			return exported(ctx, e, opts)
		}
	}
	return nil, fmt.Errorf("the program exports no file %q", name)
}

func exported(ctx context.Context, e translate.Export, opts []ws1s.Option) (*Automaton, error) {
	return recipe{
		defined: e.Defined, truth: e.Truth,
		vars: e.Vars, tracks: e.Bits, word: e.Word,
		prepare: func(b *budget.Budget, a *ws1s.Automaton) *dfa.DFA {
			return dfafile.RejectingEmpty(b, (*dfa.DFA)(a.DFA))
		},
	}.build(ctx, opts)
}

// Export builds the automaton of each of [Program.Exports], and calls write with its
// name and its content in MONA's format. The name is the program's choice, and
// may be any path. Export stops at the first error, which is that of write or
// one of [ws1s.Compile].
func (p *Program) Export(ctx context.Context, write func(name string, data []byte) error, opts ...ws1s.Option) error {
	if write == nil {
		return errors.New("the function to write exports with is nil")
	}
	for _, e := range p.orZero().exports {
		data, err := exportedFile(ctx, e, opts)
		if err == nil {
			err = write(e.File, data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func exportedFile(ctx context.Context, e translate.Export, opts []ws1s.Option) (data []byte, err error) {
	a, err := exported(ctx, e, opts)
	if err != nil {
		return nil, err
	}
	defer budget.Catch(&err)
	file := paidBuffer{b: newBudget(ctx, opts)}
	file.b.Alloc(a.threeValued.Size() + a.twoValued.Size())
	a.states.WriteFile(file.b, &file)
	return file.data, nil
}

// A paidBuffer is an [io.Writer] to memory that a budget pays for.
type paidBuffer struct {
	b    *budget.Budget
	data []byte
}

func (p *paidBuffer) Write(data []byte) (int, error) {
	p.data = append(budget.Grow(p.b, p.data, len(data)), data...)
	return len(data), nil
}
