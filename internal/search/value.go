package search

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A Value is the value of a variable of any sort. The zero Value is false, 0 or
// the empty set.
type Value struct {
	N   int64 // a number, or 1 for true
	Set Runs
}

// Decode returns the values that word gives to the tracks 0 to len(kinds)-1.
func Decode(b *budget.Budget, word dfa.Word, kinds []dfa.Kind) []Value {
	values := make([]Value, len(kinds))
	placed := make([]bool, len(kinds))
	for position, letter := range word {
		b.Scan(len(letter))
		for _, track := range letter {
			v := &values[track]
			switch {
			case kinds[track] == dfa.Set:
				v.Set = v.Set.Append(Run{int64(position), int64(position)})
			case kinds[track] == dfa.Number && !placed[track]:
				v.N = int64(position)
				placed[track] = true
			case kinds[track] == dfa.Bit && position == 0:
				v.N = 1
			}
		}
	}
	return values
}

// KindOf returns the kind of track that holds v.
func KindOf(v core.Var) dfa.Kind {
	switch v.Sort() {
	case core.SortBool:
		return dfa.Bit
	case core.SortNumber:
		return dfa.Number
	}
	return dfa.Set
}

// Kinds returns the kind of track for each variable.
func Kinds(vars []core.Var) []dfa.Kind {
	kinds := make([]dfa.Kind, len(vars))
	for i, v := range vars {
		kinds[i] = KindOf(v)
	}
	return kinds
}
