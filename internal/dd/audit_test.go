//go:build selkie_audit

package dd

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/testbed/budgettest"
)

func TestAuditCatchesBrokenInvariants(t *testing.T) {
	t.Parallel()
	b := budget.Of(t.Context())
	withNode := func() *Table {
		table := new(Table)
		table.Make(b, 1, Leaf(0), Leaf(1))
		return table
	}
	growWith := func(n Node) {
		table := withNode()
		table.Nodes = append(table.Nodes, n)
		table.Reserve(b, 1000)
	}
	budgettest.Breaks(t, map[string]func(){
		"tests a level":      func() { AuditNode(nil, Node{-1, Leaf(0), Leaf(1)}) },
		"after its children": func() { AuditNode(withNode().Nodes, Node{0, Leaf(0), 1}) },
		"levels grow":        func() { AuditNode(withNode().Nodes, Node{1, 0, Leaf(0)}) },
		"reduced":            func() { growWith(Node{1, Leaf(0), Leaf(0)}) },
		"each node once":     func() { growWith(Node{1, Leaf(0), Leaf(1)}) },
	})
}
