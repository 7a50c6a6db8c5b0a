package bitvec

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/internal/wordexpr"
	"github.com/selkie-solver/selkie/ws1s"
)

// Eq returns the formula x == y. Like every comparison, it wants two words of one type.
func Eq(x, y *Word) ws1s.Formula { return compare("Eq", wordexpr.Eq, x, y, false) }

// NotEq returns the formula x != y.
func NotEq(x, y *Word) ws1s.Formula { return ws1s.Not(compare("NotEq", wordexpr.Eq, x, y, false)) }

// Less returns the formula x < y.
func Less(x, y *Word) ws1s.Formula { return compare("Less", wordexpr.Less, x, y, false) }

// LessEq returns the formula x <= y.
func LessEq(x, y *Word) ws1s.Formula { return ws1s.Not(compare("LessEq", wordexpr.Less, x, y, true)) }

// Greater returns the formula x > y.
func Greater(x, y *Word) ws1s.Formula { return compare("Greater", wordexpr.Less, x, y, true) }

// GreaterEq returns the formula x >= y.
func GreaterEq(x, y *Word) ws1s.Formula {
	return ws1s.Not(compare("GreaterEq", wordexpr.Less, x, y, false))
}

func compare(builder string, kind wordexpr.Kind, x, y *Word, swap bool) ws1s.Formula {
	if fault := faultOfPair(builder, x, y); fault != nil {
		return fault.malformed()
	}
	if swap {
		x, y = y, x
	}
	return ws1s.Recognizes(wordexpr.Test{Kind: kind, Type: x.w.Type}, nodes.Expr(x.w.Node), nodes.Expr(y.w.Node))
}

// Bit returns the formula "bit i of x is 1", where bit 0 is the lowest. x must have that bit.
func (x *Word) Bit(i int) ws1s.Formula {
	fault := faultOf("Bit", x)
	if fault == nil && (i < 0 || i >= x.w.Width) {
		fault = misuse("Bit", fmt.Errorf("a word of type %v has no bit %d", x.Type(), i))
	}
	if fault != nil {
		return fault.malformed()
	}
	return ws1s.Recognizes(wordexpr.Test{Kind: wordexpr.Bit, Type: x.w.Type, Index: i}, nodes.Expr(x.w.Node))
}
