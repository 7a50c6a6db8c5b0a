package treecore

// An existential variable can go if some value for it is as good as any other. In
//
//	∃x, y, S: y = x.0 ∧ (y ∈ T ∨ x ∉ S)
//
// the equality defines y, and S is best empty, since an element can only hurt.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/tuning"
)

// Definitions looks for those of vars whose values can be chosen so that f is satisfiable if
// it ever is. It returns a value for each of f.Args, or nil if it finds none. No value
// mentions a variable that has changed.
func (c *Builder) Definitions(f Formula, vars []Var) []Value {
	defer c.b.Release(c.b.Held())
	d := definer{Builder: c, f: f, uses: make(map[Var]*use, len(f.Args))}
	uses := make([]use, len(f.Args))
	c.b.Step(len(f.Args))
	for i, v := range f.Args {
		uses[i].place = i
		d.uses[v] = &uses[i]
	}
	for _, v := range vars {
		d.uses[v].allowed = true
	}
	conjuncts := c.Conjuncts(f, d.mentionsAllowed)
	for _, g := range conjuncts {
		for _, v := range g.Args {
			d.uses[v].weight += int64(g.Size)
			if g.Op == Accepts { // which reads only variables, so a value would get a variable again
				d.uses[v].allowed = false
			}
		}
	}
	d.readPolarities()
	for _, g := range conjuncts {
		c.b.Step(1 + len(g.Args))
		d.read(g)
	}
	return d.values
}

type definer struct {
	*Builder
	f      Formula
	uses   map[Var]*use
	values []Value // by place
}

type use struct {
	place                     int   // in f.Args
	weight                    int64 // the size of the conjuncts that mention it
	allowed, defined, inValue bool
}

func (d *definer) mentionsAllowed(f Formula) bool {
	return slices.ContainsFunc(f.Args, func(v Var) bool { return d.uses[v].allowed })
}

// readPolarities defines the variables that can only help or only hurt. There is no
// largest set.
func (d *definer) readPolarities() {
	for i, v := range d.f.Args {
		switch p := d.f.polarities[i].negatedIf(d.f.Neg); {
		case p == mixed || !d.uses[v].allowed:
		case v.Sort() == SortBool:
			d.define(v, Truth(d.Const(p == positive)))
		case v.Sort() == SortSet && p == negative:
			d.define(v, SetValue(d.Constant()))
		}
	}
}

// read takes a definition from the conjunct g, if it is one.
func (d *definer) read(g Formula) {
	switch {
	case g.Op == Bool:
		d.define(g.Args[0], Truth(d.Const(!g.Neg)))
	case g.Op == Iff:
		x, y := g.Kids[0].Of(g.Args), g.Kids[1].Of(g.Args)
		d.readEquivalence(x, y.negatedIf(g.Neg))
		d.readEquivalence(y, x.negatedIf(g.Neg))
	case g.Op == Exists && g.Neg:
		d.readSets(g)
	case g.Neg:
	case g.Op == Exactly && !slices.ContainsFunc(g.Constant.Paths, isLong):
		d.define(g.Args[0], SetValue(g.Constant))
	case g.Op == Among && len(g.Constant.Paths) == 1:
		d.defineNode(g.Args[0], Term{NoVar, g.Constant.Paths[0]})
	case g.Op == Equal && g.Terms[0].Path == "":
		d.equate(g.Args[0], g.Args[1])
	case g.Op == Equal:
		d.defineNode(g.Args[1], Term{g.Args[0], g.Terms[0].Path})
	}
}

func isLong(path string) bool { return len(path) > tuning.MaxInlinedPath }

func (d *definer) defineNode(v Var, t Term) {
	if !isLong(t.Path) && (t.From == NoVar || d.uses[v].weight <= tuning.MaxCopiedTreeSize) {
		d.define(v, Value{Term: t})
	}
}

// readEquivalence defines side by other, if it is a Boolean.
func (d *definer) readEquivalence(side, other Formula) {
	if side.Op != Bool || slices.Contains(other.Args, side.Args[0]) {
		return
	}
	if other.IsAtom() || other.Size <= tuning.MaxInlinedSize && d.uses[side.Args[0]].weight <= tuning.MaxCopiedTreeSize {
		d.define(side.Args[0], Truth(other))
	}
}

// readSets knows ¬∃p: p ∈ S, and ¬∃p: ¬(p ∈ S ⇔ p ∈ T).
func (d *definer) readSets(g Formula) {
	body := g.Kids[0]
	isMember := func(p Part) bool { return p.Op == In && p.Terms[0] == Operand{} && !p.Neg }
	bindsJustFirst := len(body.Places) == len(g.Args)+1 && body.Places[0] == len(g.Args)
	switch {
	case !bindsJustFirst:
	case isMember(body):
		d.define(g.Args[0], SetValue(d.Constant()))
	case body.Op == Iff && body.Neg && isMember(body.Kids[0]) && isMember(body.Kids[1]) &&
		body.Kids[0].Places[0] == body.Kids[1].Places[0]:
		d.equate(g.Args[0], g.Args[1])
	}
}

// equate replaces the less used variable by the other, or failing that the reverse.
func (d *definer) equate(v, w Var) {
	if d.uses[v].weight > d.uses[w].weight {
		v, w = w, v
	}
	if !d.define(v, Same(w)) {
		d.define(w, Same(v))
	}
}

// define records the value of v, unless that is not allowed or would need a second round.
// It reports whether it did.
func (d *definer) define(v Var, value Value) bool {
	u, mentioned := d.uses[v], value.Vars()
	if !u.allowed || u.defined || u.inValue || slices.ContainsFunc(mentioned, func(w Var) bool { return d.uses[w].defined }) {
		return false
	}
	for _, w := range mentioned {
		d.uses[w].inValue = true
	}
	if d.values == nil {
		d.values = Identity(d.f.Args)
	}
	u.defined, d.values[u.place] = true, value
	return true
}
