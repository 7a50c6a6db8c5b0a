package treeexpr

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// entryBytes is about what an entry of a map takes.
const entryBytes = 64

// A Survey is what one pass over a formula tells of it.
type Survey struct {
	Free []*Expr // its free variables, in the order of their first occurrence

	b     *budget.Budget
	uses  map[*Expr]int32
	bound map[*Expr]int32   // the variables that are bound somewhere, numbered
	open  map[*Expr][]int32 // of a shared expression: those of them that are free in it
}

// NewSurvey surveys f. The caller pays for the result.
func NewSurvey(b *budget.Budget, f *Expr) *Survey {
	s := &Survey{b: b, uses: map[*Expr]int32{}, bound: map[*Expr]int32{}, open: map[*Expr][]int32{}}
	for stack := []*Expr{f}; len(stack) > 0; {
		e := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		b.Step(2)
		s.uses[e]++
		if s.uses[e] > 1 {
			continue
		}
		b.Alloc(entryBytes)
		if e.Op == Var {
			s.Free = append(s.Free, e)
		}
		body, vars := e.scope()
		for _, v := range vars {
			if _, ok := s.bound[v]; !ok {
				b.Alloc(entryBytes)
				s.bound[v] = int32(len(s.bound))
			}
		}
		stack = budget.Grow(b, stack, len(e.Args)+1)
		if e.Op == Call {
			stack = append(stack, body)
		}
		for _, arg := range slices.Backward(e.Args) {
			stack = append(stack, arg)
		}
	}
	open := s.openIn(f)
	s.Free = slices.DeleteFunc(s.Free, func(v *Expr) bool {
		number, isBound := s.bound[v]
		_, isOpen := slices.BinarySearch(open, number)
		return isBound && !isOpen
	})
	return s
}

// Size returns the number of different sub-expressions.
func (s *Survey) Size() int { return len(s.uses) }

// IsShared reports whether e has more than one use.
func (s *Survey) IsShared(e *Expr) bool { return s.uses[e] > 1 }

// scope returns the formula in which e binds variables, and those, or nil.
func (e *Expr) scope() (body *Expr, vars []*Expr) {
	switch e.Op {
	case Exists, ForAll:
		return e.Args[0], e.Bound
	case Call:
		return e.Predicate.Body(), e.Predicate.Params()
	}
	return nil, nil
}

// openIn returns the ascending numbers of the variables that are free in e, and bound
// somewhere. Leaving out the others keeps these lists short.
func (s *Survey) openIn(e *Expr) []int32 {
	if e.Op == Var {
		if number, ok := s.bound[e]; ok {
			return []int32{number}
		}
		return nil
	}
	if open, ok := s.open[e]; ok {
		return open
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() []int32 { return s.openIn(e) })
	}
	defer s.b.Leave()
	var open []int32
	body, vars := e.scope()
	if body != nil {
		closed := make(map[int32]bool, len(vars))
		for _, v := range vars {
			closed[s.bound[v]] = true
		}
		open = slices.DeleteFunc(slices.Clone(s.openIn(body)), func(number int32) bool { return closed[number] })
	}
	if body == nil || e.Op == Call {
		for _, arg := range e.Args {
			open = append(open, s.openIn(arg)...)
		}
	}
	budget.Sort(s.b, open)
	open = slices.Compact(open)
	if s.IsShared(e) {
		s.b.Alloc(entryBytes + budget.SizeOf(open))
		s.open[e] = open
	}
	return open
}
