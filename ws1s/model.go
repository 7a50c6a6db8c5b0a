package ws1s

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/search"
)

// A Model gives values to variables. The zero Model, and a nil one, hold none. A
// variable that a model does not hold reads as false, 0 or the empty set.
type Model struct {
	vars   Vars
	values map[*node]search.Value
}

// newModel returns the model that gives each of vars its value.
func newModel(vars Vars, value func(i int) search.Value) *Model {
	m := &Model{slices.Clone(vars), make(map[*node]search.Value, len(vars))}
	for i, v := range vars {
		if m.values[v.expr()] = value(i); m.values[v.expr()].N > math.MaxInt {
			budget.Overflow("positions")
		}
	}
	return m
}

func (m *Model) value(v Var) (value search.Value, ok bool) {
	if m != nil {
		value, ok = m.values[nodeOf(v)]
	}
	return value, ok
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
	return slices.Clone(m.vars)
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

// Set returns the elements of v in ascending order, in a new slice that is never nil.
func (m *Model) Set(v *SetVar) []int {
	value, _ := m.value(v)
	return append([]int{}, value.Set...)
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
	m.assign(v, search.Value{Set: slices.Compact(slices.Sorted(slices.Values(elements)))})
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
	return &Model{slices.Clone(m.vars), maps.Clone(m.values)}
}

// String returns the values as in "b = true, x = 3, S = {0, 2}".
func (m *Model) String() string {
	if m == nil {
		return "<nil>"
	}
	parts := make([]string, len(m.vars))
	for i, v := range m.vars {
		var text string
		switch v := v.(type) {
		case *BoolVar:
			text = strconv.FormatBool(m.Bool(v))
		case *NatVar:
			text = strconv.Itoa(m.Nat(v))
		case *SetVar:
			text = "{" + strings.ReplaceAll(strings.Trim(fmt.Sprint(m.Set(v)), "[]"), " ", ", ") + "}"
		}
		parts[i] = v.String() + " = " + text
	}
	return strings.Join(parts, ", ")
}
