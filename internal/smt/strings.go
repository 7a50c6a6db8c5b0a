package smt

// A string is a number, its length, and a set for each bit of its symbols. This file
// joins the theory of strings to those operands.

import (
	"math/bits"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/nfa"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/smt/difference"
	"github.com/selkie-solver/selkie/internal/smt/regular"
	"github.com/selkie-solver/selkie/internal/text"
	"github.com/selkie-solver/selkie/internal/tuning"
)

type stringTheory struct {
	s        *Solver
	theory   *regular.Theory
	operands [][]Operand // by string: the length, and then the sets
	owners   map[SetID]regular.String
	uses     map[difference.Number]int // how many strings have it in their length

	problem int64 // the value of s.begin in the latest one

	// Of the present round:
	assumptions int
	rooms       map[difference.Number]*regular.Room

	// Of the latest shortest model:
	modelLength Operand
	inModel     map[Operand]bool
}

func newStringTheory(s *Solver) theory {
	t := &stringTheory{s: s, owners: map[SetID]regular.String{}, uses: map[difference.Number]int{}}
	if s.patterns == nil {
		s.patterns = nfa.New(s.b)
	}
	t.theory = regular.New(s.sat, t, s.patterns)
	return t
}

func (t *stringTheory) relate(m dfa.Machine, args []Operand) (l sat.Lit, ok bool) {
	switch m := m.(type) {
	case *text.Matcher:
		if x, ok := t.stringOf(args, m.Alphabet); ok {
			return t.theory.Matches(x, m), true
		}
	case text.Equality:
		first, second := text.Separate(args)
		x, xOK := t.stringOf(first, m.Alphabet)
		y, yOK := t.stringOf(second, m.Alphabet)
		if xOK && yOK {
			return t.theory.Equal(x, y), true
		}
	}
	return 0, false
}

// stringOf returns the string of some operands, unless they are no number and sets, or
// one of the sets is also a part of another string, or another bit of this one.
func (t *stringTheory) stringOf(operands []Operand, alphabet pattern.Alphabet) (x regular.String, ok bool) {
	t.s.b.Scan(len(operands))
	length, sets := operands[0], operands[1:]
	if x, owned := t.owners[sets[0].Set()]; owned && slices.Equal(t.operands[x], operands) {
		return x, true
	}
	for i, o := range sets {
		if _, owned := t.owners[o.Set()]; owned || o.sort != core.SortSet || slices.Contains(sets[:i], o) {
			return 0, false
		}
	}
	if length.sort != core.SortNumber || length.Term().number == infinity || length.offset < 0 {
		return 0, false
	}
	t.s.b.Alloc(entryBytes * int64(len(operands)))
	x = t.theory.NewString(alphabet)
	t.operands = append(t.operands, slices.Clone(operands))
	t.uses[length.Term().number]++
	for _, o := range sets {
		t.owners[o.Set()] = x
	}
	return x, true
}

func (t *stringTheory) meaning(atom sat.Var) (dfa.Machine, []Operand) {
	a := t.theory.Atom(atom)
	if a.Y == regular.None {
		return a.Matcher, t.operands[a.X]
	}
	return text.Equality{Alphabet: t.theory.Alphabet(a.X)}, text.Alternate(t.operands[a.X], t.operands[a.Y])
}

func (t *stringTheory) complete(relevant []sat.Lit, assign func(SetID, search.Runs)) outcome {
	if t.problem != t.s.begin {
		t.problem = t.s.begin
		t.theory.Restart()
	}
	t.assumptions = 0
	for _, r := range t.s.required {
		if r.guard != sat.True {
			t.assumptions++
		}
	}
	t.findRooms()
	switch t.theory.Complete(relevant, func(x regular.String, word []pattern.Symbol) { t.assign(x, word, assign) }) {
	case regular.Refined:
		return refined
	case regular.Stuck:
		return stuck
	}
	return solved
}

// assign gives the operands of x their values.
func (t *stringTheory) assign(x regular.String, word []pattern.Symbol, assign func(SetID, search.Runs)) {
	defer t.s.b.Release(t.s.b.Held())
	if !t.Room(x).Tied {
		put(&t.s.chosenNumbers, t.length(x).number, int64(len(word)))
	}
	sets := t.operands[x][1:]
	runs := make([]search.Runs, len(sets))
	t.s.b.Scan(len(word))
	var previous pattern.Symbol
	for i, c := range word {
		// A run is open up to the end of the word, until its bit changes.
		for changed := c ^ previous; changed != 0; changed &= changed - 1 {
			bit := bits.TrailingZeros32(uint32(changed))
			if set := &runs[len(sets)-1-bit]; c>>bit&1 == 1 {
				*set = budget.Append(t.s.b, *set, search.Run{First: int64(i), Last: int64(len(word) - 1)})
			} else {
				(*set)[len(*set)-1].Last = int64(i - 1)
			}
		}
		previous = c
	}
	for i, o := range sets {
		assign(o.Set(), runs[i])
	}
}

// Forced implements [regular.Host].
func (t *stringTheory) Forced(l sat.Lit) bool { return t.s.sat.Forced(l, t.assumptions) }

// Adopt implements [regular.Host].
func (t *stringTheory) Adopt(atom sat.Var) { t.s.adopt(theoryStrings, atom) }

// Inherit lets s, which has no atoms yet, take over the automata of an old solver's
// patterns, unless they are large. They depend on no facts. The old one is of no more use.
func (s *Solver) Inherit(old *Solver) {
	if old.patterns != nil && old.patterns.Size() <= min(tuning.MaxInheritedPatterns, s.b.Room()/2) {
		s.b.Alloc(old.patterns.Size())
		s.patterns = old.patterns
		s.patterns.Pause = nil // which is the old theory's
	}
}

// makeReadable tries to replace what the automata have found for some claims by values
// in which every string is printable ASCII.
func (q *query) makeReadable(claims []claim, steps int64) {
	t, started := q.theories[theoryStrings].(*stringTheory)
	if !started {
		return
	}
	var wishes []core.Formula
	seen := map[regular.String]bool{regular.None: true}
	for _, c := range claims {
		if n := q.nodeOf(c.lit); n.kind != kindTheory || theoryID(n.index) != theoryStrings {
			continue
		}
		a := t.theory.Atom(c.lit.Var())
		for _, x := range []regular.String{a.X, a.Y} {
			if !seen[x] {
				seen[x] = true
				printable := &text.Matcher{Pattern: pattern.Repeat(pattern.Range(' ', '~'), 0, pattern.Unbounded), Alphabet: t.theory.Alphabet(x)}
				wishes = append(wishes, q.related(printable, t.operands[x]))
			}
		}
	}
	if len(wishes) > 0 {
		// Running out of memory only leaves the values as they are.
		_ = search.Attempt(q.b, tuning.ReadableSteps+2*steps, func() { solve(q.decide, q.builder.And(append(formulasOf(claims), wishes...)...), q.found) })
	}
}
