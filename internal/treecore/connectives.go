package treecore

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Const returns true or false.
func (c *Builder) Const(v bool) Formula { return Formula{Shape: c.truth, Neg: !v} }

// And returns the conjunction of fs. A conjunction among them stays a unit, since its
// automaton may be shared.
func (c *Builder) And(fs ...Formula) Formula {
	defer c.b.Release(c.b.Held())
	var kids conjunction
	for _, f := range fs {
		if _, consistent := kids.add(c.b, f); !consistent {
			return c.Const(false)
		}
	}
	switch len(kids.list) {
	case 0:
		return c.Const(true)
	case 1:
		return kids.list[0]
	}
	return c.intern(Shape{Op: And}, c.interleave(kids.list), nil, kids.list...)
}

// Or returns the disjunction of fs.
func (c *Builder) Or(fs ...Formula) Formula {
	negations := make([]Formula, len(fs))
	for i, f := range fs {
		negations[i] = f.Not()
	}
	return c.And(negations...).Not()
}

// Iff returns the equivalence of f and g.
func (c *Builder) Iff(f, g Formula) Formula {
	switch {
	case f.Shape == c.truth:
		return g.negatedIf(f.Neg)
	case g.Shape == c.truth:
		return f.negatedIf(g.Neg)
	case sameButForSign(f, g):
		return c.Const(f.Neg == g.Neg)
	}
	sides := []Formula{f.negatedIf(f.Neg), g.negatedIf(g.Neg)}
	return c.intern(Shape{Op: Iff}, c.interleave(sides), nil, sides...).negatedIf(f.Neg != g.Neg)
}

func sameButForSign(f, g Formula) bool { return f.Shape == g.Shape && slices.Equal(f.Args, g.Args) }

// Conjuncts takes f apart, through the nested conjunctions that open allows. A repeated
// conjunct comes once, and a contradiction gives just false. The caller releases the
// memory of the result.
func (c *Builder) Conjuncts(f Formula, open func(Formula) bool) []Formula {
	var seen conjunction
	var conjuncts []Formula
	for stack, opened := []Formula{f}, 0; len(stack) > 0; {
		g := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		added, consistent := seen.add(c.b, g)
		switch {
		case !consistent:
			return []Formula{c.Const(false)}
		case !added:
		case g.IsAnd() && (opened == 0 || opened < tuning.MaxOpenedConjunctions && open(g)):
			opened++
			operands := g.Operands()
			slices.Reverse(operands)
			stack = append(stack, operands...)
		default:
			conjuncts = append(conjuncts, g)
		}
	}
	return conjuncts
}

// A conjunction lists formulas, each once, in the order of their addition.
type conjunction struct {
	list   []Formula
	byHash map[uint64]int // for a long list; a collision only lets a repeat in
}

// add adds f unless it is true or there already. If f is false, or its negation is there,
// the conjunction is not consistent.
func (s *conjunction) add(b *budget.Budget, f Formula) (added, consistent bool) {
	const (
		maxScanned    = 16  // formulas that are quicker to scan than to hash
		conjunctBytes = 256 // with the passing copies of a list
	)
	b.Scan(len(f.Args))
	if f.Is(true) || f.Is(false) {
		return false, f.Is(true)
	}
	candidates := s.list[:min(len(s.list), maxScanned)]
	i := slices.IndexFunc(candidates, func(g Formula) bool { return sameButForSign(f, g) })
	if i < 0 && len(s.list) >= maxScanned {
		if s.byHash == nil {
			s.byHash = map[uint64]int{}
		}
		hash := uint64(f.id)
		for _, v := range f.Args {
			const multiplier = 0x9e3779b97f4a7c15 // odd, and without a pattern
			hash = (hash^hash>>32)*multiplier + uint64(v)
		}
		if j, ok := s.byHash[hash]; ok && sameButForSign(f, s.list[j]) {
			i = j
		} else {
			s.byHash[hash] = len(s.list)
		}
	}
	if i >= 0 {
		return false, s.list[i].Neg == f.Neg
	}
	b.Alloc(conjunctBytes + budget.SizeOf(f.Args))
	s.list = append(s.list, f)
	return true, true
}

// interleave returns the variables of kids in a good order of tracks: by sort, and within a
// sort with those close together that constrain each other. The widest kid lays down its
// order, and each other puts its new variables beside their neighbours in its own.
func (c *Builder) interleave(kids []Formula) []Var {
	kids = slices.Clone(kids)
	budget.SortStable(c.b, kids, func(f, g Formula) int { return cmp.Compare(len(g.Args), len(f.Args)) })
	c.forget()
	var chains [sortCount]chain
	for sort := range chains {
		chains[sort] = chain{c, NoVar, NoVar}
	}
	for _, kid := range kids {
		c.b.Scan(len(kid.Args))
		for rest := kid.Args; len(rest) > 0; {
			sort, n := rest[0].Sort(), 1
			for n < len(rest) && rest[n].Sort() == sort {
				n++
			}
			chains[sort].weave(rest[:n])
			rest = rest[n:]
		}
	}
	order := make([]Var, 0, len(kids[0].Args))
	for _, ch := range chains {
		for v := ch.first; v != NoVar; v = c.slots[v.index()].next {
			order = append(order, v)
		}
	}
	return order
}

// A chain is a doubly linked list of variables, through their slots.
type chain struct {
	*Builder
	first, last Var
}

// weave links in the new variables among vars.
func (ch *chain) weave(vars []Var) {
	after := ch.last
	if i := slices.IndexFunc(vars, func(v Var) bool { return ch.placeOf(v) >= 0 }); i >= 0 {
		after = ch.slots[vars[i].index()].prev
	}
	for _, v := range vars {
		if ch.placeOf(v) < 0 {
			ch.insert(v, after)
		}
		after = v
	}
}

// insert links in v after another variable, or at the start if that is NoVar.
func (ch *chain) insert(v, after Var) {
	forward := &ch.first
	if after != NoVar {
		forward = &ch.slots[after.index()].next
	}
	before, backward := *forward, &ch.last
	if before != NoVar {
		backward = &ch.slots[before.index()].prev
	}
	ch.slots[v.index()] = slot{stamp: ch.stamp, prev: after, next: before}
	*forward, *backward = v, v
}
