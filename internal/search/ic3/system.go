package ic3

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/sat"
)

// A system is the clauses of one move of a product, and of the sets of states that
// questions about it have named.
type system struct {
	encoding
	sets      setTable
	now, next states
	letter    letter
	gateLits  []sat.Lit // over next
	// By set, once asked for: the automaton is outside it now, and inside it next.
	outside, inside map[set]sat.Lit
}

// setLitBytes is about what a map takes for a set.
const setLitBytes = 24

func newSystem(b *budget.Budget, p product) *system {
	s := &system{encoding: encoding{p, sat.New(b), b}, sets: setTable{b: b}, outside: map[set]sat.Lit{}, inside: map[set]sat.Lit{}}
	s.now = s.newStates()
	for _, lits := range s.now {
		s.Add(lits...)
	}
	s.letter, s.next = s.transition(s.now)
	s.gateLits = s.condition(s.next)
	return s
}

// goal returns the literal which says that the move ends a word of the product.
func (s *system) goal() sat.Lit { return s.gateLits[len(s.gateLits)-1] }

// initial returns a new literal which says that the move starts in the initial state.
func (s *system) initial() sat.Lit {
	l := s.lit()
	for _, lits := range s.now {
		for _, other := range lits[1:] {
			s.Add(l.Not(), other.Not())
		}
	}
	return l
}

// entering returns the literal which says that the move ends in x.
func (s *system) entering(x set) sat.Lit {
	if _, ok := s.inside[x]; !ok {
		s.b.Alloc(setLitBytes)
		s.inside[x] = s.confine(s.next[x.automaton], func(q int32) bool { return s.sets.has(x, q) })
	}
	return s.inside[x]
}

// exclude adds the clause that the move does not start in c while active is true.
func (s *system) exclude(c cube, active sat.Lit) {
	clause := []sat.Lit{active.Not()}
	for _, x := range c {
		if _, ok := s.outside[x]; !ok {
			s.b.Alloc(setLitBytes)
			s.outside[x] = s.confine(s.now[x.automaton], func(q int32) bool { return !s.sets.has(x, q) })
		}
		clause = append(clause, s.outside[x])
	}
	s.Add(clause...)
}

// justification returns a cube in which the condition holds, for the reason that it
// does in the model.
func (s *system) justification() (c cube) {
	needed := budget.Make[bool](s.b, len(s.gates))
	defer s.b.Free(budget.SizeOf(needed))
	needed[len(needed)-1] = true
	holds := func(gate int) bool { return s.Holds(s.gateLits[gate]) }
	for i, g := range slices.Backward(s.gates) {
		s.b.Step(1)
		switch {
		case !needed[i]:
		case g.op == all:
			for _, operand := range g.operands {
				needed[operand] = true
			}
		case g.op == some:
			needed[g.operands[slices.IndexFunc(g.operands, holds)]] = true
		default:
			c = append(c, s.sets.intern(g.automaton, s.automata[g.automaton].States(), s.wants(g)))
		}
	}
	budget.SortStable(s.b, c, func(x, y set) int { return cmp.Compare(x.automaton, y.automaton) })
	return c
}

// before returns all the states from which the letter of the model leads into c. The
// automata move on their own, so those are a cube too.
func (s *system) before(c cube) (earlier cube) {
	for _, x := range c {
		i := int(x.automaton)
		a, isAll := s.automata[i], true
		y := s.sets.intern(i, a.States(), func(q int32) bool {
			leads := s.sets.has(x, s.successor(a, q))
			isAll = isAll && leads
			return leads
		})
		if !isAll {
			earlier = append(earlier, y)
		}
	}
	return earlier
}

// successor returns where the letter of the model leads from q.
func (s *system) successor(a *dfa.DFA, q int32) int32 {
	r := a.Root(q)
	for depth := 0; !r.IsLeaf(); depth++ {
		s.b.StepEvery(budget.ReadsPerStep, depth)
		n := a.Nodes()[r]
		r = n.Lo
		if s.Holds(s.letter[a.Tracks()[n.Level]]) {
			r = n.Hi
		}
	}
	return r.Value()
}
