package text

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
	"github.com/selkie-solver/selkie/internal/pattern"
)

// checkSteps bounds the evaluation of one atom, at a tenth of a second or so. It is
// also the longest string that is written out for that.
const checkSteps = 1 << 22

// Holds implements [check.Relation].
func (m *Matcher) Holds(b *budget.Budget, args []check.Value) check.Truth {
	return evaluate(b, func() (holds, known bool) {
		word, known := wordOf(b, args)
		return known && m.checker.Word(b, m.Pattern, word), known
	})
}

// Holds implements [check.Relation].
func (Equality) Holds(b *budget.Budget, args []check.Value) check.Truth {
	return evaluate(b, func() (holds, known bool) {
		first, second := Separate(args)
		x, xKnown := wordOf(b, first)
		y, yKnown := wordOf(b, second)
		return slices.Equal(x, y), xKnown && yKnown
	})
}

func evaluate(b *budget.Budget, f func() (holds, known bool)) check.Truth {
	defer b.Release(b.Held())
	var holds, known bool
	b.Try(checkSteps, func() { holds, known = f() })
	switch {
	case !known:
		return check.Unknown
	case holds:
		return check.True
	}
	return check.False
}

// wordOf returns the string that some operands are, unless it is too long or has no length.
func wordOf(b *budget.Budget, operands []check.Value) (word []pattern.Symbol, known bool) {
	end, planes := operands[0].Set, operands[1:]
	if len(end) == 0 || end[0].First > checkSteps {
		return nil, false
	}
	word = budget.Make[pattern.Symbol](b, int(end[0].First))
	for i, plane := range planes {
		b.Scan(len(plane.Set))
		for _, run := range plane.Set {
			for at := run.First; at <= min(run.Last, end[0].First-1); at++ {
				word[at] |= 1 << (len(planes) - 1 - i)
			}
		}
	}
	b.Scan(len(word))
	return word, true
}
