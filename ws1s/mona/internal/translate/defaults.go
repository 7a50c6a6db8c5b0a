package translate

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// callForDefault makes the default restriction apply to v, which has been read.
func (t *translator) callForDefault(v *variable) {
	switch {
	case t.plain || v.bare || v.busy || t.prog.Defaults[v.sym.Sort] == nil:
	case v.global == nil:
		v.defaulted = true
	default:
		f := &v.global.defaulted
		if f.of == nil {
			f.of = v
			f.fill = func() { t.collect(f, situation{defining: v}, func() { t.applyDefault(v) }) }
		}
		t.need(f)
	}
}

// applyDefault assumes the default restriction of v.
func (t *translator) applyDefault(v *variable) {
	r := t.prog.Defaults[v.sym.Sort]
	arg := &variable{sym: r.Params[0], value: v.value, level: v.level, bare: true}
	arg.frame = t.frame

	// The shared form would call for the restriction of a global even while
	// that is being translated.
	inRestriction := t.defining != nil && t.defining.busy
	if inRestriction {
		t.defining.global.whereHasDefaults = true
	} else if t.defaultBound(v.sym.Sort) == nil {
		t.assume(t.apply(t.instanceOf(r, true), []ws1s.Expr{v.value}, v.level, []*variable{v}), v.level)
		return
	}
	outer := t.situation
	t.env, t.plain, t.restricts = budget.Make[*variable](t.b, r.Slots), true, true
	t.expanding = t.expanding || inRestriction
	t.env[0] = arg
	t.restrict(r.Body)
	t.env, t.plain, t.restricts, t.expanding = outer.env, outer.plain, outer.restricts, outer.expanding
}

// defaultBound returns S if the default restriction for a sort is "p in S" or
// "P sub S" for a global S, and otherwise nil.
func (t *translator) defaultBound(sort syntax.Sort) *syntax.Symbol {
	r := t.prog.Defaults[sort]
	if r == nil || r.Body.Op != syntax.In && r.Body.Op != syntax.Subset {
		return nil
	}
	if left, right := r.Body.Args[0], r.Body.Args[1]; left.Symbol == r.Params[0] && right.Op == syntax.Var && right.Symbol.Global {
		return right.Symbol
	}
	return nil
}

// needInhabited assumes that some value meets the default restriction of v.
// All quantifiers share that condition.
func (t *translator) needInhabited(v *variable) {
	sort := v.sym.Sort
	if sort == syntax.Set && t.defaultBound(sort) != nil {
		return // the empty set does
	}
	if t.inhabited[sort] == nil {
		f := new(fact)
		t.inhabited[sort] = f
		t.collect(f, situation{}, func() {
			t.open()
			witness := t.bind(t.prog.Defaults[sort].Params[0])
			t.applyDefault(witness)
			t.assume(ws1s.Exists(witness.value, conjunction(t.scopes[0].guards)), 0)
		})
	}
	t.need(t.inhabited[sort])
}
