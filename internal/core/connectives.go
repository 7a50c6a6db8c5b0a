package core

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// Const returns true or false.
func (c *Builder) Const(v bool) Formula { return Formula{Shape: c.truth, Neg: !v} }

// And returns the conjunction of fs. A conjunction among them stays a unit,
// since its automaton may be shared.
func (c *Builder) And(fs ...Formula) Formula {
	// The scratch space, and the passing copies of a list, grow with the longest.
	const bytesPerConjunct = 256
	if len(fs) > c.longest {
		c.Keep(bytesPerConjunct * int64(len(fs)-c.longest))
		c.longest = len(fs)
	}
	if c.Uses(Intervals) {
		fs = c.mergeIntervals(fs)
	}
	kids := formulaSet{repeats: !c.Uses(Repeats)}
	kids.list = reserve(c.list, len(fs))
	c.list = kids.list
	for _, f := range fs {
		c.b.Step(1)
		if f.Is(true) {
			continue
		}
		_, clash := kids.add(f)
		if clash || f.Is(false) {
			return c.Const(false)
		}
	}
	switch len(kids.list) {
	case 0:
		return c.Const(true)
	case 1:
		return kids.list[0]
	}
	return c.intern(&Shape{Op: And}, c.interleave(kids.list), kids.list)
}

// Or returns the disjunction of fs.
func (c *Builder) Or(fs ...Formula) Formula {
	var few [4]Formula // on the stack
	negated := slices.Grow(few[:0], len(fs))
	for _, f := range fs {
		negated = append(negated, f.Not())
	}
	return c.And(negated...).Not()
}

// Iff returns the equivalence of f and g.
func (c *Builder) Iff(f, g Formula) Formula {
	neg := f.Neg != g.Neg
	f.Neg, g.Neg = false, false
	switch {
	case f.Is(true):
		return g.negateIf(neg)
	case g.Is(true):
		return f.negateIf(neg)
	case f.sameBase(g):
		return c.Const(!neg)
	}
	kids := []Formula{f, g}
	return c.intern(&Shape{Op: Iff}, c.interleave(kids), kids).negateIf(neg)
}

// Conjuncts takes f apart, through every nested conjunction that open allows, which
// must make no formula. A repeated conjunct comes once, and a contradiction gives
// just false. The caller releases the memory of the result, which allows for some
// copies of it.
func (c *Builder) Conjuncts(f Formula, open func(Formula) bool) []Formula {
	if !f.IsAnd() {
		c.b.Scan(len(f.Args))
		return []Formula{f}
	}
	var seen formulaSet
	seen.list = c.list[:0]
	stack := append(c.kids[:0], f)
	conjuncts := budget.Grow(c.b, []Formula(nil), len(f.Kids))
	for len(stack) > 0 {
		g := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		c.b.Scan(len(g.Args))
		seen.list = grow(c.b, seen.list, 1)
		added, clash := seen.add(g)
		switch {
		case clash:
			return []Formula{c.Const(false)}
		case !added:
		// Predicates can nest conjunctions into exponentially many distinct ones.
		case g.IsAnd() && (len(seen.list) == 1 || g.Size < maxSize && open(g)):
			stack = grow(c.b, stack, len(g.Kids))
			top := len(stack)
			stack = c.appendKids(stack, g)
			slices.Reverse(stack[top:])
		default:
			conjuncts = budget.Append(c.b, conjuncts, g)
		}
	}
	return conjuncts
}

// grow is budget.Grow for a slice that may be scratch space, which was not paid for
// from the same account.
func grow(b *budget.Budget, s []Formula, n int) []Formula {
	if n > cap(s)-len(s) {
		b.Alloc(budget.SizeOf(s))
	}
	return budget.Grow(b, s, n)
}

// appendKids appends the kids of f, applied to its arguments.
func (c *Builder) appendKids(list []Formula, f Formula) []Formula {
	total := 0
	for _, kid := range f.Kids {
		total += len(kid.Args)
	}
	args := make([]Var, 0, total)
	for _, kid := range f.Kids {
		c.b.Step(1)
		start := len(args)
		for _, v := range kid.Args {
			args = append(args, f.Args[v.Index()])
		}
		list = append(list, Formula{kid.Shape, kid.Neg, slices.Clip(args[start:])})
	}
	return list
}

// A formulaSet lists formulas in the order of their addition.
type formulaSet struct {
	list    []Formula
	signed  bool             // whether a formula and its negation are just two formulas
	repeats bool             // whether to add a formula without looking for it
	byHash  map[uint64]int32 // for long lists; a collision only lets a repeat in
}

// add adds f unless it is there, or its negation is, which is a clash.
func (s *formulaSet) add(f Formula) (added, clash bool) {
	if s.repeats {
		s.list = append(s.list, f)
		return true, false
	}
	if i := s.find(f); i >= 0 {
		return false, s.list[i].Neg != f.Neg
	}
	if s.byHash != nil {
		s.byHash[s.hash(f)] = int32(len(s.list))
	}
	s.list = append(s.list, f)
	return true, false
}

// maxScanned is the length up to which a list is quicker to scan than to hash.
const maxScanned = 16

// find returns the index of f, or unless s is signed of its negation; or else -1.
func (s *formulaSet) find(f Formula) int {
	matches := func(g Formula) bool { return g.sameBase(f) && (!s.signed || g.Neg == f.Neg) }
	if len(s.list) < maxScanned {
		return slices.IndexFunc(s.list, matches)
	}
	if s.byHash == nil {
		s.byHash = make(map[uint64]int32, 4*maxScanned)
		for i, g := range s.list {
			s.byHash[s.hash(g)] = int32(i)
		}
	}
	if i, ok := s.byHash[s.hash(f)]; ok && matches(s.list[i]) {
		return int(i)
	}
	return -1
}

func (s *formulaSet) hash(f Formula) uint64 { return f.hash() + uint64(oneIf(s.signed && f.Neg)) }
