//go:build selkie_audit

package dfa

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
)

func TestAuditCatchesBrokenInvariants(t *testing.T) {
	t.Parallel()
	b := budget.Of(t.Context())
	withNode := func(tracks []int, n dd.Node) { New(tracks, []dd.Node{n}, []dd.Ref{0}, []bool{true}) }
	loop := dd.Leaf(0)
	less := Less(b, 0, 3, 1)
	twins := New(nil, nil, []dd.Ref{dd.Leaf(1), loop}, []bool{true, true})
	budgettest.Breaks(t, map[string]func(){
		"accepts or rejects": func() { New(nil, nil, []dd.Ref{loop}, nil) },
		"tracks ascend":      func() { withNode([]int{1, 1}, dd.Node{Lo: loop, Hi: loop}) },
		"has a track":        func() { withNode(nil, dd.Node{Lo: loop, Hi: loop}) },
		"after its children": func() { withNode([]int{0}, dd.Node{Lo: 0, Hi: loop}) },
		"leads to a state":   func() { withNode([]int{0}, dd.Node{Lo: loop, Hi: dd.Leaf(1)}) },
		"each letter leads":  func() { New(nil, nil, []dd.Ref{dd.Leaf(1)}, []bool{true}) },
		"keeps the language": func() { auditMinimal(less, Minimize(b, Less(b, 0, 3, 2))) },
		"are equivalent":     func() { auditMinimal(twins, twins) },
	})
}
