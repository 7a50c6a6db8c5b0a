package ground

import (
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/search"
)

// A Length is a number, and a formula which says that it is above all the numbers
// and elements of some variables.
type Length struct {
	Var     core.Var
	Formula core.Formula
}

// NewLength returns the length of vars, which are parameters or are all fresh.
func NewLength(c *core.Builder, vars []core.Var) Length {
	length := core.Sum{Var: c.Fresh(core.SortNumber)}
	position := core.Sum{Var: c.Fresh(core.SortNumber)}
	var bounds []core.Formula
	for _, v := range vars {
		switch v.Sort() {
		case core.SortNumber:
			bounds = append(bounds, c.Less(core.Sum{Var: v}, length))
		case core.SortSet:
			beyond := c.And(c.In(position, v), c.Less(position, length).Not())
			bounds = append(bounds, c.Exists([]core.Var{position.Var}, beyond).Not())
		}
	}
	return Length{length.Var, c.And(bounds...)}
}

// shortest is search for a model of least length, by bisection.
func (s *solver) shortest(length Length, vars []operand) *search.Answer {
	best := s.search(vars)
	if best == nil || !best.Satisfiable {
		return best
	}
	s.assume(length.Formula)
	bound := s.operands([]core.Var{length.Var})[0].term()
	others, required := len(s.assumptions), len(s.requirements)
	// The first model tends to be least already, so the first try is just below it.
	low, high := int64(0), lengthOf(best.Model, vars)
	for try := high - 1; low < high; try = low + (high-low)/2 {
		short := s.atLeast(constant(try), bound)
		s.assumptions = append(s.assumptions[:others], short)
		// The theory sees only what is required.
		s.requirements = append(s.requirements[:required], &requirement{guard: short, clauses: [][]sat.Lit{{short}}})
		answer := s.search(vars)
		switch {
		case answer == nil:
			return nil
		case answer.Satisfiable:
			best = answer
			high = lengthOf(best.Model, vars)
		default:
			low = try + 1
		}
	}
	return best
}

// lengthOf returns the least number above all the numbers and elements in a model.
func lengthOf(model []search.Value, vars []operand) int64 {
	largest := int64(-1)
	for i, value := range model {
		largest = max(largest, value.Set.Max())
		if vars[i].sort == core.SortNumber {
			largest = max(largest, value.N)
		}
	}
	return sum(largest, 1)
}
