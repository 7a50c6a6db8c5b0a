package smt

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// An encoder remembers the literal of each shape in each environment.
type encoder struct {
	classifier Classifier
	incomplete bool // whether some shape may need the automata

	shapeIDs   map[*core.Shape]int32
	keys       dd.Lists[int32] // a shape and its operands
	encodings  []encoding      // by key
	boundaries map[*core.Shape]*boundaries

	frames frames
	key    []int32
	lits   []sat.Lit // a stack
}

type encoding struct {
	lit      sat.Lit
	polarity Polarity // in which it has been encoded; none if it has no literal yet
}

// A Polarity says which truth values of a sub-formula can help the whole.
type Polarity uint8

// The polarities.
const (
	Positive Polarity = 1 << iota
	Negative
	Both = Positive | Negative
)

// FlippedIf returns the polarity below a negation, if there is one.
func (p Polarity) FlippedIf(neg bool) Polarity {
	if neg && p != Both {
		return p ^ Both
	}
	return p
}

// Complete reports whether all that is encoded can be decided without automata.
func (s *Solver) Complete() bool { return !s.incomplete }

func (s *Solver) traitsOf(shape *core.Shape) traits { return s.classifier.classify(s.b, shape) }

// note records whether a formula is complete in the polarity p.
func (s *Solver) note(f core.Formula, p Polarity) {
	t := s.traitsOf(f.Shape).negatedIf(f.Neg)
	if p&Positive != 0 && !t.positive || p&Negative != 0 && !t.negative {
		s.incomplete = true
	}
}

// Encode returns the literal of f, with an operand for each of its arguments. Those
// are variables, without offsets.
func (s *Solver) Encode(f core.Formula, args []Operand, p Polarity) sat.Lit {
	s.note(f, p)
	return s.encode(f.Shape, args, p.FlippedIf(f.Neg)).NotIf(f.Neg)
}

// RequireShape adds f to r, with operands as for [Solver.Encode]. Its outer
// conjunctions and disjunctions need no gates.
func (s *Solver) RequireShape(r *Requirement, f core.Formula, args []Operand) {
	s.note(f, Positive)
	s.addClauses(r, f, args, 0)
}

// addClauses adds f to r.
func (s *Solver) addClauses(r *Requirement, f core.Formula, env environment, depth int) {
	if f.IsAnd() && depth < tuning.MaxFlattenedDepth {
		for _, kid := range f.Kids {
			height := s.frames.height()
			s.addClauses(r, kid, s.frames.push(s.b, kid, env), depth+1)
			s.frames.popTo(height)
		}
		return
	}
	if !f.IsOr() {
		s.Require(r, s.encode(f.Shape, env, Positive.FlippedIf(f.Neg)).NotIf(f.Neg))
		return
	}
	start := len(s.lits)
	for _, kid := range f.Kids {
		l := s.encodeKid(kid, env, Negative)
		s.lits = append(s.lits, l.Not())
	}
	s.Require(r, s.lits[start:]...)
	s.lits = s.lits[:start]
}

// encodeKid returns the literal of a kid of a shape whose environment is env.
func (s *Solver) encodeKid(kid core.Formula, env environment, p Polarity) sat.Lit {
	height := s.frames.height()
	l := s.encode(kid.Shape, s.frames.push(s.b, kid, env), p.FlippedIf(kid.Neg))
	s.frames.popTo(height)
	return l.NotIf(kid.Neg)
}

// encode returns the literal of a shape.
func (s *Solver) encode(shape *core.Shape, env environment, p Polarity) sat.Lit {
	switch shape.Op {
	case core.Bool:
		return env[0].Lit()
	case core.Has, core.In:
		return s.Member(memberOf(shape, env))
	case core.AtMost, core.At, core.Less, core.Equal:
		left, right, equal := comparison(shape, env)
		if equal {
			return s.Equal(left, right)
		}
		return s.AtLeast(left, right).Not()
	case core.Related:
		if l, ok := s.relateShape(shape, env); ok {
			return l
		}
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() sat.Lit { return s.encode(shape, env, p) })
	}
	defer s.b.Leave()

	isGate := shape.Op == core.And || shape.Op == core.Iff
	if isGate && shape.Size < tuning.MinEncoded {
		return s.encodeGate(shape, env, p)
	}
	if isGate && shape.Height == 0 {
		p = Both // only quantifiers depend on it
	}
	key := s.keyOf(shape, env)
	old := s.encodings[key]
	l := old.lit
	switch {
	case p&^old.polarity == 0:
		return l
	case isGate:
		l = s.encodeGate(shape, env, p)
	case old.polarity == 0:
		l = s.newQuantifier(shape, env)
	}
	if !isGate {
		s.prepare(s.quantifiers[s.nodeOf(l).index], p&^old.polarity)
	}
	s.encodings[key].lit = l
	s.encodings[key].polarity |= p
	return l
}

// keyOf returns the index in s.encodings for a shape in an environment.
func (s *Solver) keyOf(shape *core.Shape, env environment) int32 {
	id, ok := s.shapeIDs[shape]
	if !ok {
		s.b.Alloc(entryBytes)
		id = int32(len(s.shapeIDs))
		put(&s.shapeIDs, shape, id)
	}
	s.key = append(s.key[:0], id)
	for _, o := range env {
		s.key = append(s.key, o.id)
	}
	for i, o := range env {
		if o.offset != 0 {
			s.key = append(s.key, int32(i), int32(o.offset), int32(o.offset>>32))
		}
	}
	key, added := s.keys.Add(s.b, s.key)
	if added {
		s.encodings = budget.Append(s.b, s.encodings, encoding{})
	}
	return key
}

func (s *Solver) encodeGate(shape *core.Shape, env environment, p Polarity) sat.Lit {
	if shape.Op == core.Iff {
		return s.Iff(s.encodeKid(shape.Kids[0], env, Both), s.encodeKid(shape.Kids[1], env, Both))
	}
	start := len(s.lits)
	for _, kid := range shape.Kids {
		l := s.encodeKid(kid, env, p)
		s.lits = append(s.lits, l)
		if l == sat.False {
			break
		}
	}
	inputs := s.lits[start:]
	s.lits = s.lits[:start]
	return s.And(inputs...)
}

func (s *Solver) newQuantifier(shape *core.Shape, env environment) sat.Lit {
	const quantifierBytes = 160
	q := &quantifier{shape: shape, env: slices.Clone(env)}
	s.b.Alloc(quantifierBytes + budget.SizeOf(q.env))
	n := node{kind: kindOpaque, index: int32(len(s.quantifiers))}
	if shape.Op == core.Exists && s.traitsOf(shape).evaluable {
		n.kind = kindQuantifier
	}
	q.lit = s.newLit(n)
	s.quantifiers = append(s.quantifiers, q)
	return q.lit
}

// prepare readies q to be relevant in a polarity. As an existential it gets a
// witness, unless that would be a set which only the theory can find.
func (s *Solver) prepare(q *quantifier, p Polarity) {
	if q.shape.Op != core.Exists {
		return
	}
	t := s.traitsOf(q.shape)
	sort := q.shape.Bound.Sort()
	if p&Negative != 0 && t.evaluable {
		s.boundariesOf(q.shape)
	}
	if p&Positive != 0 && (sort != core.SortSet || t.positive) {
		q.witness = s.encodeKid(q.shape.Kids[0], q.env.with(s.Fresh(sort)), Positive)
		q.opened = true
		s.sat.Add(q.lit.Not(), q.witness)
	}
}
