package ws1s

import (
	"slices"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/internal/expr"
)

// maxText bounds the text of an expression, whose sharing it writes out. Each
// level of nesting writes something first, so this bounds the recursion too.
const maxText = 64 << 10

// A notation is the text before, between and after the operands of an operator.
type notation struct {
	before, between, after string
	closed                 bool // whether it needs no parentheses as an operand
}

var notations = [...]notation{
	expr.True:       {"true", "", "", true},
	expr.False:      {"false", "", "", true},
	expr.Not:        {"~", "", "", true},
	expr.And:        {between: " & "},
	expr.Or:         {between: " | "},
	expr.Implies:    {between: " => "},
	expr.Iff:        {between: " <=> "},
	expr.Call:       {"(", ", ", ")", true},
	expr.Accepts:    {"accepts(", ", ", ")", true},
	expr.Eq:         {between: " = "},
	expr.Less:       {between: " < "},
	expr.LessEq:     {between: " <= "},
	expr.In:         {between: " in "},
	expr.Subset:     {between: " sub "},
	expr.SetEq:      {between: " = "},
	expr.Singleton:  {"singleton(", "", ")", true},
	expr.Succ:       {"succ(", ", ", ")", true},
	expr.Const:      {closed: true},
	expr.Plus:       {after: " + "},
	expr.Minus:      {after: " - "},
	expr.Min:        {"min(", "", ")", true},
	expr.Max:        {"max(", "", ")", true},
	expr.Empty:      {"{}", "", "", true},
	expr.SetOf:      {"{", ", ", "}", true},
	expr.Range:      {"{", ", ..., ", "}", true},
	expr.Union:      {between: " union "},
	expr.Intersect:  {between: " inter "},
	expr.Diff:       {between: ` \ `},
	expr.Shift:      {after: " + "},
	expr.ShiftDown:  {after: " - "},
	expr.Nil:        {"<malformed>", "", "", true},
	expr.IfNat:      {"if(", ", ", ")", true},
	expr.IfSet:      {"if(", ", ", ")", true},
	expr.Apply:      {"(", ", ", ")", true},
	expr.Recognizes: {"(", ", ", ")", true},
}

func format(e Expr) string { return formatUpTo(e, maxText) }

func formatUpTo(e Expr, limit int) string {
	p := printer{limit: limit}
	p.print(nodeOf(e))
	if p.Len() > limit {
		return strings.ToValidUTF8(p.String()[:limit], "") + "…"
	}
	return p.String()
}

type printer struct {
	strings.Builder
	limit                 int
	variables, predicates namer
}

func (p *printer) print(n *node) {
	if n == nil {
		p.WriteString("<nil>")
		return
	}
	switch n.Op {
	case expr.Var:
		p.WriteString(p.variables.variable(n))
		return
	case expr.Exists, expr.ForAll:
		p.quantifier(n)
		return
	case expr.Apply:
		p.WriteString(quoteName(n.Function.String()))
	case expr.Call:
		called := (*Predicate)(n.Predicate).orZero()
		p.WriteString(p.predicates.name(called.Definition(), called.Name()))
	case expr.Recognizes:
		if n.Machine != nil {
			p.WriteString(quoteName(n.Machine.String()))
		}
	case expr.And, expr.Or:
		if len(n.Args) == 0 {
			p.WriteString(strconv.FormatBool(n.Op == expr.And))
		}
	}
	note := notations[n.Op]
	p.WriteString(note.before)
	for i, arg := range n.Args {
		if p.Len() > p.limit {
			return
		}
		if i > 0 {
			p.WriteString(note.between)
		}
		if needsParentheses(n, arg) {
			p.WriteByte('(')
			p.print(arg)
			p.WriteByte(')')
		} else {
			p.print(arg)
		}
	}
	p.WriteString(note.after)
	switch n.Op {
	case expr.Const, expr.Plus, expr.Minus, expr.Shift, expr.ShiftDown:
		p.WriteString(strconv.Itoa(n.K))
	}
}

func (p *printer) quantifier(n *node) {
	word := "ex"
	if n.Op == expr.ForAll {
		word = "all"
	}
	if len(n.Bound) == 0 {
		p.WriteString(word + ": ")
	}
	var local []*node
	for _, v := range n.Bound {
		if p.Len() > p.limit {
			return
		}
		if v != nil && !p.variables.knows(v) {
			local = append(local, v)
		}
		p.WriteString(word + orderOf(v) + " ")
		p.print(v)
		p.WriteString(": ")
	}
	if p.Len() <= p.limit {
		p.print(n.Args[0])
	}
	for _, v := range slices.Backward(local) {
		p.variables.release(v)
	}
}

// orderOf returns the digit by which MONA's quantifiers tell the sort of v.
func orderOf(v *node) string {
	if v == nil {
		return "0"
	}
	return strconv.Itoa(int(v.Sort() - expr.SortBool))
}

func needsParentheses(parent, n *node) bool {
	isAtom := func(op expr.Op) bool { return expr.Eq <= op && op <= expr.SetEq }
	switch {
	case n == nil || n.Op == expr.Var || notations[n.Op].closed:
		return false
	case parent.Op == expr.Not:
		return true
	case notations[parent.Op].closed:
		return false
	}
	return !isAtom(n.Op) && !isAtom(parent.Op)
}
