package linear

import (
	"fmt"
	"math/big"

	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/ws1s"
)

// String returns t multiplied out, as in "x + 3*div(y, 2) - 1".
func (t *Int) String() string {
	if faultOf("String", t) != nil {
		return "<malformed>"
	}
	s := t.flat()
	operands := make([]fmt.Stringer, len(s.Operands))
	for i, n := range s.Operands {
		operands[i] = nodes.Expr(n)
	}
	return ws1s.NewNotation(s.Format(1), operands...).String()
}

// An encoding is the [ws1s.NumberEncoding] of a variable.
type encoding struct{ x *Int }

func (encoding) Canonical() ws1s.Formula           { return ws1s.True() }
func (e encoding) Number(m *ws1s.Model) *big.Int   { return e.x.Value(m) }
func (e encoding) AtLeast(n *big.Int) ws1s.Formula { return GreaterEq(e.x, Const(n)) }

func (e encoding) Text(m *ws1s.Model) string {
	const mostDecimalBits = 1 << 16 // beyond them, decimal digits are slow to compute
	switch n := e.Number(m); {
	case n == nil:
		return "<out of range>"
	case n.BitLen() > mostDecimalBits:
		return fmt.Sprintf("%#x", n)
	default:
		return n.String()
	}
}
