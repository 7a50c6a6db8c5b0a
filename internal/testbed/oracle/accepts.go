package oracle

import (
	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// This file converts between the oracle's automata and the library's. It reads
// and writes their transitions, and calls none of their operations.

// accepts is the meaning of ws1s.Accepts.
func accepts(a *dfa.DFA, args []track) *automaton {
	padded := func(q int32) bool {
		for range a.States() {
			if a.Accepting(q) {
				return true
			}
			q = a.Next(q, nil)
		}
		return false
	}
	type state struct {
		q       int32
		verdict bool // as of the last letter that was not zero
	}
	step := func(s state, bits int) state {
		var letter dfa.Letter
		for i := range args {
			if bits>>i&1 != 0 {
				letter = append(letter, i)
			}
		}
		s.q = a.Next(s.q, letter)
		if bits != 0 {
			s.verdict = padded(s.q)
		}
		return s
	}
	return machine(args, state{0, padded(0)}, step, func(s state) bool { return s.verdict })
}

// tabulate returns the automaton of m, by running it on every letter.
func tabulate(m automata.Machine) *automaton {
	tracks := make([]track, m.Tracks())
	for i := range tracks {
		tracks[i] = track(i)
	}
	step := func(state string, bits int) string {
		for i := range tracks {
			state = m.Next(state, i, bits>>i&1 != 0)
		}
		return state
	}
	return machine(tracks, m.Start(), step, m.Accepting)
}

// export returns a with tracks[i] as track i.
func (a *automaton) export() *automata.DFA {
	var nodes []dd.Node
	index := map[dd.Node]dd.Ref{}
	var diagram func(row []int, level, letter int) dd.Ref
	diagram = func(row []int, level, letter int) dd.Ref {
		if level == len(a.tracks) {
			return dd.Leaf(int32(row[letter]))
		}
		n := dd.Node{Level: int32(level), Lo: diagram(row, level+1, letter), Hi: diagram(row, level+1, letter|1<<level)}
		if n.Lo == n.Hi {
			return n.Lo
		}
		if _, ok := index[n]; !ok {
			index[n] = dd.Ref(len(nodes))
			nodes = append(nodes, n)
		}
		return index[n]
	}
	var roots []dd.Ref
	for _, row := range a.next {
		roots = append(roots, diagram(row, 0, 0))
	}
	tracks := make([]int, len(a.tracks))
	for i := range tracks {
		tracks[i] = i
	}
	return (*automata.DFA)(dfa.New(tracks, nodes, roots, a.accept))
}
