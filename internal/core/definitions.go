package core

// A variable can go if some value for it is as good as any other. In
//
//	∃x, y, b, S: y = x + 1 ∧ (b ⇔ y ∈ T) ∧ (b ∨ x ∉ S)
//
// the equality defines y, and S is best empty, since an element can only hurt. A
// round finds values that do not depend on each other, and puts them in at once. The
// definition of b mentions y, so it waits for the second round.

import "github.com/selkie-solver/selkie/internal/tuning"

// Allowed restricts the definitions to use.
type Allowed struct {
	Vars     []bool // by parameter; nil for all
	Offsets  bool   // a number may become another plus a constant
	Formulas bool   // a Boolean may become more than a constant or a literal of another

	onlyLight bool // a Boolean may become a formula only where little is copied
}

// Definitions looks for variables of f whose values can be chosen so that f is
// satisfiable if it ever is. It returns a value for each of f.Args, or nil if it
// finds none. No value mentions a variable that has changed. f is over
// parameters, and is the conjunction of conjuncts.
//
// A conjunct that is an equality gives such a value. So does a variable that f
// can only gain from being least, or from being true.
func (c *Builder) Definitions(f Formula, conjuncts []Formula, allowed Allowed) []Value {
	values, _ := c.definitions(f, conjuncts, allowed)
	return values
}

// definitions also reports whether a Boolean that is not light becomes a formula.
func (c *Builder) definitions(f Formula, conjuncts []Formula, allowed Allowed) (values []Value, heavy bool) {
	d := definer{c: c, allowed: allowed, f: f}
	d.weigh(conjuncts)
	if c.Uses(Monotonicity) {
		d.readPolarities()
	}
	if c.Uses(Equalities) {
		for _, g := range conjuncts {
			c.b.Step(1)
			d.read(g)
		}
	}
	return d.values, d.heavy
}

type definer struct {
	c       *Builder
	allowed Allowed
	f       Formula
	uses    []use   // by parameter
	values  []Value // by place
	heavy   bool
}

type use struct {
	weight           int64 // of the conjuncts that mention it
	place            int32 // in f.Args
	defined, inValue bool
}

func (d *definer) weigh(conjuncts []Formula) {
	n := 0
	for _, v := range d.f.Args {
		n = max(n, v.Index()+1)
	}
	d.uses = make([]use, n)
	for i, v := range d.f.Args {
		d.uses[v.Index()].place = int32(i)
	}
	for _, g := range conjuncts {
		d.c.b.Scan(len(g.Args))
		weight := int64(g.Size)
		if g.Height > 0 {
			weight *= tuning.QuantifiedCopyFactor
		}
		for _, v := range g.Args {
			d.uses[v.Index()].weight += weight
		}
	}
}

func (d *definer) light(v Var) bool { return d.uses[v.Index()].weight <= tuning.MaxCopiedSize }

// readPolarities defines the variables that can only help or only hurt. There is
// no largest number or set.
func (d *definer) readPolarities() {
	for i, v := range d.f.Args {
		polarity := d.f.roles[i].negateIf(d.f.Neg).polarity()
		switch {
		case polarity != mixed && v.Sort() == SortBool:
			d.define(v, Truth(d.c.Const(polarity == positive)))
		case polarity == negative:
			d.define(v, Value{Sum: Number(0)}) // which is also the empty set
		}
	}
}

// read takes a definition from the conjunct g, if it is one.
func (d *definer) read(g Formula) {
	switch {
	case g.Op == Bool:
		d.define(g.Args[0], Truth(d.c.Const(!g.Neg)))
	case g.Op == Iff:
		d.readEquivalence(g, g.Kids[0], g.Kids[1])
		d.readEquivalence(g, g.Kids[1], g.Kids[0])
	case g.Neg && g.Op == Exists:
		d.readSets(g)
	case g.Neg:
	case g.Op == AtMost && g.K == 0, g.Op == At && d.light(g.Args[0]):
		d.define(g.Args[0], Value{Sum: Number(g.K)})
	case g.Op == Equal && g.K == 0:
		d.equate(g.Args[0], g.Args[1])
	case g.Op == Equal && d.allowed.Offsets && d.light(g.Args[1]):
		d.define(g.Args[1], Value{Sum: Sum{g.Args[0], g.K}})
	}
}

// readEquivalence defines one side of g by the other, if it is a Boolean.
func (d *definer) readEquivalence(g, side, other Formula) {
	if side.Op != Bool {
		return
	}
	v := g.Args[side.Args[0].Index()]
	mentionsItself := len(other.Args) == len(g.Args)
	small := other.Height == 0 && other.Size <= tuning.MaxCopiedSize
	if mentionsItself || !small || other.Op != Bool && !d.allowed.Formulas {
		return
	}
	value := Truth(other.With(g.Args).negateIf(g.Neg))
	heavy := value.isCompound() && !d.light(v)
	if heavy && d.allowed.onlyLight {
		return
	}
	if d.define(v, value) {
		d.heavy = d.heavy || heavy
	}
}

// readSets knows ¬∃p: p ∈ S, and ¬∃p: ¬(p ∈ S ⇔ p ∈ T), and constant sets.
func (d *definer) readSets(g Formula) {
	body := g.Kids[0]
	switch {
	case g.Bound.Sort() != SortNumber:
	case isMembership(body):
		d.define(g.Args[0], Same(NoVar))
	case body.Op == Iff && body.Neg && isMembership(body.Kids[0]) && isMembership(body.Kids[1]) &&
		body.Kids[0].Args[0] == body.Kids[1].Args[0]:
		d.equate(g.Args[0], g.Args[1])
	case body.Op == Iff:
		d.readConstantSet(g)
	}
}

func isMembership(f Formula) bool { return f.Op == In && f.K == 0 && !f.Neg }

// equate replaces the less used variable by the other, or failing that the reverse.
func (d *definer) equate(v, w Var) {
	if d.uses[v.Index()].weight > d.uses[w.Index()].weight {
		v, w = w, v
	}
	if !d.define(v, Same(w)) {
		d.define(w, Same(v))
	}
}

// define records the value of v, unless that is not allowed or would need a second
// round. It reports whether it did.
func (d *definer) define(v Var, value Value) bool {
	u := &d.uses[v.Index()]
	if u.defined || u.inValue || d.allowed.Vars != nil && !d.allowed.Vars[v.Index()] {
		return false
	}
	var mentioned []Var
	if value.Formula != nil {
		mentioned = value.Formula.Args
	} else if value.Var != NoVar {
		mentioned = []Var{value.Var}
	}
	for _, w := range mentioned {
		if d.uses[w.Index()].defined {
			return false
		}
	}
	for _, w := range mentioned {
		d.uses[w.Index()].inValue = true
	}
	if d.values == nil {
		d.values = Identity(d.f.Args)
	}
	u.defined = true
	d.values[u.place] = value
	return true
}

// Identity returns the values that leave vars as they are.
func Identity(vars []Var) []Value {
	values := make([]Value, len(vars))
	for i, v := range vars {
		values[i] = Same(v)
	}
	return values
}
