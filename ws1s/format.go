package ws1s

import (
	"slices"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/internal/expr"
)

const (
	// maxText bounds the text of an expression, whose sharing it writes out.
	maxText = 64 << 10
	// maxPrintedDepth bounds the recursion to some megabytes of stack.
	maxPrintedDepth = 10_000
)

// A syntax is the text before, between and after the operands of an operator.
type syntax struct {
	before, between, after string
	closed                 bool // whether it needs no parentheses as an operand
}

var syntaxes = [...]syntax{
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
	return p.text()
}

type printer struct {
	strings.Builder
	limit, depth          int
	tooDeep               bool
	variables, predicates namer
}

func (p *printer) full() bool { return p.Len() > p.limit || p.tooDeep }

func (p *printer) text() string {
	if p.full() {
		return strings.ToValidUTF8(p.String()[:min(p.limit, p.Len())], "") + "…"
	}
	return p.String()
}

// enclosed prints one level of nesting, in parentheses if they are asked for.
func (p *printer) enclosed(parentheses bool, print func()) {
	p.tooDeep = p.tooDeep || p.depth == maxPrintedDepth
	if p.tooDeep {
		return
	}
	p.depth++
	if parentheses {
		p.WriteByte('(')
	}
	print()
	if parentheses && !p.tooDeep {
		p.WriteByte(')')
	}
	p.depth--
}

func (p *printer) print(n *node) { p.operand(exprOf(n), false) }

// plain prints n, which has no notation.
func (p *printer) plain(n *node) {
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
	note := syntaxes[n.Op]
	p.WriteString(note.before)
	for i, arg := range n.Args {
		if p.full() {
			return
		}
		if i > 0 {
			p.WriteString(note.between)
		}
		p.operand(exprOf(arg), bindsTightly(n, arg))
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
	named := map[*expr.Whole]bool{}
	for _, v := range n.Bound {
		if p.full() {
			return
		}
		order := orderOf(v)
		if w := wholeAmong(v, n.Bound); w != nil {
			if named[w] {
				continue
			}
			named[w] = true
			v, order = w.Self, ""
		}
		if v != nil && !p.variables.knows(v) {
			local = append(local, v)
		}
		p.WriteString(word + order + " ")
		p.print(v)
		p.WriteString(": ")
	}
	if !p.full() {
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

// isClosed reports whether n, which has no notation, needs no parentheses anywhere.
func isClosed(n *node) bool { return n == nil || n.Op == expr.Var || syntaxes[n.Op].closed }

// bindsTightly reports whether n needs parentheses under parent, unless it is closed.
func bindsTightly(parent, n *node) bool {
	switch {
	case n == nil || parent.Op == expr.Not:
		return true
	case syntaxes[parent.Op].closed:
		return false
	}
	isComparison := func(op expr.Op) bool { return expr.Eq <= op && op <= expr.SetEq }
	isNotatedAtom := n.Sort() == expr.SortBool && notationOf(n) != nil
	return !isComparison(n.Op) && !isNotatedAtom && !isComparison(parent.Op)
}
