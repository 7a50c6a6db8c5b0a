// Package count has the machine behind the formulas that count their true operands.
// Its type tells the clause learner and the lowering what it means.
package count

import (
	"encoding/binary"
	"fmt"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
)

// A Relation says how the number of true operands compares with a constant. It is also
// the name that is printed.
type Relation string

// The relations.
const (
	AtMost  Relation = "atMost"
	AtLeast Relation = "atLeast"
	Exactly Relation = "exactly"
)

// A Machine counts the 1s in the first letter, which is where a formula has its value.
type Machine struct {
	Relation Relation
	K        int
	Operands int
}

// Range returns the least count that m accepts, and the least above that which it does
// not. Both are from 0 to one more than the operands.
func (m Machine) Range() (first, end int) {
	first, end = 0, m.Operands+1
	if m.Relation != AtMost {
		first = min(max(m.K, 0), end)
	}
	if m.Relation != AtLeast {
		end = min(max(m.K, -1), m.Operands) + 1
	}
	return first, end
}

// A state is one of these, or else the count so far.
const (
	accepted = "accepted"
	rejected = "rejected"
)

func counted(n int) string { return string(binary.BigEndian.AppendUint32(nil, uint32(n))) }

// Tracks implements automata.Machine.
func (m Machine) Tracks() int { return m.Operands }

// Start implements automata.Machine.
func (m Machine) Start() string { return counted(0) }

// Next implements automata.Machine.
func (m Machine) Next(state string, track int, one bool) string {
	if len(state) != len(m.Start()) {
		return state
	}
	n := int(binary.BigEndian.Uint32([]byte(state)))
	if one {
		n++
	}
	first, end := m.Range()
	switch most := n + m.Operands - 1 - track; {
	case n >= end || most < first:
		return rejected
	case n >= first && most < end:
		return accepted
	}
	return counted(n)
}

// Accepting implements automata.Machine.
func (m Machine) Accepting(state string) bool { return state == accepted }

// Holds implements [check.Relation].
func (m Machine) Holds(_ *budget.Budget, args []check.Value) check.Truth {
	n := 0
	for _, arg := range args {
		if len(arg.Set) > 0 && arg.Set[0].First == 0 {
			n++
		}
	}
	if n < m.K && m.Relation != AtMost || n > m.K && m.Relation != AtLeast {
		return check.False
	}
	return check.True
}

func (m Machine) String() string { return fmt.Sprintf("%s %d", m.Relation, m.K) }

// Notation returns the format by which an atom is printed.
func (m Machine) Notation() string {
	return fmt.Sprintf("%s(%d%s)", m.Relation, m.K, strings.Repeat(", %v", m.Operands))
}
