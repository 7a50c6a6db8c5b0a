package translate

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// An enclosure is the operand of prefix or export. These work on its three-valued
// automaton, so the restrictions of all its free variables apply inside it.
type enclosure struct {
	loans []loan
}

// A loan is a variable from outside an enclosure, with its uses there.
type loan struct {
	v               *variable
	outer           uses
	whered, applied bool // which of its restrictions the enclosure has assumed
}

// borrow starts counting the uses of v in the current enclosure.
func (t *translator) borrow(v *variable) {
	t.enclosure.loans = budget.Append(t.b, t.enclosure.loans, loan{v: v, outer: v.uses})
	v.uses = uses{enclosure: t.enclosure}
}

// An operand is the meaning of an enclosure.
type operand struct {
	vars           []*variable // its free variables, in MONA's order of tracks
	defined, truth ws1s.Formula
	mentions       levels
}

// enclose translates n as an enclosure.
func (t *translator) enclose(n *syntax.Node) operand {
	outer, e, facts := t.situation, new(enclosure), new(fact)
	t.enclosure, t.facts, t.floor, t.mentions = e, facts, len(t.scopes), 0
	op := operand{truth: t.expr(n).(ws1s.Formula)}
	for more := true; more; {
		more = t.settle(e)
	}
	g := t.gather(facts, nil)
	for _, l := range e.loans {
		if l.v.read && l.v.sym.Sort == syntax.Nat {
			g.conditions = append(g.conditions, t.presence(l.v))
		}
		op.vars, l.v.uses = append(op.vars, l.v), l.outer
	}
	for _, f := range g.about {
		if f == &f.of.global().read && f.of.sym.Sort == syntax.Nat {
			g.conditions = append(g.conditions, t.presence(f.of))
		}
		op.vars = append(op.vars, f.of)
	}
	t.expand(n.Pos, len(op.vars))
	slices.SortFunc(op.vars, func(v, w *variable) int { return cmp.Compare(v.serial, w.serial) })
	op.vars, op.defined, op.mentions = slices.Compact(op.vars), t.conjoin(g.conditions).(ws1s.Formula), t.mentions
	t.enclosure, t.facts, t.floor, t.mentions = outer.enclosure, outer.facts, outer.floor, outer.mentions
	return op
}

// settle assumes the restrictions that the loans of e call for, and reports
// whether there were any. They may call for more.
func (t *translator) settle(e *enclosure) (progress bool) {
	expanding := t.expanding
	t.expanding = true
	for i := 0; i < len(e.loans); i++ {
		t.b.Step(1)
		v := e.loans[i].v
		if v.used && !e.loans[i].whered {
			e.loans[i].whered, progress = true, true
			t.assume(t.where(v))
		}
		if v.defaulted && !e.loans[i].applied {
			e.loans[i].applied, progress = true, true
			t.applyDefault(v)
		}
	}
	t.expanding = expanding
	return progress
}

// lend makes v, which an operand has, a variable of the current enclosure too,
// without calling for any restriction there.
func (t *translator) lend(v *variable) {
	if v.isGlobal() {
		v.global().lent.of = v
		t.need(&v.global().lent)
	} else if v.enclosure != t.enclosure {
		t.borrow(v)
	}
}
