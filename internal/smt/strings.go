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
)

type stringTheory struct {
	s        *Solver
	theory   *regular.Theory
	operands [][]Operand // by string: the length, and then the sets
	owners   map[SetID]regular.String
	uses     map[difference.Number]int // how many strings have it in their length

	problem int64                               // the value of s.begin in the latest one
	rooms   map[difference.Number]*regular.Room // of the present round

	// Of the latest shortest model:
	modelLength Operand
	inModel     map[Operand]bool
}

func newStringTheory(s *Solver) theory {
	t := &stringTheory{s: s, owners: map[SetID]regular.String{}, uses: map[difference.Number]int{}}
	t.theory = regular.New(s.sat, t)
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

// findRooms works out what the relevant literals allow for each length.
func (t *stringTheory) findRooms() {
	s := t.s
	t.rooms = map[difference.Number]*regular.Room{}
	tie := func(operands ...Operand) {
		for _, o := range operands {
			if o.sort == core.SortNumber {
				t.roomOf(o.Term().number).Tied = true
			}
		}
	}
	for _, l := range s.relevant.atoms {
		switch n := s.nodeOf(l); {
		case n.kind == kindDifference:
			t.restrict(l)
		case n.kind == kindTheory && theoryID(n.index) != theoryStrings:
			_, args := s.meaning(l)
			tie(args...)
		}
	}
	for _, l := range s.relevant.memberships {
		tie(OfTerm(s.memberships[s.nodeOf(l).index].position))
	}
	for _, q := range slices.Concat(s.relevant.universals, s.relevant.opaque) {
		tie(q.env...)
	}
}

func (t *stringTheory) roomOf(n difference.Number) *regular.Room {
	t.s.b.Step(1)
	if t.rooms[n] == nil {
		t.rooms[n] = &regular.Room{Lengths: nfa.AnyLength()}
	}
	return t.rooms[n]
}

// restrict notes what the true literal of a difference says about its numbers.
func (t *stringTheory) restrict(l sat.Lit) {
	y, x, k := t.s.graph.Atom(l.Var()) // y ≥ x + k
	if l.Negated() {
		y, x, k = x, y, sum(1, -k)
	}
	switch {
	case x == difference.Zero:
		t.roomOf(y).Min = max(t.roomOf(y).Min, k)
	case y == difference.Zero:
		t.roomOf(x).Max = min(t.roomOf(x).Max, -k)
	default:
		t.roomOf(x).Tied = true
		t.roomOf(y).Tied = true
	}
}

func (t *stringTheory) length(x regular.String) Term {
	if x == regular.None {
		return Constant(0)
	}
	return t.operands[x][0].Term()
}

// Room implements [regular.Host].
func (t *stringTheory) Room(x regular.String) regular.Room {
	length := t.length(x)
	room := *t.roomOf(length.number)
	if room.Tied || length.number == difference.Zero || length.offset != 0 || t.uses[length.number] > 1 {
		n := sum(t.s.graph.Value(length.number), length.offset)
		return regular.Room{Lengths: nfa.Lengths{Min: n, Max: n}, Tied: true}
	}
	return room
}

// AtLeast implements [regular.Host].
func (t *stringTheory) AtLeast(x, y regular.String, k int64) sat.Lit {
	return t.s.AtLeast(t.length(x), t.length(y).Plus(k))
}

// Adopt implements [regular.Host].
func (t *stringTheory) Adopt(atom sat.Var) { t.s.adopt(theoryStrings, atom) }

// noteStringsOf notes the strings whose lengths are among the variables of a shortest
// model, which are all below a number.
func (s *Solver) noteStringsOf(vars []Operand, modelLength Operand) {
	t, started := s.theories[theoryStrings].(*stringTheory)
	if !started {
		return
	}
	s.b.Step(len(vars))
	t.modelLength = modelLength
	t.inModel = map[Operand]bool{}
	for _, o := range vars {
		t.inModel[o] = true
	}
}

// boundsString reports whether q only says that a set of such a string is below that
// number too. That does not count as reading it, since the theory puts no element
// beyond the string's length.
func (s *Solver) boundsString(q *quantifier) bool {
	t, started := s.theories[theoryStrings].(*stringTheory)
	if !started || t.inModel == nil || !slices.Contains(q.env, t.modelLength) {
		return false
	}
	return slices.ContainsFunc(q.env, func(o Operand) bool {
		x, owned := t.owners[o.Set()]
		return o.sort == core.SortSet && owned && t.inModel[t.operands[x][0]]
	})
}
