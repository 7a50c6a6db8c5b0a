package main

import (
	"go/token"
	"go/types"
	"math/big"

	"golang.org/x/tools/go/ssa"

	"github.com/selkie-solver/selkie/ws1s"
)

// after returns what holds once an instruction has run without a panic. Here and
// below, nil means that nothing is known.
func (v *values) after(instr ssa.Instruction) ws1s.Formula {
	result, ok := instr.(ssa.Value)
	if !ok {
		return nil
	}
	inRange, effect := v.inRange(result), v.effect(result)
	if effect == nil {
		return inRange
	}
	return all(inRange, effect)
}

func (v *values) effect(result ssa.Value) ws1s.Formula {
	switch r := result.(type) {
	case *ssa.BinOp:
		if isInteger(r.Type()) {
			return v.arithmetic(r)
		}
	case *ssa.ChangeType:
		return v.same(r, r.X)
	case *ssa.Convert:
		if isInteger(r.Type()) && isInteger(r.X.Type()) {
			return ws1s.Implies(v.fits(v.integer(r.X), r.Type()), v.same(r, r.X))
		}
	case *ssa.Call:
		return v.call(r)
	case *ssa.MakeSlice:
		if hasLength(r.Type()) && isInteger(r.Len.Type()) {
			return equal(v.integer(r), v.integer(r.Len))
		}
	case *ssa.Slice:
		return v.slice(r)
	case *ssa.Index:
		return v.index(r.X, r.Index)
	case *ssa.IndexAddr:
		return v.index(r.X, r.Index)
	}
	return nil
}

// arithmetic understands an operation with a constant, and the sign of a shift.
func (v *values) arithmetic(op *ssa.BinOp) ws1s.Formula {
	operand, k := op.X, constantOf(op.Y)
	if k == nil && (op.Op == token.ADD || op.Op == token.AND) {
		operand, k = op.Y, constantOf(op.X)
	}
	x, r, zero := v.integer(operand), v.integer(op), v.constant(0)
	towardZero := ws1s.Or(between(zero, r, x), between(x, r, zero))
	switch {
	case op.Op == token.SHR:
		return towardZero
	case k == nil:
		return nil
	case op.Op == token.ADD:
		return v.sum(x, k, r, op.Type())
	case op.Op == token.SUB:
		return v.sum(x, k.Neg(k), r, op.Type())
	case k.Sign() <= 0:
		return nil
	case op.Op == token.AND:
		return between(zero, r, v.landmarks.constant(k))
	case op.Op == token.QUO:
		return towardZero
	case op.Op == token.REM:
		return ws1s.And(towardZero, less(r, v.landmarks.constant(k)), less(v.landmarks.constant(k.Neg(k)), r))
	}
	return nil
}

// sum says that r is x + k in the type t, where it wraps around.
func (v *values) sum(x integer, k *big.Int, r integer, t types.Type) ws1s.Formula {
	least, greatest := v.limits(t)
	count := new(big.Int).Sub(greatest, least)
	count.Add(count, big.NewInt(1))
	if k.Sign() >= 0 {
		fits := atMost(x, v.landmarks.constant(greatest.Sub(greatest, k)))
		return ws1s.If(fits, differsBy(x, r, k), differsBy(x, r, count.Sub(k, count)))
	}
	fits := atMost(v.landmarks.constant(least.Sub(least, k)), x)
	return ws1s.If(fits, differsBy(x, r, k), differsBy(x, r, count.Add(k, count)))
}

func (v *values) call(call *ssa.Call) ws1s.Formula {
	args := call.Call.Args
	switch name := builtin(call); {
	case name == "cap" && hasLength(args[0].Type()):
		return atMost(v.integer(args[0]), v.integer(call))
	case name == "len", name == "cap", name == "copy":
		return atMost(v.constant(0), v.integer(call))
	case name == "append" && hasLength(call.Type()):
		return atMost(v.integer(args[0]), v.integer(call))
	case (name == "min" || name == "max") && isInteger(call.Type()):
		bound := token.LEQ
		if name == "max" {
			bound = token.GEQ
		}
		var bounds, choices []ws1s.Formula
		for _, arg := range args {
			bounds = append(bounds, compare(v.integer(call), bound, v.integer(arg)))
			choices = append(choices, v.same(call, arg))
		}
		return ws1s.And(ws1s.And(bounds...), ws1s.Or(choices...))
	}
	return nil
}

// length returns that of a slice, a string, an array or a pointer to one.
func (v *values) length(x ssa.Value) (n integer, ok bool) {
	t := x.Type().Underlying()
	if hasLength(t) {
		return v.integer(x), true
	}
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem().Underlying()
	}
	if array, ok := t.(*types.Array); ok {
		return v.constant(array.Len()), true
	}
	return integer{}, false
}

func (v *values) index(x, i ssa.Value) ws1s.Formula {
	n, ok := v.length(x)
	if !ok || !isInteger(i.Type()) {
		return nil
	}
	return between(v.constant(0), v.integer(i), n.plus(-1))
}

// slice gives x[lo:hi] its length. A slice can be cut beyond its own length, up to
// its capacity, so hi has a bound only for a string or an array.
func (v *values) slice(s *ssa.Slice) ws1s.Formula {
	n, ok := v.length(s.X)
	if !ok || !hasLength(s.Type()) || s.Low != nil && !isInteger(s.Low.Type()) || s.High != nil && !isInteger(s.High.Type()) {
		return nil
	}
	zero, length := v.constant(0), v.integer(s)
	lo, hi, cut := zero, n, new(big.Int)
	if s.Low != nil {
		lo, cut = v.integer(s.Low), constantOf(s.Low)
	}
	if s.High != nil {
		hi = v.integer(s.High)
	}
	facts := []ws1s.Formula{between(zero, lo, hi)}
	if _, isSlice := s.X.Type().Underlying().(*types.Slice); !isSlice {
		facts = append(facts, atMost(hi, n))
	}
	if cut != nil {
		return ws1s.And(append(facts, differsBy(length, hi, cut))...)
	}
	return ws1s.And(append(facts, atMost(length, hi), ws1s.Iff(equal(length, zero), equal(lo, hi)))...)
}
