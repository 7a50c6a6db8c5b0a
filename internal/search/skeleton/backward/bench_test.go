package backward_test

import (
	"errors"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/lazy"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

var techniques = []struct {
	name string
	lazy.Technique
}{
	{"Subsumption", lazy.Subsumption},
	{"LevelPruning", lazy.LevelPruning},
	{"Approximation", lazy.Approximation},
	{"ShortCircuit", lazy.ShortCircuit},
	{"Caching", lazy.Caching},
	{"Lengths", lazy.Lengths},
	{"Merging", lazy.Merging},
	{"Numbers", lazy.Numbers},
	{"Booleans", lazy.Booleans},
}

// A file counts if it takes the Lazy engine between these numbers of steps, and
// is given up when it takes hopeless ones without a technique.
const (
	trivial  = 1e4
	hard     = 1e7
	hopeless = 5e7
)

type program struct {
	*mona.Program
	peer.Entry
	steps int64 // with every technique
}

// decide returns the steps that p takes without a technique, or false beyond limit.
func (p program) decide(b *testing.B, without lazy.Technique, limit int64) (int64, bool) {
	tuning := ws1s.Option(plan.WithTuning(plan.Tuning{LazyWithout: without}))
	report, err := p.Decide(b.Context(), tuning, ws1s.WithEngine(ws1s.Lazy), ws1s.WithStepLimit(limit), ws1s.WithMemoryLimit(1<<29))
	if errors.Is(err, budget.ErrSteps) || errors.Is(err, budget.ErrMemory) || report.Stats.Steps > limit {
		return limit, false
	}
	if err != nil || report.Verdict.String() != string(p.Verdict) {
		b.Fatalf("%s: got %v, %v, want %s", p.File, report.Verdict, err, p.Verdict)
	}
	return report.Stats.Steps, true
}

// BenchmarkWithout turns each technique off in turn, and reports by what factor
// the steps grow on the corpus. Run it with -benchtime 1x, and with -v to see
// where each technique matters most.
func BenchmarkWithout(b *testing.B) {
	dir, entries := peer.Index(b)
	var programs []program
	for _, e := range entries {
		if !slices.Contains([]string{"strand", "uabe", "families", "secrets", "strand-m2l"}, e.Suite()) || !e.Verdict.Decided() {
			continue
		}
		parsed, err := mona.Load(b.Context(), os.DirFS(dir), e.File)
		if err != nil {
			b.Fatal(err)
		}
		p := program{Program: parsed, Entry: e}
		steps, ok := p.decide(b, 0, hard)
		if ok && steps > trivial {
			p.steps = steps
			programs = append(programs, p)
		}
	}
	for _, technique := range techniques {
		b.Run(technique.name, func(b *testing.B) {
			for b.Loop() {
				compare(b, programs, technique.Technique)
			}
		})
	}
}

func compare(b *testing.B, programs []program, without lazy.Technique) {
	var logs, most, lost float64
	var where string
	for _, p := range programs {
		steps, ok := p.decide(b, without, hopeless)
		if !ok {
			lost++
		}
		factor := float64(steps) / float64(p.steps)
		logs += math.Log(factor)
		if factor > most {
			most, where = factor, p.File
		}
	}
	b.Logf("of %d files, most on %s", len(programs), where)
	b.ReportMetric(math.Exp(logs/float64(len(programs))), "mean-factor")
	b.ReportMetric(most, "most-factor")
	b.ReportMetric(lost, "files-lost")
}
