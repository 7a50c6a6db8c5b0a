package ws1s

import (
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/search"
)

// MaxListed is the most elements of a set that [Model.Set] lists. They take 256 MiB.
const MaxListed = 1 << 25

// A Model gives values to variables. The zero Model, and a nil one, hold none. A
// variable that a model does not hold reads as false, 0 or the empty set.
//
// A set is held as its runs of consecutive numbers, so it may have far more
// elements than would fit in memory.
type Model struct {
	// base, if not nil, holds the variables that come first. It has no base, never
	// changes, and is shared by the models of one solver's assertions.
	base   *Model
	vars   Vars                   // those that base lacks
	values map[*node]search.Value // they override those of base
}

// newModel returns the model that gives each of vars its value.
func newModel(vars Vars, value func(i int) search.Value) *Model {
	m := &Model{vars: slices.Clone(vars), values: make(map[*node]search.Value, len(vars))}
	for i, v := range vars {
		m.values[v.expr()] = fitInt(value(i))
	}
	return m
}

// fitInt returns value, and stops the call if it has a number that is no int.
func fitInt(value search.Value) search.Value {
	if max(value.N, value.Set.Max()) > math.MaxInt {
		budget.Overflow("positions")
	}
	return value
}

func (m *Model) value(v Var) (value search.Value, ok bool) {
	for n := nodeOf(v); m != nil && !ok; m = m.base {
		value, ok = m.values[n]
	}
	return value, ok
}

// Restrict is for package nodes, like NodeOf. It returns the model of vars, which may repeat,
// and whether that has all variables of m.
func (*formula) Restrict(m *Model, vars []*node) (part *Model, all bool) {
	missing := 0
	for held := m; held != nil; held = held.base {
		missing += len(held.vars)
	}
	part = &Model{vars: make(Vars, 0, len(vars)), values: make(map[*node]search.Value, len(vars))}
	for _, n := range vars {
		if _, repeated := part.values[n]; !repeated && n != nil && n.Op == expr.Var {
			v := varOf(n)
			part.vars = append(part.vars, v)
			value, held := m.value(v)
			part.values[n] = value
			if held {
				missing--
			}
		}
	}
	return part, missing == 0
}

// Has reports whether m holds v.
func (m *Model) Has(v Var) bool {
	_, ok := m.value(v)
	return ok
}

// Vars returns the variables that m holds.
func (m *Model) Vars() Vars {
	if m == nil {
		return nil
	}
	return append(m.base.Vars(), m.vars...)
}

// Bool returns the value of v.
func (m *Model) Bool(v *BoolVar) bool {
	value, _ := m.value(v)
	return value.N == 1
}

// Nat returns the value of v.
func (m *Model) Nat(v *NatVar) int {
	value, _ := m.value(v)
	return int(value.N)
}

func (m *Model) runs(v *SetVar) search.Runs {
	value, _ := m.value(v)
	return value.Set
}

// Set returns the elements of v in ascending order, in a new slice. That is nil
// only if there are more than [MaxListed]. Where a formula has constants in the
// millions, use [Model.Contains] or [Model.Runs], which work on any set.
func (m *Model) Set(v *SetVar) []int {
	if m.Len(v) > MaxListed {
		return nil
	}
	return m.runs(v).Elements()
}

// Len returns the number of elements of s, or the largest int if there are more.
func (m *Model) Len(s *SetVar) int { return int(min(m.runs(s).Len(), math.MaxInt)) }

// Contains reports whether n is an element of s.
func (m *Model) Contains(s *SetVar, n int) bool { return m.runs(s).Contains(int64(n)) }

// Runs yields the first and the last element of each longest run of consecutive
// numbers in s, in ascending order. For {0, 1, 2, 5} it yields (0, 2) and (5, 5).
func (m *Model) Runs(s *SetVar) iter.Seq2[int, int] {
	runs := m.runs(s)
	return func(yield func(first, last int) bool) {
		for _, r := range runs {
			if !yield(int(r.First), int(r.Last)) {
				return
			}
		}
	}
}

// AssignBool gives v a value. It does nothing if m or v is nil.
func (m *Model) AssignBool(v *BoolVar, value bool) {
	if value {
		m.assign(v, search.Value{N: 1})
	} else {
		m.assign(v, search.Value{})
	}
}

// AssignNat gives v a value. It does nothing if m or v is nil. [Eval] refuses a
// negative value.
func (m *Model) AssignNat(v *NatVar, value int) { m.assign(v, search.Value{N: int64(value)}) }

// AssignSet gives v the elements, in any order. It does nothing if m or v is
// nil. [Eval] refuses a negative element.
func (m *Model) AssignSet(v *SetVar, elements ...int) {
	var set search.Runs
	for _, n := range slices.Sorted(slices.Values(elements)) {
		set = set.Append(search.Run{First: int64(n), Last: int64(n)})
	}
	m.assign(v, search.Value{Set: set})
}

// AssignRuns is [Model.AssignSet] for runs, each given by its first and its last
// element. They may overlap and come in any order, and nil stands for none.
func (m *Model) AssignRuns(v *SetVar, runs iter.Seq2[int, int]) {
	var list []search.Run
	if runs != nil {
		for first, last := range runs {
			list = append(list, search.Run{First: int64(first), Last: int64(last)})
		}
	}
	m.assign(v, search.Value{Set: search.NewRuns(list)})
}

func (m *Model) assign(v Var, value search.Value) {
	if m == nil || nodeOf(v) == nil {
		return
	}
	if !m.Has(v) {
		m.vars = append(m.vars, v)
	}
	if m.values == nil {
		m.values = map[*node]search.Value{}
	}
	m.values[v.expr()] = value
}

// Clone returns a copy of m that can be assigned to on its own.
func (m *Model) Clone() *Model {
	if m == nil {
		return new(Model)
	}
	return &Model{m.base, slices.Clone(m.vars), maps.Clone(m.values)}
}
