package arith

import (
	"fmt"
	"strings"

	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/integer"
)

// Format returns l as the format of a ws1s.Notation, whose operands from the one
// numbered first, counting from 1, are those of l.
func (l Linear) Format(first int) string {
	var b strings.Builder
	term := func(a integer.Int, operand string) {
		switch {
		case a.Sign() < 0 && b.Len() == 0:
			b.WriteString("-")
		case a.Sign() < 0:
			b.WriteString(" - ")
		case b.Len() > 0:
			b.WriteString(" + ")
		}
		switch {
		case operand == "":
			fmt.Fprint(&b, a.Abs())
		case a.Abs().IsOne():
			b.WriteString(operand)
		default:
			fmt.Fprint(&b, a.Abs(), "*", operand)
		}
	}
	for i, a := range l.Coefficients {
		if !a.IsZero() {
			term(a, fmt.Sprintf("%%[%d]v", first+i))
		}
	}
	if !l.Constant.IsZero() || b.Len() == 0 {
		term(l.Constant, "")
	}
	return b.String()
}

// sides returns the terms of sign·l that are added, and those that are subtracted
// together with the constant. Their difference is sign·l.
func (l Linear) sides(sign integer.Int) (left, right Linear) {
	left.Coefficients = make([]integer.Int, len(l.Coefficients))
	right.Coefficients = make([]integer.Int, len(l.Coefficients))
	right.Constant = l.Constant.Mul(sign).Neg()
	for i, a := range l.Coefficients {
		if a = a.Mul(sign); a.Sign() > 0 {
			left.Coefficients[i] = a
		} else {
			right.Coefficients[i] = a.Neg()
		}
	}
	return left, right
}

// NotationOn implements [expr.Contextual]. The first variable is on the left.
func (c *Constraint) NotationOn(_ []*expr.Node, negated bool) string {
	sign, operators := integer.Of(1), [2]string{" = ", " != "}
	if c.Relation == AtLeastZero {
		operators = [2]string{" >= ", " < "}
		if leading := c.leadingSign(); leading < 0 {
			sign, operators = integer.Of(-1), [2]string{" <= ", " > "}
		}
	}
	operator := operators[0]
	if negated {
		operator = operators[1]
	}
	if c.Relation == Multiple {
		return fmt.Sprintf("mod(%s, %v)%s0", c.Format(1), c.Modulus, operator)
	}
	left, right := c.sides(sign)
	return left.Format(1) + operator + right.Format(1)
}

func (l Linear) leadingSign() int {
	for _, a := range l.Coefficients {
		if !a.IsZero() {
			return a.Sign()
		}
	}
	return 0
}

// Notation implements [expr.Notated].
func (t *Total) Notation() string { return t.Format(1) }

// Notation implements [expr.Notated].
func (q *Quotient) Notation() string {
	return fmt.Sprintf("div(%s, %v)", q.Dividend.Format(1), q.Divisor)
}

// Notation implements [expr.Notated].
func (r *Remainder) Notation() string {
	return fmt.Sprintf("mod(%s, %v)", r.Dividend.Format(1), r.Divisor)
}

// Notation implements [expr.Notated].
func (c *Choice) Notation() string {
	return "if(%v, " + c.Then.Format(2) + ", " + c.Else.Format(2+len(c.Then.Coefficients)) + ")"
}
