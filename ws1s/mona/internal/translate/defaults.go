package translate

import (
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// callForDefault makes the default restriction apply to v, which has been read.
func (t *translator) callForDefault(v *variable) {
	switch {
	case t.plain || t.prog.Defaults[v.sym.Sort] == nil:
	case !v.isGlobal():
		v.defaulted = true
	default:
		f := &v.global().defaulted
		if f.of == nil {
			f.of = v
			f.fill = func() { t.collect(f, situation{defining: v}, func() { t.applyDefault(v) }) }
		}
		t.need(f)
	}
}

// applyDefault assumes the default restriction of v.
func (t *translator) applyDefault(v *variable) {
	r, isBound := t.prog.Defaults[v.sym.Sort], t.prog.DefaultBound(v.sym.Sort) != nil
	if t.defining != nil && t.defining.busy {
		// The shared form could call for the restriction that is being translated.
		t.defining.global().whereHasDefaults = true
	} else if !isBound {
		if in := t.instanceOf(r, nil, true); !in.open {
			t.assume(t.apply(in, []Expr{v.value}, v.level, []*variable{v}), v.level)
			return
		}
	}
	outer := t.situation
	t.env, t.plain, t.restricts, t.expanding = t.newEnv(r.Slots, nil), true, true, !isBound
	t.env.vars[0] = &variable{sym: r.Params[0], target: v}
	t.restrict(r.Body)
	t.env, t.plain, t.restricts, t.expanding = outer.env, outer.plain, outer.restricts, outer.expanding
}

// needInhabited assumes that some value meets the default restriction of v.
// All quantifiers share that condition.
func (t *translator) needInhabited(v *variable) {
	sort := v.sym.Sort
	if sort == syntax.Set && t.prog.DefaultBound(sort) != nil {
		return // the empty set does
	}
	if t.inhabited[sort] == nil {
		f := new(fact)
		t.inhabited[sort] = f
		t.collect(f, situation{}, func() {
			t.open()
			witness := t.bind(t.prog.Defaults[sort].Params[0])
			t.applyDefault(witness)
			t.assume(t.exists(witness.value, t.and(append(t.scopes[0].guards, t.domains(witness))...)), 0)
		})
	}
	t.need(t.inhabited[sort])
}
