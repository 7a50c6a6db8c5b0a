package ws1s

import (
	"slices"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/search"
)

// A session turns formulas into the core logic, and remembers the results.
//
// A variable has one core name wherever it occurs. That is sound because a core
// quantifier leaves no trace of the name it binds.
type session struct {
	*plan.Session
	b *budget.Budget
	history

	vars     map[*node]core.Var
	formulas map[*node]core.Formula // of a set: "position is in it"
	numbers  map[*node]number
	automata map[paddedKey]*dfa.DFA
	position core.Var
	shared   sharing // of the formula being lowered
	last     lowered // since a formula is often asked about twice, once negated
}

type lowered struct {
	root    *node
	formula core.Formula
	free    Vars
}

type paddedKey struct {
	*automata.DFA
	width int
}

// entryBytes is about what an entry in one of a session's maps takes, together
// with the expression that it keeps alive.
const entryBytes = 192

func newSession() *session {
	const typical = 24 // entries for a small formula
	return &session{
		Session:  plan.NewSession(),
		vars:     make(map[*node]core.Var, typical),
		formulas: make(map[*node]core.Formula, typical),
		position: core.NoVar,
	}
}

// lower returns f in the core logic, and its free variables, of which the
// rewrites may have removed some.
func (s *session) lower(f Formula) (core.Formula, Vars) {
	l := literal{e: f}
	if f.expr().op == OpNot {
		l = l.operand(0)
	}
	if l.e.expr() != s.last.root {
		defer s.b.Release(s.b.Held())
		s.shared = findSharing(s.b, l.e)
		defer func() { s.shared = nil }()
		s.last = lowered{l.e.expr(), s.formula(l.e), freeVars(s.b, l.e, s.shared)}
	}
	g := s.last.formula
	if l.neg {
		g = g.Not()
	}
	return g, slices.Clone(s.last.free)
}

func (s *session) variable(v Expr) core.Var {
	n := v.expr()
	name, ok := s.vars[n]
	if !ok {
		s.Keep(entryBytes / 2)
		name = s.Fresh(sortOf(v))
		s.vars[n] = name
	}
	return name
}

// formula lowers a formula or, for a set, the formula "s.position is in it".
func (s *session) formula(e Expr) core.Formula {
	n := e.expr()
	if _, isBool := e.(Formula); isBool && n.op == OpVar {
		return s.Bool(s.variable(e))
	}
	cached := n.size >= minShared
	if cached {
		if f, ok := s.formulas[n]; ok {
			return f
		}
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() core.Formula { return s.formula(e) })
	}
	defer s.b.Leave()
	var f core.Formula
	if g, ok := e.(Formula); ok {
		outer := s.Origin
		s.Origin = g
		f = s.operator(n)
		s.Origin = outer
	} else {
		f = s.setOperator(e)
	}
	if cached {
		s.Keep(entryBytes + budget.SizeOf(f.Args))
		s.formulas[n] = f
	}
	return f
}

func (s *session) operator(n *node) core.Formula {
	switch n.op {
	case OpTrue, OpFalse:
		return s.Const(n.op == OpTrue)
	case OpNot:
		return s.formula(n.args[0]).Not()
	case OpAnd, OpOr, OpImplies:
		return s.connective((*formula)(n))
	case OpIff:
		return s.equivalence(n)
	case OpExists, OpForAll:
		return s.quantifier(n)
	case OpCall:
		return s.call(n)
	case OpAccepts:
		return s.accepts(n)
	case OpRecognizes:
		return s.relate(n.relation, n.args)
	}
	return s.atom(n)
}

// quantifier lowers a run of like quantifiers as one block, which leaves the
// order of elimination to the rewrites.
func (s *session) quantifier(n *node) core.Formula {
	var vars []core.Var
	var body Expr
	for m := n; m.op == n.op && (m == n || !s.shared.has(m)); m = body.expr() {
		s.b.Step(1 + len(m.bound))
		for _, v := range m.bound {
			vars = append(vars, s.variable(v))
		}
		body = m.args[0]
	}
	if n.op == OpForAll {
		return s.ForAll(vars, s.formula(body))
	}
	return s.Exists(vars, s.formula(body))
}

// call lowers the body once, and renames it. An argument that is not a variable
// gets one that equals it, which the rewrites remove where that pays.
func (s *session) call(n *node) core.Formula {
	body := s.formula(n.predicate.body)
	argOf := make(map[core.Var]Expr, len(n.args))
	for i, param := range n.predicate.params {
		argOf[s.variable(param)] = n.args[i]
	}
	var h helpers
	values := core.Identity(body.Args)
	for i, v := range body.Args {
		switch arg := argOf[v].(type) {
		case Formula:
			values[i] = core.Truth(s.formula(arg))
		case Nat:
			values[i] = core.Same(s.nameNumber(&h, arg))
		case Set:
			values[i] = core.Same(s.nameSet(&h, arg))
		}
	}
	return s.bind(h, s.Apply(body, values))
}

func (s *session) accepts(n *node) core.Formula {
	key := paddedKey{n.automaton, len(n.args)}
	a := s.automata[key]
	if a == nil {
		a = dfa.ClosePadding(s.b, (*dfa.DFA)(n.automaton), len(n.args))
		s.Keep(entryBytes + a.Size())
		if s.automata == nil {
			s.automata = map[paddedKey]*dfa.DFA{}
		}
		s.automata[key] = a
	}
	if len(a.Tracks()) == 0 {
		return s.Const(a.Accepting(0))
	}
	return s.relate(search.Accepted{DFA: a}, n.args)
}

// relate returns the atom "r holds of the encodings of args".
func (s *session) relate(r search.Relation, args []Expr) core.Formula {
	var h helpers
	sets := make([]core.Var, len(args))
	for i, arg := range args {
		sets[i] = s.nameSet(&h, arg)
	}
	return s.bind(h, s.Related(r, sets))
}
