package wordgen

import (
	"fmt"
	"strings"
)

// The names of the operators in SMT-LIB, and of those that differ on signed words.
var (
	names = map[string]string{
		"+": "bvadd", "-": "bvsub", "*": "bvmul", "/": "bvudiv", "%": "bvurem", "&": "bvand", "|": "bvor", "^": "bvxor",
		"<<": "bvshl", ">>": "bvlshr", "neg": "bvneg", "not": "bvnot", "if": "ite",
		"==": "=", "!=": "distinct", "<": "bvult", "<=": "bvule", ">": "bvugt", ">=": "bvuge",
		"!": "not", "&&": "and", "||": "or", "iff": "=",
	}
	signedNames = map[string]string{
		"/": "bvsdiv", "%": "bvsrem", ">>": "bvashr", "<": "bvslt", "<=": "bvsle", ">": "bvsgt", ">=": "bvsge",
	}
)

// Script returns the commands that ask whether the formula t over vars has a model, and
// then forget it.
func (t *Term) Script(vars []*Term) string {
	var b strings.Builder
	b.WriteString("(push 1)\n")
	for _, v := range vars {
		fmt.Fprintf(&b, "(declare-const %v %s)\n", v, v.sort())
	}
	fmt.Fprintf(&b, "(assert %v)\n(check-sat)\n(pop 1)\n", t)
	return b.String()
}

func (t *Term) sort() string {
	if t.Type.Bits() == 0 {
		return "Bool"
	}
	return fmt.Sprintf("(_ BitVec %d)", t.Type.Bits())
}

// resized returns t at another width.
func (t *Term) resized(width int, signed bool) string {
	switch more := width - t.Type.Bits(); {
	case more == 0:
		return t.String()
	case more < 0:
		return fmt.Sprintf("((_ extract %d 0) %v)", width-1, t)
	case signed:
		return fmt.Sprintf("((_ sign_extend %d) %v)", more, t)
	default:
		return fmt.Sprintf("((_ zero_extend %d) %v)", more, t)
	}
}

// String returns t in SMT-LIB.
func (t *Term) String() string {
	switch t.Op {
	case "var":
		return t.Name()
	case "const":
		return fmt.Sprintf("(_ bv%d %d)", t.K, t.Type.Bits())
	}
	x := t.Args[0]
	name := names[t.Op]
	if signed, ok := signedNames[t.Op]; ok && x.Type.Signed() {
		name = signed
	}
	switch t.Op {
	case "forall", "exists":
		return fmt.Sprintf("(%s ((%v %s)) %v)", t.Op, x, x.sort(), t.Args[1])
	case "convert":
		return x.resized(t.Type.Bits(), x.Type.Signed())
	case "bit":
		return fmt.Sprintf("(= #b1 ((_ extract %d %[1]d) %v))", t.K, x)
	case "&^":
		return fmt.Sprintf("(bvand %v (bvnot %v))", x, t.Args[1])
	case "<<", ">>":
		wide := max(t.Type.Bits(), t.Args[1].Type.Bits())
		return fmt.Sprintf("((_ extract %d 0) (%s %s %s))", t.Type.Bits()-1, name, x.resized(wide, x.Type.Signed()), t.Args[1].resized(wide, false))
	}
	for _, arg := range t.Args {
		name += " " + arg.String()
	}
	return "(" + name + ")"
}
