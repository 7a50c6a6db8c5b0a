package ws1s

import (
	"context"
	"iter"
	"strconv"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
)

// An Op names the function that built an expression. Later releases may add more.
type Op uint8

// The operators. Each but OpVar and OpNil is named after its builder.
const (
	OpVar Op = iota // the expression is a [Var]
	OpTrue
	OpFalse
	OpNot
	OpAnd
	OpOr
	OpImplies
	OpIff
	OpExists
	OpForAll
	OpCall
	OpAccepts
	OpEq
	OpLess
	OpLessEq
	OpIn
	OpSubset
	OpSetEq
	OpSingleton
	OpSucc
	OpConst
	OpPlus
	OpMinus
	OpMin
	OpMax
	OpEmpty
	OpSetOf
	OpRange
	OpUnion
	OpIntersect
	OpDiff
	OpShift
	OpShiftDown
	OpNil // the expression is nil, or stands for none: see [Validate]
	OpIfNat
	OpIfSet
	OpRecognizes
)

var opNames = [...]string{
	"Var", "True", "False", "Not", "And", "Or", "Implies", "Iff", "Exists", "ForAll", "Call", "Accepts",
	"Eq", "Less", "LessEq", "In", "Subset", "SetEq", "Singleton", "Succ",
	"Const", "Plus", "Minus", "Min", "Max",
	"Empty", "SetOf", "Range", "Union", "Intersect", "Diff", "Shift", "ShiftDown", "Nil",
	"IfNat", "IfSet", "Recognizes",
}

// String returns the name of the builder, such as "And".
func (op Op) String() string { return enumName("Op", opNames[:], int(op)) }

func enumName(kind string, names []string, i int) string {
	if 0 <= i && i < len(names) {
		return names[i]
	}
	return kind + "(" + strconv.Itoa(i) + ")"
}

// A Node is the outermost operator of an expression, with the arguments that
// its builder was given.
type Node struct {
	Op        Op
	Operands  []Expr
	K         int              // of OpConst, OpPlus, OpMinus, OpShift and OpShiftDown
	Bound     Vars             // of OpExists and OpForAll
	Predicate *Predicate       // of OpCall
	Automaton *automata.DFA    // of OpAccepts
	Machine   automata.Machine // of OpRecognizes
}

// Inspect takes e apart. The slices in the result are the caller's.
func Inspect(e Expr) Node {
	n := nodeOf(e)
	if n == nil {
		return Node{Op: OpNil}
	}
	n = n.Expanded()
	parts := Node{Op: Op(n.Op), Operands: exprsOf(n.Args), K: n.K}
	if n.Extra != nil {
		parts.Bound = varsOf(n.Bound)
		parts.Predicate = (*Predicate)(n.Predicate)
		parts.Automaton = (*automata.DFA)(n.Automaton)
		parts.Machine = n.Machine
	}
	return parts
}

// Walk yields every expression in e, operands before their operator and e last.
// The body of a called predicate counts as an operand. A shared expression is
// yielded once, so the time is linear in the memory that e takes, and
// expressions are comparable, so they can key a map of results.
func Walk(e Expr) iter.Seq[Expr] {
	return func(yield func(Expr) bool) {
		for n := range expr.Walk(nodeOf(e), true) {
			if !yield(exprOf(n)) {
				return
			}
		}
	}
}

// FreeVars returns the free variables of e, in the order of their first
// occurrence. Its error is that of [Validate], or of a limit.
func FreeVars(ctx context.Context, e Expr) (vars Vars, err error) {
	if err := Validate(e); err != nil {
		return nil, err
	}
	defer budget.Catch(&err)
	return varsOf(expr.FreeVars(budget.Of(ctx), nodeOf(e))), nil
}
