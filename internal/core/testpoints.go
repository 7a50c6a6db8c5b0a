package core

// A number that is only compared needs no automaton, whatever the constants. If
// some x makes a formula true then a least one does. That is 0, or else a point at
// which a comparison has just changed for the better. So ∃x is a disjunction over
// those test points (Cooper's method, without divisibility):
//
//	∃x: x ≠ y ∧ z ≤ x ∧ x ≤ 9       the points are 0, y + 1 and z
//
//	0 ≠ y ∧ z ≤ 0   ∨   z ≤ y + 1 ∧ y + 1 ≤ 9   ∨   z ≠ y ∧ z ≤ 9
//
// In the same way there is a greatest x, or all large ones will do. The direction
// with fewer points is taken.
//
// The points y + k of one variable y are not tried one by one. Their range is
// halved again and again, and each half drops the comparisons with y that it
// decides. So x ≠ 0 ∧ … ∧ x ≠ n costs n log n.

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// byTestPoints eliminates ∃x from f, where x is only compared. Unless q insists, it
// declines when the result would be larger than f by more than an automaton for
// the constants of f is worth.
func (q block) byTestPoints(x Var, f Formula) (g Formula, ok bool) {
	if !slices.Contains(f.Args, x) {
		return f, true
	}
	if !q.insist && f.Largest > maxAddable {
		return f, false
	}
	defer q.b.Release(q.b.Held())
	points := q.testPoints(x, f)
	if q.insist {
		return points.disjunction(f), true
	}
	// The slack adds up over the variables of a block, and so does not multiply.
	slack := int(min(f.Largest, tuning.MaxTestPointGrowth))
	if points.copies() > points.comparisons+slack {
		return f, false
	}
	steps := tuning.StepsPerCopy * int64(points.walked+slack) * int64(bits.Len(uint(len(points.list))))
	ok = q.attempt(steps+tuning.StepsPerCopy, func() { g = points.disjunction(f) })
	return g, ok && int(g.Size) <= int(f.Size)+slack
}

// maxAddable is the largest constant of which two can be added, with 1 for each.
const maxAddable = math.MaxInt64/2 - 1

// points are the values to try for x.
type points struct {
	*Builder
	x     Var
	list  []Sum // sorted, with those of one variable together
	limit bool  // whether a value beyond all other numbers is one more

	comparisons int         // of x, that the walk found
	against     map[Var]int // how many of those are with each variable
	walked      int         // the sub-formulas that it looked at
}

// testPoints returns the points for x, which is only compared in f.
func (c *Builder) testPoints(x Var, f Formula) *points {
	p := &points{Builder: c, x: x, against: map[Var]int{}}
	var up, down []Sum
	p.walk(f, func(c comparison) {
		p.comparisons++
		p.against[c.bound.Var]++
		switch {
		case c.equal && !c.neg:
			up = budget.Append(p.b, up, c.bound)
			down = budget.Append(p.b, down, c.bound)
		case c.equal:
			up = budget.Append(p.b, up, c.bound.Plus(1))
			down = budget.Append(p.b, down, c.bound.Plus(-1))
		case c.neg:
			up = budget.Append(p.b, up, c.bound.Plus(1))
		default:
			down = budget.Append(p.b, down, c.bound)
		}
	})
	if value, ok := forcedValue(x, f); ok {
		p.list = []Sum{value}
		return p
	}
	up = p.distinct(append(up, Number(0)))
	down = p.distinct(down)
	p.list = up
	if len(down)+1 < len(up) {
		p.list, p.limit = down, true
	}
	return p
}

// forcedValue returns t if f or one of its conjuncts is x = t.
func forcedValue(x Var, f Formula) (t Sum, ok bool) {
	conjuncts := []Formula{f.Local()}
	if f.IsAnd() {
		conjuncts = f.Kids
	}
	param := f.Params[slices.Index(f.Args, x)]
	for _, g := range conjuncts {
		if (g.Op == At || g.Op == Equal) && !g.Neg && slices.Contains(g.Args, param) {
			return comparisonOf(g.With(f.Args), x).bound, true
		}
	}
	return Sum{}, false
}

// walk calls visit with each comparison of x in f, negated as it stands there.
// One under an equivalence stands both ways.
func (p *points) walk(f Formula, visit func(comparison)) {
	seen := formulaSet{signed: true}
	stack := []Formula{f}
	for len(stack) > 0 {
		g := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		p.b.Scan(len(g.Args))
		p.walked++
		if !slices.Contains(g.Args, p.x) {
			continue
		}
		if g.IsAtom() {
			visit(comparisonOf(g, p.x))
			continue
		}
		p.b.Alloc(formulaBytes * int64(1+len(g.Kids)))
		added, _ := seen.add(g)
		if !added {
			continue
		}
		args := g.Args
		if g.Op == Exists {
			args = append(slices.Clip(args), NoVar) // a set or a Boolean, so in no comparison
		}
		for _, kid := range g.Kids {
			kid = kid.With(args).negateIf(g.Neg)
			stack = append(stack, kid)
			if g.Op == Iff {
				stack = append(stack, kid.Not())
			}
		}
	}
}

func (p *points) distinct(list []Sum) []Sum {
	budget.SortStable(p.b, list, func(s, t Sum) int {
		return cmp.Or(cmp.Compare(s.Var, t.Var), cmp.Compare(s.K, t.K))
	})
	return slices.Compact(list)
}

// copies returns the most comparisons that the disjunction can have. At a point,
// those with its own variable are decided.
func (p *points) copies() int {
	var n int64
	for _, t := range p.list {
		n += int64(p.comparisons - p.against[t.Var])
	}
	return int(min(n, maxSize))
}

// disjunction returns ∃x: f.
func (p *points) disjunction(f Formula) Formula {
	var cases []Formula
	if p.limit {
		cases = append(cases, p.decide(f, p.x, func(c comparison) outcome { return fails.negateIf(c.neg) }))
	}
	for rest := p.list; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].Var == rest[0].Var {
			n++
		}
		cases = p.appendCases(cases, f, rest[:n])
		rest = rest[n:]
	}
	return p.Or(cases...)
}

// appendCases appends f at each of the points, which have one variable and are sorted.
func (p *points) appendCases(cases []Formula, f Formula, points []Sum) []Formula {
	if len(cases) > 0 && cases[len(cases)-1].Is(true) {
		return cases
	}
	first, last := points[0], points[len(points)-1]
	f = p.decide(f, p.x, func(c comparison) outcome {
		if c.bound.Var != first.Var {
			return depends
		}
		return c.outcomeBetween(first.K, last.K)
	})
	switch {
	case f.Is(false):
		return cases
	case len(points) > 1 && slices.Contains(f.Args, p.x):
		half := len(points) / 2
		return p.appendCases(p.appendCases(cases, f, points[:half]), f, points[half:])
	}
	// Of points that f does not tell apart, the last is the least likely to be negative.
	isNatural := p.Less(last, Number(0)).Not()
	return budget.Append(p.b, cases, p.And(isNatural, p.replace(f, p.x, Value{Sum: last})))
}

// decide returns f with a constant for each comparison of x that has an outcome.
func (c *Builder) decide(f Formula, x Var, outcomeOf func(comparison) outcome) Formula {
	defer c.b.Release(c.b.Held())
	d := decider{Builder: c, x: x, outcomeOf: outcomeOf}
	return d.visit(f)
}

type decider struct {
	*Builder
	x         Var
	outcomeOf func(comparison) outcome
	known     map[uint64][2]Formula // by hash: a sub-formula, and what became of it
}

func (d *decider) visit(f Formula) Formula {
	d.b.Scan(len(f.Args))
	switch {
	case !slices.Contains(f.Args, d.x):
		return f
	case f.IsAtom():
		if o := d.outcomeOf(comparisonOf(f, d.x)); o != depends {
			return d.Const(o == holds)
		}
		return f
	}
	hash := f.hash()
	if pair, ok := d.known[hash]; ok && pair[0].sameBase(f) {
		return pair[1].negateIf(f.Neg)
	}
	if !d.b.Enter() {
		return budget.OnNewStack(d.b, func() Formula { return d.visit(f) })
	}
	defer d.b.Leave()
	g := d.visitKids(f)
	d.b.Alloc(2 * formulaBytes)
	if d.known == nil {
		d.known = map[uint64][2]Formula{}
	}
	d.known[hash] = [2]Formula{f, g}
	return g.negateIf(f.Neg)
}

// visitKids returns what becomes of f without its negation.
func (d *decider) visitKids(f Formula) Formula {
	switch f.Op {
	case Iff:
		return d.Iff(d.visit(f.Kids[0].With(f.Args)), d.visit(f.Kids[1].With(f.Args)))
	case Exists:
		bound := d.Fresh(f.Bound.Sort())
		return d.Exists([]Var{bound}, d.visit(f.Kids[0].With(append(slices.Clip(f.Args), bound))))
	}
	d.b.Alloc(formulaBytes * int64(len(f.Kids)))
	kids := make([]Formula, len(f.Kids))
	for i, kid := range f.Kids {
		kids[i] = d.visit(kid.With(f.Args))
		if kids[i].Is(false) {
			return kids[i]
		}
	}
	return d.And(kids...)
}
