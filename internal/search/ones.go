package search

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// DecodeOnes is [Decode] for a word of [dfa.Encodings].
func DecodeOnes(b *budget.Budget, ones []dfa.One, kinds []dfa.Kind) []Value {
	b.Step(1 + len(ones))
	values := make([]Value, len(kinds))
	for _, one := range ones {
		v, position := &values[one.Track], int64(one.Position)
		switch kinds[one.Track] {
		case dfa.Set:
			v.Set = v.Set.Append(Run{position, position})
		case dfa.Number:
			v.N = position
		case dfa.Bit:
			v.N = 1
		}
	}
	return values
}
