package lower

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/expr"
)

// helpers are variables that stand for terms in one formula, with the formulas
// that fix their values.
type helpers struct {
	vars        []core.Var
	definitions []core.Formula
}

func (h *helpers) add(v core.Var, definition core.Formula) {
	h.vars, h.definitions = append(h.vars, v), append(h.definitions, definition)
}

// bind returns f with each helper at its value.
func (s *Shapes) bind(h helpers, f core.Formula) core.Formula {
	if len(h.vars) == 0 {
		return f
	}
	return s.Exists(h.vars, s.And(append(h.definitions, f)...))
}

// A number is a term whose variable may be a helper.
type number struct {
	core.Sum
	definition core.Formula // of a helper; else its shape is nil
}

// term lowers t, and adds its helper to h.
func (s *Shapes) term(h *helpers, t *expr.Node) core.Sum {
	n := s.number(t)
	if n.definition.Shape != nil {
		h.add(n.Var, n.definition)
	}
	return n.Sum
}

func (s *Shapes) number(n *expr.Node) number {
	switch n.Op {
	case expr.Var:
		return number{Sum: core.Sum{Var: s.Variable(n)}}
	case expr.Const:
		return number{Sum: core.Number(int64(n.K))}
	}
	if v, ok := s.numbers[n]; ok {
		return v
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() number { return s.number(n) })
	}
	defer s.b.Leave()
	v := s.numberOperator(n)
	if n.Size >= expr.MinShared {
		s.Keep(entryBytes)
		if s.numbers == nil {
			s.numbers = map[*expr.Node]number{}
		}
		s.numbers[n] = v
	}
	return v
}

func (s *Shapes) numberOperator(n *expr.Node) number {
	switch n.Op {
	case expr.Plus:
		t := s.number(n.Args[0])
		t.Sum = t.Plus(int64(n.K))
		return t
	case expr.Minus:
		return s.minus(s.number(n.Args[0]), int64(n.K))
	case expr.IfNat:
		m := s.freshNumber()
		return number{m, s.choice(n, func(t *expr.Node) core.Formula { return s.equals(m, t) })}
	}
	return s.extremum(n)
}

// equals returns t = u.
func (s *Shapes) equals(t core.Sum, u *expr.Node) core.Formula {
	var h helpers
	f := s.Equal(t, s.term(&h, u))
	return s.bind(h, f)
}

// minus returns t - k, which needs a helper only if it may have to stop at 0.
func (s *Shapes) minus(t number, k int64) number {
	if t.K >= k || t.Var == core.NoVar {
		t.K = max(0, t.K-k)
		return t
	}
	var h helpers
	if t.definition.Shape != nil {
		h.add(t.Var, t.definition)
	}
	m := s.freshNumber()
	stops := s.And(s.Less(t.Sum, core.Number(k)), s.Equal(m, core.Number(0)))
	return number{m, s.bind(h, s.Or(s.Equal(m.Plus(k), t.Sum), stops))}
}

// extremum lowers a Min or a Max.
func (s *Shapes) extremum(n *expr.Node) number {
	set, zero := n.Args[0], core.Number(0)
	m, other := s.freshNumber(), s.freshNumber()
	none := func(f core.Formula) core.Formula {
		return s.Exists([]core.Var{other.Var}, s.And(s.member(other, set), f)).Not()
	}
	if n.Op == expr.Max {
		return number{m, s.And(s.Or(s.member(m, set), s.Equal(m, zero)), none(s.Less(m, other)))}
	}
	return number{m, s.Or(s.And(s.member(m, set), none(s.Less(other, m))), s.And(s.Equal(m, zero), none(s.Const(true))))}
}

func (s *Shapes) freshNumber() core.Sum { return core.Sum{Var: s.Fresh(core.SortNumber)} }

// here returns the position that the lowered form of a set speaks of.
func (s *Shapes) here() core.Sum {
	if s.position == core.NoVar {
		s.position = s.Fresh(core.SortNumber)
	}
	return core.Sum{Var: s.position}
}

// member returns t ∈ set.
func (s *Shapes) member(t core.Sum, set *expr.Node) core.Formula {
	if set.Op == expr.Var {
		return s.In(t, s.Variable(set))
	}
	f := s.formula(set)
	values := core.Identity(f.Args)
	for i, v := range f.Args {
		if v == s.position {
			values[i].Sum = t
		}
	}
	return s.Substitute(f, values)
}

// setOperator returns the formula "the position is in set".
func (s *Shapes) setOperator(n *expr.Node) core.Formula {
	p := s.here()
	var h helpers
	switch k := int64(n.K); n.Op {
	case expr.Var:
		return s.member(p, n)
	case expr.Union, expr.Intersect, expr.Diff:
		return s.connective(n)
	case expr.IfSet:
		return s.choice(n, s.formula)
	case expr.Range:
		lo, hi := s.term(&h, n.Args[0]), s.term(&h, n.Args[1])
		return s.bind(h, s.And(s.Less(p, lo).Not(), s.Less(hi, p).Not()))
	case expr.Shift:
		q := s.freshNumber()
		return s.Exists([]core.Var{q.Var}, s.And(s.Equal(q.Plus(k), p), s.member(q, n.Args[0])))
	case expr.ShiftDown:
		q := s.freshNumber()
		stopped := s.Exists([]core.Var{q.Var}, s.And(s.Less(q, core.Number(k)), s.member(q, n.Args[0])))
		return s.Or(s.member(p.Plus(k), n.Args[0]), s.And(s.Equal(p, core.Number(0)), stopped))
	}
	cases := make([]core.Formula, len(n.Args)) // expr.SetOf, or expr.Empty
	for i, arg := range n.Args {
		cases[i] = s.equals(p, arg)
	}
	return s.Or(cases...)
}

// everywhere returns "f holds at every position".
func (s *Shapes) everywhere(f core.Formula) core.Formula {
	return s.ForAll([]core.Var{s.here().Var}, f)
}

func (s *Shapes) atom(n *expr.Node) core.Formula {
	var h helpers
	var f core.Formula
	x, y := n.Args[0], n.Args[len(n.Args)-1]
	switch n.Op {
	case expr.Eq:
		f = s.Equal(s.term(&h, x), s.term(&h, y))
	case expr.Less:
		f = s.Less(s.term(&h, x), s.term(&h, y))
	case expr.LessEq:
		f = s.Less(s.term(&h, y), s.term(&h, x)).Not()
	case expr.In:
		f = s.member(s.term(&h, x), y)
	case expr.Subset:
		f = s.everywhere(s.Or(s.formula(x).Not(), s.formula(y)))
	case expr.SetEq:
		f = s.everywhere(s.Iff(s.formula(x), s.formula(y)))
	default:
		only := s.freshNumber()
		isJust := func(set *expr.Node, t core.Sum) core.Formula {
			return s.everywhere(s.Iff(s.formula(set), s.Equal(s.here(), t)))
		}
		f = isJust(x, only)
		if n.Op == expr.Succ {
			f = s.And(f, isJust(y, only.Plus(1)))
		}
		h.add(only.Var, s.Const(true))
	}
	return s.bind(h, f)
}

// nameNumber returns a variable that equals t.
func (s *Shapes) nameNumber(h *helpers, t *expr.Node) core.Var {
	term := s.term(h, t)
	if term.Var != core.NoVar && term.K == 0 {
		return term.Var
	}
	name := s.freshNumber()
	h.add(name.Var, s.Equal(term, name))
	return name.Var
}

// nameSet returns a set variable that holds the encoding of e, of any sort.
func (s *Shapes) nameSet(h *helpers, e *expr.Node) core.Var {
	var has core.Formula
	switch SortOf(e) {
	case core.SortSet:
		if e.Op == expr.Var {
			return s.Variable(e)
		}
		has = s.formula(e)
	case core.SortNumber:
		has = s.Equal(s.here(), s.term(h, e))
	case core.SortBool:
		has = s.And(s.Equal(s.here(), core.Number(0)), s.formula(e))
	}
	name := s.Fresh(core.SortSet)
	h.add(name, s.everywhere(s.Iff(s.In(s.here(), name), has)))
	return name
}
