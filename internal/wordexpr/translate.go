package wordexpr

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/tuning"
	"github.com/selkie-solver/selkie/internal/word"
)

// Leaves gives terms to what a [Translator] cannot look into, or refuses to. It is asked
// only about expressions without bound variables.
type Leaves interface {
	// Formula is asked for a variable, and for an atom or a quantifier that is not about
	// words alone.
	Formula(f *expr.Node) (t word.Term, ok bool)
	// Set is asked for the low bits of a set that is no operation on words.
	Set(s *expr.Node, width int) (t word.Term, ok bool)
}

// A Translator turns formulas over words and Booleans into terms. They may have
// quantifiers over such variables, and calls of predicates.
type Translator struct {
	terms  *word.Store
	leaves Leaves
	top    scope
	copies int // the expressions that it has translated under binders
}

// A scope is the inside of a quantifier or of a call.
type scope struct {
	outer    *scope
	bindings map[*expr.Node]*binding
	results  map[*expr.Node]word.Term
}

// A binding is the meaning of a bound variable.
type binding struct {
	argument *expr.Node // of a parameter, in the outer scope
	term     word.Term  // of a quantified variable, whose width its first use tells
}

// refused is in place of a term for an expression that has none.
const refused word.Term = -1

// entryBytes is about what an entry in the maps of a scope takes.
const entryBytes = 48

// NewTranslator returns a translator into terms.
func NewTranslator(terms *word.Store, leaves Leaves) *Translator {
	return &Translator{terms: terms, leaves: leaves}
}

// Formula returns the term of f, unless it is a leaf itself or has one that is refused.
func (tr *Translator) Formula(f *expr.Node) (t word.Term, ok bool) {
	t = tr.inside(f, 1, &tr.top)
	return t, t != refused
}

// translate returns the term of a formula, or of a set at a width.
func (tr *Translator) translate(n *expr.Node, width int, s *scope) word.Term {
	if t, done := s.results[n]; done && (t == refused || tr.terms.Width(t) == width) {
		return t
	}
	b := tr.terms.Budget()
	if !b.Enter() {
		return budget.OnNewStack(b, func() word.Term { return tr.translate(n, width, s) })
	}
	defer b.Leave()
	if s.outer != nil {
		tr.copies++
		if tr.copies > tuning.MaxWordCopies {
			return refused
		}
	}
	t := tr.inside(n, width, s)
	if t == refused && tr.isLeaf(n, s) {
		t = tr.leaf(n, width)
	}
	if s.results == nil {
		s.results = map[*expr.Node]word.Term{}
	}
	b.Alloc(entryBytes)
	s.results[n] = t
	return t
}

// isLeaf reports whether to ask the leaves for n, which has no term of its parts.
func (tr *Translator) isLeaf(n *expr.Node, s *scope) bool {
	switch {
	case n.Op == expr.Apply || isConnective(n.Op):
		return false // they have refused a part
	case s.outer == nil:
		return true
	}
	return n.Op != expr.Var && !slices.ContainsFunc(expr.FreeVars(tr.terms.Budget(), n), s.binds)
}

func (s *scope) binds(v *expr.Node) bool {
	for s != nil && s.bindings[v] == nil {
		s = s.outer
	}
	return s != nil
}

func isConnective(op expr.Op) bool { return expr.True <= op && op <= expr.Iff }

func (tr *Translator) leaf(n *expr.Node, width int) word.Term {
	var t word.Term
	var ok bool
	if n.Sort() == expr.SortBool {
		t, ok = tr.leaves.Formula(n)
	} else {
		t, ok = tr.leaves.Set(n, width)
	}
	if !ok {
		return refused
	}
	return t
}

// inside returns the term of n from those of its parts.
func (tr *Translator) inside(n *expr.Node, width int, s *scope) word.Term {
	switch op := n.Op; {
	case op == expr.Var:
		return tr.variable(n, width, s)
	case isConnective(op):
		if args, ok := tr.operands(n, s, func(int) int { return 1 }); ok {
			return tr.connective(n.Op, args)
		}
	case op == expr.Exists || op == expr.ForAll || op == expr.Call:
		return tr.binder(n, s)
	case IsAtom(n):
		test := n.Machine.(Test)
		if args, ok := tr.operands(n, s, func(int) int { return test.Width }); ok {
			return tr.test(test, args)
		}
	case op == expr.Apply:
		if o, ok := n.Function.(Operator); ok {
			if args, ok := tr.operands(n, s, func(i int) int { return o.operandWidth(i, len(n.Args)) }); ok {
				return tr.operator(o, args)
			}
		}
	}
	return refused
}

func (tr *Translator) operands(n *expr.Node, s *scope, width func(i int) int) (args []word.Term, ok bool) {
	args = make([]word.Term, len(n.Args))
	for i, arg := range n.Args {
		tr.terms.Budget().Step(1)
		if args[i] = tr.translate(arg, width(i), s); args[i] == refused {
			return nil, false
		}
	}
	return args, true
}

func (tr *Translator) variable(v *expr.Node, width int, s *scope) word.Term {
	if s.outer == nil {
		return refused // which leaves it to the leaves
	}
	bound := s.bindings[v]
	switch {
	case bound == nil:
		return tr.translate(v, width, s.outer)
	case bound.argument != nil:
		return tr.translate(bound.argument, width, s.outer)
	case bound.term == refused:
		bound.term = tr.terms.Var(width)
	case tr.terms.Width(bound.term) != width:
		return refused
	}
	return bound.term
}

func (tr *Translator) binder(n *expr.Node, outer *scope) word.Term {
	vars, body := n.Binding()
	s := scope{outer: outer, bindings: make(map[*expr.Node]*binding, len(vars))}
	tr.terms.Budget().Step(len(vars))
	for i, v := range vars {
		s.bindings[v] = &binding{term: refused}
		if n.Op == expr.Call {
			s.bindings[v].argument = n.Args[i]
		}
	}
	t := tr.translate(body, 1, &s)
	tr.terms.Budget().Free(entryBytes * int64(len(s.results)))
	if t == refused || n.Op == expr.Call {
		return t
	}
	var used []word.Term
	for _, v := range vars {
		if bound := s.bindings[v]; bound.term != refused {
			used = append(used, bound.term)
			bound.term = refused // in case it is listed twice
		}
	}
	exists := n.Op == expr.Exists
	return tr.terms.NotIf(tr.terms.ForAll(used, tr.terms.NotIf(t, exists)), exists)
}
