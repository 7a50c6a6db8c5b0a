package queries

import (
	"slices"

	"github.com/selkie-solver/selkie/ws1s"
)

// Holds reports whether a formula from a [Generator] is true in m. Nothing in it
// changes far from the values of its terms and the ends of the runs of its sets,
// so a quantifier tries the numbers near those.
func Holds(f ws1s.Formula, m *ws1s.Model) bool {
	e := evaluator{m: m.Clone(), landmarks: []int{0}}
	for part := range ws1s.Walk(f) {
		switch part := part.(type) {
		case ws1s.Nat:
			e.landmarks = append(e.landmarks, e.nat(part))
		case *ws1s.SetVar:
			for first, last := range m.Runs(part) {
				e.landmarks = append(e.landmarks, first, last)
			}
		}
	}
	return e.holds(f, 0)
}

type evaluator struct {
	m         *ws1s.Model
	landmarks []int
}

// positions returns the values to try for a quantifier below depth others.
func (e *evaluator) positions(depth int) []int {
	// Each quantifier inside can carry a change further by two offsets and a gap.
	reach := (maxNesting - depth) * (2*maxOffset + 2)
	var positions []int
	for _, mark := range e.landmarks {
		for n := max(0, mark-reach); n <= mark+reach; n++ {
			positions = append(positions, n)
		}
	}
	slices.Sort(positions)
	return slices.Compact(positions)
}

func (e *evaluator) holds(f ws1s.Expr, depth int) bool {
	n := ws1s.Inspect(f)
	operand := func(i int) bool { return e.holds(n.Operands[i], depth) }
	switch n.Op {
	case ws1s.OpVar:
		return e.m.Bool(f.(*ws1s.BoolVar))
	case ws1s.OpTrue, ws1s.OpFalse:
		return n.Op == ws1s.OpTrue
	case ws1s.OpNot:
		return !operand(0)
	case ws1s.OpAnd:
		return !slices.ContainsFunc(n.Operands, func(g ws1s.Expr) bool { return !e.holds(g, depth) })
	case ws1s.OpOr:
		return slices.ContainsFunc(n.Operands, func(g ws1s.Expr) bool { return e.holds(g, depth) })
	case ws1s.OpImplies:
		return !operand(0) || operand(1)
	case ws1s.OpIff:
		return operand(0) == operand(1)
	case ws1s.OpEq:
		return e.nat(n.Operands[0]) == e.nat(n.Operands[1])
	case ws1s.OpLess:
		return e.nat(n.Operands[0]) < e.nat(n.Operands[1])
	case ws1s.OpLessEq:
		return e.nat(n.Operands[0]) <= e.nat(n.Operands[1])
	case ws1s.OpIn:
		return e.in(e.nat(n.Operands[0]), n.Operands[1])
	case ws1s.OpSubset, ws1s.OpSetEq:
		return !slices.ContainsFunc(e.positions(maxNesting-1), func(p int) bool {
			left, right := e.in(p, n.Operands[0]), e.in(p, n.Operands[1])
			return left != right && (left || n.Op == ws1s.OpSetEq)
		})
	case ws1s.OpExists, ws1s.OpForAll:
		sought := n.Op == ws1s.OpExists
		found := slices.ContainsFunc(e.positions(depth), func(p int) bool {
			e.m.AssignNat(n.Bound[0].(*ws1s.NatVar), p)
			e.landmarks = append(e.landmarks, p)
			defer func() { e.landmarks = e.landmarks[:len(e.landmarks)-1] }()
			return e.holds(n.Operands[0], depth+1) == sought
		})
		return found == sought
	}
	panic("no generator makes " + n.Op.String())
}

func (e *evaluator) nat(t ws1s.Expr) int {
	n := ws1s.Inspect(t)
	switch n.Op {
	case ws1s.OpVar:
		return e.m.Nat(t.(*ws1s.NatVar))
	case ws1s.OpConst:
		return n.K
	case ws1s.OpPlus:
		return e.nat(n.Operands[0]) + n.K
	case ws1s.OpMinus:
		return max(0, e.nat(n.Operands[0])-n.K)
	case ws1s.OpIfNat:
		if e.holds(n.Operands[0], 0) {
			return e.nat(n.Operands[1])
		}
		return e.nat(n.Operands[2])
	}
	value := 0
	for first, last := range e.m.Runs(n.Operands[0].(*ws1s.SetVar)) {
		if n.Op == ws1s.OpMin {
			return first
		}
		value = last
	}
	return value
}

func (e *evaluator) in(p int, set ws1s.Expr) bool {
	n := ws1s.Inspect(set)
	switch n.Op {
	case ws1s.OpVar:
		return e.m.Contains(set.(*ws1s.SetVar), p)
	case ws1s.OpSetOf:
		return e.nat(n.Operands[0]) == p
	case ws1s.OpRange:
		return e.nat(n.Operands[0]) <= p && p <= e.nat(n.Operands[1])
	case ws1s.OpUnion:
		return e.in(p, n.Operands[0]) || e.in(p, n.Operands[1])
	case ws1s.OpIntersect:
		return e.in(p, n.Operands[0]) && e.in(p, n.Operands[1])
	}
	return e.in(p, n.Operands[0]) && !e.in(p, n.Operands[1])
}
