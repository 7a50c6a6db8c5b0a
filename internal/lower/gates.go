package lower

// Outside its quantifiers a formula needs no shapes: a connective is a gate of the
// clause learner, and a comparison one of its atoms. In
//
//	(b ⇔ x < y) ∧ (b ∨ ∀i: i ∈ S ⇒ i < y)
//
// only the quantifier, a leaf, becomes a shape.
//
// A conjunction in a conjunction needs no gate of its own, unless it is shared. That is
// not known in advance. So a large one is flattened when it is first met, and gets a gate
// when it is met again, which keeps the circuit within twice its least size.

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Gates turns formulas into the circuit of a solver. It may be used only within
// [smt.Solver.Work].
type Gates struct {
	smt.Solver
	// Substitutes lets a conjunct that defines a variable take its place. See [MaySubstitute].
	Substitutes bool
	shapes      *Shapes

	variables map[*expr.Node]smt.Operand
	known     map[*expr.Node]encodings // of the large formulas and terms
	required  map[literal]*smt.Requirement
	lits      []sat.Lit // a stack
	leafSteps int64     // what leaves may still take
	naming
	theories
}

// encodings is what has become of an expression.
type encodings struct {
	lits    [smt.Both]sat.Lit // by polarity, from the first
	encoded uint8             // a bit for each of lits
}

// gateBytes is about what an entry in one of the maps takes.
const gateBytes = 96

// NewGates returns an empty circuit, whose leaves are made by shapes. It has room for
// about the formula f.
func NewGates(b *budget.Budget, shapes *Shapes, f *expr.Node, variables int) *Gates {
	const most = 1 << 9 // beyond which growing is a small part of the work
	g := &Gates{
		shapes:    shapes,
		variables: make(map[*expr.Node]smt.Operand, min(variables, most)),
		known:     map[*expr.Node]encodings{},
		required:  map[literal]*smt.Requirement{},
	}
	g.Work(b, func() { g.Reserve(int(f.Size)/4, variables) })
	return g
}

// Knows reports whether the circuit has the variable v.
func (g *Gates) Knows(v *expr.Node) bool {
	_, ok := g.variables[v]
	return ok
}

// Variable returns the operand of v.
func (g *Gates) Variable(v *expr.Node) smt.Operand {
	o, ok := g.variables[v]
	if !ok {
		g.Budget().Alloc(gateBytes)
		o = g.Fresh(SortOf(v))
		g.variables[v] = o
	}
	return o
}

// Requirement returns the requirement of f. A fact holds from now on.
func (g *Gates) Requirement(f *expr.Node, fact bool) *smt.Requirement {
	g.Budget().Step(1)
	l := literal{e: f}
	for l.e.Op == expr.Not {
		l = l.operand(0)
	}
	r := g.required[l]
	if r == nil {
		g.Budget().Alloc(2 * gateBytes)
		g.leafSteps = tuning.MinLeafSteps
		if g.interpreted || f.Has(expr.Machines) { // a theory needs the circuit, even a costly one
			g.leafSteps = tuning.MaxCopying
		}
		r = g.NewRequirement(fact)
		g.require(r, l)
		g.defineNames()
		g.required[l] = r
	}
	if fact {
		g.Commit(r)
	}
	return r
}

// require adds a clause to r for each conjunct of l.
func (g *Gates) require(r *smt.Requirement, l literal) {
	start := len(g.lits)
	g.conjuncts(l, true, func(conjunct literal) bool {
		if g.Substitutes && g.substitute(conjunct) || g.excludeConstant(r, conjunct) {
			return true
		}
		g.pushConjuncts(conjunct.not(), false, smt.Negative)
		clause := g.lits[start:]
		for i, l := range clause {
			clause[i] = l.Not()
		}
		g.Require(r, clause...)
		g.lits = g.lits[:start]
		return true
	})
}

// excludeConstant adds l to r if it is x ≠ k, of which a switch has thousands, as one clause
// without a gate. Between two variables, instances need the gate of the equality.
func (g *Gates) excludeConstant(r *smt.Requirement, l literal) bool {
	if l.e.Op != expr.Eq || !l.neg || l.e.Args[0].Op != expr.Const && l.e.Args[1].Op != expr.Const {
		return false
	}
	t, u := g.Number(l.e.Args[0]), g.Number(l.e.Args[1])
	g.Require(r, g.AtLeast(t, u).Not(), g.AtLeast(u, t).Not())
	return true
}

// conjuncts yields the conjuncts of l until yield returns false. With open it takes l
// apart, if that is a conjunction, even if it has been met before.
func (g *Gates) conjuncts(l literal, open bool, yield func(literal) bool) {
	b := g.Budget()
	if !l.isConjunction() || !open && !g.flattens(l.e) {
		yield(l)
		return
	}
	type place struct {
		literal
		next int
	}
	var few [8]place // on the stack
	stack := append(few[:0], place{literal: l})
	for len(stack) > 0 {
		b.Step(1)
		top := &stack[len(stack)-1]
		if top.next == len(top.e.Args) {
			stack = stack[:len(stack)-1]
			continue
		}
		operand := top.operand(top.next)
		top.next++
		if operand.isConjunction() && g.flattens(operand.e) {
			stack = append(stack, place{literal: operand})
		} else if !yield(operand) {
			return
		}
	}
}

// flattens reports whether to take the conjunction n apart: if it is small, or new.
func (g *Gates) flattens(n *expr.Node) bool {
	if n.Size < expr.MinShared {
		return true
	}
	_, met := g.known[n]
	if !met {
		g.Budget().Alloc(gateBytes)
		g.known[n] = encodings{}
	}
	return !met
}

// pushConjuncts pushes the literals of the conjuncts of l, up to the first false one.
func (g *Gates) pushConjuncts(l literal, open bool, p smt.Polarity) {
	push := func(conjunct literal) bool {
		input := g.Formula(conjunct.e, p.FlippedIf(conjunct.neg)).NotIf(conjunct.neg)
		g.lits = budget.Append(g.Budget(), g.lits, input)
		return input != sat.False
	}
	var denied []*expr.Node
	g.conjuncts(l, open, func(conjunct literal) bool {
		if !conjunct.deniesPattern() {
			return push(conjunct)
		}
		denied = append(denied, conjunct.e)
		return true
	})
	for _, atom := range unitePatterns(g.Budget(), denied) {
		push(literal{atom, true})
	}
}

// Formula returns the literal of f. It stands for f only in the polarity p.
func (g *Gates) Formula(f *expr.Node, p smt.Polarity) sat.Lit {
	switch f.Op {
	case expr.Var:
		return g.Variable(f).Lit()
	case expr.True, expr.False:
		return sat.True.NotIf(f.Op == expr.False)
	}
	if !f.Has(expr.Quantifiers | expr.HiddenQuantifiers) {
		p = smt.Both
	}
	large := f.Size >= expr.MinShared
	if large {
		if e := g.known[f]; e.encoded&(1<<p) != 0 {
			return e.lits[p-1]
		}
	}
	b := g.Budget()
	if !b.Enter() {
		return budget.OnNewStack(b, func() sat.Lit { return g.Formula(f, p) })
	}
	defer b.Leave()
	l := g.operator(f, p)
	if large {
		b.Alloc(gateBytes)
		e := g.known[f]
		e.lits[p-1] = l
		e.encoded |= 1 << p
		g.known[f] = e
	}
	return l
}

func (g *Gates) operator(f *expr.Node, p smt.Polarity) sat.Lit {
	switch f.Op {
	case expr.Not:
		return g.Formula(f.Args[0], p.FlippedIf(true)).Not()
	case expr.And, expr.Or, expr.Implies:
		l := literal{f, f.Op != expr.And}
		start := len(g.lits)
		g.pushConjuncts(l, true, p.FlippedIf(l.neg))
		inputs := g.lits[start:]
		g.lits = g.lits[:start]
		return g.And(inputs...).NotIf(l.neg)
	case expr.Iff:
		return g.Iff(g.Formula(f.Args[0], smt.Both), g.Formula(f.Args[1], smt.Both))
	case expr.Eq:
		return g.Equal(g.Number(f.Args[0]), g.Number(f.Args[1]))
	case expr.Less:
		return g.AtLeast(g.Number(f.Args[0]), g.Number(f.Args[1])).Not()
	case expr.LessEq:
		t, u := g.Number(f.Args[0]), g.Number(f.Args[1])
		return g.AtLeast(u, t)
	case expr.In:
		if set := f.Args[1]; set.Op == expr.Var {
			return g.Member(g.Number(f.Args[0]), g.Variable(set).Set())
		}
	case expr.Recognizes:
		if l, ok := g.relation(f); ok {
			g.interpreted = true
			return l
		}
	case expr.Exists, expr.ForAll, expr.Call:
		if body := g.open(f, p); body != nil {
			return g.Formula(body, p)
		}
		if l, ok := g.wordFormula(f); ok {
			return l
		}
	}
	return g.leaf(f, p)
}

// leaf encodes f by way of its shape.
func (g *Gates) leaf(f *expr.Node, p smt.Polarity) sat.Lit {
	return g.encodeShape(g.purify(f), p)
}

func (g *Gates) encodeShape(f *expr.Node, p smt.Polarity) (l sat.Lit) {
	b := g.Budget()
	begin := b.Steps()
	shape := g.shapes.Lower(f)
	b.Scan(len(shape.Args))
	args := make([]smt.Operand, len(shape.Args))
	for i, name := range shape.Args {
		args[i] = g.Variable(g.shapes.nodes[name])
	}
	g.leafSteps += tuning.LeafTimesLowering * (b.Steps() - begin)
	begin = b.Steps()
	if !b.Try(max(g.leafSteps, 0), func() { l = g.Encode(shape, args, p) }) {
		budget.Stop(errLargeLeaves)
	}
	g.leafSteps -= b.Steps() - begin
	return l
}

var errLargeLeaves = fmt.Errorf("%w: the circuit is far larger than the formula", budget.ErrMemory)

// Promising reports whether the circuit offers more than the formula's shape would. If
// not, some leaf needs the automata, and splitting the shape serves better.
func (g *Gates) Promising() bool { return g.Complete() || g.interpreted || len(g.names) > 0 }
