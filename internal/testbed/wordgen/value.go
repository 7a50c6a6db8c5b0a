package wordgen

import (
	"iter"

	"golang.org/x/exp/constraints"

	"github.com/selkie-solver/selkie/ws1s/bitvec"
)

// Values gives variables their bits.
type Values map[*Term]uint64

// mask returns the greatest bits of a type, which is 1 for a formula.
func mask(t bitvec.Type) uint64 { return ^uint64(0) >> (64 - max(t.Bits(), 1)) }

// extended returns the bits x of type t as 64.
func extended(t bitvec.Type, x uint64) uint64 {
	if t.Signed() && x>>(t.Bits()-1) == 1 {
		return x | ^mask(t)
	}
	return x
}

func bit(truth bool) uint64 {
	if truth {
		return 1
	}
	return 0
}

// All yields every assignment to vars, in one map.
func All(vars []*Term) iter.Seq[Values] {
	return func(yield func(Values) bool) {
		for values := (Values{}); yield(values); {
			i := 0
			for ; i < len(vars) && values[vars[i]] == mask(vars[i].Type); i++ {
				values[vars[i]] = 0
			}
			if i == len(vars) {
				return
			}
			values[vars[i]]++
		}
	}
}

// Satisfiable reports whether the formula t holds for some values of vars.
func (t *Term) Satisfiable(vars []*Term) bool {
	for values := range All(vars) {
		if t.Value(values) == 1 {
			return true
		}
	}
	return false
}

// Value returns the bits of t. A quantifier tries every value.
func (t *Term) Value(values Values) uint64 {
	switch t.Op {
	case "var":
		return values[t]
	case "const":
		return t.K
	case "forall", "exists":
		v, decisive := t.Args[0], bit(t.Op == "exists")
		for values[v] = 0; values[v] <= mask(v.Type); values[v]++ {
			if t.Args[1].Value(values) == decisive {
				return decisive
			}
		}
		return 1 - decisive
	case "if":
		return t.Args[2-t.Args[0].Value(values)].Value(values)
	}
	first := t.Args[0].Type
	x := extended(first, t.Args[0].Value(values))
	switch t.Op {
	case "convert":
		return x & mask(t.Type)
	case "neg":
		return -x & mask(t.Type)
	case "not", "!":
		return ^x & mask(t.Type)
	case "bit":
		return x >> t.K & 1
	}
	y := t.Args[1].Value(values)
	if t.Op != "<<" && t.Op != ">>" {
		y = extended(first, y)
	}
	if first.Signed() {
		return binary(t.Op, int64(x), int64(y), y) & mask(t.Type)
	}
	return binary(t.Op, x, y, y) & mask(t.Type)
}

// Native returns the binary operators of Go's own type t, on bits. Those of the result
// may be extended.
func Native(t bitvec.Type) func(op string, x, y uint64) uint64 {
	return map[string]func(string, uint64, uint64) uint64{
		"int8": native[int8], "int16": native[int16], "int32": native[int32], "int64": native[int64],
		"uint8": native[uint8], "uint16": native[uint16], "uint32": native[uint32], "uint64": native[uint64],
	}[t.String()]
}

func native[T constraints.Integer](op string, x, y uint64) uint64 { return binary(op, T(x), T(y), y) }

// binary returns Go's x op y, or x op count for a shift. Where Go would panic, it returns
// what SMT-LIB says.
func binary[T constraints.Integer](op string, x, y T, count uint64) uint64 {
	switch {
	case op == "/" && y == 0 && x < 0:
		return 1
	case op == "/" && y == 0:
		return uint64(^y)
	case op == "%" && y == 0:
		return uint64(x)
	}
	switch op {
	case "+":
		return uint64(x + y)
	case "-":
		return uint64(x - y)
	case "*":
		return uint64(x * y)
	case "/":
		return uint64(x / y)
	case "%":
		return uint64(x % y)
	case "&", "&&":
		return uint64(x & y)
	case "|", "||":
		return uint64(x | y)
	case "^":
		return uint64(x ^ y)
	case "&^":
		return uint64(x &^ y)
	case "<<":
		return uint64(x << count)
	case ">>":
		return uint64(x >> count)
	case "==", "iff":
		return bit(x == y)
	case "!=":
		return bit(x != y)
	case "<":
		return bit(x < y)
	case "<=":
		return bit(x <= y)
	case ">":
		return bit(x > y)
	}
	return bit(x >= y)
}
