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

// longestRun is the most consecutive elements that are written out: several lines of text.
const longestRun = 100

// text writes the verdicts of a file.
func (p printer) text(a *answer) {
	name := printable(a.name)
	p.verdict(name, a)
	for i, v := range a.verify {
		p.verdict(name+": verify "+printable(cmp.Or(v.name, strconv.Itoa(i+1))), v)
	}
}

func (p printer) verdict(label string, a *answer) {
	p.print(label, ": ", a.verdict())
	switch {
	case a.refused():
		p.print("\n")
		return
	case a.err != nil:
		p.print(": ", a.err.Error())
	case a.Contradictory:
		p.print(", because its assumptions contradict each other")
	}
	p.print("\n")
	p.model("example", a.Example, a.vars)
	p.model("counter-example", a.Counterexample, a.vars)
	p.treeModel("example", a.TreeExample, a.tree)
	p.treeModel("counter-example", a.TreeCounterexample, a.tree)
	for i, m := range a.examples {
		p.model("example "+strconv.Itoa(i+1), m, a.vars)
	}
	if p.stats {
		fmt.Fprintf(p, "  stats:\n    %-15s%.6f\n", "seconds", a.elapsed.Seconds())
		for _, n := range counters(a.Stats) {
			fmt.Fprintf(p, "    %-15s%d\n", n.name, n.value)
		}
	}
	if a.Stats.Hardest != nil && (p.stats || a.err != nil) {
		p.print("  hardest sub-formula:\n    ", shorten(a.Stats.Hardest.String(), hardestWidth), "\n")
	}
}

func (p printer) model(heading string, m *ws1s.Model, vars ws1s.Vars) {
	if m == nil || len(vars) == 0 {
		return
	}
	p.print("  ", heading, ":\n")
	for _, v := range vars {
		p.print("    ", printable(v.Name()), " = ")
		p.value(m, v, p.textSet)
		p.print("\n")
	}
}

// textSet writes s as a program would, with a range for a long run.
func (p printer) textSet(m *ws1s.Model, s *ws1s.SetVar) {
	p.print("{")
	separator := ""
	for first, last := range m.Runs(s) {
		p.print(separator)
		separator = ", "
		if last-first < longestRun {
			p.elements(first, last, separator)
		} else {
			fmt.Fprintf(p, "%d, ..., %d", first, last)
		}
	}
	p.print("}")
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
