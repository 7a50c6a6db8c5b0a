package ws1s

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
)

// independentParts groups the conjuncts of f so that no two groups share a variable, or
// have parts of one whole. It leaves out those without variables.
func independentParts(b *budget.Budget, f *node) []Formula {
	conjuncts := conjunctsOf(b, f)
	classes := variableClasses{parent: map[*node]*node{}, member: map[*node]*node{}}
	root := expr.New(expr.And, 0, conjuncts...)
	visitAll(b, root, func(n *node) {
		if n != root {
			classes.add(n)
		}
	})
	var groups [][]*node
	index := map[*node]int{}
	for _, c := range conjuncts {
		if classes.member[c] == nil {
			continue
		}
		class := classes.find(classes.member[c])
		if _, ok := index[class]; !ok {
			index[class] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[class]] = append(groups[index[class]], c)
	}
	parts := make([]Formula, len(groups))
	for i, group := range groups {
		parts[i] = exprOf(expr.Conjunction(group...)).(Formula)
	}
	return parts
}

// conjunctsOf flattens nested conjunctions, and lists each conjunct once.
func conjunctsOf(b *budget.Budget, f *node) (conjuncts []*node) {
	seen := map[*node]bool{}
	for stack := []*node{f}; len(stack) > 0; {
		b.Step(1)
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case seen[n]:
		case n.Op == expr.And:
			for _, arg := range slices.Backward(n.Args) {
				stack = append(stack, arg)
			}
		default:
			conjuncts = append(conjuncts, n)
		}
		seen[n] = true
	}
	return conjuncts
}

// variableClasses is a union-find of the variables that meet in an expression. Bound
// ones count too, which can only make a class larger than it need be.
type variableClasses struct {
	parent map[*node]*node // of a variable that is not the root of its class
	member map[*node]*node // a variable in each expression that has one
}

// add joins the classes of the operands of n, which must have been added.
func (c variableClasses) add(n *node) {
	if n.Op == expr.Var {
		c.member[n] = n
		if w := n.Whole(); w != nil {
			c.member[n] = w.Self
		}
		return
	}
	operands := n.Args
	if n.Op == expr.Call {
		operands = append(slices.Clip(operands), n.Predicate.Body())
	}
	for _, operand := range operands {
		switch v := c.member[operand]; {
		case v == nil:
		case c.member[n] == nil:
			c.member[n] = v
		case c.find(v) != c.find(c.member[n]):
			c.parent[c.find(v)] = c.find(c.member[n])
		}
	}
}

func (c variableClasses) find(v *node) *node {
	for c.parent[v] != nil {
		if grandparent := c.parent[c.parent[v]]; grandparent != nil {
			c.parent[v] = grandparent
		}
		v = c.parent[v]
	}
	return v
}
