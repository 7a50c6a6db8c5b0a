package translate

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// A frame is the operand of prefix or export. These work on its three-valued
// automaton, so the restrictions of all its free variables apply inside it.
type frame struct {
	loans []loan
}

// A loan is a variable from outside a frame, with its uses there.
type loan struct {
	v               *variable
	outer           uses
	whered, applied bool // which of its restrictions the frame has assumed
}

// borrow starts counting the uses of v in the current frame.
func (t *translator) borrow(v *variable) {
	t.frame.loans = budget.Append(t.b, t.frame.loans, loan{v: v, outer: v.uses})
	v.uses = uses{frame: t.frame}
}

// An operand is the meaning of a frame.
type operand struct {
	vars           []*variable // its free variables, in MONA's order of tracks
	defined, truth ws1s.Formula
	mentions       levels
}

// enclose translates n as a frame.
func (t *translator) enclose(n *syntax.Node) operand {
	outer, f, facts := t.situation, new(frame), new(fact)
	t.frame, t.facts, t.floor, t.mentions = f, facts, len(t.scopes), 0
	op := operand{truth: t.formula(n)}
	for more := true; more; {
		more = t.settle(f)
	}
	g := t.gather(facts, nil)
	for _, l := range f.loans {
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
	op.vars, op.defined, op.mentions = slices.Compact(op.vars), t.conjoin(g.conditions), t.mentions
	t.frame, t.facts, t.floor, t.mentions = outer.frame, outer.facts, outer.floor, outer.mentions
	return op
}

// settle assumes the restrictions that the loans of f call for, and reports
// whether there were any. They may call for more.
func (t *translator) settle(f *frame) (progress bool) {
	expanding := t.expanding
	t.expanding = true
	for i := 0; i < len(f.loans); i++ {
		t.b.Step(1)
		v := f.loans[i].v
		if v.used && !f.loans[i].whered {
			f.loans[i].whered, progress = true, true
			t.assume(t.where(v))
		}
		if v.defaulted && !f.loans[i].applied {
			f.loans[i].applied, progress = true, true
			t.applyDefault(v)
		}
	}
	t.expanding = expanding
	return progress
}

// lend makes v, which an operand has, a variable of the enclosing frame too,
// without calling for any restriction there.
func (t *translator) lend(v *variable) {
	if v.isGlobal() {
		v.global().lent.of = v
		t.need(&v.global().lent)
	} else if v.frame != t.frame {
		t.borrow(v)
	}
}
