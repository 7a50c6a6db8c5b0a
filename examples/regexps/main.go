// Regexps checks a list of routes or rules, of which the first that matches wins. It
// says which can never win, and which overlap an earlier one, each with a string that
// shows it:
//
//	go run ./examples/regexps -syntax route examples/regexps/testdata/routes.txt
//	printf '%s\n' '^[0-9]+$' '^(0|[1-9][0-9]*)$' | go run ./examples/regexps
//
// A list has a rule on each line, and skips those that are empty or start with #.
// Without a file it is read from standard input. The exit status is 1 if a rule can
// never win, and 2 after an error.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"time"
)

func main() {
	syntax := flag.String("syntax", "regexp", "how to read a rule: regexp, glob or route")
	overlaps := flag.Bool("overlaps", true, "also list the rules that an earlier one takes some strings from")
	timeout := flag.Duration("timeout", time.Minute, "the time after which to give up")
	flag.Parse()

	ctx, cancel := context.WithTimeout(context.Background(), *timeout)
	dead, err := run(ctx, *syntax, *overlaps, flag.Args())
	cancel()
	if err != nil {
		fmt.Fprintln(os.Stderr, "regexps:", err)
		os.Exit(2)
	}
	if dead > 0 {
		os.Exit(1)
	}
}

// run prints the findings for a list, and returns how many of its rules can never win.
func run(ctx context.Context, syntax string, overlaps bool, files []string) (dead int, err error) {
	var text []byte
	switch len(files) {
	case 0:
		text, err = io.ReadAll(os.Stdin)
	case 1:
		text, err = os.ReadFile(files[0])
	default:
		err = errors.New("give at most one file")
	}
	if err != nil {
		return 0, err
	}
	c, err := newChecker(syntax, string(text))
	if err != nil {
		return 0, err
	}
	for i := range c.rules {
		wins, err := c.check(ctx, i, overlaps)
		if err != nil {
			return dead, fmt.Errorf("line %d: %w", c.rules[i].line, err)
		}
		if !wins {
			dead++
		}
	}
	return dead, nil
}
