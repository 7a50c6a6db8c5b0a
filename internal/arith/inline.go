package arith

// Verifiers name each step of a program by an equation:
//
//	x₁ = If(b, x₀ + 1, x₀) ∧ x₂ = If(c, x₁ + 1, x₁) ∧ x₂ > x₀ + 2
//
// With the terms in the place of their names, x₀ cancels, and choices between constants
// become gates. That is several times quicker. An equation without a choice is left to the
// simplex, unless it has just one other operand: substituting it would only lengthen sums.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
)

// An Inlining is a formula without some of its definitions.
type Inlining struct {
	Formula *expr.Node
	// A model of Formula is one of the original, once each of Vars has the value of its term.
	Vars, Terms []*expr.Node
}

type definition struct {
	equation, term *expr.Node
	// open reports that the term is being rewritten, and cyclic that it reads its own variable.
	open, cyclic bool
}

type inliner struct {
	Inlining
	b           *budget.Budget
	definitions map[*expr.Node]*definition // by variable
	rewritten   map[*expr.Node]*expr.Node
	failed      bool // whether something else than arithmetic reads a defined variable
}

// nodeBytes is about what a node takes, with its entry in a map.
const nodeBytes = 256

// Inline substitutes the definitions among the conjuncts of f. If f has a binder, or reads a
// defined integer as a set, it stays as it is.
func Inline(b *budget.Budget, f *expr.Node) Inlining {
	if f.Has(expr.Quantifiers) {
		return Inlining{Formula: f}
	}
	in := inliner{b: b, definitions: map[*expr.Node]*definition{}, rewritten: map[*expr.Node]*expr.Node{}}
	defined := in.findDefinitions(f)
	if len(defined) == 0 {
		return Inlining{Formula: f}
	}
	for _, x := range defined {
		in.rewrite(x)
	}
	for _, x := range in.Vars {
		in.rewritten[in.definitions[x].equation] = truth(true)
	}
	in.Formula = in.rewrite(f)
	if in.failed {
		return Inlining{Formula: f}
	}
	return in.Inlining
}

// findDefinitions returns the variables that a conjunct of f defines.
func (in *inliner) findDefinitions(f *expr.Node) (defined []*expr.Node) {
	type literal struct {
		*expr.Node
		holds bool
	}
	seen := map[*expr.Node]bool{}
	for stack := []literal{{f, true}}; len(stack) > 0; {
		in.b.Step(1)
		l := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case l.Op == expr.Not:
			stack = append(stack, literal{l.Args[0], !l.holds})
		case seen[l.Node]:
		case l.Op == expr.And && l.holds, l.Op == expr.Or && !l.holds, l.Op == expr.Implies && !l.holds:
			seen[l.Node] = true
			for i, arg := range slices.Backward(l.Args) {
				stack = budget.Append(in.b, stack, literal{arg, l.holds || l.Op == expr.Implies && i == 0})
			}
		case l.Op == expr.Recognizes && l.holds:
			if x := in.define(l.Node); x != nil {
				seen[l.Node] = true
				defined = append(defined, x)
			}
		}
	}
	return defined
}

// define returns a variable that had no definition until this atom, or nil.
func (in *inliner) define(atom *expr.Node) *expr.Node {
	c, ok := atom.Machine.(*Constraint)
	if !ok || c.Relation != Zero || len(atom.Args) > 2 && !slices.ContainsFunc(atom.Args, isChoice) || !onSets(atom) {
		return nil
	}
	in.b.Step(len(atom.Args))
	for i, x := range atom.Args {
		if a := c.Coefficients[i]; x.Op == expr.Var && a.IsUnit() && in.definitions[x] == nil {
			in.b.Alloc(2 * nodeBytes)
			term := Of(x).plusMultiple(a.Neg(), Sum{c.Linear, atom.Args}).divided(a.Abs()) // which drops x
			in.definitions[x] = &definition{equation: atom, term: term.Total()}
			return x
		}
	}
	return nil
}

func isChoice(n *expr.Node) bool {
	if n.Op != expr.Apply {
		return false
	}
	_, ok := n.Function.(*Choice)
	return ok
}

func (in *inliner) rewrite(n *expr.Node) *expr.Node {
	if result, known := in.rewritten[n]; known {
		return result
	}
	if !in.b.Enter() {
		return budget.OnNewStack(in.b, func() *expr.Node { return in.rewrite(n) })
	}
	defer in.b.Leave()
	d := in.definitions[n]
	switch {
	case in.failed || d == nil && len(n.Args) == 0 && n.Op != expr.Call:
		return n
	case d != nil && d.open:
		d.cyclic = true
		return n
	case d != nil:
		d.open = true
		term := in.rewrite(d.term)
		in.rewritten[n] = n
		if !d.cyclic {
			in.rewritten[n] = term
			in.Vars, in.Terms = append(in.Vars, n), append(in.Terms, term)
		}
	default:
		in.rewritten[n] = in.rewriteOperands(n)
	}
	in.b.Alloc(nodeBytes)
	return in.rewritten[n]
}

func (in *inliner) rewriteOperands(n *expr.Node) *expr.Node {
	in.b.Step(budget.ObjectSteps + len(n.Args))
	readsDefined := slices.ContainsFunc(n.Args, func(arg *expr.Node) bool { return in.definitions[arg] != nil })
	in.failed = in.failed || n.Op == expr.Call || readsDefined && !IsArithmetic(n)
	args := budget.Make[*expr.Node](in.b, len(n.Args))
	for i, arg := range n.Args {
		args[i] = in.rewrite(arg)
	}
	if slices.Equal(args, n.Args) {
		return n
	}
	return n.With(args)
}
