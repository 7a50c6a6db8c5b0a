//go:build selkie_audit

package lazy

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
)

func TestAuditCatchesBrokenInvariants(t *testing.T) {
	t.Parallel()
	b := budget.Of(t.Context())
	s := New(b, Config{})
	x, y := s.add(node{op: leaf, bounds: bounds{may: longWords}}), s.add(node{op: leaf, bounds: bounds{may: longWords}})
	inner := func(op operator, operands ...Term) func() {
		return func() {
			s.key = append([]Term{0}, operands...)
			s.inner(op, 0)
		}
	}
	budgettest.Breaks(t, map[string]func(){
		"a meet several":        inner(meet, x),
		"has one operand":       inner(projection, x, y),
		"no constant":           inner(meet, Full, x),
		"an earlier term":       inner(meet, x, y+2),
		"operands ascend":       inner(meet, y, x),
		"beside its complement": inner(meet, x, x.not()),
		"about the empty word":  func() { s.add(node{op: leaf, bounds: bounds{may: emptyWord}}) },
	})
}
