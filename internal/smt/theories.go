package smt

// An atom with a machine has two faces. The automata can always decide it, and a theory
// may know what it means: that a sum of integers is positive, say, where each integer is
// the set of its digits. The theory's lemmas hold whoever else reads those sets. Only its
// values may not suit the others. So where relevant atoms of two kinds read one set, as in
//
//	x + y = 7 ∧ 0 ∈ digits(x)
//
// the theory's atoms on that set go to the automata.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/arith"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/text"
)

// A theoryID names a theory whose values are sets.
type theoryID int32

// The theories. To add one, name it here and in the two functions below.
const (
	theoryIntegers theoryID = iota
	theoryStrings
	theoryCount
)

// theoryFor returns the theory that knows what m means.
func theoryFor(m dfa.Machine) (id theoryID, ok bool) {
	switch m.(type) {
	case *arith.Constraint:
		return theoryIntegers, true
	case *text.Matcher, text.Equality:
		return theoryStrings, true
	}
	return 0, false
}

// theory returns a theory, which it starts at its first use.
func (s *Solver) theory(id theoryID) theory {
	if s.theories[id] == nil {
		switch id {
		case theoryIntegers:
			s.theories[id] = newIntegers(s)
		case theoryStrings:
			s.theories[id] = newStringTheory(s)
		}
	}
	return s.theories[id]
}

// A theory joins a [sat.Theory] to the circuit. It tells its atoms to [Solver.adopt].
// Each of them must mean something about operands alone: a variable of the theory's
// own is a fresh set, with [circuit.Define] for what it is.
type theory interface {
	// relate returns the literal of one of its machines on args, unless it cannot.
	relate(m dfa.Machine, args []Operand) (l sat.Lit, ok bool)
	// meaning returns what one of its atoms says, as a machine that == can compare, on
	// sets and numbers.
	meaning(atom sat.Var) (dfa.Machine, []Operand)
	// complete is given its relevant literals in an assignment that all final checks
	// have accepted. If it returns solved, it has assigned each set that they read. It
	// must keep to the values that the graph has for numbers, but for [Solver.chosenNumbers].
	complete(relevant []sat.Lit, assign func(SetID, search.Runs)) outcome
}

// An outcome is what a theory makes of its relevant literals.
type outcome uint8

const (
	solved  outcome = iota
	refined         // it has added a lemma or a variable, and the search goes on
	stuck           // it has no answer yet: the automata get a turn, and then it gets another
)

// Interprets reports whether a theory knows what m means.
func Interprets(m dfa.Machine) bool {
	_, ok := theoryFor(m)
	return ok
}

// HasTheories reports whether s has atoms that one of those theories interprets.
func (s *Solver) HasTheories() bool { return s.theories != [theoryCount]theory{} }

// Relate returns the literal of m on args, if a theory takes it.
func (s *Solver) Relate(m dfa.Machine, args []Operand) (l sat.Lit, ok bool) {
	id, ok := theoryFor(m)
	if !ok {
		return 0, false
	}
	return s.theory(id).relate(m, args)
}

// adopt records that v is an atom of a theory.
func (s *Solver) adopt(id theoryID, v sat.Var) {
	s.describe(v, node{kind: kindTheory, index: int32(id)})
}

// machineOf returns the machine of a [core.Related] atom, or nil if it has none.
func machineOf(shape *core.Shape) dfa.Machine {
	explored, _ := shape.Relation.(search.Explored)
	return explored.Machine
}

// relateShape is Relate for a [core.Related] atom.
func (s *Solver) relateShape(shape *core.Shape, env environment) (l sat.Lit, ok bool) {
	args := make([]Operand, len(shape.OnTrack))
	for track, v := range shape.OnTrack {
		if v == core.NoVar {
			return 0, false
		}
		args[track] = env[v.Index()]
	}
	return s.Relate(machineOf(shape), args)
}

// A completion is what all theories make of an assignment.
type completion struct {
	values         map[SetID]search.Runs
	unsettled      []sat.Lit // the atoms that the values may not satisfy
	refined, stuck bool
}

// Besides a theory, these may read a set.
const (
	byMemberships theoryID = -1 - iota
	bySeveral
)

// completeTheories asks each theory for the values of its sets.
func (s *Solver) completeTheories() (c completion) {
	if !s.HasTheories() {
		return c
	}
	clear(s.chosenNumbers)
	var lits [theoryCount][]sat.Lit
	s.b.Scan(len(s.relevant.atoms))
	for _, l := range s.relevant.atoms {
		if n := s.nodeOf(l); n.kind == kindTheory {
			lits[n.index] = append(lits[n.index], l)
		}
	}
	readers := s.readersOfSets(lits[:])
	c.values = map[SetID]search.Runs{}
	for i, own := range lits {
		id := theoryID(i)
		if len(own) == 0 {
			continue
		}
		assign := func(set SetID, value search.Runs) {
			if reader, isRead := readers[set]; readers == nil || isRead && reader == id {
				c.values[set] = value
			}
		}
		switch s.theory(id).complete(own, assign) {
		case refined:
			return completion{refined: true}
		case stuck:
			c.stuck = true
			c.unsettled = append(c.unsettled, own...)
		default:
			c.unsettled = append(c.unsettled, s.onSharedSets(own, readers)...)
		}
	}
	return c
}

// readersOfSets returns who reads each set, given the relevant literals of each theory.
// It returns nil if there is only one kind of reader.
func (s *Solver) readersOfSets(lits [][]sat.Lit) map[SetID]theoryID {
	kinds := min(len(s.relevant.memberships)+len(s.relevant.universals), 1)
	for _, own := range lits {
		kinds += min(len(own), 1)
	}
	if kinds <= 1 {
		return nil
	}
	readers := map[SetID]theoryID{}
	note := func(reader theoryID, operands ...Operand) {
		s.b.Step(len(operands))
		for _, o := range operands {
			switch earlier, isRead := readers[o.Set()]; {
			case o.sort != core.SortSet:
			case isRead && earlier != reader:
				readers[o.Set()] = bySeveral
			default:
				readers[o.Set()] = reader
			}
		}
	}
	for _, l := range s.relevant.memberships {
		note(byMemberships, OfSet(s.memberships[s.nodeOf(l).index].set))
	}
	for _, q := range s.relevant.universals {
		if !s.boundsString(q) {
			note(byMemberships, q.env...)
		}
	}
	for id, own := range lits {
		for _, l := range own {
			_, args := s.meaning(l)
			note(theoryID(id), args...)
		}
	}
	return readers
}

// onSharedSets returns those of a theory's literals that read a set which others read too.
func (s *Solver) onSharedSets(lits []sat.Lit, readers map[SetID]theoryID) (shared []sat.Lit) {
	if readers == nil {
		return nil
	}
	isShared := func(o Operand) bool { return o.sort == core.SortSet && readers[o.Set()] == bySeveral }
	for _, l := range lits {
		if _, args := s.meaning(l); slices.ContainsFunc(args, isShared) {
			shared = append(shared, l)
		}
	}
	return shared
}

// meaning returns what the atom of a theory's literal says.
func (s *Solver) meaning(l sat.Lit) (dfa.Machine, []Operand) {
	return s.theory(theoryID(s.nodeOf(l).index)).meaning(l.Var())
}
