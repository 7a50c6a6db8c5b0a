package linear

import (
	"context"
	"math/big"
	"reflect"

	"github.com/selkie-solver/selkie/internal/arith"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/nodes"
	"github.com/selkie-solver/selkie/ws1s"
)

// An Int is an integer: a variable from [NewInt], or a term built from variables
// and constants. It is immutable, and safe to share between goroutines.
type Int struct {
	// The value is sum plus the parts, which are multiplied out only when they are needed.
	sum   arith.Sum
	parts []part
	// weight is about the steps that this takes. It is 0 only in the zero Int.
	weight int
	fault  ws1s.Formula // if not nil, the first misuse in or below the term
}

// A part is a multiple of a term.
type part struct {
	factor integer.Int
	term   *Int
}

// maxWeight bounds the work of using a term, so that building takes linear time
// however often terms are shared.
const maxWeight = 1 << 8

// A Number is a constant: a Go integer, or a *big.Int, which is copied.
type Number interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | *big.Int
}

// toInteger returns a copy of n. It reports false for a nil pointer.
func toInteger[N Number](n N) (integer.Int, bool) {
	switch v := reflect.ValueOf(n); {
	case v.CanInt():
		return integer.Of(v.Int()), true
	case v.CanUint():
		return integer.OfBig(new(big.Int).SetUint64(v.Uint())), true
	case v.IsNil():
		return integer.Int{}, false
	}
	pointer := any(n).(*big.Int)
	if pointer.IsInt64() {
		return integer.Of(pointer.Int64()), true
	}
	return integer.OfBig(new(big.Int).Set(pointer)), true
}

// NewInt returns a new variable that ranges over all integers.
func NewInt(name string) *Int {
	digits := ws1s.NewSet(name)
	x := ofNode(nodes.Of(digits))
	ws1s.Encode(name, encoding{x}, digits)
	return x
}

func ofNode(n *expr.Node) *Int { return ofSum(arith.Of(n)) }

func ofSum(s arith.Sum) *Int { return &Int{sum: s, weight: 1 + len(s.Operands)} }

func constant(k integer.Int) *Int { return ofSum(arith.Sum{Linear: arith.Linear{Constant: k}}) }

// Const returns the integer n.
func Const[N Number](n N) *Int {
	k, ok := toInteger(n)
	if !ok {
		return &Int{fault: misuse("Const", errNilConstant)}
	}
	return constant(k)
}

// Sum returns the sum of ts, which is 0 if there are none.
func Sum(ts ...*Int) *Int {
	if fault := faultOf("Sum", ts...); fault != nil {
		return &Int{fault: fault}
	}
	parts := make([]part, len(ts))
	for i, t := range ts {
		parts[i] = part{integer.Of(1), t}
	}
	return combine(parts...)
}

// Sub returns t - u.
func Sub(t, u *Int) *Int {
	if fault := faultOf("Sub", t, u); fault != nil {
		return &Int{fault: fault}
	}
	return combine(part{integer.Of(1), t}, part{integer.Of(-1), u})
}

// Times returns k·t.
func Times[N Number](k N, t *Int) *Int {
	factor, ok := toInteger(k)
	fault := faultOf("Times", t)
	if fault == nil && !ok {
		fault = misuse("Times", errNilConstant)
	}
	if fault != nil {
		return &Int{fault: fault}
	}
	return combine(part{factor, t})
}

// If returns t where c holds, and u elsewhere.
func If(c ws1s.Formula, t, u *Int) *Int {
	if err := ws1s.Validate(c); err != nil {
		return &Int{fault: misuse("If", err)}
	}
	if fault := faultOf("If", Const(0), t, u); fault != nil { // the constant counts c as operand 1
		return &Int{fault: fault}
	}
	return ofNode(arith.If(nodes.Of(c), t.flat(), u.flat()))
}

// combine returns the sum of parts.
func combine(parts ...part) *Int {
	t := &Int{parts: parts, weight: 1}
	for _, p := range parts {
		t.weight = min(t.weight+p.term.weight, maxWeight)
	}
	if t.weight < maxWeight {
		return t
	}
	s := t.flat()
	if len(s.Operands) > maxWeight/2 {
		return ofNode(s.Total())
	}
	return ofSum(s)
}

// flat returns t multiplied out.
func (t *Int) flat() arith.Sum {
	if t.parts == nil {
		return t.sum
	}
	var a arith.Adder
	t.addTo(&a, integer.Of(1))
	return a.Sum
}

// addTo adds k·t. It recurses no deeper than the weight of t.
func (t *Int) addTo(a *arith.Adder, k integer.Int) {
	a.Add(k, t.sum)
	for _, p := range t.parts {
		p.term.addTo(a, k.Mul(p.factor))
	}
}

// Vars returns the variables of package ws1s that hold the variables in t, for a
// quantifier or a predicate to bind. Every assignment to them is an integer, and
// every integer is one assignment. The free variables of the condition of an [If]
// are among them.
func (t *Int) Vars() ws1s.Vars {
	if faultOf("Vars", t) == nil {
		if vars, err := ws1s.FreeVars(context.Background(), nodes.Expr(t.node())); err == nil {
			return vars
		}
	}
	return ws1s.Vars{nil} // which is malformed where it is bound
}

// node returns the set that is the numeral of t.
func (t *Int) node() *expr.Node {
	s := t.flat()
	if len(s.Operands) == 1 && s.Coefficients[0].IsOne() && s.Constant.IsZero() {
		return s.Operands[0]
	}
	return s.Total()
}
