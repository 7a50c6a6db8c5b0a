package ground

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/search"
)

// A line gives each integer a truth value, and changes at finitely many. It is a
// set, or a formula as one of its numbers varies. Lines are immutable.
type line struct {
	first bool  // the value before all cuts
	cuts  []cut // where it changes, ascending
}

// A cut lies just before a position. It remembers a term for that, so that an
// instance made there speaks of more than one candidate.
type cut struct {
	at   int64
	term term
	// endsPoint reports that the term is one more than the position of a lone
	// membership, and may be the position of nothing yet.
	endsPoint bool
}

func compareCuts(c, d cut) int { return cmp.Compare(c.at, d.at) }

func (l line) notIf(negate bool) line { return line{l.first != negate, l.cuts} }

func (l line) is(value bool) bool { return len(l.cuts) == 0 && l.first == value }

// after returns the value after so many cuts.
func (l line) after(cuts int) bool { return l.first != (cuts%2 == 1) }

// last returns the value after all cuts.
func (l line) last() bool { return l.after(len(l.cuts)) }

// cutsUpTo returns the number of cuts at or before a position.
func cutsUpTo(cuts []cut, position int64) int {
	i, _ := slices.BinarySearchFunc(cuts, position, func(c cut, position int64) int {
		if c.at <= position {
			return -1
		}
		return 1
	})
	return i
}

func (l line) at(position int64) bool { return l.after(cutsUpTo(l.cuts, position)) }

// natural returns l, but false at negative positions.
func (l line) natural() line {
	i := cutsUpTo(l.cuts, 0)
	if !l.after(i) {
		return line{cuts: l.cuts[i:]}
	}
	if i > 0 && l.cuts[i-1].at == 0 {
		return line{cuts: l.cuts[i-1:]}
	}
	return line{cuts: slices.Insert(slices.Clip(l.cuts[i:]), 0, cut{term: constant(0)})}
}

// shifted returns the line that has at x what l has at x + k.
func (l line) shifted(b *budget.Budget, k int64) line {
	if k == 0 {
		return l
	}
	cuts := budget.Clone(b, l.cuts)
	for i, c := range cuts {
		cuts[i] = cut{sum(c.at, -k), c.term.plus(-k), c.endsPoint}
	}
	return line{l.first, cuts}
}

// combine returns the line of op, position by position.
func combine(b *budget.Budget, op func(x, y bool) bool, l, m line) line {
	switch {
	case len(l.cuts) == 0 && op(l.first, false) == op(l.first, true):
		return line{first: op(l.first, false)}
	case len(m.cuts) == 0 && op(false, m.first) == op(true, m.first):
		return line{first: op(false, m.first)}
	case len(l.cuts) == 0:
		return line{op(l.first, m.first), m.cuts}
	case len(m.cuts) == 0:
		return line{op(l.first, m.first), l.cuts}
	}
	b.Step(1 + (len(l.cuts)+len(m.cuts))/4)
	result := line{op(l.first, m.first), budget.Make[cut](b, len(l.cuts)+len(m.cuts))[:0]}
	for i, j := 0, 0; i < len(l.cuts) || j < len(m.cuts); {
		var next cut
		if j == len(m.cuts) || i < len(l.cuts) && l.cuts[i].at <= m.cuts[j].at {
			next = l.cuts[i]
			i++
		} else {
			next = m.cuts[j]
		}
		if j < len(m.cuts) && m.cuts[j].at == next.at {
			j++
		}
		if op(l.after(i), m.after(j)) != result.last() {
			result.cuts = append(result.cuts, next)
		}
	}
	return result
}

// runs returns the elements of a set.
func (l line) runs() search.Runs {
	var runs search.Runs
	for pair := range slices.Chunk(l.cuts, 2) {
		runs = append(runs, search.Run{First: pair[0].at, Last: pair[1].at - 1})
	}
	return runs
}
