package lower

// Minus, IfNat, Min and Max have shapes with a quantifier: "the m that is defined
// so". Under a negation that is a universal, and terms in terms make a tower of
// them. A term without bound variables has the same value wherever it stands, so a
// circuit purifies it: it gives the term a variable, and says once what that is.
//
//	~(x - 1 < max(S))   becomes   m = x - 1 & n = max(S) & ~(m < n)
//
// An atom on machine words is purified too, since gates serve it better than a shape.
//
// Those names belong to the circuit. No model has them, and no shape of a user's formula.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt"
	"github.com/selkie-solver/selkie/internal/wordexpr"
)

type naming struct {
	names     map[termKey]*expr.Node
	undefined []name
	sums      map[*expr.Node]smt.Term // of the long chains of Plus
}

type name struct{ variable, term *expr.Node }

// A termKey is a term, or an operator on one operand. So each max(S) in a text has the
// same name.
type termKey struct {
	*expr.Node
	op expr.Op
	k  int
}

// Number returns the term of a number.
func (g *Gates) Number(t *expr.Node) smt.Term {
	switch t.Op {
	case expr.Var:
		return g.Variable(t).Term()
	case expr.Const:
		return smt.Constant(int64(t.K))
	case expr.Plus:
		return g.sum(t)
	}
	return g.Variable(g.nameOf(t)).Term()
}

func (g *Gates) sum(t *expr.Node) smt.Term {
	sum, ok := g.sums[t]
	if ok {
		return sum
	}
	b := g.Budget()
	if !b.Enter() {
		return budget.OnNewStack(b, func() smt.Term { return g.sum(t) })
	}
	defer b.Leave()
	sum = g.Number(t.Args[0]).Plus(int64(t.K))
	if t.Size >= expr.MinShared {
		b.Alloc(gateBytes)
		put(&g.sums, t, sum)
	}
	return sum
}

// nameOf returns the variable for an indirect term or an atom, which defineNames will define.
func (g *Gates) nameOf(term *expr.Node) *expr.Node {
	key := termKey{Node: term}
	if len(term.Args) == 1 && term.Op.IsIndirect() {
		key = termKey{term.Args[0], term.Op, term.K}
	}
	v := g.names[key]
	if v == nil {
		v = expr.NewVariable(term.Sort(), "term")
		put(&g.names, key, v)
		g.undefined = append(g.undefined, name{v, term})
	}
	return v
}

// defineNames defines the new names, and those that their definitions need in turn.
func (g *Gates) defineNames() {
	for i := 0; i < len(g.undefined); i++ {
		g.Budget().Step(1)
		g.Budget().Alloc(3 * gateBytes) // the variable and its key
		v, term := g.undefined[i].variable, g.undefined[i].term
		if term.Op == expr.Recognizes {
			g.Define(g.Iff(g.Variable(v).Lit(), g.Formula(term, smt.Both)))
			continue
		}
		m := g.Variable(v).Term()
		switch term.Op {
		case expr.Minus:
			t, k := g.Number(term.Args[0]), int64(term.K)
			stops := g.AtLeast(t, smt.Constant(k)).Not()
			g.Define(stops, g.Equal(m.Plus(k), t))
			g.Define(stops.Not(), g.AtLeast(smt.Constant(0), m))
		case expr.IfNat:
			g.defineLadder(m, term)
		default:
			extremum := term.With([]*expr.Node{g.purify(term.Args[0])})
			g.Define(g.encodeShape(expr.New(expr.Eq, 0, v, extremum), smt.Positive))
		}
	}
	g.undefined = g.undefined[:0]
}

// defineLadder says that m is a conditional term. A ladder of cases needs one name, and
// not one for each rung.
func (g *Gates) defineLadder(m smt.Term, ladder *expr.Node) {
	type rung struct {
		reached sat.Lit
		term    *expr.Node
	}
	for stack := []rung{{sat.True, ladder}}; len(stack) > 0; {
		g.Budget().Step(1)
		r := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		condition := g.Formula(r.term.Args[0], smt.Both)
		for i, branch := range r.term.Args[1:] {
			taken := condition.NotIf(i == 1)
			if branch.Op == expr.IfNat && g.flattens(branch) {
				stack = append(stack, rung{g.And(r.reached, taken), branch})
			} else {
				g.Define(r.reached.Not(), taken.Not(), g.Equal(m, g.Number(branch)))
			}
		}
	}
}

// purify returns e with a name for each indirect term and each atom on words that has no
// bound variable.
func (g *Gates) purify(e *expr.Node) *expr.Node {
	b, named := g.Budget(), expr.Indirect
	if hasAtom(b, e, wordexpr.IsAtom) {
		named |= expr.Machines
	}
	if !e.Has(named) {
		return e
	}
	defer b.Release(b.Held())
	p := purifier{g, named, map[*expr.Node]bool{}, map[*expr.Node]*expr.Node{}}
	p.markBound(e)
	return p.copy(e)
}

type purifier struct {
	*Gates
	named     expr.Features       // of the parts that may get names
	dependent map[*expr.Node]bool // whether a part may have a variable that is bound somewhere
	copies    map[*expr.Node]*expr.Node
}

// markBound marks the variables that are bound above some such part.
func (p *purifier) markBound(root *expr.Node) {
	b := p.Budget()
	seen := map[*expr.Node]bool{}
	for stack := []*expr.Node{root}; len(stack) > 0; {
		b.Step(1)
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if seen[n] || !n.Has(expr.Quantifiers) || !n.Has(p.named) {
			continue
		}
		b.Alloc(gateBytes)
		seen[n] = true
		if n.Op == expr.Exists || n.Op == expr.ForAll {
			for _, v := range n.Bound {
				p.dependent[v] = true
			}
		}
		stack = append(budget.Grow(b, stack, len(n.Args)), n.Args...)
	}
}

// copy purifies n. It leaves the bodies of predicates as they are.
func (p *purifier) copy(n *expr.Node) *expr.Node {
	switch {
	case !n.Has(p.named):
		return n
	case p.copies[n] != nil:
		return p.copies[n]
	case (n.Op.IsIndirect() || wordexpr.IsAtom(n)) && !p.isDependent(n):
		return p.nameOf(n)
	}
	b := p.Budget()
	if !b.Enter() {
		return budget.OnNewStack(b, func() *expr.Node { return p.copy(n) })
	}
	defer b.Leave()
	b.Scan(len(n.Args))
	b.Alloc(entryBytes)
	args := make([]*expr.Node, len(n.Args))
	for i, arg := range n.Args {
		args[i] = p.copy(arg)
	}
	p.copies[n] = n
	if !slices.Equal(args, n.Args) {
		p.copies[n] = n.With(args)
	}
	return p.copies[n]
}

// isDependent reports whether a marked variable occurs in n, or in a predicate that it calls.
func (p *purifier) isDependent(n *expr.Node) bool {
	dependent, known := p.dependent[n]
	if known || len(p.dependent) == 0 || n.Op == expr.Var {
		return dependent
	}
	b := p.Budget()
	if !b.Enter() {
		return budget.OnNewStack(b, func() bool { return p.isDependent(n) })
	}
	defer b.Leave()
	b.Scan(len(n.Args))
	b.Alloc(gateBytes)
	dependent = slices.ContainsFunc(n.Args, p.isDependent) || n.Op == expr.Call && p.isDependent(n.Predicate.Body())
	p.dependent[n] = dependent
	return dependent
}
