package text

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
	"github.com/selkie-solver/selkie/internal/check/match"
	"github.com/selkie-solver/selkie/internal/pattern"
)

// checkSteps bounds the evaluation of one atom, at a tenth of a second or so. It is
// also the longest string that is written out for that.
const checkSteps = 1 << 22

// Holds implements [check.Relation].
func (m *Matcher) Holds(b *budget.Budget, args []check.Value) check.Truth {
	return evaluate(b, func() (holds, known bool) {
		word, known := wordOf(b, args, 0, 1)
		return known && match.Word(b, m.Pattern, word), known
	})
}

// Holds implements [check.Relation].
func (Equality) Holds(b *budget.Budget, args []check.Value) check.Truth {
	return evaluate(b, func() (holds, known bool) {
		x, xKnown := wordOf(b, args, 0, 2)
		y, yKnown := wordOf(b, args, 1, 2)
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

// wordOf returns the string whose operands are every stride-th of args, from first on.
func wordOf(b *budget.Budget, args []check.Value, first, stride int) (word []pattern.Symbol, known bool) {
	length := args[first].N
	if length > checkSteps {
		return nil, false
	}
	word = budget.Make[pattern.Symbol](b, int(length))
	bit := pattern.Symbol(1) << (len(args)/stride - 1)
	for i := first + stride; i < len(args); i += stride {
		bit >>= 1
		b.Scan(len(args[i].Set))
		for _, run := range args[i].Set {
			for at := run.First; at <= min(run.Last, length-1); at++ {
				word[at] |= bit
			}
		}
	}
	b.Scan(len(word))
	return word, true
}
