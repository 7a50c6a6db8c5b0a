package lazy

import "github.com/selkie-solver/selkie/internal/audit"

// auditInner checks a new node over operands. Equal languages are found equal only if
// their terms have one spelling.
func (s *Store) auditInner(op operator, operands []Term) {
	audit.Assert(len(operands) > 0 && (len(operands) == 1) == (op == projection), "a projection has one operand, and a meet several")
	for i, t := range operands {
		audit.Assert(t > Full && int(t>>1) < len(s.nodes), "an operand is an earlier term, and no constant")
		audit.Assert(i == 0 || operands[i-1]>>1 < t>>1, "operands ascend, and none stands beside its complement")
	}
}

// auditBounds checks the bounds of a new node, by which the empty word is looked up. At a
// length too short for a number that a leaf requires, must holds vacuously and may does not.
func (s *Store) auditBounds(n node) {
	if !n.partial && !s.firstApart() {
		audit.Assert(n.may&^n.must&emptyWord == 0, "the bounds of a term leave no doubt about the empty word")
	}
}
