package main

import (
	"bufio"
	"strconv"

	"github.com/selkie-solver/selkie/ws1s"
)

// This file holds what the two forms of output share.

// hardestWidth is how many characters of the hardest sub-formula are printed.
const hardestWidth = 200

// A printer writes answers. Its writer keeps the first error until it is flushed.
type printer struct {
	*bufio.Writer
	stats bool // whether to write the work done
}

func (p printer) print(texts ...string) {
	for _, text := range texts {
		p.WriteString(text)
	}
}

func (p printer) number(n int) { p.Write(strconv.AppendInt(p.AvailableBuffer(), int64(n), 10)) }

// elements writes the numbers from first to last.
func (p printer) elements(first, last int, separator string) {
	p.number(first)
	for n := first; n < last; n++ {
		p.print(separator)
		p.number(n + 1)
	}
}

// value writes the value of v in m, with set for a set.
func (p printer) value(m *ws1s.Model, v ws1s.Var, set func(*ws1s.Model, *ws1s.SetVar)) {
	switch v := v.(type) {
	case *ws1s.BoolVar:
		p.print(strconv.FormatBool(m.Bool(v)))
	case *ws1s.NatVar:
		p.number(m.Nat(v))
	case *ws1s.SetVar:
		set(m, v)
	}
}

type counter struct {
	name  string
	value int64
}

func counters(s ws1s.Stats) []counter {
	return []counter{
		{"steps", s.Steps}, {"peak_memory", s.PeakMemory},
		{"automata", s.Automata}, {"states", s.States}, {"largest_states", s.LargestStates},
		{"terms", s.Terms}, {"unfoldings", s.Unfoldings}, {"pruned", s.Pruned}, {"cache_hits", s.CacheHits},
		{"derivatives", s.Derivatives},
	}
}

// shorten cuts s to at most n characters.
func shorten(s string, n int) string {
	if r := []rune(s); len(r) > n {
		return string(r[:n-1]) + "…"
	}
	return s
}
