package ws1s

import (
	"reflect"
	"slices"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/public"
)

// A Predicate is a named formula with parameters. Its calls share one body, and
// a solver builds the body's automaton once for all calls on variables.
type Predicate struct {
	name   string
	params Vars
	body   Formula
	def    *node // holds the faults and the depth of the definition
}

// Define returns the predicate with the given parameters and body. Other free
// variables of body are free in each call, as if body stood in its place.
func Define(name string, params Binder, body Formula) *Predicate {
	def := newNode(OpCall, 0, body)
	vars := def.bind(params)
	seen := make(map[*node]bool, len(vars))
	for _, v := range vars {
		if seen[nodeOf(v)] {
			def.fail("predicate %q has the parameter %v twice", name, v)
		}
		seen[nodeOf(v)] = true
	}
	body, _ = def.args[0].(Formula)
	return &Predicate{name, vars, body, def}
}

func (p *Predicate) orZero() *Predicate {
	if p == nil {
		return new(Predicate)
	}
	return p
}

// Name returns the name that p was given.
func (p *Predicate) Name() string { return p.orZero().name }

// Params returns the parameters of p.
func (p *Predicate) Params() Vars { return slices.Clone(p.orZero().params) }

// Body returns the formula that defines p.
func (p *Predicate) Body() Formula { return p.orZero().body }

// Call returns the body of p with args in place of its parameters. Each argument
// must have the sort of its parameter: a [Formula], a [Nat] or a [Set].
func (p *Predicate) Call(args ...Expr) Formula {
	n := newNode(OpCall, 0, slices.Clone(args)...)
	n.extra = &extra{predicate: p}
	switch {
	case p.orZero().def == nil:
		n.fail("the predicate was not made by Define")
	case len(args) != len(p.params):
		n.fail("predicate %q takes %d arguments, not %d", p.name, len(p.params), len(args))
	default:
		n.include(p.def)
		for i, arg := range n.args {
			if got, want := sortOf(arg), sortOf(p.params[i]); got != want {
				n.fail("argument %d of predicate %q is a %s, not a %s", i+1, p.name, sortNames[got], sortNames[want])
			}
		}
	}
	return (*formula)(n)
}

// Accepts returns the formula "a accepts the values of args", with args[i] on
// track i. Every track that a reads must have an argument.
//
// The values are written as a word in which a set has a 1 at each element, a
// number has a single 1 at its value, and a formula has a single 1 at position
// 0 if it is true. The formula holds if a accepts that word followed by some
// number of zero letters, possibly none.
func Accepts(a *automata.DFA, args ...Expr) Formula {
	n := newNode(OpAccepts, 0, slices.Clone(args)...)
	n.extra = &extra{automaton: a}
	if a == nil || (*dfa.DFA)(a).States() == 0 {
		n.fail("the automaton is nil or has no states")
	} else if tracks := (*dfa.DFA)(a).Tracks(); len(tracks) > 0 && tracks[len(tracks)-1] >= len(args) {
		n.fail("the automaton reads track %d, and there are %d arguments", tracks[len(tracks)-1], len(args))
	}
	return (*formula)(n)
}

// Recognizes is [Accepts] for the automaton of m, with one argument for each of
// its tracks. That automaton is built only when a question needs it, and under
// the question's limits. Atoms whose machines are equal, as == compares them,
// share it.
func Recognizes(m automata.Machine, args ...Expr) Formula {
	n := newNode(OpRecognizes, 0, slices.Clone(args)...)
	n.extra = new(extra)
	switch err := public.MachineError(m); {
	case err != nil:
		n.fail("%w", err)
	case m.Tracks() != len(args):
		n.fail("the machine has %d tracks, and there are %d arguments", m.Tracks(), len(args))
	case reflect.ValueOf(m).Comparable():
		n.machine, n.relation.Machine = m, m
	default:
		n.machine, n.relation.Machine = m, &struct{ automata.Machine }{m} // equal only to itself
	}
	return (*formula)(n)
}

var sortNames = [...]string{core.SortBool: "formula", core.SortNumber: "number", core.SortSet: "set"}

// sortOf returns the kind of track that holds the value of e.
func sortOf(e Expr) core.Sort {
	switch e.(type) {
	case Nat:
		return core.SortNumber
	case Set:
		return core.SortSet
	}
	return core.SortBool
}
