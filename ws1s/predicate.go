package ws1s

import (
	"reflect"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/public"
)

// A Predicate is a named formula with parameters. Its calls share one body, and
// a solver builds the body's automaton once for all calls on variables.
type Predicate expr.Predicate

// Define returns the predicate with the given parameters and body. Other free
// variables of body are free in each call, as if body stood in its place.
func Define(name string, params Binder, body Formula) *Predicate {
	def := newNode(OpCall, 0, body)
	vars := bind(def, params)
	seen := make(map[*node]bool, len(vars))
	for _, v := range vars {
		if seen[v] {
			fail(def, "predicate %q has the parameter %v twice", name, varOf(v))
		}
		seen[v] = true
	}
	return (*Predicate)(expr.NewPredicate(name, vars, def))
}

func (p *Predicate) orZero() *expr.Predicate {
	if p == nil {
		return new(expr.Predicate)
	}
	return (*expr.Predicate)(p)
}

// Name returns the name that p was given.
func (p *Predicate) Name() string { return p.orZero().Name() }

// Params returns the parameters of p.
func (p *Predicate) Params() Vars { return varsOf(p.orZero().Params()) }

// Body returns the formula that defines p.
func (p *Predicate) Body() Formula {
	body, _ := exprOf(p.orZero().Body()).(Formula)
	return body
}

// Call returns the body of p with args in place of its parameters. Each argument
// must have the sort of its parameter: a [Formula], a [Nat] or a [Set].
func (p *Predicate) Call(args ...Expr) Formula {
	n := newNode(OpCall, 0, args...)
	n.Extra = &expr.Extra{Predicate: (*expr.Predicate)(p)}
	switch params := p.orZero().Params(); {
	case p.orZero().Definition() == nil:
		fail(n, "the predicate was not made by Define")
	case len(args) != len(params):
		fail(n, "predicate %q takes %d arguments, not %d", p.Name(), len(params), len(args))
	default:
		include(n, n.Predicate.Definition())
		for i, arg := range n.Args {
			if n.Err == nil && arg.Sort() != params[i].Sort() {
				fail(n, "argument %d of predicate %q is a %s, not a %s", i+1, p.Name(), sortNames[arg.Sort()], sortNames[params[i].Sort()])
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
	n := newNode(OpAccepts, 0, args...)
	n.Extra = &expr.Extra{Automaton: (*dfa.DFA)(a)}
	if a == nil || (*dfa.DFA)(a).States() == 0 {
		fail(n, "the automaton is nil or has no states")
	} else if tracks := (*dfa.DFA)(a).Tracks(); len(tracks) > 0 && tracks[len(tracks)-1] >= len(args) {
		fail(n, "the automaton reads track %d, and there are %d arguments", tracks[len(tracks)-1], len(args))
	}
	return (*formula)(n)
}

// Recognizes is [Accepts] for the automaton of m, with one argument for each of
// its tracks. That automaton is built only when a question needs it, and under
// the question's limits. Atoms whose machines are equal, as == compares them,
// share it.
func Recognizes(m automata.Machine, args ...Expr) Formula {
	n := newNode(OpRecognizes, 0, args...)
	n.Extra = new(expr.Extra)
	switch err := public.MachineError(m); {
	case err != nil:
		fail(n, "%w", err)
	case m.Tracks() != len(args):
		fail(n, "the machine has %d tracks, and there are %d arguments", m.Tracks(), len(args))
	case reflect.ValueOf(m).Comparable():
		n.Machine, n.Key = m, m
	default:
		n.Machine, n.Key = m, &struct{ automata.Machine }{m} // equal only to itself
	}
	return (*formula)(n)
}

var sortNames = [...]string{expr.SortBool: "formula", expr.SortNumber: "number", expr.SortSet: "set"}
