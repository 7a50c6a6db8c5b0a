package smt

// The length of a string is a number of the graph. If the relevant literals only bound it
// by constants, the theory of strings chooses its value along with the word.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/nfa"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt/difference"
	"github.com/selkie-solver/selkie/internal/smt/regular"
)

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
