// Package treecheck gives a second opinion on a model of a formula about trees. It evaluates
// the user's expression, and shares no code with the rewrites or the automata.
//
// A quantifier ranges over an infinite tree, so the evaluation has a third value, unknown.
// It tries values for the variable: all that can matter, where the body confines it to a
// finite list, as x ∈ S or x ≤ y does, and otherwise the nodes in and beside the model.
// So what it says is certain, and it finds any fault that those nodes show.
package treecheck

import (
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/treeexpr"
)

// A Truth is the value of a formula. They are ordered as a conjunction takes the least.
type Truth int8

// The values.
const (
	False Truth = iota - 1
	Unknown
	True
)

func truthOf(v bool) Truth {
	if v {
		return True
	}
	return False
}

// A value is that of an expression of any sort.
type value struct {
	paths treeexpr.Value
	known bool
}

func certain(paths ...string) value { return value{paths, true} }

func (t Truth) value() value {
	if t == True {
		return certain("")
	}
	return value{known: t == False}
}

func (v value) truth() Truth {
	if !v.known {
		return Unknown
	}
	return truthOf(len(v.paths) > 0)
}

// Evaluate returns the value of the surveyed formula f in a model of its free variables. It
// evaluates quantifiers and calls until it has taken so many steps, and the rest in any case.
func Evaluate(b *budget.Budget, f *treeexpr.Expr, survey *treeexpr.Survey, model map[*treeexpr.Expr]treeexpr.Value, steps int64) Truth {
	defer b.Release(b.Held())
	e := evaluator{b: b, survey: survey, until: b.Steps() + steps, values: map[*treeexpr.Expr]value{}, memo: map[*treeexpr.Expr]remembered{}}
	for _, v := range survey.Free {
		e.values[v] = certain(model[v]...)
		e.marked = append(e.marked, model[v]...)
	}
	return e.formula(f)
}

type evaluator struct {
	b      *budget.Budget
	survey *treeexpr.Survey
	until  int64

	values map[*treeexpr.Expr]value // of the variables
	marked []string                 // the nodes that the model holds
	nearby []string                 // those, their ancestors, and the children of all these

	scope, scopes int64 // a number for the present values, and the last that was used
	memo          map[*treeexpr.Expr]remembered
}

type remembered struct {
	value
	scope int64
}

// isOutOfSteps reports whether quantifiers and calls are unknown from here on.
func (e *evaluator) isOutOfSteps() bool { return e.b.Steps() > e.until }

// with calls f while variables have other values.
func (e *evaluator) with(vars []*treeexpr.Expr, values []value, f func()) {
	e.b.Step(2 * len(vars))
	outer, scope := make([]value, len(vars)), e.scope
	for i, v := range vars {
		outer[i], e.values[v] = e.values[v], values[i]
	}
	e.scopes++
	e.scope = e.scopes
	f()
	for i, v := range slices.Backward(vars) {
		e.values[v] = outer[i]
	}
	e.scope = scope
}

func (e *evaluator) formula(f *treeexpr.Expr) Truth { return e.evaluate(f).truth() }

func (e *evaluator) evaluate(x *treeexpr.Expr) value {
	if x.Op == treeexpr.Var {
		return e.values[x]
	}
	if old, ok := e.memo[x]; ok && old.scope == e.scope {
		return old.value
	}
	if !e.b.Enter() {
		return budget.OnNewStack(e.b, func() value { return e.evaluate(x) })
	}
	defer e.b.Leave()
	var v value
	if x.Sort == treeexpr.Bool {
		v = e.connective(x).value()
	} else {
		v = e.term(x)
	}
	e.b.Step(2 + len(v.paths))
	if e.survey.IsShared(x) {
		e.memo[x] = remembered{v, e.scope}
	}
	return v
}

// operands returns the values of the operands of x, and whether all are known.
func (e *evaluator) operands(x *treeexpr.Expr) (values []value, known bool) {
	values, known = make([]value, len(x.Args)), true
	for i, arg := range x.Args {
		values[i] = e.evaluate(arg)
		known = known && values[i].known
	}
	return values, known
}

func (e *evaluator) connective(f *treeexpr.Expr) Truth {
	switch f.Op {
	case treeexpr.Not:
		return -e.formula(f.Args[0])
	case treeexpr.And:
		return e.all(f.Args, True)
	case treeexpr.Or:
		return -e.all(f.Args, False)
	case treeexpr.Implies:
		if premise := e.formula(f.Args[0]); premise != False {
			return max(-premise, e.formula(f.Args[1]))
		}
		return True
	case treeexpr.Iff:
		return e.formula(f.Args[0]) * e.formula(f.Args[1])
	case treeexpr.Exists:
		return e.quantifier(f, True)
	case treeexpr.ForAll:
		return -e.quantifier(f, False)
	}
	operands, known := e.operands(f)
	result := Unknown
	switch {
	case f.Op == treeexpr.Call && !e.isOutOfSteps():
		e.with(f.Predicate.Params(), operands, func() { result = e.formula(f.Predicate.Body()) })
	case f.Op != treeexpr.Call && known:
		result = truthOf(e.atom(f, operands))
	}
	return result
}

// all returns whether each of fs has the wanted value.
func (e *evaluator) all(fs []*treeexpr.Expr, wanted Truth) Truth {
	result := True
	for _, f := range fs {
		result = min(result, wanted*e.formula(f))
		if result == False {
			break
		}
	}
	return result
}

func (e *evaluator) atom(f *treeexpr.Expr, operands []value) bool {
	if f.Op == treeexpr.Accepts {
		return e.accepts(f, operands)
	}
	x := operands[0].paths
	if f.Op == treeexpr.Singleton {
		return len(x) == 1
	}
	y := operands[1].paths
	e.b.Scan(len(x))
	switch f.Op {
	case treeexpr.Eq:
		return slices.Equal(x, y)
	case treeexpr.Ancestor:
		return strings.HasPrefix(y[0], x[0]) && x[0] != y[0]
	case treeexpr.AncestorEq:
		return strings.HasPrefix(y[0], x[0])
	}
	return !slices.ContainsFunc(x, func(path string) bool { return !contains(y, path) })
}

func contains(set []string, path string) bool {
	_, found := slices.BinarySearch(set, path)
	return found
}

// accepts runs the table of f up the tree.
func (e *evaluator) accepts(f *treeexpr.Expr, tracks []value) bool {
	letters := map[string]uint64{}
	var marked []string
	for track, v := range tracks {
		for _, path := range v.paths {
			letters[path] |= 1 << track
		}
		marked = append(marked, v.paths...)
	}
	states := map[string]int32{}
nodes:
	for _, path := range slices.Backward(e.hull(marked)) {
		e.b.Scan(len(f.Table.Rules))
		left, right := states[path+"0"], states[path+"1"]
		for _, rule := range f.Table.Rules {
			if rule.Left == left && rule.Right == right && rule.Letter == letters[path] {
				states[path] = rule.To
				continue nodes
			}
		}
		if left != 0 || right != 0 || letters[path] != 0 {
			return false
		}
	}
	return slices.Contains(f.Table.Accepting, states[""])
}

func (e *evaluator) term(t *treeexpr.Expr) value {
	operands, known := e.operands(t)
	if t.Op == treeexpr.If && operands[0].known {
		if operands[0].truth() == True {
			return operands[1]
		}
		return operands[2]
	}
	if !known {
		return value{}
	}
	var paths []string
	switch t.Op {
	case treeexpr.Root:
		paths = []string{""}
	case treeexpr.Follow:
		for _, path := range operands[0].paths {
			e.b.Scan(len(path) + len(t.Text))
			paths = append(paths, path+t.Text)
		}
	case treeexpr.Parent:
		for _, path := range operands[0].paths {
			paths = append(paths, path[:max(len(path)-1, 0)])
		}
	case treeexpr.Range:
		paths = slices.DeleteFunc(e.hull(operands[1].paths), func(path string) bool { return !strings.HasPrefix(path, operands[0].paths[0]) })
	case treeexpr.SetOf, treeexpr.Union:
		for _, v := range operands {
			paths = append(paths, v.paths...)
		}
	default:
		paths = slices.DeleteFunc(slices.Clone(operands[0].paths), func(path string) bool {
			return contains(operands[1].paths, path) == (t.Op == treeexpr.Diff)
		})
	}
	budget.Sort(e.b, paths)
	return certain(slices.Compact(paths)...)
}

// hull returns the prefixes of some paths, ascending.
func (e *evaluator) hull(paths []string) (prefixes []string) {
	paths = slices.Clone(paths)
	budget.Sort(e.b, paths)
	for i, path := range paths {
		e.b.Scan(len(path))
		length := 0
		for i > 0 && length <= min(len(path), len(paths[i-1])) && (length == 0 || path[length-1] == paths[i-1][length-1]) {
			length++
		}
		for ; length <= len(path); length++ {
			prefixes = append(prefixes, path[:length])
		}
	}
	return prefixes
}
