package main

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
)

var operators = map[token.Token]func(x, y *bitvec.Word) *bitvec.Word{
	token.ADD: bitvec.Add, token.SUB: bitvec.Sub, token.MUL: bitvec.Mul, token.QUO: bitvec.Quo, token.REM: bitvec.Rem,
	token.AND: bitvec.And, token.OR: bitvec.Or, token.XOR: bitvec.Xor, token.AND_NOT: bitvec.AndNot,
	token.SHL: bitvec.Shl, token.SHR: bitvec.Shr,
}

// result returns the word of x in terms of its operands. Here and below, nil means
// that nothing is known.
func (v *values) result(x ssa.Value) *bitvec.Word {
	switch x := x.(type) {
	case *ssa.Const:
		return bitvec.Const(v.wordType(x.Type()), constantOf(x))
	case *ssa.BinOp:
		if isInteger(x.Type()) && isInteger(x.Y.Type()) {
			return operators[x.Op](v.word(x.X), v.word(x.Y))
		}
	case *ssa.UnOp:
		switch x.Op {
		case token.SUB:
			return bitvec.Neg(v.word(x.X))
		case token.XOR:
			return bitvec.Not(v.word(x.X))
		}
	case *ssa.ChangeType:
		if isInteger(x.X.Type()) || hasLength(x.X.Type()) {
			return v.word(x.X)
		}
	case *ssa.Convert:
		if isInteger(x.Type()) && isInteger(x.X.Type()) {
			return bitvec.Convert(v.word(x.X), v.wordType(x.Type()))
		}
	case *ssa.Call:
		return v.call(x)
	case *ssa.MakeSlice:
		return v.asInt(x.Len)
	case *ssa.Slice:
		if lo, hi := v.bounds(x); lo != nil && hi != nil {
			return bitvec.Sub(hi, lo)
		}
	}
	return nil
}

func (v *values) call(call *ssa.Call) *bitvec.Word {
	args := call.Call.Args
	switch name := builtin(call); {
	case name == "len":
		return v.length(args[0])
	case (name == "min" || name == "max") && isInteger(call.Type()):
		beats := bitvec.Less
		if name == "max" {
			beats = bitvec.Greater
		}
		best := v.word(args[0])
		for _, arg := range args[1:] {
			best = bitvec.If(beats(v.word(arg), best), v.word(arg), best)
		}
		return best
	}
	return nil
}

// asInt returns an index as an int. One that does not fit makes its instruction panic.
func (v *values) asInt(i ssa.Value) *bitvec.Word {
	if !isInteger(i.Type()) {
		return nil
	}
	return bitvec.Convert(v.word(i), v.intType())
}

// length returns that of a slice, a string, an array or a pointer to one.
func (v *values) length(x ssa.Value) *bitvec.Word {
	t := x.Type().Underlying()
	if hasLength(t) {
		return v.word(x)
	}
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem().Underlying()
	}
	if array, ok := t.(*types.Array); ok {
		return bitvec.Const(v.intType(), array.Len())
	}
	return nil
}

// bounds returns those of x[lo:hi].
func (v *values) bounds(s *ssa.Slice) (lo, hi *bitvec.Word) {
	lo, hi = bitvec.Const(v.intType(), 0), v.length(s.X)
	if s.Low != nil {
		lo = v.asInt(s.Low)
	}
	if s.High != nil {
		hi = v.asInt(s.High)
	}
	return lo, hi
}

// after returns what holds once an instruction has run without a panic.
func (v *values) after(instr ssa.Instruction) ws1s.Formula {
	switch x := instr.(type) {
	case *ssa.BinOp:
		return v.afterOperator(x)
	case *ssa.Call:
		if name := builtin(x); (name == "cap" || name == "append") && hasLength(x.Call.Args[0].Type()) {
			return bitvec.LessEq(v.word(x.Call.Args[0]), v.word(x))
		}
	case *ssa.MakeSlice:
		if n := v.asInt(x.Len); n != nil {
			return bitvec.LessEq(zeroLike(n), n)
		}
	case *ssa.Slice:
		return v.afterSlice(x)
	case *ssa.Index:
		return v.afterIndex(x.X, x.Index)
	case *ssa.IndexAddr:
		return v.afterIndex(x.X, x.Index)
	}
	return nil
}

func (v *values) afterOperator(op *ssa.BinOp) ws1s.Formula {
	if !isInteger(op.Y.Type()) {
		return nil
	}
	switch y := v.word(op.Y); op.Op {
	case token.QUO, token.REM:
		return bitvec.NotEq(y, zeroLike(y))
	case token.SHL, token.SHR:
		return bitvec.GreaterEq(y, zeroLike(y))
	}
	return nil
}

func (v *values) afterIndex(x, index ssa.Value) ws1s.Formula {
	n, i := v.length(x), v.asInt(index)
	if n == nil || i == nil {
		return nil
	}
	return ws1s.And(bitvec.LessEq(zeroLike(i), i), bitvec.Less(i, n))
}

// afterSlice bounds hi only for a string or an array. A slice can be cut beyond its own
// length, up to its capacity.
func (v *values) afterSlice(s *ssa.Slice) ws1s.Formula {
	lo, hi := v.bounds(s)
	if lo == nil || hi == nil {
		return nil
	}
	ordered := ws1s.And(bitvec.LessEq(zeroLike(lo), lo), bitvec.LessEq(lo, hi))
	if _, isSlice := s.X.Type().Underlying().(*types.Slice); isSlice || v.length(s.X) == nil {
		return ordered
	}
	return ws1s.And(ordered, bitvec.LessEq(hi, v.length(s.X)))
}
