package ws1s

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
)

// Substitute returns f with the expression with[v] in place of each free variable
// v that is a key, and which must have its sort. It replaces them all at once, so
// variables can swap. It renames a bound variable that would capture one of a
// replacement. A part that f shares stays shared, and one that needs no change is
// kept.
//
// It takes time linear in the memory of its arguments. Where a copy would take
// more, because shared parts are under many different quantifiers, the result is
// a call of a predicate whose body is f.
func Substitute(f Formula, with map[Var]Expr) Formula {
	values, err := checkReplacements(with)
	if err != nil {
		return misuse("Substitute", err, callerOfBuilder)
	}
	if Validate(f) != nil {
		return abbreviate("Substitute", f, f)
	}
	unlimited := budget.New(context.Background(), 0) // a builder has no limits
	unlimited.SetMemory(math.MaxInt64)
	result, replaced := expr.Substitute(unlimited, nodeOf(f), values)
	if result == nil {
		args := make([]Expr, len(replaced))
		for i, v := range replaced {
			args[i] = exprOf(values[v])
		}
		return Define("substitute", varsOf(replaced), f).Call(args...)
	}
	if result.Depth > MaxDepth {
		return misuse("Substitute", fmt.Errorf("operators are nested more than %d deep", MaxDepth), callerOfBuilder)
	}
	return exprOf(result).(Formula)
}

// checkReplacements returns the values by variable.
func checkReplacements(with map[Var]Expr) (map[*node]*node, error) {
	values := make(map[*node]*node, len(with))
	var errs []error
	for key, value := range with {
		v, keyFlaw := unwrap(key)
		e, flaw := unwrap(value)
		switch {
		case v == nil:
			errs = append(errs, fmt.Errorf("a key %s", keyFlaw))
		case v.Op != expr.Var || values[v] != nil:
			errs = append(errs, fmt.Errorf("the key %v is no variable, or occurs twice", exprOf(v)))
		case e == nil:
			errs = append(errs, fmt.Errorf("the replacement of %v %s", exprOf(v), flaw))
		case e.Err != nil:
			errs = append(errs, e.Err)
		case e.Sort() != v.Sort():
			errs = append(errs, fmt.Errorf("the replacement of %v is a %s, not a %s", exprOf(v), sortNames[e.Sort()], sortNames[v.Sort()]))
		default:
			values[v] = e
		}
	}
	if len(errs) == 0 {
		return values, nil
	}
	// The least one is the same on every run.
	return nil, slices.MinFunc(errs, func(a, b error) int { return strings.Compare(a.Error(), b.Error()) })
}
