// Package emptiness checks that some literals about strings have no model.
//
// It runs the deterministic machines of the patterns side by side, bit by bit, and lists
// every state that they reach. So it has no antichains, no nondeterminism and no ranges.
// Nor does it trust the machines: each state comes with a word, on which package match
// must agree with all of them. A product of more than maxStates states is checked only
// that far.
package emptiness

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/pattern"
)

// A Machine reads a 1 on track 0 after the end of a string, and else the bits of a
// symbol on the other tracks, from the highest down.
type Machine interface {
	Tracks() int
	Start() string
	Next(state string, track int, one bool) string
	Accepting(state string) bool
}

// A Match says whether the string X matches a pattern, which has a machine.
type Match struct {
	X       int
	Machine Machine
	Pattern *pattern.Pattern
	Holds   bool
}

// An Equality says whether two strings are equal.
type Equality struct {
	X, Y  int
	Holds bool
}

// A Bound says whether the length of X is at least K plus that of Y, or plus 0 if Y is negative.
type Bound struct {
	X, Y  int
	K     int64
	Holds bool
}

// Literals are a conjunction.
type Literals struct {
	Matches    []Match
	Equalities []Equality
	Bounds     []Bound
}

// Refute returns an error unless the literals contradict each other within one class of
// equal strings, or make two unequal strings the same word.
func (ls Literals) Refute() error {
	class := ls.classes()
	for _, e := range ls.Equalities {
		if !e.Holds && (class(e.X) == class(e.Y) || ls.sameWord(e.X, e.Y)) {
			return nil
		}
	}
	var classes []int
	for _, b := range ls.Bounds {
		if b.Y >= 0 && class(b.X) == class(b.Y) && b.Holds != (b.K <= 0) {
			return nil
		}
		classes = append(classes, class(b.X))
	}
	for _, m := range ls.Matches {
		classes = append(classes, class(m.X))
	}
	slices.Sort(classes)

	err := errors.New("no literals about one string contradict each other")
	for _, c := range slices.Compact(classes) {
		matches := slices.DeleteFunc(slices.Clone(ls.Matches), func(m Match) bool { return class(m.X) != c })
		least, most := int64(0), int64(math.MaxInt64)
		for _, b := range ls.Bounds {
			switch {
			case b.Y >= 0 || class(b.X) != c:
			case b.Holds:
				least = max(least, b.K)
			default:
				most = min(most, b.K-1)
			}
		}
		if err = refute(matches, least, most); err == nil {
			break
		}
	}
	return err
}

// classes returns a function that gives equal strings one number.
func (ls Literals) classes() func(int) int {
	parent := map[int]int{}
	root := func(x int) int {
		for p, has := parent[x]; has; p, has = parent[x] {
			x = p
		}
		return x
	}
	for _, e := range ls.Equalities {
		if x, y := root(e.X), root(e.Y); e.Holds && x != y {
			parent[x] = y
		}
	}
	return root
}

// sameWord reports whether the strings x and y are both said to be one word, by
// the only two matches.
func (ls Literals) sameWord(x, y int) bool {
	if len(ls.Matches) != 2 {
		return false
	}
	m, n := ls.Matches[0], ls.Matches[1]
	if !m.Holds || !n.Holds || min(m.X, n.X) != min(x, y) || max(m.X, n.X) != max(x, y) {
		return false
	}
	p, _ := explore([]Match{m})
	first := slices.Index(p.accepting, true)
	if first < 0 {
		return true // it has no word, or one that is too long to check
	}
	other := Match{Machine: literal{p.word(first), m.Machine.Tracks()}, Pattern: pattern.Literal(p.word(first))}
	return refute([]Match{m, other}, 0, math.MaxInt64) == nil && refute([]Match{n, other}, 0, math.MaxInt64) == nil
}

// refute returns an error if a word of least to most symbols satisfies all matches.
func refute(matches []Match, least, most int64) error {
	if least > most {
		return nil
	}
	if len(matches) == 0 {
		return fmt.Errorf("any word of %d symbols is a model", least)
	}
	p, err := explore(matches)
	if err != nil {
		return err
	}
	if n, found := p.lengthWithin(least, most); found {
		return fmt.Errorf("a word of %d symbols is a model", n)
	}
	return nil
}
