package dfa

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/race"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A determinization is the task of finding the minimal automaton of an NFA.
//
// The subset construction (subsets.go) and the double reversal (reversal.go) can each
// be exponentially better than the other, so they race.
type determinization struct {
	tracks   []int
	diagrams int // of the automata from which the NFA is built
	build    func(*budget.Scratch) *nfa
	oneByOne method // if not nil, races too
}

// A method computes a minimal automaton, or gives up and returns nil.
type method func(*budget.Budget) *DFA

func (d determinization) run(b *budget.Budget) *DFA {
	// The reversal reads the NFA, and the subsets' automaton lives beside it. So the
	// subset construction leaves its scratch open, and this one takes back both.
	defer b.Scratch().Close()
	if d.diagrams <= tuning.MaxUnracedDiagrams {
		var a *DFA
		if b.Try(tuning.UnracedSteps, func() { a = d.build(b.Scratch()).subsets(d.tracks) }) {
			return Minimize(b, keep(b, a))
		}
	}
	return d.race(b)
}

func (d determinization) race(b *budget.Budget) *DFA {
	var results [3]*DFA // by entrant
	var reversal method // nil until the NFA is built
	headStart := tuning.LeastHeadStart + tuning.HeadStartPerDiagram*int64(d.diagrams)
	entrants := [...]race.Entrant{{
		Share: func(int64) int64 { return tuning.SubsetsShare },
		Run: func(b *budget.Budget) bool {
			n := d.build(b.Scratch())
			reversal = n.reversal(d.tracks)
			results[0] = n.subsets(d.tracks)
			return true
		},
	}, {
		Share: func(elapsed int64) int64 {
			return tuning.ReversalShare * int64(oneIf(elapsed >= headStart && reversal != nil))
		},
		Run: func(b *budget.Budget) bool {
			if reversal != nil { // or else the NFA did not fit
				results[1] = reversal(b)
			}
			return results[1] != nil
		},
	}, {
		Share: func(elapsed int64) int64 { return tuning.OneByOneShare * int64(oneIf(elapsed >= headStart)) },
		Run: func(b *budget.Budget) bool {
			results[2] = d.oneByOne(b)
			return true
		},
	}}
	winner := race.Run(b, race.Rules{FirstStride: tuning.DeterminizeStride, Pure: true}, entrants[:2+oneIf(d.oneByOne != nil)]...)
	if winner == 0 {
		return Minimize(b, keep(b, results[0]))
	}
	return results[winner]
}
