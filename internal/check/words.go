package check

import (
	"math"

	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/expr"
)

// A stepper is an automaton with states of some type.
type stepper[State comparable] struct {
	start     State
	next      func(q State, letter []bool) State
	accepting func(q State) bool
	steps     func(q State) int // for each track of a letter
}

// accepts runs the automaton or the machine of the atom n on the values of its operands.
func (e *evaluator) accepts(n *expr.Node, args []Value) Truth {
	tracks := make([][]Run, len(args))
	for i, arg := range args {
		tracks[i] = arg.Set
	}
	if n.Op == expr.Accepts {
		return run(e, ofAutomaton(n.Automaton), tracks)
	}
	return run(e, ofMachine(n.Machine), tracks)
}

func ofAutomaton(a *dfa.DFA) stepper[int32] {
	next := func(q int32, letter []bool) int32 {
		var ones dfa.Letter
		for track, one := range letter {
			if one {
				ones = append(ones, track)
			}
		}
		return a.Next(q, ones)
	}
	return stepper[int32]{0, next, a.Accepting, func(int32) int { return 1 }}
}

func ofMachine(m expr.Machine) stepper[string] {
	next := func(q string, letter []bool) string {
		for track, one := range letter {
			q = m.Next(q, track, one)
		}
		return q
	}
	const ruleSteps, bytesPerStep = 8, 16 // a rule builds a string
	return stepper[string]{m.Start(), next, m.Accepting, func(q string) int { return ruleSteps + len(q)/bytesPerStep }}
}

// run returns whether a accepts the word of tracks, followed by some zero letters.
func run[State comparable](e *evaluator, a stepper[State], tracks [][]Run) Truth {
	q, letter := a.start, make([]bool, len(tracks))
	for position := int64(0); ; position++ {
		same := int64(math.MaxInt64) // the last position up to which the letter stays
		ended := true
		for i, set := range tracks {
			for len(set) > 0 && set[0].Last < position {
				set = set[1:]
			}
			tracks[i] = set
			letter[i] = len(set) > 0 && set[0].First <= position
			switch {
			case letter[i]:
				same = min(same, set[0].Last)
			case len(set) > 0:
				same = min(same, set[0].First-1)
			}
			ended = ended && len(set) == 0
		}
		if ended {
			return pad(e, a, q, letter)
		}
		if same == math.MaxInt64 || !e.afford(1+len(tracks)*a.steps(q)) {
			return Unknown
		}
		e.b.Poll() // a machine's rules are not ours, and may be slow
		before := q
		q = a.next(q, letter)
		if q == before {
			position = same
		}
	}
}

// pad returns whether some zero letters lead from q to an accepting state.
func pad[State comparable](e *evaluator, a stepper[State], q State, zero []bool) Truth {
	// Brent's method finds the cycle: it compares q with the state at the last power of 2.
	mark := q
	for n := 1; !a.accepting(q); n++ {
		if !e.afford(1 + len(zero)*a.steps(q)) {
			return Unknown
		}
		e.b.Poll()
		q = a.next(q, zero)
		if q == mark {
			return False
		}
		if n&(n-1) == 0 {
			mark = q
		}
	}
	return True
}
