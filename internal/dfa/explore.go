package dfa

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// A Machine describes an automaton by rules that read a letter one track at a
// time. Package automata has the contract.
type Machine interface {
	Tracks() int
	Start() string
	Next(state string, track int, one bool) string
	Accepting(state string) bool
}

// A DirectMachine has a quicker way to its automaton than following its rules.
type DirectMachine interface {
	Machine
	// Automaton returns what [Explore] would find.
	Automaton(b *budget.Budget) *DFA
}

// visitBytes is about what an entry of explorer.visited takes, apart from
// the bytes of the state.
const visitBytes = 80

// Explore returns the minimal automaton of m.
func Explore(b *budget.Budget, m Machine) *DFA {
	if direct, ok := m.(DirectMachine); ok {
		return direct.Automaton(b)
	}
	defer b.Release(b.Held())
	tracks := budget.Make[int](b, m.Tracks())
	for t := range tracks {
		tracks[t] = t
	}
	e := explorer{b: b, m: m, width: len(tracks), visited: map[visit]dd.Ref{}}
	e.diagram(m.Start(), e.width)
	var roots []dd.Ref
	var accept []bool
	for q := 0; q < len(e.states); q++ {
		accept = budget.Append(b, accept, m.Accepting(e.states[q]))
		roots = budget.Append(b, roots, e.diagram(e.states[q], 0))
	}
	return Minimize(b, New(tracks, e.table.Nodes, roots, accept))
}

type explorer struct {
	b       *budget.Budget
	m       Machine
	width   int
	table   dd.Table
	states  []string // those between two letters, by number
	visited map[visit]dd.Ref
}

// A visit is a state of a machine that is about to read a track or, if that is
// the width, has read a whole letter.
type visit struct {
	state string
	track int
}

// diagram returns the diagram that maps the rest of a letter, from track on, to
// the state that follows the letter.
func (e *explorer) diagram(state string, track int) dd.Ref {
	e.b.Step(budget.RecordSteps + len(state)/budget.BitsPerStep)
	r, ok := e.visited[visit{state, track}]
	if ok {
		return r
	}
	e.b.Poll() // the rules are not ours, and may be slow
	e.b.Alloc(visitBytes + int64(len(state)))
	if track == e.width {
		r = dd.Leaf(int32(len(e.states)))
		e.states = budget.Append(e.b, e.states, state)
	} else {
		lo := e.diagram(e.m.Next(state, track, false), track+1)
		hi := e.diagram(e.m.Next(state, track, true), track+1)
		r = e.table.Make(e.b, int32(track), lo, hi)
	}
	e.visited[visit{state, track}] = r
	return r
}
