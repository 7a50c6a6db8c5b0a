package ws1s

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/internal/expr"
)

// A Notation is a text with operands in it, for a package of builders to say how its
// terms and formulas print. It is immutable.
type Notation expr.Notation

// NewNotation returns the notation of a format, in which
//
//	%v       is the next operand, in parentheses where it needs them
//	%n       is the same, but for a part of what [Encode] has named it is that name
//	%[2]v    is operand 2, after which the next is 3
//	%%       is a percent sign
//
// An operand is an [Expr], a *Notation, or anything else with a String method. Nothing
// is printed until the text is needed.
func NewNotation(format string, operands ...fmt.Stringer) *Notation {
	return &Notation{format, slices.Clone(operands)}
}

// String returns the text, as that of an [Expr].
func (n *Notation) String() string {
	p := printer{limit: maxText}
	p.operand(n, false)
	return p.text()
}

// For returns a formula that is f in every way, except that it prints as n. A copy
// that [Substitute] changes prints as f would.
func (n *Notation) For(f Formula) Formula {
	if n == nil || Validate(f) != nil {
		return f
	}
	original := nodeOf(f)
	if original.Op == expr.Var {
		original = expr.New(expr.And, 0, original)
	}
	notated := original.With(original.Args)
	if notated.Extra == nil {
		notated.Extra = new(expr.Extra)
	}
	notated.Notation = (*expr.Notation)(n)
	return (*formula)(notated)
}

// notationOf returns the notation that n was given, or that its machine or its function
// gives it, or nil.
func notationOf(n *node) *Notation {
	if n == nil || n.Err != nil {
		return nil
	}
	if n.Extra != nil && n.Notation != nil {
		return (*Notation)(n.Notation)
	}
	var operator fmt.Stringer
	negated := n.Op == expr.Not
	if negated {
		n = n.Args[0]
	}
	switch {
	case n.Op == expr.Apply:
		operator = n.Function
	case n.Op == expr.Recognizes && n.Notation == nil:
		operator = n.Machine
	}
	if o, ok := operator.(expr.Contextual); ok {
		return applied(o.NotationOn(n.Args, negated), n)
	}
	if o, ok := operator.(expr.Notated); ok && !negated {
		return applied(o.Notation(), n)
	}
	return nil
}

// applied returns the notation of a format for the operands of n. That is nil if it
// would name a whole of which n has only some parts, as it may after a substitution.
func applied(format string, n *node) *Notation {
	notation := &Notation{Format: format}
	for _, arg := range n.Args {
		notation.Operands = append(notation.Operands, exprOf(arg))
	}
	for _, h := range parseFormat(notation.Format) {
		if h.verb == 'n' && h.operand < len(n.Args) && wholeAmong(n.Args[h.operand], n.Args) == nil {
			return nil
		}
	}
	return notation
}

// wholeAmong returns what v is a part of, if list has all of its parts, and otherwise nil.
func wholeAmong(v *node, list []*node) *expr.Whole {
	if v == nil || v.Op != expr.Var || v.Whole() == nil {
		return nil
	}
	for _, part := range v.Whole().Parts {
		if !slices.Contains(list, part) {
			return nil
		}
	}
	return v.Whole()
}

// A piece is the text before a verb of a format, with that verb. The last has none.
type piece struct {
	text    string
	verb    byte
	operand int // from 0
}

// parseFormat takes a format apart. What is no verb stays as it is.
func parseFormat(format string) (pieces []piece) {
	var text strings.Builder
	next := 0
	for {
		before, rest, found := strings.Cut(format, "%")
		text.WriteString(before)
		if !found {
			return append(pieces, piece{text: text.String()})
		}
		format = rest
		operand := next
		if indexed, ok := strings.CutPrefix(rest, "["); ok {
			index, after, _ := strings.Cut(indexed, "]")
			if i, err := strconv.Atoi(index); err == nil && i > 0 {
				operand, rest = i-1, after
			}
		}
		if !strings.HasPrefix(rest, "v") && !strings.HasPrefix(rest, "n") {
			text.WriteByte('%')
			format = strings.TrimPrefix(format, "%")
			continue
		}
		pieces = append(pieces, piece{text.String(), rest[0], operand})
		text.Reset()
		format, next = rest[1:], operand+1
	}
}

// notation prints n.
func (p *printer) notation(n *Notation) {
	if n == nil {
		p.WriteString("<nil>")
		return
	}
	pieces := parseFormat(n.Format)
	for i, h := range pieces {
		p.WriteString(h.text)
		switch {
		case h.verb == 0 || p.full():
			return
		case h.operand >= len(n.Operands):
			p.WriteString("<missing>")
		case h.verb == 'n':
			p.whole(n.Operands[h.operand])
		default:
			first, last := i == 0, i == len(pieces)-2
			bare := opensOperand(h.text, first) && closesOperand(pieces[i+1].text, last)
			p.operand(n.Operands[h.operand], !bare)
		}
	}
}

// whole prints the name of what x is a part of, or else x.
func (p *printer) whole(x fmt.Stringer) {
	e, _ := x.(Expr)
	if v := nodeOf(e); v != nil && v.Op == expr.Var && v.Whole() != nil {
		p.WriteString(p.variables.variable(v.Whole().Self))
		return
	}
	p.operand(x, true)
}

// operand prints x. If it is tightly bound, a text with operators gets parentheses.
func (p *printer) operand(x fmt.Stringer, tight bool) {
	switch x := x.(type) {
	case *Notation:
		p.enclosed(tight && x != nil && !x.isClosed(), func() { p.notation(x) })
	case Expr:
		n := nodeOf(x)
		if notation := notationOf(n); notation != nil {
			p.operand(notation, tight)
			return
		}
		p.enclosed(tight && !isClosed(n), func() { p.plain(n) })
	default:
		fmt.Fprint(p, x)
	}
}

// isClosed reports whether n needs no parentheses anywhere: all its spaces are inside
// brackets.
func (n *Notation) isClosed() bool {
	depth := 0
	for _, c := range n.Format {
		switch {
		case strings.ContainsRune("([{", c):
			depth++
		case strings.ContainsRune(")]}", c):
			depth--
		case c == '"', c == '`': // brackets in a quoted text do not count
			return false
		case c == ' ' && depth <= 0:
			return false
		}
	}
	return true
}

// isLoose reports whether a word of a notation binds less than any operator on terms.
func isLoose(word string) bool {
	return slices.Contains([]string{"=", "==", "!=", "<", "<=", ">", ">=", ":="}, word)
}

// opensOperand reports whether an operand needs no parenthesis after text.
func opensOperand(text string, first bool) bool {
	words := strings.Fields(text)
	if len(words) == 0 {
		return first
	}
	word := words[len(words)-1]
	return isLoose(word) || strings.ContainsAny(word[len(word)-1:], "([{,")
}

// closesOperand reports whether an operand needs no parenthesis before text.
func closesOperand(text string, last bool) bool {
	words := strings.Fields(text)
	if len(words) == 0 {
		return last
	}
	return isLoose(words[0]) || strings.ContainsAny(words[0][:1], ")]},")
}
