package mona

import (
	"context"
	"errors"
	"io/fs"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/printer"
)

// ParseWithin is [Parse] under a budget that a test can limit and read.
func ParseWithin(b *budget.Budget, fsys fs.FS, name string, src []byte) (*Program, error) {
	return read(b, fsys, name, func() []byte { return src })
}

// AnalyzeByQuestions is [Program.Analyze] without the automaton, in turns of the given steps.
func (p *Program) AnalyzeByQuestions(ctx context.Context, firstTurn int64) (Analysis, error) {
	e, err := p.encode(ctx)
	if err != nil {
		return Analysis{}, err
	}
	report, err := p.Decide(ctx)
	if err != nil {
		return Analysis{}, err
	}
	s := newSpeller(e.knowing(report.Verdict), report)
	for steps := firstTurn; ; steps *= 2 {
		analysis, err := s.advance(ctx, steps, nil)
		if !errors.Is(err, ws1s.ErrStepLimit) {
			return analysis, err
		}
	}
}

// AnalyzeInOneTurn is [Program.AnalyzeBounded] with one turn of questions, of the given steps.
func (p *Program) AnalyzeInOneTurn(ctx context.Context, steps int64) (Analysis, error) {
	e, errEncode := p.encode(ctx)
	report, errDecide := p.Decide(ctx)
	if err := errors.Join(errEncode, errDecide); err != nil {
		return Analysis{}, err
	}
	s := newSpeller(e.knowing(report.Verdict), report)
	if analysis, err := s.advance(ctx, steps, nil); !isLimit(err) {
		return analysis, err
	}
	return s.finish(ctx, steps, nil)
}

// InTurns is inTurns.
var InTurns = inTurns[int]

// FormatWithin is [Format] under a budget that a test can limit and read.
func FormatWithin(b *budget.Budget, f ws1s.Formula) (text []byte, err error) {
	free, err := ws1s.FreeVars(b.Context, f)
	if err != nil {
		return nil, err
	}
	defer budget.Catch(&err)
	return printer.Program(b, f, free), nil
}
