package core

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
)

// audit checks the normal form of a new shape, on which the engines rely.
func (s *Shape) audit() {
	for i, v := range s.Params {
		audit.Assert(v == Param(i, v.Sort()), "parameters are numbered from 0")
	}
	audit.Assert(!slices.ContainsFunc(withoutNumbers(s.Params), func(v Var) bool { return v.Sort() == SortNumber }), "numbers come first")
	vars := s.Params
	switch s.Op {
	case And:
		audit.Assert(len(s.Kids) >= 2, "a conjunction has several conjuncts")
	case Iff:
		audit.Assert(len(s.Kids) == 2 && !s.Kids[0].Neg && !s.Kids[1].Neg, "an equivalence has two operands, neither negated")
	case Exists:
		audit.Assert(len(s.Kids) == 1, "a quantifier has one body")
		vars = append(slices.Clip(vars), s.Bound)
	default:
		audit.Assert(len(s.Kids) == 0 && s.K >= 0, "an atom has no operands, and no negative constant")
		return
	}
	lastKid := make([]int, len(vars)) // by variable: 1 + the last kid that has it
	for k, kid := range s.Kids {
		audit.Assert(!kid.Is(true) && !kid.Is(false), "constants are folded")
		audit.Assert(len(kid.Args) == len(kid.Params), "a shape has an argument for each parameter")
		for i, v := range kid.Args {
			audit.Assert(v.Index() < len(vars) && vars[v.Index()] == v, "an operand has only the variables of its operator")
			audit.Assert(v.Sort() == kid.Params[i].Sort(), "an argument has the sort of its parameter")
			audit.Assert(lastKid[v.Index()] != k+1, "the arguments of a shape are distinct")
			lastKid[v.Index()] = k + 1
		}
	}
	audit.Assert(!slices.Contains(lastKid, 0), "every variable of a shape occurs in it")
}
