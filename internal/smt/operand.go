package smt

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt/difference"
)

// A Term is a number plus an offset, which may be negative.
type Term struct {
	number difference.Number
	offset int64
}

// Two numbers of terms are not in the graph.
const (
	// infinity lies beyond every other number, and outside every set.
	infinity difference.Number = -1
	// varying is the number over which an evaluation ranges.
	varying difference.Number = -2
)

// Constant returns the term k.
func Constant(k int64) Term { return Term{difference.Zero, k} }

// Plus returns t + k.
func (t Term) Plus(k int64) Term { return Term{t.number, sum(t.offset, k)} }

// sum returns x + y, and stops the computation if that, or its negation, overflows.
func sum(x, y int64) int64 {
	if y > 0 && x > math.MaxInt64-y || y < 0 && x < -math.MaxInt64-y {
		budget.Overflow("positions")
	}
	return x + y
}

// A SetID numbers the set variables from 0 up.
type SetID int32

// An Operand is what a parameter of a shape stands for: a literal, a term or a set.
type Operand struct {
	sort   core.Sort
	id     int32
	offset int64
}

// OfLit returns l as an operand.
func OfLit(l sat.Lit) Operand { return Operand{sort: core.SortBool, id: int32(l)} }

// OfTerm returns t as an operand.
func OfTerm(t Term) Operand { return Operand{core.SortNumber, int32(t.number), t.offset} }

// OfSet returns s as an operand.
func OfSet(s SetID) Operand { return Operand{sort: core.SortSet, id: int32(s)} }

// Sort returns the sort of o.
func (o Operand) Sort() core.Sort { return o.sort }

// Lit returns the literal that o is.
func (o Operand) Lit() sat.Lit { return sat.Lit(o.id) }

// Term returns the term that o is.
func (o Operand) Term() Term { return Term{difference.Number(o.id), o.offset} }

// Set returns the set that o is.
func (o Operand) Set() SetID { return SetID(o.id) }

// An environment has an operand for each parameter of a shape.
type environment []Operand

// A frames is a stack of environments, for a walk down a formula.
type frames struct{ operands []Operand }

// push returns the environment of kid, whose parent has env. It lasts until the
// stack is popped to an earlier height. If the stack moves, what was pushed
// earlier stays valid where it is.
func (f *frames) push(b *budget.Budget, kid core.Formula, env environment) environment {
	b.Step(1 + len(kid.Args)/budget.ItemsPerStep)
	start := len(f.operands)
	f.operands = append(f.operands, make([]Operand, len(kid.Args))...)
	own := f.operands[start:len(f.operands):len(f.operands)]
	for i, v := range kid.Args {
		own[i] = env[v.Index()]
	}
	return own
}

func (f *frames) height() int { return len(f.operands) }

func (f *frames) popTo(height int) { f.operands = f.operands[:height] }

// with returns env with one more operand, for a bound variable.
func (env environment) with(bound Operand) environment {
	return append(env[:len(env):len(env)], bound)
}

// comparison returns the two sides of an atom that compares numbers: it is
// left < right, or with equal set, left = right.
func comparison(s *core.Shape, env environment) (left, right Term, equal bool) {
	x := env[0].Term()
	switch s.Op {
	case core.Less:
		return x.Plus(s.K), env[1].Term(), false
	case core.Equal:
		return x.Plus(s.K), env[1].Term(), true
	case core.At:
		return x, Constant(s.K), true
	}
	return x.Plus(-1), Constant(s.K), false // x ≤ K
}

// memberOf returns the position and the set of an atom that tests a membership.
func memberOf(s *core.Shape, env environment) (Term, SetID) {
	if s.Op == core.Has {
		return Constant(s.K), env[0].Set()
	}
	return env[0].Term().Plus(s.K), env[1].Set()
}
