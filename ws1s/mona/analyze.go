package mona

import (
	"context"
	"errors"

	"github.com/selkie-solver/selkie/ws1s"
)

// Analyze returns what [Automaton.Analyze] would for the automaton of p, and is
// often far quicker than building that. Its errors are those of [Program.Automaton].
//
// It first decides p. The least words are then found by further questions or from
// the automaton, whichever takes fewer steps. If p is valid or unsatisfiable, both
// need only its assumptions.
func (p *Program) Analyze(ctx context.Context, opts ...ws1s.Option) (Analysis, error) {
	return p.analyze(ctx, false, opts)
}

// AnalyzeBounded is [Program.Analyze] with a bound on the work for the least words:
// a few times the steps of the verdict, or a second or so if that is more. Past
// that, or at a limit of opts, it returns right words that may not be MONA's, as
// their [Word.Exactness] tells.
func (p *Program) AnalyzeBounded(ctx context.Context, opts ...ws1s.Option) (Analysis, error) {
	return p.analyze(ctx, true, opts)
}

// lastTurn is the least number of steps for a way's last turn in a bounded analysis.
// It is enough for the automata that MONA builds in a second or two.
const lastTurn = 1 << 22

func (p *Program) analyze(ctx context.Context, bounded bool, opts []ws1s.Option) (Analysis, error) {
	e, err := p.encode(ctx)
	if err != nil {
		return Analysis{}, err
	}
	report, err := p.Decide(ctx, opts...)
	if err != nil {
		return Analysis{}, err
	}
	if report.Contradictory {
		return Analysis{Vars: e.tracks}, nil
	}
	e = e.knowing(report.Verdict)

	speller := newSpeller(e, report)
	byQuestions := func(steps int64) (Analysis, error) { return speller.advance(ctx, steps, opts) }
	byAutomaton := func(steps int64) (Analysis, error) {
		a, err := e.automaton(ctx, with(opts, ws1s.WithStepLimit(steps)))
		if err != nil {
			return Analysis{}, err
		}
		return a.Analyze(ctx)
	}
	limit := limitsOf(ctx, opts).Steps
	first, last := max(firstTurn, report.Stats.Steps), limit
	if bounded {
		last = min(limit, max(lastTurn, first))
		first = firstOfTurns(first, last)
	}
	ways := []func(int64) (Analysis, error){byAutomaton, byQuestions}
	if len(e.tracks) == 0 {
		ways = ways[1:] // there are no cells, only lengths
	}
	analysis, err := inTurns(first, last, ways...)
	if !bounded || !isLimit(err) {
		return analysis, err
	}
	// Clients read the least length, so that gets one more turn.
	return speller.finish(ctx, min(limit, growth*last), opts)
}

func isLimit(err error) bool {
	return errors.Is(err, ws1s.ErrStepLimit) || errors.Is(err, ws1s.ErrMemoryLimit)
}

// knowing returns e with a constant for its formula, if the verdict allows that.
func (e encoding) knowing(verdict ws1s.Verdict) encoding {
	switch verdict {
	case ws1s.Valid:
		e.formula = ws1s.True()
	case ws1s.Unsatisfiable:
		e.formula = ws1s.False()
	}
	return e
}

// firstTurn is the least number of steps for a way's first turn: a few milliseconds.
const firstTurn = 1 << 17

// growth is the factor from one turn to the next. All earlier turns together then
// cost a third of the last.
const growth = 4

// firstOfTurns returns a first turn of at least so many steps, from which turns grow
// to just the last. One that fell a little short of the last would be wasted.
func firstOfTurns(least, last int64) int64 {
	first := last
	for first/growth >= least {
		first = (first + growth - 1) / growth
	}
	return first
}

// inTurns gives each of several ways to one result a turn with a limit on its steps,
// and raises that from first to last until one succeeds. A way that runs out of
// memory gets no further turn.
func inTurns[T any](first, last int64, ways ...func(steps int64) (T, error)) (result T, err error) {
	steps := min(first, last)
	for len(ways) > 0 {
		if len(ways) == 1 {
			steps = last
		}
		var unfinished []func(int64) (T, error)
		for _, way := range ways {
			result, err = way(steps)
			switch {
			case errors.Is(err, ws1s.ErrStepLimit) && steps < last:
				unfinished = append(unfinished, way)
			case !isLimit(err):
				return result, err
			}
		}
		ways = unfinished
		if steps > last/growth {
			steps = last
		} else {
			steps *= growth
		}
	}
	return result, err
}
