package ws1s_test

import (
	"errors"
	"flag"
	"os"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/selkie-solver/selkie/internal/testbed/oracle"
	"github.com/selkie-solver/selkie/internal/testbed/peer"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// MONA is a third opinion, on the oracle as much as on the engines.
func TestAgreementWithMona(t *testing.T) {
	t.Parallel()
	peer.Mona(t)
	dir := t.TempDir()
	oracle.Check(t, 100, func(rt *rapid.T) {
		f, l := oracle.Draw(rt, 16)
		text, err := mona.Format(t.Context(), f)
		if err != nil {
			rt.Fatal(err)
		}
		got, output := peer.AskIn(t, dir, string(text))
		if got.Verdict == peer.Unknown {
			rt.Skip("mona gave up")
		}
		if got.Example != l.Shortest() || got.Counterexample != l.Not().Shortest() {
			rt.Fatalf("the oracle's least lengths are %d and %d\n%s\n%s", l.Shortest(), l.Not().Shortest(), text, output)
		}
		for _, s := range engines {
			decides(rt, s, l)(s.decide(f))
		}
	})
}

var corpusSteps = flag.Int64("corpus.steps", 1<<16, "steps after which TestCorpusVerdicts may give up a search")

// No strategy gives a wrong verdict or model, and the default one decides all that
// is easy for MONA. The benchmark command covers the hard files.
func TestCorpusVerdicts(t *testing.T) {
	t.Parallel()
	dir, entries := peer.Index(t)
	for i, e := range entries {
		if !e.Verdict.Decided() || !oracle.Long() && i%11 > 0 {
			continue
		}
		program, err := mona.Load(t.Context(), os.DirFS(dir), e.File)
		if err != nil {
			t.Log(err) // package mona tests which files are refused
			continue
		}
		// Each file gets the three engines, and one part of Auto.
		parts := strategies[len(engines):]
		for _, s := range append(slices.Clone(engines), parts[i%len(parts)]) {
			steps, required := *corpusSteps, s == engines[0] && e.Mona.Within(50*time.Millisecond)
			if required {
				steps = max(steps, ampleSteps)
			}
			report, err := program.Decide(ctx, s.within(steps).options()...)
			if err != nil && (required || !errors.Is(err, ws1s.ErrStepLimit)) || err == nil && report.Verdict.String() != string(e.Verdict) {
				t.Errorf("%s, %s: got %v, %v; want %s", e.File, s.name, report.Verdict, err, e.Verdict)
			}
			for m, f := range map[*ws1s.Model]ws1s.Formula{report.Example: program.Formula, report.Counterexample: ws1s.Not(program.Formula)} {
				if m == nil {
					continue
				}
				holds, err := ws1s.Eval(ctx, ws1s.And(program.Assumptions, f), m, ws1s.WithEngine(ws1s.Explicit), ws1s.WithStepLimit(*corpusSteps))
				if !holds && !errors.Is(err, ws1s.ErrStepLimit) {
					t.Errorf("%s, %s: %v is not what it is said to be (error %v)", e.File, s.name, m, err)
				}
			}
		}
	}
}
