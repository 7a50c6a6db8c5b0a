// Bench runs sets of programs through our commands and through mona and z3, each
// run a process under caps on time and memory. It checks the verdicts, and prints
// times, peak memory and the project's targets as Markdown.
//
// Usage, from inside the module:
//
//	go run ./internal/testbed/bench [flags] [FOLDER]
//
// The sets are:
//
//	corpus     the corpus, against mona and Gaston's recorded times
//	analysers  what program analysers ask, against z3
//	frontier   the hard files, against mona
//	smt        integers, machine words and patterns through selkie-smt, against z3
//	trees      the logics of trees, against mona
//	automata   whole automata of the clients' files and the corpus, against mona -q -u -w
//	growth     generated formulas at two sizes
//
// Those that an earlier ws1s can run are also compared with the -baseline.
//
// Package peer says where the folders are expected. FOLDER replaces those of the
// set. If it has an index.tsv, that lists the files with their verdicts; otherwise
// every .mona file below it is run, or for smt every .smt2 file. The exit status is 1
// if a verdict is wrong.
// Memory is measured and capped on Linux only.
//
// To measure everything:
//
//	go run ./internal/testbed/bench -sets all -configs all -baseline OLD -z3 Z3 -svg docs/cactus.svg
//
// That takes hours, mostly in runs that end at their cap. -quick leaves most of
// those out. With -cache a run can be made in parts, or be interrupted: a process
// is not run again while its binary, flags, input and caps are the same.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"time"
)

type options struct {
	sets    []*set
	folder  string // in place of those of the sets
	configs []solver
	suites  string
	match   *regexp.Regexp
	slow    bool
	quick   bool
	brief   bool
	timeout time.Duration // 0 for that of each set
	memory  int64
	repeat  int

	ws1s, smt    string
	baseline, z3 string
	cache, svg   string
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, parseFlags(), os.Stdout, os.Stderr)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func parseFlags() options {
	o := options{sets: []*set{corpusSet}, configs: []solver{auto}}
	flag.Func("sets", "measure the sets in `list`: corpus, analysers, frontier, smt, trees, automata, growth, or all", func(s string) (err error) {
		o.sets, err = choose(s, sets, func(s *set) string { return s.name })
		return err
	})
	flag.Func("configs", "measure ws1s in the configurations in `list`: default, one-core, explicit, lazy, or all", func(s string) (err error) {
		o.configs, err = choose(s, configs, func(s solver) string { return string(s) })
		return err
	})
	flag.Func("match", "run only the files whose path matches `regexp`", func(s string) (err error) {
		o.match, err = regexp.Compile(s)
		return err
	})
	flag.StringVar(&o.suites, "suites", "", "run only the folders in the comma-separated `list`")
	flag.BoolVar(&o.slow, "slow", false, "run only the files that, by the index, the peer does not decide within 0.1 s")
	flag.BoolVar(&o.quick, "quick", false, "take the peers' failures from the index, repeat only runs under 0.1 s and at most 3 times, and run other configurations only where a target needs them")
	flag.BoolVar(&o.brief, "brief", false, "leave out the table of files")
	flag.DurationVar(&o.timeout, "timeout", 0, "cap on the time of a process (default 5 to 20 s, by set)")
	megabytes := flag.Int64("memory", 8<<10, "cap on the resident memory of a process, in `MiB`")
	flag.IntVar(&o.repeat, "repeat", 5, "take the median of `n` runs where a run takes under a second")
	flag.StringVar(&o.ws1s, "ws1s", "", "measure this `binary` and not a fresh build of cmd/ws1s")
	flag.StringVar(&o.smt, "smt", "", "measure this `binary` and not a fresh build of cmd/selkie-smt")
	flag.StringVar(&o.z3, "z3", "z3", "compare with this `binary` of Z3")
	flag.StringVar(&o.baseline, "baseline", "", "compare with this `binary` of an earlier ws1s")
	flag.StringVar(&o.cache, "cache", "", "keep the measurements in `file`, and do not repeat those that are there")
	flag.StringVar(&o.svg, "svg", "", "draw the cactus plot of the first set in `file`")
	flag.Parse()
	o.memory = *megabytes << 20
	if flag.NArg() > 1 {
		flag.Usage()
		os.Exit(2)
	}
	o.folder = flag.Arg(0)
	return o
}

var errWrong = errors.New("there are wrong verdicts")

func run(ctx context.Context, o options, stdout, progress io.Writer) error {
	s, err := newSession(o, progress)
	if err != nil {
		return err
	}
	defer s.close()
	var wrong error
	for i, set := range o.sets {
		start := time.Now()
		r, err := s.measure(ctx, set)
		fmt.Fprintf(progress, "%s took %v\n", set.name, time.Since(start).Round(time.Second))
		if err != nil {
			return fmt.Errorf("%s: %w", set.name, err)
		}
		r.print(stdout, o.brief)
		if len(r.disagreements()) > 0 {
			wrong = errWrong
		}
		if i == 0 && o.svg != "" {
			if err := os.WriteFile(o.svg, r.cactus(), 0o666); err != nil {
				return err
			}
		}
	}
	return wrong
}
