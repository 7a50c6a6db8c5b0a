package main

import (
	"errors"
	"flag"
	"io"
	"slices"
	"time"

	"github.com/selkie-solver/selkie/cmd/internal/host"
)

const usage = `Usage: selkie-smt [flags] [FILE...]

Runs scripts in SMT-LIB 2.6. Without a file, or for the file -, it answers the
commands on standard input as they come.

  -timeout TIME   answer unknown to a check after this long, such as 20s (default never)
  -memory SIZE    answer unknown to a check that needs more than this (default 4GiB,
                  or what the limits of the process and its container allow)
  -cores N        use at most N cores (default no cap)
  -stats          print the work done for each file on standard error
  -in, -smt2      read standard input, and SMT-LIB: for tools that start z3 so
  -version        print the version

Exit status: 0 all decided, 1 a command was refused, 2 wrong usage, 3 a limit was reached.
`

// settings holds the command line.
type settings struct {
	files          []string
	timeout        time.Duration // 0 for none
	memory         int64
	cores          int
	stats, version bool
}

func parseArgs(args []string) (settings, error) {
	var s settings
	flags := flag.NewFlagSet("selkie-smt", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.DurationVar(&s.timeout, "timeout", 0, "")
	flags.Func("memory", "", func(text string) (err error) {
		s.memory, err = host.ParseSize(text)
		return err
	})
	flags.IntVar(&s.cores, "cores", 0, "")
	flags.BoolVar(&s.stats, "stats", false, "")
	flags.BoolVar(&s.version, "version", false, "")
	in := flags.Bool("in", false, "")
	flags.Bool("smt2", false, "")

	var err error
	if s.files, err = host.ParseFlags(flags, args); err != nil {
		return s, err
	}
	if (*in || len(s.files) == 0) && !slices.Contains(s.files, stdinName) {
		s.files = append(s.files, stdinName)
	}
	if s.memory == 0 {
		s.memory = host.DefaultMemory(1)
	}
	if s.timeout < 0 || s.cores < 0 {
		return s, errors.New("-timeout and -cores cannot be negative")
	}
	return s, nil
}
