package emptiness

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check/match"
	"github.com/selkie-solver/selkie/internal/pattern"
)

const (
	maxStates = 1 << 10
	// maxLayers bounds the lengths that are counted out before they repeat.
	maxLayers = 1 << 12
	// matchSteps bounds the direct evaluation of one pattern on one word.
	matchSteps = 1 << 16
)

// A product is the states that some machines reach together. State 0 is the first.
type product struct {
	states     []path
	successors [][]int // of those that were explored
	accepting  []bool  // likewise: whether all matches are as they are said to be
}

// A path is a state of each machine, and the last step of a way to get there.
type path struct {
	states []string
	from   int
	symbol pattern.Symbol
}

func (p path) key() string { return strings.Join(p.states, "\x00") }

func (p *product) word(state int) (word []pattern.Symbol) {
	for ; state > 0; state = p.states[state].from {
		word = append(word, p.states[state].symbol)
	}
	slices.Reverse(word)
	return word
}

// explore returns the product of the machines of some matches. It returns an error too
// if one of them is wrong about a word.
func explore(matches []Match) (*product, error) {
	var start path
	for _, m := range matches {
		start.states = append(start.states, m.Machine.Start())
	}
	p, numbers := &product{states: []path{start}}, map[string]int{start.key(): 0}
	for q := 0; q < min(len(p.states), maxStates); q++ {
		all, err := agree(matches, p.states[q], p.word(q))
		if err != nil {
			return p, err
		}
		var successors []int
		for _, next := range letters(matches, path{states: p.states[q].states, from: q}) {
			if _, known := numbers[next.key()]; !known {
				numbers[next.key()] = len(p.states)
				p.states = append(p.states, next)
			}
			successors = append(successors, numbers[next.key()])
		}
		p.accepting = append(p.accepting, all)
		p.successors = append(p.successors, successors)
	}
	return p, nil
}

// agree reports whether word, which leads to a state, satisfies all matches.
func agree(matches []Match, at path, word []pattern.Symbol) (all bool, err error) {
	all = true
	b := budget.Of(context.Background())
	for i, m := range matches {
		state := at.states[i]
		for track := range m.Machine.Tracks() {
			state = m.Machine.Next(state, track, track == 0)
		}
		accepts := m.Machine.Accepting(state)
		want := accepts
		b.Try(matchSteps, func() { want = match.Word(b, m.Pattern, word) })
		if accepts != want {
			return false, fmt.Errorf("the machine %v is wrong about %q", m.Machine, string(word))
		}
		all = all && accepts == m.Holds
	}
	return all, nil
}

// letters returns each state that one symbol leads to.
func letters(matches []Match, from path) []path {
	paths := []path{from}
	for track := range matches[0].Machine.Tracks() {
		var longer []path
		seen := map[string]bool{}
		for _, p := range paths {
			for bit := range pattern.Symbol(min(track, 1) + 1) { // the string goes on, so track 0 is 0
				next := path{from: p.from, symbol: p.symbol<<1 | bit}
				for i, m := range matches {
					next.states = append(next.states, m.Machine.Next(p.states[i], track, bit == 1))
				}
				if key := next.key(); !seen[key] {
					seen[key] = true
					longer = append(longer, next)
				}
			}
		}
		paths = longer
	}
	return paths
}

// lengthWithin returns the length of a word that is accepted, from least to most.
func (p *product) lengthWithin(least, most int64) (n int64, found bool) {
	layer, seen := []int{0}, map[string]int64{}
	for count := 0; n <= most && count < maxLayers; count, n = count+1, n+1 {
		key := fmt.Sprint(layer)
		switch earlier, repeats := seen[key]; {
		case n >= least && slices.ContainsFunc(layer, func(q int) bool { return p.accepting[q] }):
			return n, true
		case repeats && earlier >= least:
			return 0, false
		case repeats && n < least:
			n += (least - 1 - n) / (n - earlier) * (n - earlier)
			clear(seen)
		}
		seen[key] = n
		var next []int
		for _, q := range layer {
			next = append(next, p.successors[q]...)
		}
		slices.Sort(next)
		layer = slices.DeleteFunc(slices.Compact(next), func(q int) bool { return q >= len(p.successors) })
	}
	return 0, false
}

// A literal is the machine of one word. Its state is the number of symbols read.
type literal struct {
	word   []pattern.Symbol
	tracks int
}

func (l literal) Tracks() int               { return l.tracks }
func (literal) Start() string               { return "0" }
func (literal) Accepting(state string) bool { return state == "yes" }

func (l literal) Next(state string, track int, one bool) string {
	read, err := strconv.Atoi(state)
	switch {
	case err != nil: // it has its answer
		return state
	case track == 0 && one && read == len(l.word):
		return "yes"
	case track == 0 && (one || read == len(l.word)):
		return "no"
	case track > 0 && one != (l.word[read]>>(l.tracks-1-track)&1 == 1):
		return "no"
	case track == l.tracks-1:
		return strconv.Itoa(read + 1)
	}
	return state
}
