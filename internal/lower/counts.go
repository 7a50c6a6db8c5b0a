package lower

// A count of formulas is an atom of the clause learner. As a shape it is a circuit that
// adds the counts of its two halves, so that the rewrites and the instances of
// quantifiers see the operands.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/count"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt"
	"github.com/selkie-solver/selkie/internal/smt/counting"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// asCount returns the machine of the atom n, if that counts formulas. A user can apply
// the same machine to other operands.
func asCount(n *expr.Node) (m count.Machine, ok bool) {
	m, ok = n.Machine.(count.Machine)
	return m, ok && !slices.ContainsFunc(n.Args, func(arg *expr.Node) bool { return arg.Sort() != expr.SortBool })
}

func (g *Gates) count(m count.Machine, operands []*expr.Node) sat.Lit {
	g.Budget().Scan(len(operands))
	terms := make([]counting.Term, len(operands))
	for i, f := range operands {
		terms[i] = counting.Term{Lit: g.Formula(f, smt.Both), Weight: 1}
	}
	first, end := m.Range()
	return g.And(g.Count(terms, int64(first)), g.Count(terms, int64(end)).Not())
}

func (s *Shapes) count(m count.Machine, operands []*expr.Node) core.Formula {
	fs := make([]core.Formula, len(operands))
	for i, f := range operands {
		fs[i] = s.formula(f)
	}
	first, end := m.Range()
	return s.And(s.atLeast(fs, first), s.atLeast(fs, end).Not())
}

// atLeast returns the formula that at least k of fs hold.
func (s *Shapes) atLeast(fs []core.Formula, k int) core.Formula {
	n := len(fs)
	switch {
	case k <= 0 || k > n:
		return s.Const(k <= 0)
	case 2*k > n+1: // the false ones are fewer to count
		negated := make([]core.Formula, n)
		for i, f := range fs {
			negated[i] = f.Not()
		}
		return s.atLeast(negated, n-k+1).Not()
	case k <= max(2, tuning.MaxUnaryCount/n):
		return s.unary(fs, k)[k]
	}
	reached := s.Const(true) // by the digits so far, from the lowest up
	for i, digit := range s.binary(fs) {
		if k>>i&1 == 1 {
			reached = s.And(digit, reached)
		} else {
			reached = s.Or(digit, reached)
		}
	}
	return reached
}

// unary returns the formulas that at least 0, 1, 2, … of fs hold, up to most.
func (s *Shapes) unary(fs []core.Formula, most int) []core.Formula {
	if len(fs) == 1 {
		return []core.Formula{s.Const(true), fs[0]}
	}
	left, right := s.unary(fs[:len(fs)/2], most), s.unary(fs[len(fs)/2:], most)
	sums := []core.Formula{s.Const(true)}
	for k := 1; k <= min(most, len(fs)); k++ {
		var ways []core.Formula
		for i := max(0, k-len(right)+1); i <= min(k, len(left)-1); i++ {
			ways = append(ways, s.And(left[i], right[k-i]))
		}
		sums = append(sums, s.Or(ways...))
	}
	return sums
}

// binary returns the digits of the number of fs that hold, the lowest first.
func (s *Shapes) binary(fs []core.Formula) []core.Formula {
	if len(fs) == 1 {
		return fs
	}
	short, long := s.binary(fs[:len(fs)/2]), s.binary(fs[len(fs)/2:])
	var digits []core.Formula
	carry := s.Const(false)
	for i, x := range long {
		y := s.Const(false)
		if i < len(short) {
			y = short[i]
		}
		digits = append(digits, s.Iff(s.Iff(x, y), carry))
		carry = s.Or(s.And(x, y), s.And(carry, s.Or(x, y)))
	}
	if len(fs)>>len(digits) > 0 {
		digits = append(digits, carry)
	}
	return digits
}
