package ws1s

import (
	"slices"
	"strconv"
	"strings"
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
	OpTrue:       {"true", "", "", true},
	OpFalse:      {"false", "", "", true},
	OpNot:        {"~", "", "", true},
	OpAnd:        {between: " & "},
	OpOr:         {between: " | "},
	OpImplies:    {between: " => "},
	OpIff:        {between: " <=> "},
	OpCall:       {"(", ", ", ")", true},
	OpAccepts:    {"accepts(", ", ", ")", true},
	OpEq:         {between: " = "},
	OpLess:       {between: " < "},
	OpLessEq:     {between: " <= "},
	OpIn:         {between: " in "},
	OpSubset:     {between: " sub "},
	OpSetEq:      {between: " = "},
	OpSingleton:  {"singleton(", "", ")", true},
	OpSucc:       {"succ(", ", ", ")", true},
	OpConst:      {closed: true},
	OpPlus:       {after: " + "},
	OpMinus:      {after: " - "},
	OpMin:        {"min(", "", ")", true},
	OpMax:        {"max(", "", ")", true},
	OpEmpty:      {"{}", "", "", true},
	OpSetOf:      {"{", ", ", "}", true},
	OpRange:      {"{", ", ..., ", "}", true},
	OpUnion:      {between: " union "},
	OpIntersect:  {between: " inter "},
	OpDiff:       {between: ` \ `},
	OpShift:      {after: " + "},
	OpShiftDown:  {after: " - "},
	OpNil:        {"<malformed>", "", "", true},
	OpIfNat:      {"if(", ", ", ")", true},
	OpIfSet:      {"if(", ", ", ")", true},
	OpRecognizes: {"(", ", ", ")", true},
}

func format(e Expr) string { return formatUpTo(e, maxText) }

func formatUpTo(e Expr, limit int) string {
	p := printer{limit: limit}
	p.print(e)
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

func (p *printer) print(e Expr) {
	n := nodeOf(e)
	if n == nil {
		p.WriteString("<nil>")
		return
	}
	switch n.op {
	case OpVar:
		p.WriteString(p.variables.variable(e.self().(Var)))
		return
	case OpExists, OpForAll:
		p.quantifier(n)
		return
	case OpCall:
		p.WriteString(p.predicates.name(n.predicate.orZero().def, n.predicate.Name()))
	case OpRecognizes:
		if n.machine != nil {
			p.WriteString(quoteName(n.machine.String()))
		}
	case OpAnd, OpOr:
		if len(n.args) == 0 {
			p.WriteString(strconv.FormatBool(n.op == OpAnd))
		}
	}
	note := notations[n.op]
	p.WriteString(note.before)
	for i, arg := range n.args {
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
	switch n.op {
	case OpConst, OpPlus, OpMinus, OpShift, OpShiftDown:
		p.WriteString(strconv.Itoa(n.k))
	}
}

func (p *printer) quantifier(n *node) {
	word := "ex"
	if n.op == OpForAll {
		word = "all"
	}
	if len(n.bound) == 0 {
		p.WriteString(word + ": ")
	}
	var local Vars
	for _, v := range n.bound {
		if p.Len() > p.limit {
			return
		}
		if v != nil && !p.variables.knows(v) {
			local = append(local, v)
		}
		p.WriteString(word + strconv.Itoa(int(sortOf(v))) + " ")
		p.print(v)
		p.WriteString(": ")
	}
	if p.Len() <= p.limit {
		p.print(n.args[0])
	}
	for _, v := range slices.Backward(local) {
		p.variables.release(v)
	}
}

func needsParentheses(parent *node, arg Expr) bool {
	n := nodeOf(arg)
	isAtom := func(op Op) bool { return OpEq <= op && op <= OpSetEq }
	switch {
	case n == nil || n.op == OpVar || notations[n.op].closed:
		return false
	case parent.op == OpNot:
		return true
	case notations[parent.op].closed:
		return false
	}
	return !isAtom(n.op) && !isAtom(parent.op)
}
