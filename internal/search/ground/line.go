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
	first   bool     // the value before all borders
	borders []border // where it changes, ascending
}

// A border lies just before a position. It remembers a term for that, so that an
// instance made there speaks of more than one candidate.
type border struct {
	at   int64
	term term
	// endsPoint reports that the term is one more than the position of a lone
	// membership, and may be the position of nothing yet.
	endsPoint bool
}

func compareBorders(c, d border) int { return cmp.Compare(c.at, d.at) }

func (l line) notIf(negate bool) line { return line{l.first != negate, l.borders} }

func (l line) is(value bool) bool { return len(l.borders) == 0 && l.first == value }

// after returns the value after so many borders.
func (l line) after(borders int) bool { return l.first != (borders%2 == 1) }

// last returns the value after all borders.
func (l line) last() bool { return l.after(len(l.borders)) }

// bordersUpTo returns the number of borders at or before a position.
func bordersUpTo(borders []border, position int64) int {
	i, _ := slices.BinarySearchFunc(borders, position, func(c border, position int64) int {
		if c.at <= position {
			return -1
		}
		return 1
	})
	return i
}

func (l line) at(position int64) bool { return l.after(bordersUpTo(l.borders, position)) }

// natural returns l, but false at negative positions.
func (l line) natural() line {
	i := bordersUpTo(l.borders, 0)
	if !l.after(i) {
		return line{borders: l.borders[i:]}
	}
	if i > 0 && l.borders[i-1].at == 0 {
		return line{borders: l.borders[i-1:]}
	}
	return line{borders: slices.Insert(slices.Clip(l.borders[i:]), 0, border{term: constant(0)})}
}

// shifted returns the line that has at x what l has at x + k.
func (l line) shifted(b *budget.Budget, k int64) line {
	if k == 0 {
		return l
	}
	borders := budget.Clone(b, l.borders)
	for i, c := range borders {
		borders[i] = border{sum(c.at, -k), c.term.plus(-k), c.endsPoint}
	}
	return line{l.first, borders}
}

// combine returns the line of op, position by position.
func combine(b *budget.Budget, op func(x, y bool) bool, l, m line) line {
	switch {
	case len(l.borders) == 0 && op(l.first, false) == op(l.first, true):
		return line{first: op(l.first, false)}
	case len(m.borders) == 0 && op(false, m.first) == op(true, m.first):
		return line{first: op(false, m.first)}
	case len(l.borders) == 0:
		return line{op(l.first, m.first), m.borders}
	case len(m.borders) == 0:
		return line{op(l.first, m.first), l.borders}
	}
	b.Step(1 + (len(l.borders)+len(m.borders))/scansPerStep)
	result := line{op(l.first, m.first), budget.Make[border](b, len(l.borders)+len(m.borders))[:0]}
	for i, j := 0, 0; i < len(l.borders) || j < len(m.borders); {
		var next border
		if j == len(m.borders) || i < len(l.borders) && l.borders[i].at <= m.borders[j].at {
			next = l.borders[i]
			i++
		} else {
			next = m.borders[j]
		}
		if j < len(m.borders) && m.borders[j].at == next.at {
			j++
		}
		if op(l.after(i), m.after(j)) != result.last() {
			result.borders = append(result.borders, next)
		}
	}
	return result
}

// runs returns the elements of a set.
func (l line) runs() search.Runs {
	var runs search.Runs
	for pair := range slices.Chunk(l.borders, 2) {
		runs = append(runs, search.Run{First: pair[0].at, Last: pair[1].at - 1})
	}
	return runs
}
