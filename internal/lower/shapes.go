// Package lower turns a user's expression into what the engines take: shapes of the
// core logic, or gates of the clause learner.
package lower

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/search"
)

// Shapes turns formulas into the core logic, and remembers the results. What it
// remembers of an expression depends on nothing but that expression.
//
// A variable has one core name wherever it occurs. That is sound because a core
// quantifier leaves no trace of the name it binds.
type Shapes struct {
	*core.Builder
	b      *budget.Budget
	origin func(*expr.Node) fmt.Stringer

	vars        map[*expr.Node]core.Var
	nodes       map[core.Var]*expr.Node     // of the variables
	formulas    map[*expr.Node]core.Formula // of a set: "position is in it"
	numbers     map[*expr.Node]number
	automata    map[paddedKey]*dfa.DFA
	constraints map[string]expr.Machine // by their keys
	position    core.Var
	shared      expr.Sharing // of the formula being lowered

	last     *expr.Node
	lastVars []*expr.Node
}

type paddedKey struct {
	*dfa.DFA
	width int
}

// entryBytes is about what an entry in one of the maps takes, together with the
// expression that it keeps alive.
const entryBytes = 192

// NewShapes returns an empty lowering, whose shapes name their origin with the given
// function. It needs [Shapes.Use] before it is used.
func NewShapes(origin func(*expr.Node) fmt.Stringer) *Shapes {
	return &Shapes{
		Builder:  core.NewBuilder(nil),
		origin:   origin,
		position: core.NoVar,
	}
}

// Use makes b pay for what s does and adds from now on.
func (s *Shapes) Use(b *budget.Budget) {
	s.b = b
	s.Builder.Use(b)
}

// FreeVars is [expr.FreeVars]. A formula is often asked about twice, once negated, so it
// remembers the last. The caller must not change the result.
func (s *Shapes) FreeVars(f *expr.Node) []*expr.Node {
	for f.Op == expr.Not {
		f = f.Args[0]
	}
	if f != s.last {
		s.lastVars = expr.FreeVars(s.b, f)
		s.last = f
	}
	return s.lastVars
}

// Lower returns f in the core logic. The rewrites may remove some of its variables.
func (s *Shapes) Lower(f *expr.Node) core.Formula {
	if f.Op == expr.Not && f.Args[0].Op != expr.Not { // a formula is often asked about twice, once negated
		return s.Lower(f.Args[0]).Not()
	}
	if known, ok := s.formulas[f]; ok {
		return known
	}
	if f.Size < expr.MinShared {
		return s.formula(f)
	}
	defer s.b.Release(s.b.Held())
	s.shared = expr.FindSharing(s.b, f, true)
	defer func() { s.shared = nil }()
	return s.formula(f)
}

// Variable returns the core name of v.
func (s *Shapes) Variable(v *expr.Node) core.Var {
	name, ok := s.vars[v]
	if !ok {
		s.Keep(entryBytes)
		name = s.Fresh(SortOf(v))
		put(&s.vars, v, name)
		put(&s.nodes, name, v)
	}
	return name
}

// NodeOf returns the variable that has a core name.
func (s *Shapes) NodeOf(name core.Var) *expr.Node { return s.nodes[name] }

// put stores a value in a map that it makes when first needed, since most small
// formulas leave most maps empty.
func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		const typical = 24 // entries for a small formula
		*m = make(map[K]V, typical)
	}
	(*m)[key] = value
}

// SortOf returns the kind of track that holds the value of e.
func SortOf(e *expr.Node) core.Sort {
	switch e.Sort() {
	case expr.SortNumber:
		return core.SortNumber
	case expr.SortSet:
		return core.SortSet
	}
	return core.SortBool
}

// formula lowers a formula or, for a set, the formula "s.position is in it".
func (s *Shapes) formula(n *expr.Node) core.Formula {
	isFormula := n.Sort() == expr.SortBool
	if isFormula && n.Op == expr.Var {
		return s.Bool(s.Variable(n))
	}
	cached := n.Size >= expr.MinShared
	if cached {
		if f, ok := s.formulas[n]; ok {
			return f
		}
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() core.Formula { return s.formula(n) })
	}
	defer s.b.Leave()
	var f core.Formula
	if isFormula {
		outer := s.Origin
		s.Origin = s.origin(n)
		f = s.operator(n.Expanded())
		s.Origin = outer
	} else {
		f = s.setOperator(n)
	}
	if cached {
		s.Keep(entryBytes + budget.SizeOf(f.Args))
		put(&s.formulas, n, f)
	}
	return f
}

func (s *Shapes) operator(n *expr.Node) core.Formula {
	switch n.Op {
	case expr.True, expr.False:
		return s.Const(n.Op == expr.True)
	case expr.Not:
		return s.formula(n.Args[0]).Not()
	case expr.And, expr.Or, expr.Implies:
		return s.connective(n)
	case expr.Iff:
		return s.equivalence(n)
	case expr.Exists, expr.ForAll:
		return s.quantifier(n)
	case expr.Call:
		return s.call(n)
	case expr.Accepts:
		return s.accepts(n)
	case expr.Recognizes:
		if m, ok := asCount(n); ok {
			return s.count(m, n.Args)
		}
		return s.relate(search.Explored{Machine: s.machine(n)}, n.Args)
	}
	return s.atom(n)
}

// quantifier lowers a run of like quantifiers as one block, which leaves the
// order of elimination to the rewrites.
func (s *Shapes) quantifier(n *expr.Node) core.Formula {
	var vars []core.Var
	var body *expr.Node
	for m := n; m.Op == n.Op && (m == n || !s.shared.Has(m)); m = body {
		s.b.Step(1 + len(m.Bound))
		for _, v := range m.Bound {
			vars = append(vars, s.Variable(v))
		}
		body = m.Args[0]
	}
	if n.Op == expr.ForAll {
		return s.ForAll(vars, s.formula(body))
	}
	return s.Exists(vars, s.formula(body))
}

// call lowers the body once, and renames it. An argument that is not a variable
// gets one that equals it, which the rewrites remove where that pays.
func (s *Shapes) call(n *expr.Node) core.Formula {
	body := s.formula(n.Predicate.Body())
	argOf := make(map[core.Var]*expr.Node, len(n.Args))
	for i, param := range n.Predicate.Params() {
		argOf[s.Variable(param)] = n.Args[i]
	}
	var h helpers
	values := core.Identity(body.Args)
	for i, v := range body.Args {
		switch arg := argOf[v]; {
		case arg == nil:
		case v.Sort() == core.SortBool:
			values[i] = core.Truth(s.formula(arg))
		case v.Sort() == core.SortNumber:
			values[i] = core.Same(s.nameNumber(&h, arg))
		case arg.Op == expr.Empty:
			values[i] = core.Same(core.NoVar)
		default:
			values[i] = core.Same(s.nameSet(&h, arg))
		}
	}
	return s.bind(h, s.Apply(body, values))
}

func (s *Shapes) accepts(n *expr.Node) core.Formula {
	key := paddedKey{n.Automaton, len(n.Args)}
	a := s.automata[key]
	if a == nil {
		a = dfa.ClosePadding(s.b, n.Automaton, len(n.Args))
		s.Keep(entryBytes + a.Size())
		if s.automata == nil {
			s.automata = map[paddedKey]*dfa.DFA{}
		}
		s.automata[key] = a
	}
	if len(a.Tracks()) == 0 {
		return s.Const(a.Accepting(0))
	}
	return s.relate(search.Accepted{DFA: a}, n.Args)
}

// relate returns the atom "r holds of the encodings of args".
func (s *Shapes) relate(r search.Relation, args []*expr.Node) core.Formula {
	var h helpers
	sets := make([]core.Var, len(args))
	for i, arg := range args {
		sets[i] = s.nameSet(&h, arg)
	}
	return s.bind(h, s.Related(r, sets))
}
