package plan

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
)

// A Value is the value of a variable of any kind. The zero Value is false, 0 or
// the empty set.
type Value struct {
	N   int64 // a number, or 1 for true
	Set []int // ascending
}

// Decode returns the values that word gives to the tracks 0 to len(kinds)-1.
func Decode(b *budget.Budget, word dfa.Word, kinds []dfa.Kind) []Value {
	values, seen := make([]Value, len(kinds)), make([]bool, len(kinds))
	for position, letter := range word {
		b.Step(1 + len(letter)/4)
		for _, track := range letter {
			switch v := &values[track]; {
			case kinds[track] == dfa.Set:
				v.Set = append(v.Set, position)
			case kinds[track] == dfa.Number && !seen[track]:
				v.N, seen[track] = int64(position), true
			case kinds[track] == dfa.Bit && position == 0:
				v.N = 1
			}
		}
	}
	return values
}

// kindOf holds the kind of track for each sort.
var kindOf = [...]dfa.Kind{core.SortBool: dfa.Bit, core.SortNumber: dfa.Number, core.SortSet: dfa.Set}

// Kinds returns the kind of each variable.
func Kinds(vars []core.Var) []dfa.Kind {
	kinds := make([]dfa.Kind, len(vars))
	for i, v := range vars {
		kinds[i] = kindOf[v.Sort()]
	}
	return kinds
}

// adopt makes a model of g from those of the given parts. A variable that none
// of them has keeps the zero value, which is also the shortest.
func (g *goal) adopt(b *budget.Budget, parts ...part) {
	model := make([]Value, len(g.f.Args))
	for _, p := range parts {
		b.Step(1 + len(p.args)/4)
		for i, v := range p.args {
			if !v.IsFresh() {
				model[v.Index()] = p.model[i]
			}
		}
	}
	// No value mentions a variable that has a value, so the order is free.
	for i, v := range g.values {
		switch {
		case v.Formula != nil: // a constant, or a negated variable
			holds := v.Formula.Op != core.Bool || model[v.Formula.Args[0].Index()].N == 1
			if model[i].N = 0; holds != v.Formula.Neg {
				model[i].N = 1
			}
		case v.Var == core.NoVar:
			model[i] = Value{N: v.K}
		default:
			model[i] = model[v.Var.Index()]
			model[i].N = core.Number(model[i].N).Plus(v.K).K
		}
	}
	g.status, g.model = satisfied, model
}

// extent returns the largest number in the model of g, or -1 if there is none.
// A number that is 0 does not count, since all models of a goal have the same numbers.
func (g *goal) extent() int64 {
	largest := int64(-1)
	for i, v := range g.model {
		if n := len(v.Set); n > 0 {
			largest = max(largest, int64(v.Set[n-1]))
		} else if g.f.Args[i].Sort() == core.SortNumber && v.N > 0 {
			largest = max(largest, v.N)
		}
	}
	return largest
}
