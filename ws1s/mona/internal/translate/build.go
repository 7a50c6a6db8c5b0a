package translate

import "github.com/selkie-solver/selkie/ws1s"

// widest bounds the operands of one call of a builder, which cannot be cancelled.
const widest = 1 << 14

// extendList appends f to fs. If that is too long, it first joins fs into one formula.
func (t *translator) extendList(fs []ws1s.Formula, f ws1s.Formula, join func([]ws1s.Formula) ws1s.Formula) []ws1s.Formula {
	t.b.Step(1)
	t.b.Alloc(operandBytes)
	if len(fs) == widest {
		fs = append(fs[:0], join(fs))
	}
	return append(fs, f)
}

// conjoin is conjunction for a list of any length. It overwrites fs.
func (t *translator) conjoin(fs []ws1s.Formula) ws1s.Formula {
	list := fs[:0]
	for _, f := range fs {
		list = t.extendList(list, f, conjunction)
	}
	return conjunction(list)
}

// conjunction is ws1s.And without operands that are plainly true. It overwrites fs.
func conjunction(fs []ws1s.Formula) ws1s.Formula {
	kept := fs[:0]
	for _, f := range fs {
		if f != truth {
			kept = append(kept, f)
		}
	}
	switch len(kept) {
	case 0:
		return truth
	case 1:
		return kept[0]
	}
	return ws1s.And(kept...)
}

func and(fs ...ws1s.Formula) ws1s.Formula { return conjunction(fs) }

// truth is the only "true" in a translation, so that it is cheap to recognise.
var truth = ws1s.True()

// Within returns "the number is in s" or "the set is a subset of s".
func Within(e ws1s.Expr, s ws1s.Set) ws1s.Formula {
	if n, ok := e.(ws1s.Nat); ok {
		return ws1s.In(n, s)
	}
	return ws1s.Subset(e.(ws1s.Set), s)
}

// Equal returns "e and f, which have one sort, have one value".
func Equal(e, f ws1s.Expr) ws1s.Formula {
	switch e := e.(type) {
	case ws1s.Nat:
		return ws1s.Eq(e, f.(ws1s.Nat))
	case ws1s.Set:
		return ws1s.SetEq(e, f.(ws1s.Set))
	}
	return ws1s.Iff(e.(ws1s.Formula), f.(ws1s.Formula))
}

// PrefixClosed returns "s is {0, …, n-1} for some n".
func PrefixClosed(s ws1s.Set) ws1s.Formula {
	p := ws1s.NewNat("p")
	return ws1s.ForAll(p, ws1s.Implies(ws1s.In(ws1s.Plus(p, 1), s), ws1s.In(p, s)))
}
