package dd

import "github.com/selkie-solver/selkie/internal/audit"

// AuditNode checks that the children of n are among the earlier nodes, or leaves, and
// test only later levels.
func AuditNode(earlier []Node, n Node) {
	audit.Assert(0 <= n.Level && n.Level < LeafLevel, "a node tests a level")
	for _, child := range [2]Ref{n.Lo, n.Hi} {
		audit.Assert(int(child) < len(earlier), "a node comes after its children")
		audit.Assert(Top(earlier, child).Level > n.Level, "levels grow along every path")
	}
}

// audit checks that t holds each node once, reduced.
func (t *Table) audit() {
	seen := make(map[Node]bool, len(t.Nodes))
	for _, n := range t.Nodes {
		audit.Assert(n.Lo != n.Hi, "a table's nodes are reduced")
		audit.Assert(!seen[n], "a table holds each node once")
		seen[n] = true
	}
}
