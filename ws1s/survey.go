package ws1s

// Models and Sample look at a formula before they choose a method.

import (
	"cmp"
	"context"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/plan"
	"github.com/selkie-solver/selkie/internal/tuning"
	"github.com/selkie-solver/selkie/internal/wordexpr"
)

// survey runs some walks over f, within the limits on memory and time.
func survey(ctx context.Context, f Formula, opts []Option, walks func(*budget.Budget)) error {
	options, err := plan.NewOptions(ctx, opts)
	if err := cmp.Or(Validate(f), err); err != nil {
		return err
	}
	options.Steps = budget.Unlimited // they are linear, and no question
	return budget.Run(func() { walks(options.NewBudget(ctx)) })
}

// visitAll is [expr.Walk], paid for.
func visitAll(b *budget.Budget, root *node, visit func(*node)) {
	const nodeBytes = 128 // in the walk's map and stack, and in a map of the visitor
	defer b.Release(b.Held())
	for n := range expr.Walk(root, false) {
		b.Scan(len(n.Args))
		b.Alloc(nodeBytes)
		visit(n)
	}
}

// countsFar reports whether the automaton of f must count to a huge constant, or is as bad
// for a product of wide words.
func countsFar(b *budget.Budget, f Formula) (far bool) {
	visitAll(b, nodeOf(f), func(n *node) { far = far || n.K >= tuning.HugeConstant || wordexpr.HasLargeAutomaton(n) })
	return far
}
