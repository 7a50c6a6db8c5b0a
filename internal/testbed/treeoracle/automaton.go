// Package treeoracle decides small formulas about trees by the textbook procedure.
// Its automata have a plain table with every letter, every variable is a set, and
// nothing is rewritten. It shares no code with the engine.
package treeoracle

import (
	"fmt"
	"slices"
)

// An automaton reads a tree from below. State 0 is that of a subtree without any 1.
type automaton struct {
	tracks    []int // bit i of a letter is tracks[i]
	next      [][][]int
	accepting []bool
}

// tooLarge is the panic with which the oracle gives up.
type tooLarge struct{}

// maxEntries bounds a table, so that no formula takes over some milliseconds.
const maxEntries = 1 << 14

// explore returns the minimal automaton with the states that step reaches from start.
func explore[S comparable](tracks []int, start S, step func(l, r S, letter int) S, accepts func(S) bool) automaton {
	a := automaton{tracks: tracks}
	states, numbers := []S{start}, map[S]int{start: 0}
	fill := func(l, r int) {
		row := make([]int, 1<<len(tracks))
		for letter := range row {
			s := step(states[l], states[r], letter)
			if _, ok := numbers[s]; !ok {
				numbers[s], states = len(states), append(states, s)
			}
			row[letter] = numbers[s]
		}
		a.next[l] = append(a.next[l], row)
	}
	for q := 0; q < len(states); q++ {
		if len(states)*len(states)<<len(tracks) > maxEntries {
			panic(tooLarge{})
		}
		a.next, a.accepting = append(a.next, nil), append(a.accepting, accepts(states[q]))
		for p := range q {
			fill(p, q)
			fill(q, p)
		}
		fill(q, q)
	}
	return a.minimal()
}

func (a automaton) minimal() automaton {
	class, count := make([]int, len(a.next)), 0
	for {
		numbers, refined := map[string]int{}, make([]int, len(class))
		for q := range class {
			signature := fmt.Append(nil, a.accepting[q])
			for p := range class {
				for _, successor := range slices.Concat(a.next[q][p], a.next[p][q]) {
					signature = append(signature, byte(class[successor])) // there are at most 256
				}
			}
			if _, ok := numbers[string(signature)]; !ok {
				numbers[string(signature)] = len(numbers)
			}
			refined[q] = numbers[string(signature)]
		}
		if class = refined; len(numbers) == count {
			break
		}
		count = len(numbers)
	}
	m := automaton{tracks: a.tracks}
	for l := range count {
		p := slices.Index(class, l)
		m.next, m.accepting = append(m.next, nil), append(m.accepting, a.accepting[p])
		for r := range count {
			row := slices.Clone(a.next[p][slices.Index(class, r)])
			for letter, successor := range row {
				row[letter] = class[successor]
			}
			m.next[l] = append(m.next[l], row)
		}
	}
	return m
}

// letters returns, for each letter over some tracks, that of a. Its other tracks are 0.
func (a automaton) letters(tracks []int) []int {
	own := make([]int, 1<<len(tracks))
	for letter := range own {
		for i, track := range a.tracks {
			if j := slices.Index(tracks, track); j >= 0 {
				own[letter] |= letter >> j & 1 << i
			}
		}
	}
	return own
}

func combine(a, b automaton, connective func(x, y bool) bool) automaton {
	tracks := slices.Compact(slices.Sorted(slices.Values(slices.Concat(a.tracks, b.tracks))))
	if 1<<len(tracks) > maxEntries {
		panic(tooLarge{})
	}
	ofA, ofB := a.letters(tracks), b.letters(tracks)
	return explore(tracks, [2]int{},
		func(l, r [2]int, letter int) [2]int {
			return [2]int{a.next[l[0]][r[0]][ofA[letter]], b.next[l[1]][r[1]][ofB[letter]]}
		},
		func(s [2]int) bool { return connective(a.accepting[s[0]], b.accepting[s[1]]) })
}

func and(a, b automaton) automaton { return combine(a, b, func(x, y bool) bool { return x && y }) }
func or(a, b automaton) automaton  { return combine(a, b, func(x, y bool) bool { return x || y }) }
func iff(a, b automaton) automaton { return combine(a, b, func(x, y bool) bool { return x == y }) }
func not(a automaton) automaton    { return iff(a, constant(false)) }

func constant(v bool) automaton { return automaton{next: [][][]int{{{0}}}, accepting: []bool{v}} }

// exists is the subset construction, with a bit for each state.
func exists(track int, a automaton) automaton {
	i := slices.Index(a.tracks, track)
	if i < 0 {
		return a
	}
	if len(a.next) > 64 {
		panic(tooLarge{})
	}
	tracks := slices.Delete(slices.Clone(a.tracks), i, i+1)
	own := a.letters(tracks)
	step := func(l, r uint64, letter int) (set uint64) {
		for p := range a.next {
			for q := 0; l>>p&1 != 0 && r>>q != 0; q++ {
				if r>>q&1 != 0 {
					set |= 1<<a.next[p][q][own[letter]] | 1<<a.next[p][q][own[letter]|1<<i]
				}
			}
		}
		return set
	}
	start := uint64(1)
	for step(start, start, 0) != start {
		start = step(start, start, 0)
	}
	return explore(tracks, start, step, func(set uint64) bool {
		for q, accepts := range a.accepting {
			if accepts && set>>q&1 != 0 {
				return true
			}
		}
		return false
	})
}
