package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/selkie-solver/selkie/internal/testbed/bench/scaled"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/ws1s"
)

const growthFactor = 10

// A growth is a family of formulas, run at a size and at growthFactor times that.
type growth struct {
	name string
	how  medium
	size int
	runs [2]outcome
}

// A medium is how a family is run.
type medium int

const (
	programs medium = iota // by the command, for its time and resident memory
	calls                  // by the library in this process, for the steps and bytes that it counts
)

func (s *session) measureGrowth(ctx context.Context, r *results) error {
	add := func(g growth, run func(size int) (outcome, error)) (err error) {
		for i, size := range []int{g.size, growthFactor * g.size} {
			g.runs[i], err = run(size)
			if err != nil {
				return err
			}
			fmt.Fprintf(s.progress, "%s %d  %s\n", g.name, size, g.runs[i].duration())
		}
		r.growth = append(r.growth, g)
		return nil
	}
	path := filepath.Join(s.runner.dir, "scaled.mona")
	for _, family := range scaled.Families() {
		err := add(growth{name: family.Name, how: programs, size: family.Size}, func(size int) (outcome, error) {
			if err := os.WriteFile(path, []byte(family.Program(size)), 0o666); err != nil {
				return outcome{}, err
			}
			return s.run(ctx, auto, r.caps, path)
		})
		if err != nil {
			return err
		}
	}
	for _, family := range analysersFamilies {
		err := add(growth{name: family.name, how: calls, size: familySize}, func(size int) (outcome, error) {
			return call(ctx, r.caps, func(ctx context.Context, opts ...ws1s.Option) (ws1s.Result, error) {
				return family.ask(ctx, size, opts...)
			})
		})
		if err != nil {
			return err
		}
	}
	return measureQuestions(ctx, r)
}

// measureQuestions asks one Solver about its assertions, and then about something else.
func measureQuestions(ctx context.Context, r *results) (err error) {
	const assertions = 2000
	solver := ws1s.NewSolver(ws1s.WithMemoryLimit(r.caps.memory))
	xs := numbers(assertions + 1)
	for i := range assertions {
		solver.Assert(ws1s.Less(xs[i], xs[i+1]))
	}
	for i := range r.questions {
		r.questions[i], err = call(ctx, r.caps, func(ctx context.Context, _ ...ws1s.Option) (ws1s.Result, error) {
			return solver.Decide(ctx, ws1s.Less(ws1s.NewNat("a"), ws1s.NewNat("b")))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// call returns the outcome of a call of the library.
func call(ctx context.Context, limits caps, ask func(context.Context, ...ws1s.Option) (ws1s.Result, error)) (outcome, error) {
	capped, cancel := context.WithTimeout(ctx, limits.time)
	defer cancel()
	start := time.Now()
	result, err := ask(capped, ws1s.WithMemoryLimit(limits.memory))
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return failure(timedOut), nil
	case errors.Is(err, ws1s.ErrMemoryLimit):
		return failure(outOfMemory), nil
	}
	return outcome{
		Verdicts: []peer.Verdict{peer.Verdict(result.Verdict.String())},
		Time:     time.Since(start),
		Memory:   result.Stats.PeakMemory,
		Steps:    result.Stats.Steps,
	}, err
}

func elapsed(o outcome) int64 { return int64(o.Time) }
func steps(o outcome) int64   { return o.Steps }
func memory(o outcome) int64  { return o.Memory }

func (g growth) ratio(of func(outcome) int64) float64 {
	return float64(of(g.runs[1])) / float64(of(g.runs[0]))
}

// nearLinear checks that a quantity grows by at most twice as much as the size.
func nearLinear(how medium, quantity func(outcome) int64) check {
	return func(r *results, _ solver) (worst finding) {
		highest := 0.0
		for _, g := range r.growth {
			switch ratio := g.ratio(quantity); {
			case g.how != how:
			case !g.runs[0].finished() || !g.runs[1].finished():
				return finding{"not decided: " + g.name, false}
			case math.IsNaN(ratio):
				return finding{"not measured: " + g.name, false}
			case ratio > highest:
				highest = ratio
				worst = finding{fmt.Sprintf("at worst %.1f times, for the %s", ratio, g.name), ratio <= 2*growthFactor}
			}
		}
		return worst
	}
}

func secondQuestion(bound float64) check {
	return func(r *results, _ solver) finding {
		first, second := r.questions[0], r.questions[1]
		if !first.finished() || !second.finished() {
			return finding{"not decided", false}
		}
		ratio := float64(second.Steps) / float64(first.Steps)
		return finding{fmt.Sprintf("%s (%d against %d)", formatRatio(ratio), second.Steps, first.Steps), ratio < bound}
	}
}

func (r *results) growthTable() table {
	t := table{{"Family", "Size", "Time", "Memory", "Steps", "Size", "Time", "Memory", "Steps"}}
	for _, g := range r.growth {
		row := []string{g.name}
		for i, size := range []int{g.size, growthFactor * g.size} {
			o := g.runs[i]
			row = append(row, strconv.Itoa(size), o.duration(), o.bytes(), o.steps())
		}
		t = append(t, row)
	}
	return t
}
