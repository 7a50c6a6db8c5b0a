package treecheck

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/treeexpr"
)

// quantifier returns whether some values of the variables of f give its body the wanted one.
func (e *evaluator) quantifier(f *treeexpr.Expr, wanted Truth) (result Truth) {
	if !e.isOutOfSteps() {
		e.with(f.Bound, make([]value, len(f.Bound)), func() { result = e.search(f.Bound, f.Args[0], wanted) })
	}
	return result
}

// search is quantifier for the variables that have no value yet.
func (e *evaluator) search(vars []*treeexpr.Expr, body *treeexpr.Expr, wanted Truth) Truth {
	if len(vars) == 0 {
		return wanted * e.formula(body)
	}
	if !e.b.Enter() {
		return budget.OnNewStack(e.b, func() Truth { return e.search(vars, body, wanted) })
	}
	defer e.b.Leave()
	candidates, complete := e.confined(vars[0], body, wanted, maxGuardDepth)
	result := False
	if !complete {
		candidates, result = e.likely(vars[0]), Unknown
	}
	for _, candidate := range candidates {
		if e.isOutOfSteps() {
			return Unknown
		}
		e.with(vars[:1], []value{candidate}, func() { result = max(result, e.search(vars[1:], body, wanted)) })
		if result == True {
			break
		}
	}
	return result
}

const (
	maxGuardDepth = 4 // of the connectives above a guard
	maxPowerSet   = 6 // the most elements of a set whose subsets are all tried
)

// confined returns the values that v must be among if f is to have the wanted value, and
// whether it has found such a list.
func (e *evaluator) confined(v, f *treeexpr.Expr, wanted Truth, depth int) ([]value, bool) {
	e.b.Step(1)
	switch {
	case v.Sort == treeexpr.Bool:
		return []value{False.value(), True.value()}, true
	case depth == 0 || e.isOutOfSteps():
	case f.Op == treeexpr.Not:
		return e.confined(v, f.Args[0], -wanted, depth-1)
	case f.Op == treeexpr.Implies && wanted == False:
		return e.confined(v, f.Args[0], True, depth-1)
	case f.Op == treeexpr.And && wanted == True, f.Op == treeexpr.Or && wanted == False:
		for _, arg := range f.Args {
			if values, ok := e.confined(v, arg, wanted, depth-1); ok {
				return values, true
			}
		}
	case wanted == False || len(f.Args) != 2:
	case f.Args[0] == v:
		return e.guarded(f.Op, f.Args[1])
	case f.Args[1] == v && f.Op == treeexpr.Eq:
		return e.guarded(f.Op, f.Args[0])
	}
	return nil, false
}

// guarded returns the values that stand in the relation op to a limit, if they are few.
func (e *evaluator) guarded(op treeexpr.Op, limit *treeexpr.Expr) ([]value, bool) {
	if op < treeexpr.Eq || op > treeexpr.Subset {
		return nil, false
	}
	v := e.evaluate(limit)
	switch {
	case !v.known || op == treeexpr.Subset && len(v.paths) > maxPowerSet:
		return nil, false
	case op == treeexpr.Eq:
		return []value{v}, true
	case op == treeexpr.In:
		return e.each(v.paths), true
	case op != treeexpr.Subset:
		return e.each(e.hull(v.paths)), true
	}
	subsets := []value{certain()}
	for _, path := range v.paths {
		for _, subset := range subsets {
			subsets = append(subsets, certain(append(slices.Clip(subset.paths), path)...))
		}
	}
	return subsets, true
}

func (e *evaluator) each(paths []string) []value {
	e.b.Scan(len(paths))
	nodes := make([]value, len(paths))
	for i := range paths {
		nodes[i] = certain(paths[i : i+1]...)
	}
	return nodes
}

// likely returns some values that are worth trying for v.
func (e *evaluator) likely(v *treeexpr.Expr) []value {
	if e.nearby == nil {
		var children []string
		for _, path := range e.hull(append(e.marked, "")) {
			if e.isOutOfSteps() {
				break
			}
			e.b.Alloc(2 * int64(len(path)))
			e.b.Scan(len(path))
			children = append(children, path+"0", path+"1")
		}
		e.nearby = e.hull(children)
	}
	if v.Sort == treeexpr.Set {
		return append(e.each(e.nearby), certain(), certain(e.nearby...))
	}
	return e.each(e.nearby)
}
