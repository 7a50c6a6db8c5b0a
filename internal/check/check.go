// Package check gives second opinions. It evaluates a user's own expression in a
// model, and the packages below it check clauses and lemmas. None shares code with
// lowering or the engines, so a fault would have to be made twice to go unnoticed.
//
// The logic has three values. A quantifier is unknown, and an operator is unknown
// unless its known operands settle it. So with b false,
//
//	b ∧ (∀x: x ∈ S)    is false, and    b ∨ (∀x: x ∈ S)    is unknown.
//
// A formula without quantifiers is evaluated exactly, with one exception. Calls within
// calls, operations on large sets and runs of automata can take far longer than the
// formula is large, so the caller allows them some steps, and the rest is unknown.
package check

import (
	"math"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
)

// A Truth is the value of a formula.
type Truth int8

// The truth values. Negation changes the sign, and conjunction takes the least.
const (
	False Truth = iota - 1
	Unknown
	True
)

func truthOf(holds bool) Truth {
	if holds {
		return True
	}
	return False
}

// A Value is the value of an expression of any sort.
type Value struct {
	N   int64 // a number, or 1 for true
	Set []Run // the longest runs, ascending
}

// A Relation is a machine that knows its meaning without reading a word.
type Relation interface {
	// Holds reports whether the machine accepts the values of its operands. Each has its
	// Set, which for a number or a formula is the 1s on its track.
	Holds(b *budget.Budget, args []Value) Truth
}

// A Function is an [expr.Function] that can be evaluated. Any other is unknown.
type Function interface {
	// Value returns the result for the values of the operands, unless that is too costly.
	Value(b *budget.Budget, args []Value) (result Value, known bool)
}

// A Model returns the value of a variable.
type Model func(variable *expr.Node) Value

// Formula returns the truth of f in m. The costly parts may take allowance steps.
func Formula(b *budget.Budget, f *expr.Node, m Model, allowance int64) Truth {
	defer b.Release(b.Held())
	e := evaluator{b: b, model: m, allowance: allowance}
	return e.formula(f)
}

// Term returns the value of an expression of any sort in m, if it is known.
func Term(b *budget.Budget, t *expr.Node, m Model, allowance int64) (value Value, known bool) {
	defer b.Release(b.Held())
	e := evaluator{b: b, model: m, allowance: allowance}
	r := e.evaluate(t)
	return r.Value, r.known
}

type evaluator struct {
	b         *budget.Budget
	model     Model
	allowance int64

	params  map[*expr.Node]result // of the calls in progress
	inCall  bool
	results map[*expr.Node]result // of the large nodes, in the innermost call
}

// A result is a value, or the lack of one.
type result struct {
	Value
	known bool
}

const resultBytes = 96 // an entry of a map

func number(n int64) result { return result{Value{N: n}, true} }

func (t Truth) result() result { return result{Value{N: int64(max(t, 0))}, t != Unknown} }

func (r result) truth() Truth {
	if !r.known {
		return Unknown
	}
	return truthOf(r.N == 1)
}

// afford takes n steps from the allowance, and reports whether it had them.
func (e *evaluator) afford(n int) bool {
	e.allowance -= int64(n)
	if e.allowance < 0 {
		return false
	}
	e.b.Step(n)
	return true
}

func (e *evaluator) formula(f *expr.Node) Truth { return e.evaluate(f).truth() }

func (e *evaluator) evaluate(n *expr.Node) result {
	if n.Op == expr.Var {
		if r, bound := e.params[n]; bound {
			return r
		}
		return result{e.model(n), true}
	}
	if n.Op == expr.Exists || n.Op == expr.ForAll || e.inCall && !e.afford(1) {
		return result{}
	}
	large := n.Size >= expr.MinShared
	if large {
		if r, done := e.results[n]; done {
			return r
		}
	}
	if !e.b.Enter() {
		return budget.OnNewStack(e.b, func() result { return e.evaluate(n) })
	}
	r := e.operator(n)
	e.b.Leave()
	if large {
		e.b.Alloc(resultBytes + budget.SizeOf(r.Set))
		if e.results == nil {
			e.results = map[*expr.Node]result{}
		}
		e.results[n] = r
	}
	return r
}

// operator evaluates the operators that may do without some of their operands.
func (e *evaluator) operator(n *expr.Node) result {
	switch n.Op {
	case expr.True, expr.And:
		return e.all(n.Args, True).result()
	case expr.False, expr.Or:
		return (-e.all(n.Args, False)).result()
	case expr.Not:
		return (-e.formula(n.Args[0])).result()
	case expr.Implies:
		premise := e.formula(n.Args[0])
		if premise == False {
			return True.result()
		}
		return max(-premise, e.formula(n.Args[1])).result()
	case expr.Iff:
		return (e.formula(n.Args[0]) * e.formula(n.Args[1])).result()
	case expr.IfNat, expr.IfSet:
		switch e.formula(n.Args[0]) {
		case True:
			return e.evaluate(n.Args[1])
		case False:
			return e.evaluate(n.Args[2])
		}
		return result{}
	case expr.Call:
		return e.call(n)
	case expr.Accepts, expr.Recognizes, expr.Apply, expr.SetOf:
		return e.onList(n)
	}
	var x, y result
	x.known, y.known = true, true
	if len(n.Args) > 0 {
		x = e.evaluate(n.Args[0])
	}
	if len(n.Args) > 1 {
		y = e.evaluate(n.Args[1])
	}
	if !x.known || !y.known {
		return result{}
	}
	return e.onValues(n.Op, int64(n.K), x.Value, y.Value)
}

// all returns the truth of "each of fs has the given value".
func (e *evaluator) all(fs []*expr.Node, value Truth) Truth {
	e.b.Scan(len(fs))
	least := True
	for _, f := range fs {
		least = min(least, value*e.formula(f))
		if least == False {
			break
		}
	}
	return least
}

// call evaluates the body of a predicate with its parameters at their values.
func (e *evaluator) call(n *expr.Node) result {
	params, body := n.Binding()
	if body.Op == expr.Exists || body.Op == expr.ForAll {
		return result{}
	}
	inner := *e
	inner.inCall = true
	inner.results = nil
	inner.params = make(map[*expr.Node]result, len(e.params)+len(params))
	for v, r := range e.params {
		inner.params[v] = r
	}
	for i, arg := range n.Args {
		inner.params[params[i]] = e.evaluate(arg)
	}
	if !e.afford(len(inner.params)) {
		return result{}
	}
	defer e.b.Release(e.b.Held())
	e.b.Alloc(resultBytes * int64(len(inner.params)))
	inner.allowance = e.allowance
	r := inner.evaluate(body)
	e.allowance = inner.allowance
	return r
}

// onList evaluates the operators that need all of any number of operands.
func (e *evaluator) onList(n *expr.Node) result {
	e.b.Scan(len(n.Args))
	args := make([]Value, len(n.Args))
	for i, arg := range n.Args {
		r := e.evaluate(arg)
		if !r.known {
			return result{}
		}
		args[i] = r.Value
		switch {
		case n.Op == expr.SetOf || arg.Sort() == expr.SortSet:
		case arg.Sort() == expr.SortNumber:
			args[i].Set = []Run{{r.N, r.N}}
		case r.N == 1:
			args[i].Set = []Run{{0, 0}}
		}
	}
	switch n.Op {
	case expr.SetOf:
		return result{Value{Set: setOf(e.b, args)}, true}
	case expr.Apply:
		var r result
		if f, ok := n.Function.(Function); ok {
			r.Value, r.known = f.Value(e.b, args)
		}
		return r
	}
	if relation, ok := n.Machine.(Relation); ok {
		return relation.Holds(e.b, args).result()
	}
	return e.accepts(n, args).result()
}

// onValues evaluates an operator of at most two operands.
func (e *evaluator) onValues(op expr.Op, k int64, x, y Value) result {
	switch op {
	case expr.Eq:
		return truthOf(x.N == y.N).result()
	case expr.Less:
		return truthOf(x.N < y.N).result()
	case expr.LessEq:
		return truthOf(x.N <= y.N).result()
	case expr.In:
		return truthOf(contains(y.Set, x.N)).result()
	case expr.Singleton:
		return truthOf(isSingleton(x.Set)).result()
	case expr.Succ:
		return truthOf(isSingleton(x.Set) && isSingleton(y.Set) && x.Set[0].First == y.Set[0].First-1).result()
	case expr.Const:
		return number(k)
	case expr.Plus:
		return result{Value{N: x.N + k}, x.N <= math.MaxInt64-k}
	case expr.Minus:
		return number(max(x.N-k, 0))
	case expr.Min, expr.Max:
		return number(extremum(op, x.Set))
	}
	if !e.afford((len(x.Set) + len(y.Set)) / budget.ItemsPerStep) {
		return result{}
	}
	return onSets(op, k, x, y)
}
