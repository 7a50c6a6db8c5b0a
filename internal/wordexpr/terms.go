package wordexpr

// This file gives each operator its term, from those of its operands.

import (
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/word"
)

func (tr *Translator) connective(op expr.Op, args []word.Term) word.Term {
	s := tr.terms
	switch op {
	case expr.True, expr.And:
		return s.And(args...)
	case expr.False, expr.Or:
		return s.Or(args...)
	case expr.Not:
		return s.Not(args[0])
	case expr.Implies:
		return s.Implies(args[0], args[1])
	}
	return s.Eq(args[0], args[1])
}

func (tr *Translator) test(t Test, args []word.Term) word.Term {
	switch {
	case t.Kind == Bit:
		return tr.terms.Extract(args[0], t.Index, 1)
	case t.Kind == Eq:
		return tr.terms.Eq(args[0], args[1])
	case t.Signed:
		return tr.terms.SignedLess(args[0], args[1])
	}
	return tr.terms.Less(args[0], args[1])
}

func (tr *Translator) operator(o Operator, args []word.Term) word.Term {
	s := tr.terms
	if o.Kind == Const {
		return s.Const(o.Width, o.Constant)
	}
	x, y := args[0], args[len(args)-1]
	switch {
	case o.Kind == Quo && o.Signed:
		return s.SignedQuo(x, y)
	case o.Kind == Rem && o.Signed:
		return s.SignedRem(x, y)
	case o.Kind == Shr && o.Signed:
		return s.SignedShr(x, y)
	case o.Kind == Convert && o.Last.Signed:
		return s.Extend(x, o.Width)
	}
	switch o.Kind {
	case Not:
		return s.Not(x)
	case And:
		return s.And(x, y)
	case Or:
		return s.Or(x, y)
	case Xor:
		return s.Xor(x, y)
	case Add:
		return s.Add(x, y)
	case Sub:
		return s.Sub(x, y)
	case Mul:
		return s.Mul(x, s.Resize(y, o.Width))
	case Quo:
		return s.Quo(x, y)
	case Rem:
		return s.Rem(x, y)
	case Shl:
		return s.Shl(x, y)
	case Shr:
		return s.Shr(x, y)
	case Convert:
		return s.Resize(x, o.Width)
	}
	return s.If(x, args[1], y)
}
