package wordexpr

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/word"
)

// Leaves gives terms to what a [Translator] cannot look into, or refuses to.
type Leaves interface {
	// Formula is asked for a free Boolean variable or, outside all binders, for any
	// formula that is no connective and is not about words alone.
	Formula(f *expr.Node) (t word.Term, ok bool)
	// Set is asked for the low bits of a free set variable or, outside all binders, of
	// any set that is no operation on words.
	Set(s *expr.Node, width int) (t word.Term, ok bool)
}

// A Translator turns formulas over words and Booleans into terms. They may have
// quantifiers over such variables, and calls of predicates.
type Translator struct {
	b      *budget.Budget
	terms  *word.Store
	leaves Leaves
	top    scope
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

// NewTranslator returns a translator into terms, which b pays for.
func NewTranslator(b *budget.Budget, terms *word.Store, leaves Leaves) *Translator {
	return &Translator{b: b, terms: terms, leaves: leaves}
}

// Resume makes b pay for all further work.
func (tr *Translator) Resume(b *budget.Budget) { tr.b = b }

// Formula returns the term of f, unless it has a part that the leaves refuse.
func (tr *Translator) Formula(f *expr.Node) (t word.Term, ok bool) {
	t = tr.translate(f, 1, &tr.top)
	return t, t != refused
}

// translate returns the term of a formula, or of a set at a width.
func (tr *Translator) translate(n *expr.Node, width int, s *scope) word.Term {
	if t, done := s.results[n]; done && (t == refused || tr.terms.Width(t) == width) {
		return t
	}
	if !tr.b.Enter() {
		return budget.OnNewStack(tr.b, func() word.Term { return tr.translate(n, width, s) })
	}
	defer tr.b.Leave()
	t := tr.inside(n, width, s)
	if t == refused && s.outer == nil && n.Op != expr.Apply {
		t = tr.leaf(n, width)
	}
	if s.results == nil {
		s.results = map[*expr.Node]word.Term{}
	}
	tr.b.Alloc(entryBytes)
	s.results[n] = t
	return t
}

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
	switch n.Op {
	case expr.Var:
		return tr.variable(n, width, s)
	case expr.True, expr.False, expr.Not, expr.And, expr.Or, expr.Implies, expr.Iff:
		if args, ok := tr.operands(n, s, func(int) int { return 1 }); ok {
			return tr.connective(n.Op, args)
		}
	case expr.Exists, expr.ForAll, expr.Call:
		return tr.binder(n, s)
	case expr.Recognizes:
		if test, ok := n.Machine.(Test); ok && !slices.ContainsFunc(n.Args, isNoSet) {
			if args, ok := tr.operands(n, s, func(int) int { return test.Width }); ok {
				return tr.test(test, args)
			}
		}
	case expr.Apply:
		if o, ok := n.Function.(Operator); ok {
			if args, ok := tr.operands(n, s, func(i int) int { return o.operandWidth(i, len(n.Args)) }); ok {
				return tr.operator(o, args)
			}
		}
	}
	return refused
}

// isNoSet holds of an operand that a user has given to a machine which Inspect showed.
func isNoSet(n *expr.Node) bool { return n.Sort() != expr.SortSet }

func (tr *Translator) operands(n *expr.Node, s *scope, width func(i int) int) (args []word.Term, ok bool) {
	args = make([]word.Term, len(n.Args))
	for i, arg := range n.Args {
		tr.b.Step(1)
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
	tr.b.Step(len(vars))
	for i, v := range vars {
		s.bindings[v] = &binding{term: refused}
		if n.Op == expr.Call {
			s.bindings[v].argument = n.Args[i]
		}
	}
	t := tr.translate(body, 1, &s)
	tr.b.Free(entryBytes * int64(len(s.results)))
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

func (tr *Translator) connective(op expr.Op, args []word.Term) word.Term {
	s := tr.terms
	switch op {
	case expr.True, expr.And:
		return s.And(args...)
	case expr.False, expr.Or:
		return s.Or(args...)
	case expr.Not:
		return s.Not(args[0])
	case expr.Implies:
		return s.Implies(args[0], args[1])
	}
	return s.Eq(args[0], args[1])
}

func (tr *Translator) test(t Test, args []word.Term) word.Term {
	switch {
	case t.Kind == Bit:
		return tr.terms.Extract(args[0], t.Index, 1)
	case t.Kind == Eq:
		return tr.terms.Eq(args[0], args[1])
	case t.Signed:
		return tr.terms.SignedLess(args[0], args[1])
	}
	return tr.terms.Less(args[0], args[1])
}

func (tr *Translator) operator(o Operator, args []word.Term) word.Term {
	s := tr.terms
	if o.Kind == Const {
		return s.Const(o.Width, o.Constant)
	}
	x, y := args[0], args[len(args)-1]
	switch {
	case o.Kind == Quo && o.Signed:
		return s.SignedQuo(x, y)
	case o.Kind == Rem && o.Signed:
		return s.SignedRem(x, y)
	case o.Kind == Shr && o.Signed:
		return s.SignedShr(x, y)
	case o.Kind == Convert && o.Last.Signed:
		return s.Extend(x, o.Width)
	}
	switch o.Kind {
	case Not:
		return s.Not(x)
	case And:
		return s.And(x, y)
	case Or:
		return s.Or(x, y)
	case Xor:
		return s.Xor(x, y)
	case Add:
		return s.Add(x, y)
	case Sub:
		return s.Sub(x, y)
	case Mul:
		return s.Mul(x, s.Resize(y, o.Width))
	case Quo:
		return s.Quo(x, y)
	case Rem:
		return s.Rem(x, y)
	case Shl:
		return s.Shl(x, y)
	case Shr:
		return s.Shr(x, y)
	case Convert:
		return s.Resize(x, o.Width)
	}
	return s.If(x, args[1], y)
}
