package optimum

import (
	"math"

	"github.com/selkie-solver/selkie/internal/arith"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/integer"
)

// hasRay reports whether it can show, within so many steps, that the models with the
// Booleans of the best one have no least cost. That is a formula of the logic itself:
//
//	¬∃k: ∀variables: constraint ⇒ cost > k
//
// Fixing the Booleans spares the engines their cases. It loses nothing: there are finitely
// many, so the search gets past the best cost of each case that has one.
func (r *run) hasRay(steps int64) bool {
	defer r.b.Release(r.b.Held())
	k := expr.NewVariable(r.Term.Sort(), "bound")
	var reached *expr.Node
	if r.isNat() { // to be made greatest, or there would be a floor
		reached = expr.New(expr.LessEq, 0, k, r.Term)
	} else {
		reached = r.integerAtMost(arith.Of(k))
	}
	values := map[*expr.Node]*expr.Node{}
	free := expr.FreeVars(r.b, r.Constraint)
	var others []*expr.Node
	for _, v := range free {
		switch {
		case v.Sort() != expr.SortBool:
			others = append(others, v)
		case r.solver.Value(v).N == 1:
			values[v] = expr.New(expr.True, 0)
		default:
			values[v] = expr.New(expr.False, 0)
		}
	}
	if len(others) == 0 {
		return false
	}
	whole := expr.New(expr.And, 0, r.Constraint, reached)
	body, _ := expr.Substitute(r.b, whole, values)
	if body == nil { // the copy would be too large, so the Booleans are bound too
		body, others = whole, free
	}
	hasBound, done := r.solver.SolveAside(expr.New(expr.Not, 0, expr.Quantify(expr.Exists, others, body)), steps)
	return done && !hasBound
}

// limitOfOrder returns a number that a natural goal passes only if it is unbounded. There
// is one if no quantifier occurs, and numbers are only compared, offset, chosen, and
// looked up in set variables that nothing else reads.
//
// Let there be n terms, with constants of at most c. If the goal is above n·(c+1), then
// somewhere between it and 0 more than c numbers in a row are the value of no term. No
// offset spans that gap, so all values above it can rise together, also in those sets,
// and no atom changes.
func (r *run) limitOfOrder() (limit integer.Int, ok bool) {
	if !r.isNat() {
		return limit, false
	}
	defer r.b.Release(r.b.Held())
	var terms, largest int64
	seen := map[*expr.Node]bool{}
	readers := map[*expr.Node]bool{} // by set variable: whether memberships read it
	for stack := []*expr.Node{r.Constraint}; len(stack) > 0; {
		r.b.Step(1)
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if seen[n] {
			continue
		}
		if !keepsToOrder(r.b, n) || !noteReaders(readers, n) {
			return limit, false
		}
		if n.Sort() == expr.SortNumber {
			terms++
			largest = max(largest, int64(n.K))
		}
		r.b.Alloc(entryBytes)
		seen[n] = true
		stack = append(budget.Grow(r.b, stack, len(n.Args)), n.Args...)
	}
	limit = integer.Of(largest).Plus(1).Mul(integer.Of(terms))
	return limit, limit.Less(integer.Of(math.MaxInt / 2)) // so that a model has room above it
}

// noteReaders notes how n reads its set variables, and reports whether each still has
// only one kind of reader.
func noteReaders(readers map[*expr.Node]bool, n *expr.Node) bool {
	isMembership := n.Op == expr.In
	for _, arg := range n.Args {
		if arg.Op != expr.Var || arg.Sort() != expr.SortSet {
			continue
		}
		if earlier, isRead := readers[arg]; isRead && earlier != isMembership {
			return false
		}
		readers[arg] = isMembership
	}
	return true
}

// keepsToOrder reports whether the operator of n does no more with numbers than
// limitOfOrder allows.
func keepsToOrder(b *budget.Budget, n *expr.Node) bool {
	switch n.Op {
	case expr.Var, expr.Const, expr.Plus, expr.Minus, expr.IfNat, expr.Eq, expr.Less, expr.LessEq:
		return true
	case expr.In:
		return n.Args[1].Op == expr.Var
	case expr.Exists, expr.ForAll, expr.Call:
		return false
	}
	b.Scan(len(n.Args))
	for _, arg := range n.Args {
		if arg.Sort() == expr.SortNumber {
			return false
		}
	}
	return n.Sort() != expr.SortNumber
}
