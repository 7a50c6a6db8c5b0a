package lazy

import (
	"unsafe"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// An Expr is a term of the whole grammar. Building one evaluates nothing, and
// isomorphic ones are the same node. Evaluation rewrites a node in place: it
// keeps its identity and its language, and its two approximations close in.
type Expr struct {
	id        int32
	form      form
	operands  []*Expr
	automaton *automaton
	bound     block
	cubes     []Cube

	lower, upper Term  // L(lower) ⊆ L ⊆ L(upper)
	round        int64 // the last pass of improve that got here
	star         *star // the fixpoint, from its start to its end
}

type form uint8

const (
	formTerm form = iota
	formAutomaton
	formUnion
	formIntersection
	formSet
	formComplement
	formProjection
	formQuotient
	formStar
	formSearch // all words if the operand has one, and else none
)

// Settled reports whether e has been rewritten to a term without quotients.
func (e *Expr) Settled() bool { return e.lower == e.upper }

// intern returns the node that is built like e, given what else tells it apart.
func (s *Store) intern(e Expr, detail ...int32) *Expr {
	key := append([]int32{int32(e.form), int32(e.bound), int32(len(e.operands))}, detail...)
	for _, operand := range e.operands {
		key = append(key, operand.id)
	}
	for _, c := range e.cubes {
		key = append(key, int32(c.ones), int32(c.free))
	}
	list, known := s.exprs.find(s.b, key)
	if known >= 0 {
		return s.exprList[known]
	}
	s.b.Alloc(int64(unsafe.Sizeof(e)))
	s.b.Step(budget.ObjectSteps)
	e.id = int32(len(s.exprList))
	e.operands = budget.Clone(s.b, e.operands)
	e.cubes = budget.Clone(s.b, e.cubes)
	if e.form != formTerm {
		e.lower, e.upper = Empty, Full
	}
	s.exprList = budget.Append(s.b, s.exprList, &e)
	s.exprs.values[list] = e.id
	return &e
}

func (s *Store) exprOf(t Term) *Expr { return s.intern(Expr{lower: t, upper: t}, int32(t)) }

// Automaton returns the language of a.
func (s *Store) Automaton(a *dfa.DFA) *Expr {
	if s.automata[a] == nil {
		s.automata[a] = s.automatonExpr(automaton{DFA: a, name: int32(len(s.automata))})
	}
	return s.automata[a]
}

func (s *Store) automatonExpr(a automaton) *Expr {
	s.b.Alloc(int64(unsafe.Sizeof(a)))
	return s.intern(Expr{form: formAutomaton, automaton: &a}, a.name)
}

// Union returns the union of es.
func (s *Store) Union(es ...*Expr) *Expr { return s.intern(Expr{form: formUnion, operands: es}) }

// Intersect returns the intersection of es.
func (s *Store) Intersect(es ...*Expr) *Expr {
	return s.intern(Expr{form: formIntersection, operands: es})
}

// Set returns the union of es, to be kept as an antichain.
func (s *Store) Set(es ...*Expr) *Expr { return s.intern(Expr{form: formSet, operands: es}) }

// Complement returns the words that are not in e.
func (s *Store) Complement(e *Expr) *Expr {
	if e.form == formComplement {
		return e.operands[0]
	}
	return s.intern(Expr{form: formComplement, operands: []*Expr{e}})
}

// Projection returns the words that are in e once the tracks are overwritten, a
// number with exactly one 1.
func (s *Store) Projection(e *Expr, tracks []int) *Expr {
	bound := s.block(tracks)
	return s.projection(s.Guarded(e, s.tracks(bound)), bound)
}

func (s *Store) projection(e *Expr, bound block) *Expr {
	return s.intern(Expr{form: formProjection, operands: []*Expr{e}, bound: bound})
}

// Quotient returns the words that are in e once a letter of the cubes is appended.
func (s *Store) Quotient(e *Expr, cubes ...Cube) *Expr {
	return s.intern(Expr{form: formQuotient, operands: []*Expr{e}, cubes: cubes})
}

// Star returns the words that are in e once some letters of the cubes are
// appended. By [rewrite:star0] it goes below a projection, where it has more
// members to prune.
func (s *Store) Star(e *Expr, cubes ...Cube) *Expr {
	if e.form != formProjection {
		return s.intern(Expr{form: formStar, operands: []*Expr{e}, cubes: cubes})
	}
	wider := make([]Cube, len(cubes))
	for i, c := range cubes {
		wider[i] = Cube{c.ones, s.block(s.tracks(c.free), s.tracks(e.bound))}
	}
	return s.projection(s.intern(Expr{form: formStar, operands: e.operands, cubes: wider}), e.bound)
}

// Exists returns the language of "e, for some values of the tracks": π(e) − 0*.
func (s *Store) Exists(e *Expr, tracks ...int) *Expr {
	return s.Star(s.Projection(e, tracks), s.Cube(nil, nil))
}
