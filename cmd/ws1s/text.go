package main

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona"
)

func (c *command) appendText(b []byte, a *answer) []byte {
	b = c.appendVerdict(b, printable(a.name), a)
	for i, v := range a.verify {
		b = c.appendVerdict(b, printable(a.name)+": verify "+printable(cmp.Or(v.name, strconv.Itoa(i+1))), v)
	}
	return b
}

func (c *command) appendVerdict(b []byte, label string, a *answer) []byte {
	b = append(b, label+": "+a.verdict()...)
	switch {
	case a.refused():
		return append(b, '\n')
	case a.err != nil:
		b = append(b, ": "+a.err.Error()...)
	case a.Contradictory:
		b = append(b, ", because its assumptions contradict each other"...)
	}
	b = append(b, '\n')
	model := func(heading string, m *ws1s.Model) {
		if m != nil && len(a.vars) > 0 {
			b = append(b, "  "+heading+":\n"...)
			for _, v := range a.vars {
				b = append(appendValue(append(b, "    "+printable(v.Name())+" = "...), m, v, "{", ", ", "}"), '\n')
			}
		}
	}
	model("example", a.Example)
	model("counter-example", a.Counterexample)
	if c.stats {
		b = fmt.Appendf(b, "  stats:\n    %-15s%.6f\n", "seconds", a.elapsed.Seconds())
		for _, n := range counters(a.Stats) {
			b = fmt.Appendf(b, "    %-15s%d\n", n.name, n.value)
		}
	}
	if a.Stats.Hardest != nil && (c.stats || a.err != nil) {
		b = append(b, "  hardest sub-formula:\n    "+shorten(a.Stats.Hardest.String(), hardestWidth)+"\n"...)
	}
	return b
}

// explain writes to stderr what the verdict or the drawing leaves unsaid.
func (c *command) explain(a *answer) {
	for _, part := range append([]*answer{a}, a.verify...) {
		if !part.refused() && (part.err == nil || !c.dot) {
			continue
		}
		if part.refused() && errors.As(part.err, new(*mona.Error)) { // which names its file
			fmt.Fprintln(c.stderr, part.err)
		} else {
			fmt.Fprintf(c.stderr, "%s: %v\n", printable(a.name), part.err)
		}
	}
	for _, w := range a.warnings {
		fmt.Fprintln(c.stderr, "warning:", w)
	}
	if a.unwritten > 0 {
		fmt.Fprintf(c.stderr, "%s: its exports are written only with -export DIR\n", printable(a.name))
	}
}

// printable quotes a name that would break a line or steer the terminal.
func printable(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsPrint(r) || r == '\uFFFD' }) {
		return strconv.Quote(name)
	}
	return name
}
