package bitvec

import (
	"math/big"

	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/internal/wordexpr"
	"github.com/selkie-solver/selkie/ws1s"
)

// String returns x with the operators of Go, as in "(lo + hi) / 2".
func (x *Word) String() string {
	if faultOf("String", x) != nil {
		return "<malformed>"
	}
	return ws1s.NewNotation(x.w.Format(1), nodes.Expr(x.w.Node)).String()
}

// Canonical returns the formula that the variables in x have no bits beyond their
// widths, where those mean nothing. [ws1s.Models] adds it by itself, and
// [ws1s.Compile] does not.
func (x *Word) Canonical() ws1s.Formula {
	if fault := faultOf("Canonical", x); fault != nil {
		return fault.malformed()
	}
	var conjuncts []ws1s.Formula
	for _, v := range x.Vars() {
		if w := nodes.Of(v).Whole(); w != nil {
			if e, ok := w.Encoding.(encoding); ok {
				conjuncts = append(conjuncts, e.Canonical())
			}
		}
	}
	return ws1s.And(conjuncts...)
}

// An encoding is the [ws1s.NumberEncoding] of a variable.
type encoding struct{ x *Word }

func (e encoding) WordType() wordexpr.Type       { return e.x.w.Type }
func (e encoding) Number(m *ws1s.Model) *big.Int { return e.x.Value(m) }
func (e encoding) Text(m *ws1s.Model) string     { return e.Number(m).String() }

func (e encoding) Canonical() ws1s.Formula {
	return ws1s.Subset(nodes.Expr(e.x.w.Node).(ws1s.Set), ws1s.Range(ws1s.Const(0), ws1s.Const(e.x.w.Width-1)))
}

func (e encoding) AtLeast(n *big.Int) ws1s.Formula {
	bound := Const(e.x.Type(), n)
	switch {
	case bound.Value(nil).Cmp(n) == 0:
		return GreaterEq(e.x, bound)
	case n.Sign() < 0: // it is out of range
		return ws1s.True()
	}
	return ws1s.False()
}
