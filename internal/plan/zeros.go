package plan

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Many questions have the least model there is, in which every variable is false, 0 or
// empty. The negation of a long conjunction nearly always does: in
//
//	¬(x < y ∧ …)
//
// the first conjunct settles that, and the others need not be lowered at all.
//
// Package check could evaluate this too. But it would then vouch for a model of its own.

// holdsAtZero reports whether the root g plainly holds in that model.
func holdsAtZero(a *agenda, g *goal) bool {
	z := atZero{visits: tuning.MaxVisitsAtZero}
	holds := z.formula(g.root.formula) == yes
	a.b.Step((tuning.MaxVisitsAtZero - z.visits) / budget.ItemsPerStep)
	return holds
}

// zeros answers g with that model.
func (a *agenda) zeros(g *goal) search.Strategy {
	return byPlanner(func() *search.Answer {
		return &search.Answer{Satisfiable: true, Model: make([]search.Value, len(g.root.vars))}
	})
}

// A truth is a value of Kleene's logic. Negation changes the sign, conjunction takes the
// least, and equivalence the product.
type truth int8

const (
	no truth = iota - 1
	unknown
	yes
)

func truthOf(holds bool) truth {
	if holds {
		return yes
	}
	return no
}

// atZero evaluates expressions in that model. It knows no quantifier, call or machine.
type atZero struct {
	visits int // that are left; they also bound the depth of the recursion
}

func (z *atZero) formula(f *expr.Node) truth {
	if z.visits <= 0 {
		return unknown
	}
	z.visits--
	switch f.Op {
	case expr.Var:
		return no
	case expr.Not:
		return -z.formula(f.Args[0])
	case expr.True, expr.And:
		return z.all(f.Args, yes)
	case expr.False, expr.Or:
		return -z.all(f.Args, no)
	case expr.Implies:
		return max(-z.formula(f.Args[0]), z.formula(f.Args[1]))
	case expr.Iff:
		return z.formula(f.Args[0]) * z.formula(f.Args[1])
	case expr.Eq, expr.Less, expr.LessEq:
		return compareAtZero(f)
	case expr.In:
		return -max(isEmptyAtZero(f.Args[1]), unknown)
	case expr.SetEq:
		left, right := isEmptyAtZero(f.Args[0]), isEmptyAtZero(f.Args[1])
		if max(left, right) == yes {
			return min(left, right)
		}
	}
	return unknown
}

// all returns the truth of "each of fs has the given value".
func (z *atZero) all(fs []*expr.Node, value truth) truth {
	least := yes
	for _, f := range fs {
		least = min(least, value*z.formula(f))
		if least == no || least == unknown && z.visits <= 0 {
			break
		}
	}
	return least
}

func compareAtZero(f *expr.Node) truth {
	left, right := numberAtZero(f.Args[0]), numberAtZero(f.Args[1])
	switch {
	case left < 0 || right < 0:
		return unknown
	case f.Op == expr.Less:
		return truthOf(left < right)
	case f.Op == expr.LessEq:
		return truthOf(left <= right)
	}
	return truthOf(left == right)
}

// numberAtZero returns the value of x, k or x + k, and -1 for any other term.
func numberAtZero(t *expr.Node) int {
	if t.Op == expr.Var || t.Op == expr.Const || t.Op == expr.Plus && t.Args[0].Op == expr.Var {
		return t.K
	}
	return -1
}

func isEmptyAtZero(set *expr.Node) truth {
	switch set.Op {
	case expr.Var, expr.Empty, expr.SetOf:
		return truthOf(len(set.Args) == 0)
	case expr.Union:
		if slices.ContainsFunc(set.Args, func(s *expr.Node) bool { return s.Op == expr.SetOf && len(s.Args) > 0 }) {
			return no
		}
	}
	return unknown
}
