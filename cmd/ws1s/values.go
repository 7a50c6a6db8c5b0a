package main

import (
	"strconv"

	"github.com/selkie-solver/selkie/ws1s"
)

// This file holds what the two forms of output share.

// hardestWidth is how many characters of the hardest sub-formula are printed.
const hardestWidth = 200

func appendList[T any](b []byte, items []T, separator string, appendItem func([]byte, T) []byte) []byte {
	for i, item := range items {
		if i > 0 {
			b = append(b, separator...)
		}
		b = appendItem(b, item)
	}
	return b
}

// appendValue appends the value of v in m, with the given punctuation for a set.
func appendValue(b []byte, m *ws1s.Model, v ws1s.Var, before, between, after string) []byte {
	appendInt := func(b []byte, n int) []byte { return strconv.AppendInt(b, int64(n), 10) }
	switch v := v.(type) {
	case *ws1s.BoolVar:
		b = strconv.AppendBool(b, m.Bool(v))
	case *ws1s.NatVar:
		b = appendInt(b, m.Nat(v))
	case *ws1s.SetVar:
		b = append(appendList(append(b, before...), m.Set(v), between, appendInt), after...)
	}
	return b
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
