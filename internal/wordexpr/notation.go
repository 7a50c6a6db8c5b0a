package wordexpr

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/expr"
)

// Typed is the encoding of a variable that is a word.
type Typed interface{ WordType() Type }

// Format returns the format of a ws1s.Notation whose operand of that number, counting
// from 1, is x. A conversion that changes only the sign has no node, so it is
// written where the type of x is not that of its node.
func (x Word) Format(operand int) string {
	own := x.Type
	switch n := x.Node; {
	case n.Op == expr.Apply:
		if o, ok := n.Function.(Operator); ok {
			own = o.Type
		}
	case n.Op == expr.Var && n.Whole() != nil:
		if v, ok := n.Whole().Encoding.(Typed); ok {
			own = v.WordType()
		}
	}
	if own != x.Type {
		return fmt.Sprintf("%v(%%[%d]v)", x.Type, operand)
	}
	return fmt.Sprintf("%%[%d]v", operand)
}

// NotationOn implements [expr.Contextual], with the operators of Go.
func (o Operator) NotationOn(args []*expr.Node, _ bool) string {
	if o.Kind == Const {
		return o.wrap(o.Constant).String()
	}
	last := Word{args[len(args)-1], o.Last}.Format(len(args))
	switch o.Kind {
	case Not:
		return "^" + last
	case Convert:
		return fmt.Sprintf("%v(%s)", o.Type, last)
	case If:
		return fmt.Sprintf("if(%%[1]v, %s, %s)", Word{args[1], o.Type}.Format(2), last)
	}
	symbols := [...]string{And: "&", Or: "|", Xor: "^", Add: "+", Sub: "-", Mul: "*", Quo: "/", Rem: "%%", Shl: "<<", Shr: ">>"}
	return fmt.Sprintf("%s %s %s", Word{args[0], o.Type}.Format(1), symbols[o.Kind], last)
}

// NotationOn implements [expr.Contextual].
func (t Test) NotationOn(args []*expr.Node, negated bool) string {
	x := Word{args[0], t.Type}.Format(1)
	holds, fails := "%s = %s", "%s != %s"
	switch t.Kind {
	case Bit:
		if negated {
			return fmt.Sprintf("~bit(%s, %d)", x, t.Index)
		}
		return fmt.Sprintf("bit(%s, %d)", x, t.Index)
	case Less:
		holds, fails = "%s < %s", "%s >= %s"
	}
	if negated {
		holds = fails
	}
	return fmt.Sprintf(holds, x, Word{args[1], t.Type}.Format(2))
}
