package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/selkie-solver/selkie/cmd/internal/host"
)

const usage = `Usage: mona [options] <filename>

Options:
 -w   List the whole automaton
 -n   Leave out the analysis
 -c   Print the analysis, after -n
 -u   List, draw and export two-valued automata, in which "don't care" rejects
 -q   Leave out the banner, the headings and the times
 -t   Print the total time
 -xw  Print the automaton as a .dfa file (implies -n -q)
 -gw  Draw the automaton for Graphviz (implies -n -q)
 -oN  Accepted; the answers are always those of -o0

Limits come from the environment:
 SELKIE_MEMORY   such as 512MiB (default 4GiB, or what the process may have)
 SELKIE_TIMEOUT  such as 20s (default none)
 SELKIE_CORES    the most cores to use (default no cap)
`

// A form is a way to print an automaton. Of several, MONA takes the greatest.
type form int

const (
	noAutomaton form = iota
	listing          // -w
	drawing          // -gw
	dfaFile          // -xw
)

// settings holds the command line and the limits.
type settings struct {
	file                                string
	form                                form
	quiet, analysis, unrestrict, timing bool
	warnings                            []string
	unsupported                         string // a flag that would change the answer

	memory  int64
	timeout time.Duration // 0 for none
	cores   int           // 0 for no cap
}

var errUsage = errors.New("wrong usage")

// parseArgs reads MONA's command line: flags, which do not combine, and then one file.
func parseArgs(args []string) (settings, error) {
	s := settings{analysis: true}
	if len(args) == 0 {
		return s, errUsage
	}
	s.file = args[len(args)-1]
	if len(s.file) > 1 && s.file[0] == '-' {
		return s, errUsage
	}
	for _, flag := range args[:len(args)-1] {
		if err := s.set(flag); err != nil {
			return s, err
		}
	}
	return s, nil
}

func (s *settings) set(flag string) error {
	// MONA reads two letters of these, so a client's -xwu is -xw without -u.
	if len(flag) > len("-xw") && (strings.HasPrefix(flag, "-x") || strings.HasPrefix(flag, "-g")) {
		flag = flag[:len("-xw")]
	}
	switch flag {
	case "-w":
		s.form = max(s.form, listing)
	case "-gw":
		s.form, s.quiet, s.analysis = max(s.form, drawing), true, false
	case "-xw":
		s.form, s.quiet, s.analysis = dfaFile, true, false
	case "-n", "-c":
		s.analysis = flag == "-c"
	case "-q":
		s.quiet = true
	case "-u":
		s.unrestrict = true
	case "-t":
		s.timing = true
	case "-e", "-p", "-r", "-demo": // these change nothing in MONA's answers
	case "-s", "-i", "-d", "-gd":
		s.warn(flag + " traces MONA's own algorithm, which Selkie does not run: there is no trace")
		if flag == "-gd" {
			s.quiet, s.analysis = true, false
		}
	case "-gs", "-gc", "-h":
		s.warn("options -gc, -gs, and -h are only used in tree mode")
		if flag != "-h" {
			s.quiet, s.analysis = true, true
		}
	case "-m", "-f":
		s.unsupported = flag
	default:
		if !isLevel(flag) {
			return errUsage
		}
	}
	return nil
}

// isLevel reports whether a flag is -oN. MONA allows a sign, and ignores what follows the digits.
func isLevel(flag string) bool {
	level, ok := strings.CutPrefix(flag, "-o")
	if strings.IndexAny(level, "+-") == 0 {
		level = level[1:]
	}
	return ok && strings.IndexAny(level, "0123456789") == 0
}

func (s *settings) warn(text string) {
	if !slices.Contains(s.warnings, text) {
		s.warnings = append(s.warnings, text)
	}
}

// readLimits takes the limits from the environment, since clients fix the flags.
func (s *settings) readLimits(getenv func(string) string) error {
	err := errors.Join(
		readLimit(getenv, "SELKIE_MEMORY", &s.memory, host.ParseSize),
		readLimit(getenv, "SELKIE_TIMEOUT", &s.timeout, time.ParseDuration),
		readLimit(getenv, "SELKIE_CORES", &s.cores, strconv.Atoi))
	if s.memory == 0 {
		s.memory = host.DefaultMemory(1)
	}
	return err
}

// readLimit sets *limit from a variable of the environment, unless that is empty.
func readLimit[T ~int | ~int64](getenv func(string) string, name string, limit *T, parse func(string) (T, error)) error {
	text := strings.TrimSpace(getenv(name))
	if text == "" {
		return nil
	}
	value, err := parse(text)
	if err == nil && value < 0 {
		err = errors.New("a limit cannot be negative")
	}
	if err != nil {
		return fmt.Errorf("%s=%s: %w", name, text, err)
	}
	*limit = value
	return nil
}
