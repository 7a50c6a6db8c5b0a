package treeexpr

import (
	"strconv"
	"strings"
)

// Text is cut off at so many bytes, and left out at so many levels.
const (
	maxText   = 64 << 10
	maxLevels = 500
)

// String returns e in a notation close to MONA's.
func (e *Expr) String() string {
	var f formatter
	f.expr(e, 0)
	if f.Len() > maxText {
		return strings.ToValidUTF8(f.String()[:maxText], "") + "…"
	}
	return f.String()
}

// Names tells apart variables of one name, as x, x#2, x#3 and so on. The zero value is ready.
type Names struct {
	given map[*Expr]string
	count map[string]int
}

// Of returns the name of v.
func (n *Names) Of(v *Expr) string {
	name, ok := n.given[v]
	if ok {
		return name
	}
	if n.given == nil {
		n.given, n.count = map[*Expr]string{}, map[string]int{}
	}
	for name = v.Text; n.count[name] > 0; name = v.Text + "#" + strconv.Itoa(n.count[v.Text]) {
		n.count[v.Text]++
	}
	n.given[v], n.count[name] = name, 1
	return name
}

type formatter struct {
	strings.Builder
	names Names
}

var infixes = map[Op]string{
	And: " & ", Or: " | ", Implies: " => ", Iff: " <=> ", Eq: " = ", Ancestor: " < ", AncestorEq: " <= ",
	In: " in ", Subset: " sub ", Union: " union ", Intersect: " inter ", Diff: ` \ `,
}

func (f *formatter) expr(e *Expr, level int) {
	switch {
	case f.Len() > maxText:
		return
	case e == nil || e.Op == None:
		f.WriteString("<nil>")
		return
	case level > maxLevels:
		f.WriteString("…")
		return
	}
	list := func(open, separator, close string) {
		f.WriteString(open)
		for i, arg := range e.Args {
			if i > 0 && f.Len() <= maxText {
				f.WriteString(separator)
			}
			f.operand(e, arg, level+1)
		}
		f.WriteString(close)
	}
	switch e.Op {
	case Var:
		f.WriteString(f.names.Of(e))
	case Root:
		f.WriteString("root")
	case Not:
		list("~", "", "")
	case Exists, ForAll:
		f.binders(e)
		f.expr(e.Args[0], level+1)
	case Call:
		list(e.Predicate.Name()+"(", ", ", ")")
	case Accepts:
		list("accepts(", ", ", ")")
	case Singleton:
		list("singleton(", "", ")")
	case If:
		list("if(", ", ", ")")
	case Follow:
		list("", "", "."+e.Text[:min(len(e.Text), maxText)])
	case Parent:
		list("", "", "^")
	case SetOf:
		list("{", ", ", "}")
	case Range:
		list("{", ", ..., ", "}")
	default:
		if len(e.Args) == 0 {
			f.WriteString(strconv.FormatBool(e.Op == And))
		}
		list("", infixes[e.Op], "")
	}
}

// operand writes an operand of e, in parentheses if it has an infix or a quantifier, unless
// it is a comparison under a connective or a term under a comparison.
func (f *formatter) operand(e, arg *Expr, level int) {
	isLoose := arg != nil && len(arg.Args) > 0 && (infixes[arg.Op] != "" || arg.Op == Exists || arg.Op == ForAll)
	switch {
	case !isLoose, e.Op == Call, e.Op == If, arg.Sort != e.Sort, e.Op != Not && arg.Op >= Eq && arg.Op <= Subset:
		f.expr(arg, level)
	default:
		f.WriteString("(")
		f.expr(arg, level)
		f.WriteString(")")
	}
}

func (f *formatter) binders(e *Expr) {
	keyword := "ex"
	if e.Op == ForAll {
		keyword = "all"
	}
	for i, v := range e.Bound {
		if f.Len() > maxText {
			return
		}
		if i == 0 || v.Sort != e.Bound[i-1].Sort {
			f.WriteString(keyword + strconv.Itoa(int(v.Sort)) + " ")
		}
		f.WriteString(f.names.Of(v))
		if i+1 < len(e.Bound) && v.Sort == e.Bound[i+1].Sort {
			f.WriteString(", ")
		} else {
			f.WriteString(": ")
		}
	}
}
