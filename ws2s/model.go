package ws2s

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/internal/quote"
	"github.com/selkie-solver/selkie/internal/treeexpr"
)

// A Path names a node by the way to it from the root: the digit 0 for a step to the left, and
// 1 for a step to the right. That of the root is empty. In ascending order, paths list a tree
// from the top, and left before right.
type Path string

func (p Path) check() error {
	if i := strings.IndexFunc(string(p), func(r rune) bool { return r != '0' && r != '1' }); i >= 0 {
		return fmt.Errorf("a path has only the digits 0 and 1, and this one has %q at index %d", p[i], i)
	}
	return nil
}

// A Model gives variables their values. One that it does not hold reads as false, the root or
// the empty set. The zero value is empty and ready, and a nil model reads as an empty one.
type Model struct {
	order  []*treeexpr.Expr
	values map[*treeexpr.Expr]treeexpr.Value
}

func (m *Model) value(v Var) (value treeexpr.Value, held bool) {
	if x, _ := unwrap(v); m != nil {
		value, held = m.values[x]
	}
	return value, held
}

func (m *Model) assign(x *treeexpr.Expr, value treeexpr.Value) {
	if m == nil || x == nil {
		return
	}
	if m.values == nil {
		m.values = map[*treeexpr.Expr]treeexpr.Value{}
	}
	if _, held := m.values[x]; !held {
		m.order = append(m.order, x)
	}
	m.values[x] = value
}

// Vars returns the variables that m holds.
func (m *Model) Vars() (vars Vars) {
	if m != nil {
		for _, x := range m.order {
			vars = append(vars, publicVar(x))
		}
	}
	return vars
}

// Has reports whether m holds v.
func (m *Model) Has(v Var) bool {
	_, held := m.value(v)
	return held
}

// Bool returns the value of v.
func (m *Model) Bool(v *BoolVar) bool {
	value, _ := m.value(v)
	return len(value) > 0
}

// Node returns the value of v.
func (m *Model) Node(v *NodeVar) Path {
	if value, held := m.value(v); held {
		return Path(value[0])
	}
	return ""
}

// Set returns the elements of v in ascending order, in a new slice.
func (m *Model) Set(v *SetVar) []Path {
	value, _ := m.value(v)
	paths := make([]Path, len(value))
	for i, path := range value {
		paths[i] = Path(path)
	}
	return paths
}

// AssignBool gives v a value. It does nothing if m or v is nil.
func (m *Model) AssignBool(v *BoolVar, value bool) {
	x, _ := unwrap(v)
	if value {
		m.assign(x, treeexpr.Value{""})
	} else {
		m.assign(x, nil)
	}
}

// AssignNode gives v a value. It does nothing if m or v is nil. [Eval] refuses a path with
// anything but 0 and 1.
func (m *Model) AssignNode(v *NodeVar, value Path) {
	x, _ := unwrap(v)
	m.assign(x, treeexpr.Value{string(value)})
}

// AssignSet gives v the elements, in any order. It is otherwise like [Model.AssignNode].
func (m *Model) AssignSet(v *SetVar, elements ...Path) {
	value := make(treeexpr.Value, len(elements))
	for i, path := range elements {
		value[i] = string(path)
	}
	slices.Sort(value)
	x, _ := unwrap(v)
	m.assign(x, slices.Compact(value))
}

// Clone returns a copy of m that can be assigned to on its own.
func (m *Model) Clone() *Model {
	if m == nil {
		return new(Model)
	}
	return &Model{slices.Clone(m.order), maps.Clone(m.values)}
}

// String returns the values as in "b = true, x = root.01, S = {root, root.0}".
func (m *Model) String() string {
	if m == nil {
		return "<nil>"
	}
	var names treeexpr.Names
	var parts []string
	for _, x := range m.order {
		parts = append(parts, names.Of(x)+" = "+m.spell(x, "{", ", ", "}", term))
	}
	return strings.Join(parts, ", ")
}

// term returns a path as MONA's language has it.
func term(path string) string {
	if path == "" {
		return "root"
	}
	return "root." + path
}

// MarshalJSON returns an object with a key for each variable, in their order:
//
//	{"b":true,"x":"01","S":["","0"]}
//
// Variables of one name have the keys "x", "x#2", "x#3" and so on.
func (m Model) MarshalJSON() ([]byte, error) {
	var names treeexpr.Names
	quoted := func(text string) string { return string(quote.Append(nil, text)) }
	var members []string
	for _, x := range m.order {
		members = append(members, quoted(names.Of(x))+":"+m.spell(x, "[", ",", "]", quoted))
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

// spell returns the value of x, with the given marks for a set, and node for each path.
func (m *Model) spell(x *treeexpr.Expr, open, separator, close string, node func(path string) string) string {
	value := m.values[x]
	switch x.Sort {
	case treeexpr.Bool:
		return strconv.FormatBool(len(value) > 0)
	case treeexpr.Node:
		return node(value[0])
	}
	elements := make([]string, len(value))
	for i, path := range value {
		elements[i] = node(path)
	}
	return open + strings.Join(elements, separator) + close
}
