package presburger

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/arith"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/integer"
)

// Suits reports whether f has nothing but integers, numbers that are only compared, and
// Booleans, and has nested quantifiers, or quantifiers and linear constraints.
func Suits(b *budget.Budget, f *expr.Node) bool {
	if !f.Has(expr.Quantifiers) || !f.Has(expr.Machines|expr.DeepQuantifiers) {
		return false
	}
	defer b.Release(b.Held())
	hasIntegers := f.Has(expr.Machines) // which may be given their values as sets
	seen := map[*expr.Node]bool{}
	for stack := []*expr.Node{f}; len(stack) > 0; {
		b.Step(1)
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if n.Size >= expr.MinShared {
			if seen[n] {
				continue
			}
			b.Alloc(entryBytes)
			seen[n] = true
		}
		if isNumeral(n) && hasIntegers {
			if _, ok := arith.ConstantOf(b, n); ok {
				continue
			}
		}
		if !isTranslatable(n) && (n.Op != expr.SetEq || !hasIntegers) {
			return false
		}
		stack = append(budget.Grow(b, stack, len(n.Args)+1), n.Args...)
		if n.Op == expr.Call {
			stack = append(stack, n.Predicate.Body())
		}
	}
	return true
}

// isNumeral reports whether n is a set that can be an integer only as a constant.
func isNumeral(n *expr.Node) bool {
	return n.Sort() == expr.SortSet && n.Op != expr.Var && !arith.IsArithmetic(n)
}

func isTranslatable(n *expr.Node) bool {
	switch n.Op {
	case expr.True, expr.False, expr.Not, expr.And, expr.Or, expr.Implies, expr.Iff, expr.Exists, expr.ForAll:
		return true
	case expr.Var, expr.Const, expr.Plus, expr.Minus, expr.IfNat, expr.Eq, expr.Less, expr.LessEq:
		return true
	case expr.Call: // the scope of a quantifier in an argument would be used at other depths than its own
		return !slices.ContainsFunc(n.Args, func(arg *expr.Node) bool { return arg.Has(expr.Quantifiers) })
	}
	return arith.IsArithmetic(n)
}

// A value is a formula or a sum.
type value struct {
	formula formula
	sum     integer.Sum
}

// A translator turns a user's expression into the formulas of a store.
type translator struct {
	*store
	scope  *scope
	free   map[*expr.Node]value
	bound  map[*expr.Node]value // by the quantifiers and calls above
	values map[*expr.Node]value // of the large nodes, under the innermost of those
}

func (t *translator) translate(n *expr.Node) value {
	if n.Op == expr.Var {
		return t.variable(n)
	}
	large := n.Size >= expr.MinShared
	if large {
		if v, known := t.values[n]; known {
			return v
		}
	}
	if !t.b.Enter() {
		return budget.OnNewStack(t.b, func() value { return t.translate(n) })
	}
	defer t.b.Leave()
	var v value
	switch {
	case isNumeral(n):
		v.sum.Constant, _ = arith.ConstantOf(t.b, n)
	case n.Op == expr.Apply:
		v.sum = t.application(n)
	case n.Sort() == expr.SortNumber:
		v.sum = t.number(n)
	default:
		v.formula = t.operator(n)
	}
	if large {
		t.b.Alloc(2*entryBytes + v.sum.Bytes())
		t.values[n] = v
	}
	return v
}

func (t *translator) formula(n *expr.Node) formula { return t.translate(n).formula }

func (t *translator) variable(n *expr.Node) value {
	v, known := t.bound[n]
	if !known {
		v, known = t.free[n]
	}
	if !known {
		v = t.fresh(n, 0)
		t.free[n] = v
	}
	return v
}

// fresh returns a new variable of the sort of n, for the scope at the given depth.
func (t *translator) fresh(n *expr.Node, depth int32) value {
	t.b.Alloc(2 * entryBytes)
	r := reach{shallowest: depth, deepest: depth}
	if n.Sort() == expr.SortBool {
		return value{formula: t.newNode(node{reach: r, op: opBool})}
	}
	return value{sum: integer.Variable(t.newVariable(variable{reach: r}))}
}

func (t *translator) operator(n *expr.Node) formula {
	switch n.Op {
	case expr.True, expr.And:
		return t.all(n.Args, false)
	case expr.False, expr.Or:
		return t.all(n.Args, true).not()
	case expr.Not:
		return t.formula(n.Args[0]).not()
	case expr.Implies:
		return t.and(t.formula(n.Args[0]), t.formula(n.Args[1]).not()).not()
	case expr.Iff:
		return t.intern(opIff, integer.Sum{}, t.formula(n.Args[0]), t.formula(n.Args[1]))
	case expr.Eq, expr.Less, expr.LessEq:
		return t.comparison(n)
	case expr.SetEq: // each integer has one numeral
		return t.IsZero(t.translate(n.Args[0]).sum.Sub(t.translate(n.Args[1]).sum))
	case expr.Exists, expr.ForAll:
		return t.quantifier(n)
	case expr.Call:
		values := make([]value, len(n.Args))
		for i, arg := range n.Args {
			values[i] = t.translate(arg)
		}
		return t.under(n.Predicate.Params(), values, n.Predicate.Body())
	}
	return arith.Relate[formula](t, n.Machine.(*arith.Constraint), t.sums(n.Args))
}

// all returns the conjunction of fs, or of their negations.
func (t *translator) all(fs []*expr.Node, negate bool) formula {
	kids := make([]formula, len(fs))
	for i, f := range fs {
		kids[i] = t.formula(f).notIf(negate)
	}
	return t.and(kids...)
}

func (t *translator) sums(operands []*expr.Node) []integer.Sum {
	sums := make([]integer.Sum, len(operands))
	for i, operand := range operands {
		sums[i] = t.translate(operand).sum
	}
	return sums
}

func (t *translator) application(n *expr.Node) integer.Sum {
	condition, operands := truth, n.Args
	if _, ok := n.Function.(*arith.Choice); ok {
		condition, operands = t.formula(operands[0]), operands[1:]
	}
	return arith.Apply(t, n.Function, condition, t.sums(operands))
}

// quantifier makes one scope of a run of like quantifiers.
func (t *translator) quantifier(n *expr.Node) formula {
	outer := t.scope
	s := &scope{depth: outer.depth + 1}
	var vars []*expr.Node
	var values []value
	body := n
	for ; body.Op == n.Op; body = body.Args[0] {
		t.b.Step(1 + len(body.Bound))
		for _, v := range body.Bound {
			vars, values = append(vars, v), append(values, t.fresh(v, s.depth))
		}
	}
	universal := n.Op == expr.ForAll
	t.scope = s
	s.body = t.under(vars, values, body).notIf(universal)
	s.body = t.withDomains(s.body, vars, func(i int) value { return values[i] })
	t.scope = outer

	r := t.node(s.body).reach
	if r.deepest < s.depth {
		return s.body.notIf(universal)
	}
	t.b.Alloc(scopeBytes)
	return t.newNode(node{reach: reach{r.shallowest, s.depth, true}, op: opExists, scope: s}).notIf(universal)
}

// under translates body with the given values for vars.
func (t *translator) under(vars []*expr.Node, values []value, body *expr.Node) formula {
	type hidden struct {
		value
		was bool
	}
	outer, old := t.values, make([]hidden, len(vars))
	for i, v := range vars {
		old[i].value, old[i].was = t.bound[v]
		t.bound[v] = values[i]
	}
	t.values = map[*expr.Node]value{}
	f := t.formula(body)
	t.values = outer
	for i := len(vars) - 1; i >= 0; i-- {
		t.bound[vars[i]] = old[i].value
		if !old[i].was {
			delete(t.bound, vars[i])
		}
	}
	return f
}
