package core

// The comparisons of x with y in a conjunction say that x - y lies in an interval,
// and not at certain holes. Those with constants say so of x itself. They are
// written again if that takes fewer conjuncts:
//
//	x ≤ y ∧ x ≠ y                              x < y
//	x ≤ 9 ∧ x ≤ 20 ∧ x ≠ 3 ∧ x ≠ 4 ∧ x ≠ 5     x ≤ 9 ∧ ¬(3 ≤ x ∧ x ≤ 5)
//
// So it does not matter how a comparison is spelt, and a run of constants costs no
// more than its two ends.

import (
	"cmp"
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// A constraint is a conjunct that compares x with a constant or a later variable.
type constraint struct {
	x     Var
	place int32 // among the conjuncts
	comparison
}

func (c constraint) comparePair(d constraint) int {
	return cmp.Or(cmp.Compare(c.x, d.x), cmp.Compare(c.bound.Var, d.bound.Var))
}

// mergeIntervals returns conjuncts that mean the same as fs, which it does not change.
func (c *Builder) mergeIntervals(fs []Formula) []Formula {
	constraints := c.constraints[:0]
	for i, f := range fs {
		if f.isComparison() && f.K <= maxAddable {
			x := min(f.Args[0], f.Args[len(f.Args)-1])
			constraints = append(constraints, constraint{x, int32(i), comparisonOf(f, x)})
		}
	}
	c.constraints = constraints
	if len(constraints) < 2 {
		return fs
	}
	c.b.Scan(len(constraints))
	budget.SortFunc(c.b, constraints, func(a, b constraint) int {
		return cmp.Or(a.comparePair(b), cmp.Compare(a.bound.K, b.bound.K))
	})
	c.constraints = nil // since a run of holes makes a conjunction
	defer func() { c.constraints = constraints }()
	merged, copied := fs, false
	for rest := constraints; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].comparePair(rest[0]) == 0 {
			n++
		}
		group := rest[:n]
		rest = rest[n:]
		if n == 1 {
			continue
		}
		in := intervalOf(group)
		if in.conjuncts() >= n {
			continue
		}
		if !copied {
			merged, copied = slices.Clone(fs), true
		}
		shorter := c.spell(in)
		for i, old := range group {
			merged[old.place] = c.Const(true)
			if i < len(shorter) {
				merged[old.place] = shorter[i]
			}
		}
	}
	return merged
}

// An interval says that base + lo ≤ x ≤ base + hi, and that x is in no hole.
type interval struct {
	x, base Var
	lo, hi  int64
	holes   []run // in order, apart, and strictly between lo and hi
}

// A run is the offsets from first to last.
type run struct{ first, last int64 }

// intervalOf returns what the constraints say, which are on one pair and sorted.
func intervalOf(group []constraint) interval {
	in := interval{x: group[0].x, base: group[0].bound.Var, hi: math.MaxInt64}
	in.lo = in.least()
	for _, c := range group {
		k := c.bound.K
		last := len(in.holes) - 1
		switch {
		case c.equal && c.neg && last >= 0 && k <= in.holes[last].last+1:
			in.holes[last].last = k
		case c.equal && c.neg:
			in.holes = append(in.holes, run{k, k})
		case c.equal:
			in.lo, in.hi = max(in.lo, k), min(in.hi, k)
		case c.neg:
			in.lo = max(in.lo, k+1)
		default:
			in.hi = min(in.hi, k)
		}
	}
	for len(in.holes) > 0 && in.holes[0].first <= in.lo {
		in.lo = max(in.lo, in.holes[0].last+1)
		in.holes = in.holes[1:]
	}
	for n := len(in.holes); n > 0 && in.holes[n-1].last >= in.hi; n-- {
		in.hi = min(in.hi, in.holes[n-1].first-1)
		in.holes = in.holes[:n-1]
	}
	return in
}

// least returns the lower bound that goes without saying.
func (in interval) least() int64 {
	if in.base == NoVar {
		return 0
	}
	return math.MinInt64
}

// conjuncts returns the number of formulas that spell gives.
func (in interval) conjuncts() int {
	if in.lo >= in.hi {
		return 1
	}
	n := oneIf(in.lo > in.least()) + oneIf(in.hi < math.MaxInt64)
	for _, hole := range in.holes {
		n += 1 + oneIf(hole.last == hole.first+1)
	}
	return n
}

// spell returns the conjuncts that say in.
func (c *Builder) spell(in interval) (fs []Formula) {
	x := Sum{Var: in.x}
	is := func(k int64) Formula { return c.Equal(x, Sum{in.base, k}) }
	atLeast := func(k int64) Formula { return c.Less(x, Sum{in.base, k}).Not() }
	atMost := func(k int64) Formula { return c.Less(Sum{in.base, k}, x).Not() }
	switch {
	case in.lo > in.hi:
		return []Formula{c.Const(false)}
	case in.lo == in.hi:
		return []Formula{is(in.lo)}
	}
	if in.lo > in.least() {
		fs = append(fs, atLeast(in.lo))
	}
	if in.hi < math.MaxInt64 {
		fs = append(fs, atMost(in.hi))
	}
	for _, hole := range in.holes {
		switch hole.last - hole.first {
		case 0:
			fs = append(fs, is(hole.first).Not())
		case 1:
			fs = append(fs, is(hole.first).Not(), is(hole.last).Not())
		default:
			fs = append(fs, c.And(atLeast(hole.first), atMost(hole.last)).Not())
		}
	}
	return fs
}
