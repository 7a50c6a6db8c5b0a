package ground

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt/difference"
)

// A term is a number plus an offset, which may be negative.
type term struct {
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

func constant(k int64) term { return term{difference.Zero, k} }

func (t term) plus(k int64) term { return term{t.number, sum(t.offset, k)} }

// sum returns x + y, and stops the computation if that, or its negation, overflows.
func sum(x, y int64) int64 {
	if y > 0 && x > math.MaxInt64-y || y < 0 && x < -math.MaxInt64-y {
		budget.Overflow("positions")
	}
	return x + y
}

// A setID numbers the set variables from 0 up.
type setID int32

// An operand is what a parameter of a shape stands for: a literal, a term or a set.
type operand struct {
	sort   core.Sort
	id     int32
	offset int64
}

func ofLit(l sat.Lit) operand { return operand{sort: core.SortBool, id: int32(l)} }
func ofTerm(t term) operand   { return operand{core.SortNumber, int32(t.number), t.offset} }
func ofSet(s setID) operand   { return operand{sort: core.SortSet, id: int32(s)} }

func (o operand) lit() sat.Lit { return sat.Lit(o.id) }
func (o operand) term() term   { return term{difference.Number(o.id), o.offset} }
func (o operand) set() setID   { return setID(o.id) }

// An environment has an operand for each parameter of a shape.
type environment []operand

// A frames is a stack of environments, for a walk down a formula.
type frames struct{ operands []operand }

// push returns the environment of kid, whose parent has env. It lasts until the
// stack is popped to an earlier height. If the stack moves, what was pushed
// earlier stays valid where it is.
func (f *frames) push(b *budget.Budget, kid core.Formula, env environment) environment {
	b.Step(1 + len(kid.Args)/scansPerStep)
	start := len(f.operands)
	f.operands = append(f.operands, make([]operand, len(kid.Args))...)
	own := f.operands[start:len(f.operands):len(f.operands)]
	for i, v := range kid.Args {
		own[i] = env[v.Index()]
	}
	return own
}

func (f *frames) height() int { return len(f.operands) }

func (f *frames) popTo(height int) { f.operands = f.operands[:height] }

// with returns env with one more operand, for a bound variable.
func (env environment) with(bound operand) environment {
	return append(env[:len(env):len(env)], bound)
}

// comparison returns the two sides of an atom that compares numbers: it is
// left < right, or with equal set, left = right.
func comparison(s *core.Shape, env environment) (left, right term, equal bool) {
	x := env[0].term()
	switch s.Op {
	case core.Less:
		return x.plus(s.K), env[1].term(), false
	case core.Equal:
		return x.plus(s.K), env[1].term(), true
	case core.At:
		return x, constant(s.K), true
	}
	return x.plus(-1), constant(s.K), false // x ≤ K
}

// memberOf returns the position and the set of an atom that tests a membership.
func memberOf(s *core.Shape, env environment) (term, setID) {
	if s.Op == core.Has {
		return constant(s.K), env[0].set()
	}
	return env[0].term().plus(s.K), env[1].set()
}
