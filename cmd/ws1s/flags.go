package main

import (
	"errors"
	"flag"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/selkie-solver/selkie/cmd/internal/host"
	"github.com/selkie-solver/selkie/ws1s"
)

const usage = `Usage: ws1s [flags] FILE...

Decides programs in MONA's syntax. The file - is standard input.

  -json           print one line of JSON for each file
  -dot            print each file's minimal automaton for Graphviz, not its verdict
  -shortest       find examples and counter-examples of least length
  -examples N     also list the first N examples, in the order of their largest numbers
  -stats          print the work done
  -engine NAME    auto, lazy or explicit (default auto)
  -timeout TIME   give up on a file after this long, such as 20s (default never)
  -memory SIZE    give up on a file that needs more than this (default 4GiB, or
                  what the limits of the process and its container allow)
  -cores N        use at most N cores for a file (default no cap)
  -j N            decide N files at once; 0 is one for each core (default 1)
  -export DIR     write the automata that programs export, inside DIR only
  -version        print the version

Exit status: 0 all decided, 1 a file was refused, 2 wrong usage, 3 a limit was reached.
`

// settings holds the command line.
type settings struct {
	files                      []string
	json, dot, shortest, stats bool
	engine                     ws1s.Engine
	timeout                    time.Duration // 0 for none
	memory                     int64
	cores, jobs, examples      int
	version                    bool
	exportDir                  string
}

func parseArgs(args []string) (settings, error) {
	var s settings
	flags := flag.NewFlagSet("ws1s", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&s.json, "json", false, "")
	flags.BoolVar(&s.dot, "dot", false, "")
	flags.BoolVar(&s.shortest, "shortest", false, "")
	flags.BoolVar(&s.stats, "stats", false, "")
	flags.Func("engine", "", into(&s.engine, parseEngine))
	flags.Func("timeout", "", into(&s.timeout, time.ParseDuration))
	flags.Func("memory", "", into(&s.memory, host.ParseSize))
	flags.BoolVar(&s.version, "version", false, "")
	flags.IntVar(&s.examples, "examples", 0, "")
	flags.IntVar(&s.cores, "cores", 0, "")
	flags.IntVar(&s.jobs, "j", 1, "")
	flags.StringVar(&s.exportDir, "export", "", "")

	var err error
	if s.files, err = host.ParseFlags(flags, args); err != nil {
		return s, err
	}
	if s.jobs == 0 {
		s.jobs = runtime.GOMAXPROCS(0)
	}
	s.jobs = min(s.jobs, len(s.files))
	if s.memory == 0 {
		s.memory = host.DefaultMemory(s.jobs)
	}
	return s, s.validate()
}

func (s settings) validate() error {
	first := slices.Index(s.files, stdinName)
	switch {
	case s.version:
		return nil
	case len(s.files) == 0:
		return errors.New("no file is given")
	case first >= 0 && slices.Contains(s.files[first+1:], stdinName):
		return errors.New("standard input can be read only once")
	case s.json && s.dot:
		return errors.New("-json and -dot exclude each other")
	case s.examples > 0 && s.dot:
		return errors.New("-examples and -dot exclude each other")
	case s.timeout < 0 || s.cores < 0 || s.jobs < 0 || s.examples < 0:
		return errors.New("-timeout, -cores, -j and -examples cannot be negative")
	}
	return nil
}

func into[T any](p *T, parse func(string) (T, error)) func(string) error {
	return func(text string) (err error) {
		*p, err = parse(text)
		return err
	}
}

func parseEngine(name string) (ws1s.Engine, error) {
	for _, e := range []ws1s.Engine{ws1s.Auto, ws1s.Lazy, ws1s.Explicit} {
		if e.String() == name {
			return e, nil
		}
	}
	return 0, errors.New("want auto, lazy or explicit")
}
