//go:build selkie_audit

package core

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
)

func TestAuditCatchesBrokenInvariants(t *testing.T) {
	t.Parallel()
	b := budget.Of(t.Context())
	c := NewBuilder(b)
	x, s, a := c.Fresh(SortNumber), c.Fresh(SortSet), c.Fresh(SortBool)
	in := c.In(Sum{Var: x}, s)
	less := c.Less(Sum{Var: x}, Sum{Var: c.Fresh(SortNumber)})
	shape := func(op Op, args []Var, kids ...Formula) func() {
		return func() { c.intern(&Shape{Op: op}, args, kids) }
	}
	both := []Var{x, s}
	budgettest.Breaks(t, map[string]func(){
		"numbers come first":    shape(And, []Var{s, x}, in, in),
		"several conjuncts":     shape(And, both, in),
		"neither negated":       shape(Iff, both, in, in.Not()),
		"no negative constant":  func() { c.intern(&Shape{Op: At, K: -1}, []Var{x}, nil) },
		"constants are folded":  shape(And, both, in, c.Const(false)),
		"for each parameter":    shape(And, both, in, Formula{Shape: in.Shape, Args: []Var{x}}),
		"only the variables":    shape(And, []Var{x}, in, in),
		"sort of its parameter": shape(And, both, in, Formula{Shape: in.Shape, Args: []Var{s, x}}),
		"are distinct":          shape(And, both, in, Formula{Shape: less.Shape, Args: []Var{x, x}}),
		"occurs in it":          shape(And, []Var{x, s, a}, in, in),
	})
}
