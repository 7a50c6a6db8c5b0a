package queries

import (
	"fmt"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
)

// SMTLIB returns the commands that assert a formula from a [Generator]. They spell
// out what SMT-LIB does not assume: no number is negative, every set ends, and
// the least and the greatest element of an empty set are 0.
func SMTLIB(f ws1s.Formula) string {
	var text strings.Builder
	printf := func(format string, name string) { text.WriteString(strings.ReplaceAll(format, "@", name) + "\n") }
	hasExtremes := map[ws1s.Expr]bool{}
	for part := range ws1s.Walk(f) {
		switch n := ws1s.Inspect(part); v := part.(type) {
		case *ws1s.BoolVar:
			printf("(declare-const @ Bool)", v.Name())
		case *ws1s.NatVar:
			if !strings.HasPrefix(v.Name(), boundPrefix) {
				printf("(declare-const @ Int) (assert (<= 0 @))", v.Name())
			}
		case *ws1s.SetVar:
			printf("(declare-fun has@ (Int) Bool) (declare-const end@ Int)", v.Name())
			printf("(define-fun @ ((p Int)) Bool (and (<= 0 p) (< p end@) (has@ p)))", v.Name())
		default:
			if n.Op != ws1s.OpMin && n.Op != ws1s.OpMax || hasExtremes[n.Operands[0]] {
				continue
			}
			hasExtremes[n.Operands[0]] = true
			name := n.Operands[0].String()
			printf("(declare-const Min@ Int) (declare-const Max@ Int)", name)
			printf("(assert (forall ((p Int)) (=> (@ p) (and (<= Min@ p Max@) (@ Min@) (@ Max@)))))", name)
			printf("(assert (or (@ Min@) (= 0 Min@ Max@)))", name)
		}
	}
	return text.String() + "(assert " + term(f) + ")\n"
}

var operators = map[ws1s.Op]string{
	ws1s.OpNot: "not", ws1s.OpAnd: "and true", ws1s.OpOr: "or false", ws1s.OpImplies: "=>", ws1s.OpIff: "=",
	ws1s.OpEq: "=", ws1s.OpLess: "<", ws1s.OpLessEq: "<=", ws1s.OpIfNat: "ite",
}

// term returns a formula or a number.
func term(e ws1s.Expr) string {
	n := ws1s.Inspect(e)
	switch n.Op {
	case ws1s.OpVar, ws1s.OpTrue, ws1s.OpFalse, ws1s.OpConst:
		return e.String()
	case ws1s.OpPlus:
		return fmt.Sprintf("(+ %s %d)", term(n.Operands[0]), n.K)
	case ws1s.OpMinus:
		return fmt.Sprintf("(let ((d (- %s %d))) (ite (< d 0) 0 d))", term(n.Operands[0]), n.K)
	case ws1s.OpMin, ws1s.OpMax:
		return n.Op.String() + n.Operands[0].String()
	case ws1s.OpIn:
		return member(term(n.Operands[0]), n.Operands[1])
	case ws1s.OpSubset:
		return fmt.Sprintf("(forall ((p Int)) (=> (<= 0 p) %s %s))", member("p", n.Operands[0]), member("p", n.Operands[1]))
	case ws1s.OpSetEq:
		return fmt.Sprintf("(forall ((p Int)) (=> (<= 0 p) (= %s %s)))", member("p", n.Operands[0]), member("p", n.Operands[1]))
	case ws1s.OpExists:
		return fmt.Sprintf("(exists ((%s Int)) (and (<= 0 %[1]s) %s))", n.Bound[0], term(n.Operands[0]))
	case ws1s.OpForAll:
		return fmt.Sprintf("(forall ((%s Int)) (=> (<= 0 %[1]s) %s))", n.Bound[0], term(n.Operands[0]))
	}
	parts := []string{operators[n.Op]}
	for _, operand := range n.Operands {
		parts = append(parts, term(operand))
	}
	return "(" + strings.Join(parts, " ") + ")"
}

// member returns p ∈ set.
func member(p string, set ws1s.Expr) string {
	n := ws1s.Inspect(set)
	switch n.Op {
	case ws1s.OpVar:
		return fmt.Sprintf("(%s %s)", set, p)
	case ws1s.OpSetOf:
		return fmt.Sprintf("(= %s %s)", p, term(n.Operands[0]))
	case ws1s.OpRange:
		return fmt.Sprintf("(<= %s %s %s)", term(n.Operands[0]), p, term(n.Operands[1]))
	case ws1s.OpUnion:
		return fmt.Sprintf("(or %s %s)", member(p, n.Operands[0]), member(p, n.Operands[1]))
	case ws1s.OpIntersect:
		return fmt.Sprintf("(and %s %s)", member(p, n.Operands[0]), member(p, n.Operands[1]))
	}
	return fmt.Sprintf("(and %s (not %s))", member(p, n.Operands[0]), member(p, n.Operands[1]))
}
