package lower

// A core formula lists its free variables, so operators that are nested n deep over
// n variables would cost n². Lowering therefore flattens a conjunction, and
// balances what it cannot flatten. An if-else ladder is a chain of rungs
//
//	a₁ ∨ b₁ ∧ (a₂ ∨ b₂ ∧ (a₃ ∨ b₃ ∧ …))
//
// and two rungs make one, in whatever order they are joined:
//
//	a₁ ∨ b₁ ∧ (a₂ ∨ b₂ ∧ rest)   is   (a₁ ∨ b₁ ∧ a₂) ∨ (b₁ ∧ b₂) ∧ rest
//
// Joined by halves, they are log n deep. Unions, intersections and differences of
// sets are connectives too, of the formulas "the position is in it".

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A literal is a formula or a set, or with neg its complement.
type literal struct {
	e   *expr.Node
	neg bool
}

const literalBytes = 16

func (l literal) not() literal { return literal{l.e, !l.neg} }

// isConjunction reports whether l is the conjunction of its operands, with signs.
func (l literal) isConjunction() bool {
	switch l.e.Op {
	case expr.Not:
		return true
	case expr.And, expr.Intersect, expr.Diff:
		return !l.neg
	case expr.Or, expr.Implies, expr.Union:
		return l.neg
	}
	return false
}

// operand returns conjunct number i of the conjunction l.
func (l literal) operand(i int) literal {
	n := l.e
	negated := n.Op == expr.Not || n.Op == expr.Implies && i == 0 || n.Op == expr.Diff && i == 1
	return literal{n.Args[i], l.neg != negated}
}

func (s *Shapes) literal(l literal) core.Formula {
	if l.neg {
		return s.formula(l.e).Not()
	}
	return s.formula(l.e)
}

// isDeep reports whether e is worth balancing, and is part of nothing else.
func (s *Shapes) isDeep(e *expr.Node) bool { return e.Depth >= tuning.MinLadder && !s.shared.Has(e) }

// connective lowers a conjunction or a disjunction.
func (s *Shapes) connective(e *expr.Node) core.Formula {
	l := literal{e: e}
	if l.isConjunction() {
		return s.conjunction(l)
	}
	return s.conjunction(l.not()).Not()
}

func (s *Shapes) conjunction(l literal) core.Formula {
	defer s.b.Release(s.b.Held())
	conjuncts, deep := s.flatten(l)
	if deep.e != nil {
		conjuncts = append(conjuncts, s.ladder(deep))
	}
	return s.And(conjuncts...)
}

// flatten lowers the conjuncts of l, down through every connective that is not
// shared. If some are deep disjunctions, it returns the deepest as it is.
func (s *Shapes) flatten(l literal) (conjuncts []core.Formula, deep literal) {
	var few [8]literal // on the stack
	stack := few[:0]
	push := func(l literal) {
		n := len(l.e.Args)
		if n > cap(stack)-len(stack) {
			s.b.Alloc(literalBytes * int64(len(stack)+2*n))
			stack = slices.Grow(stack, n)
		}
		for i := n - 1; i >= 0; i-- {
			stack = append(stack, l.operand(i))
		}
	}
	push(l)
	conjuncts = budget.Grow(s.b, conjuncts, len(stack))
	for len(stack) > 0 {
		s.b.Step(1)
		next := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if next.isConjunction() && !s.shared.Has(next.e) {
			push(next)
			continue
		}
		if s.isDeep(next.e) && next.not().isConjunction() && (deep.e == nil || next.e.Depth > deep.e.Depth) {
			next, deep = deep, next
		}
		if next.e == nil {
			continue
		}
		f := s.literal(next)
		if f.Is(false) {
			return []core.Formula{f}, literal{}
		}
		conjuncts = budget.Append(s.b, conjuncts, f)
	}
	return conjuncts, deep
}

// A rung is the start of the formula "done ∨ (goOn ∧ the later rungs)".
type rung struct{ done, goOn core.Formula }

// ladder lowers a deep disjunction.
func (s *Shapes) ladder(rest literal) core.Formula {
	var rungs []rung
	for {
		var others []core.Formula
		others, rest = s.flatten(rest.not())
		done := s.And(others...).Not()
		if rest.e == nil {
			return s.joinRungs(rungs, done)
		}
		others, rest = s.flatten(rest.not())
		rungs = budget.Append(s.b, rungs, rung{done, s.And(others...)})
		if rest.e == nil {
			return s.joinRungs(rungs, s.Const(true))
		}
	}
}

// choice lowers a conditional number or set, given how to lower a branch. Deep
// conditionals in the branches are a ladder.
func (s *Shapes) choice(n *expr.Node, branch func(*expr.Node) core.Formula) core.Formula {
	defer s.b.Release(s.b.Held())
	var rungs []rung
	for {
		condition, near, far := s.formula(n.Args[0]), n.Args[1], n.Args[2]
		if near.Depth > far.Depth {
			condition, near, far = condition.Not(), far, near
		}
		rungs = budget.Append(s.b, rungs, rung{s.And(condition, branch(near)), condition.Not()})
		if far.Op != n.Op || s.shared.Has(far) {
			return s.joinRungs(rungs, branch(far))
		}
		n = far
	}
}

// joinRungs returns the ladder that ends in last.
func (s *Shapes) joinRungs(rungs []rung, last core.Formula) core.Formula {
	return s.join(append(rungs, rung{last, s.Const(false)})).done
}

func (s *Shapes) join(rungs []rung) rung {
	if len(rungs) == 1 {
		return rungs[0]
	}
	half := len(rungs) / 2
	if len(rungs) <= tuning.ShortLadder {
		half = 1
	}
	first, second := s.join(rungs[:half]), s.join(rungs[half:])
	return rung{s.Or(first.done, s.And(first.goOn, second.done)), s.And(first.goOn, second.goOn)}
}

// equivalence lowers an Iff. A deep chain of them is balanced, since ⇔ is associative.
func (s *Shapes) equivalence(n *expr.Node) core.Formula {
	if n.Depth < tuning.MinLadder {
		return s.Iff(s.formula(n.Args[0]), s.formula(n.Args[1]))
	}
	defer s.b.Release(s.b.Held())
	var sides []core.Formula
	stack := slices.Clone(n.Args)
	for len(stack) > 0 {
		s.b.Step(1)
		e := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch op := e.Op; {
		case !s.isDeep(e) || op != expr.Iff && op != expr.Not:
			sides = budget.Append(s.b, sides, s.formula(e))
		case op == expr.Not: // ¬f is false ⇔ f
			sides = budget.Append(s.b, sides, s.Const(false))
			fallthrough
		default:
			stack = append(budget.Grow(s.b, stack, 2), e.Args...)
		}
	}
	slices.Reverse(sides)
	return s.joinSides(sides)
}

func (s *Shapes) joinSides(sides []core.Formula) core.Formula {
	if len(sides) == 1 {
		return sides[0]
	}
	half := len(sides) / 2
	return s.Iff(s.joinSides(sides[:half]), s.joinSides(sides[half:]))
}
