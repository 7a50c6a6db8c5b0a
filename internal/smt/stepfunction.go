package smt

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/search"
)

// A stepFunction gives each integer a truth value, and changes at finitely many. It is a
// set, or a formula as one of its numbers varies. Step functions are immutable.
type stepFunction struct {
	first       bool         // the value before all breakpoints
	breakpoints []breakpoint // where it changes, ascending
}

// A breakpoint lies just before a position. It remembers a term for that, so that an
// instance made there speaks of more than one candidate.
type breakpoint struct {
	at   int64
	term Term
	// endsPoint reports that the term is one more than the position of a lone
	// membership, and may be the position of nothing yet.
	endsPoint bool
}

func compareBreakpoints(c, d breakpoint) int { return cmp.Compare(c.at, d.at) }

func (l stepFunction) notIf(negate bool) stepFunction {
	return stepFunction{l.first != negate, l.breakpoints}
}

func (l stepFunction) is(value bool) bool { return len(l.breakpoints) == 0 && l.first == value }

// after returns the value after so many breakpoints.
func (l stepFunction) after(breakpoints int) bool { return l.first != (breakpoints%2 == 1) }

// last returns the value after all breakpoints.
func (l stepFunction) last() bool { return l.after(len(l.breakpoints)) }

// breakpointsUpTo returns the number of breakpoints at or before a position.
func breakpointsUpTo(breakpoints []breakpoint, position int64) int {
	i, _ := slices.BinarySearchFunc(breakpoints, position, func(c breakpoint, position int64) int {
		if c.at <= position {
			return -1
		}
		return 1
	})
	return i
}

func (l stepFunction) at(position int64) bool {
	return l.after(breakpointsUpTo(l.breakpoints, position))
}

// natural returns l, but false at negative positions.
func (l stepFunction) natural() stepFunction {
	i := breakpointsUpTo(l.breakpoints, 0)
	if !l.after(i) {
		return stepFunction{breakpoints: l.breakpoints[i:]}
	}
	if i > 0 && l.breakpoints[i-1].at == 0 {
		return stepFunction{breakpoints: l.breakpoints[i-1:]}
	}
	return stepFunction{breakpoints: slices.Insert(slices.Clip(l.breakpoints[i:]), 0, breakpoint{term: Constant(0)})}
}

// shifted returns the step function that has at x what l has at x + k.
func (l stepFunction) shifted(b *budget.Budget, k int64) stepFunction {
	if k == 0 {
		return l
	}
	breakpoints := budget.Clone(b, l.breakpoints)
	for i, c := range breakpoints {
		breakpoints[i] = breakpoint{sum(c.at, -k), c.term.Plus(-k), c.endsPoint}
	}
	return stepFunction{l.first, breakpoints}
}

// combine returns the step function of op, position by position.
func combine(b *budget.Budget, op func(x, y bool) bool, l, m stepFunction) stepFunction {
	switch {
	case len(l.breakpoints) == 0 && op(l.first, false) == op(l.first, true):
		return stepFunction{first: op(l.first, false)}
	case len(m.breakpoints) == 0 && op(false, m.first) == op(true, m.first):
		return stepFunction{first: op(false, m.first)}
	case len(l.breakpoints) == 0:
		return stepFunction{op(l.first, m.first), m.breakpoints}
	case len(m.breakpoints) == 0:
		return stepFunction{op(l.first, m.first), l.breakpoints}
	}
	b.Step(1 + (len(l.breakpoints)+len(m.breakpoints))/budget.ItemsPerStep)
	result := stepFunction{op(l.first, m.first), budget.Make[breakpoint](b, len(l.breakpoints)+len(m.breakpoints))[:0]}
	for i, j := 0, 0; i < len(l.breakpoints) || j < len(m.breakpoints); {
		var next breakpoint
		if j == len(m.breakpoints) || i < len(l.breakpoints) && l.breakpoints[i].at <= m.breakpoints[j].at {
			next = l.breakpoints[i]
			i++
		} else {
			next = m.breakpoints[j]
		}
		if j < len(m.breakpoints) && m.breakpoints[j].at == next.at {
			j++
		}
		if op(l.after(i), m.after(j)) != result.last() {
			result.breakpoints = append(result.breakpoints, next)
		}
	}
	return result
}

// runs returns the elements of a set.
func (l stepFunction) runs() search.Runs {
	var runs search.Runs
	for pair := range slices.Chunk(l.breakpoints, 2) {
		runs = append(runs, search.Run{First: pair[0].at, Last: pair[1].at - 1})
	}
	return runs
}
