// Respell looks for spellings of a formula that cost far more than the original.
//
//	go run ./internal/testbed/respell [flags] FILE...
//
// It decides each program, in MONA's syntax, as it is written and in each other
// spelling, and prints a row: the verdict, the steps, and for each spelling how many
// times the steps it takes. "!" marks one that was stopped at the limit, and "WRONG"
// another verdict. If there is either, the exit status is 1.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

// A trial says how to compare the spellings of a program.
type trial struct {
	engine ws1s.Engine
	steps  int64 // the most for each question on the original
	factor int64 // the most by which a spelling may cost more
	floor  int64 // steps that are too few to matter
	seed   uint64
}

func main() {
	log.SetFlags(0)
	var t trial
	explicit := flag.Bool("explicit", false, "use the Explicit engine, and not Auto")
	flag.Int64Var(&t.steps, "steps", 3e7, "leave out a program if a question on it takes more steps")
	flag.Int64Var(&t.factor, "factor", 10, "stop a spelling that takes this many times the steps")
	flag.Int64Var(&t.floor, "floor", 1e4, "count a program that takes fewer steps as taking this many")
	flag.Uint64Var(&t.seed, "seed", 0, "the seed for shuffling")
	flag.Parse()
	if *explicit {
		t.engine = ws1s.Explicit
	}
	fmt.Print("file\tverdict\tsteps")
	for _, s := range spellings {
		fmt.Print("\t", s.name)
	}
	fmt.Println()
	status := 0
	for _, file := range flag.Args() {
		p, err := mona.Load(context.Background(), os.DirFS(filepath.Dir(file)), filepath.Base(file))
		if err != nil {
			log.Print(err)
			status = 1
			continue
		}
		fmt.Print(file)
		if !t.run(os.Stdout, p) {
			status = 1
		}
	}
	os.Exit(status)
}

// run writes the rest of the row for p, and reports whether all spellings passed.
func (t trial) run(w io.Writer, p *mona.Program) (passed bool) {
	defer fmt.Fprintln(w)
	want, steps := t.decide(p, t.steps)
	fmt.Fprintf(w, "\t%v\t%d", want, steps)
	if want == ws1s.Unknown {
		return true
	}
	steps = max(steps, t.floor)
	passed = true
	for _, s := range spellings {
		r := newRespeller(s, t.seed)
		respelt := &mona.Program{Vars: p.Vars, Assumptions: r.respell(p.Assumptions), Formula: r.respell(p.Formula)}
		got, taken := t.decide(respelt, t.factor*steps)
		fmt.Fprintf(w, "\t%.1f", float64(taken)/float64(steps))
		switch {
		case got == ws1s.Unknown || taken > t.factor*steps:
			fmt.Fprint(w, "!")
			passed = false
		case got != want:
			fmt.Fprint(w, " WRONG")
			passed = false
		}
	}
	return passed
}

// decide returns Unknown at any limit.
func (t trial) decide(p *mona.Program, limit int64) (verdict ws1s.Verdict, steps int64) {
	report, _ := p.Decide(context.Background(), ws1s.WithEngine(t.engine), ws1s.WithStepLimit(limit), ws1s.WithCores(1))
	return report.Verdict, report.Stats.Steps
}
