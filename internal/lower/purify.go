package lower

// Minus, IfNat, Min and Max have shapes with a quantifier: "the m that is defined
// so". Under a negation that is a universal, and terms in terms make a tower of
// them. A term without bound variables has the same value wherever it stands, so
// clause learning gives it a free variable instead, and is told once what that is:
//
//	~(x - 1 < max(S))   becomes   m = x - 1 & n = max(S) & ~(m < n)

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
)

// Purify returns f with name(t, u) for each indirect term t that has no bound variable,
// where u is t with the same done to its operands.
func Purify(b *budget.Budget, f *expr.Node, name func(term, purified *expr.Node) *expr.Node) *expr.Node {
	if !f.Has(expr.Indirect) {
		return f
	}
	defer b.Release(b.Held())
	p := purifier{b, name, expr.FindSharing(b, f, false), map[*expr.Node]bool{}, map[*expr.Node]*expr.Node{}}
	var parts []*expr.Node
	for n := range expr.Walk(f, false) {
		b.Step(2 + len(n.Args))
		b.Alloc(entryBytes)
		parts = append(parts, n)
		bound, _ := n.Binding()
		for _, v := range bound {
			p.dependent[v] = true
		}
	}
	for _, n := range parts {
		p.copy(n)
	}
	if purified, changed := p.copies[f]; changed {
		return purified
	}
	return f
}

type purifier struct {
	b         *budget.Budget
	name      func(term, purified *expr.Node) *expr.Node
	shared    expr.Sharing
	dependent map[*expr.Node]bool       // whether a part has a variable that is bound somewhere
	copies    map[*expr.Node]*expr.Node // of the parts that change
}

// copy copies n, whose operands are done, if one of those changes.
func (p *purifier) copy(n *expr.Node) {
	p.b.Step(1 + len(n.Args))
	args := slices.Clone(n.Args)
	for i, operand := range n.Args {
		if p.dependent[operand] {
			p.dependent[n] = true
		}
		if c, changed := p.copies[operand]; changed {
			args[i] = c
		}
		// A ladder of cases needs one name, and not one for each rung.
		isRung := n.Op == expr.IfNat && operand.Op == expr.IfNat && !p.shared.Has(operand)
		if operand.Op.IsIndirect() && !p.dependent[operand] && !isRung {
			args[i] = p.name(operand, args[i])
		}
	}
	if n.Op == expr.Call && p.dependent[n.Predicate.Body()] {
		p.dependent[n] = true
	}
	if !slices.Equal(args, n.Args) {
		p.copies[n] = n.With(args)
	}
}
