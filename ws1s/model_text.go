package ws1s

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/quote"
)

// maxSpelled is the longest run that String writes out, which is several lines of text.
const maxSpelled = 100

// String returns the values as in "b = true, x = 3, S = {0, 2}". A run of more than
// 100 elements is written as in "{5, ..., 1000}". Integers, words, arrays, strings
// and whatever else [Encode] has named print as one value each.
func (m *Model) String() string {
	if m == nil {
		return "<nil>"
	}
	var parts []string
	var names namer
	printed := map[*expr.Whole]bool{}
	for _, v := range m.Vars() {
		switch w := v.expr().Whole(); {
		case w == nil:
			parts = append(parts, names.variable(v.expr())+" = "+m.text(v, m.setText))
		case !printed[w]:
			printed[w] = true
			parts = append(parts, names.variable(w.Self)+" = "+encodingOf(w).Text(m))
		}
	}
	return strings.Join(parts, ", ")
}

// GoString is [Model.String] for the verb %#v, with which property tests print their inputs.
func (m *Model) GoString() string { return m.String() }

// text returns the value of v, with set for a set.
func (m *Model) text(v Var, set func(*SetVar) string) string {
	switch v := v.(type) {
	case *BoolVar:
		return strconv.FormatBool(m.Bool(v))
	case *NatVar:
		return strconv.Itoa(m.Nat(v))
	}
	s, _ := v.(*SetVar)
	return set(s)
}

func (m *Model) setText(s *SetVar) string {
	var parts []string
	for first, last := range m.Runs(s) {
		if uint(last-first) >= maxSpelled {
			parts = append(parts, fmt.Sprintf("%d, ..., %d", first, last))
			continue
		}
		for i := range last - first + 1 {
			parts = append(parts, strconv.Itoa(first+i))
		}
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// MarshalJSON returns an object with a key for each variable, in their order:
//
//	{"b":true,"x":3,"S":[0,2],"T":{"runs":[[5,1099511627776]]}}
//
// A set is an ascending array or, if it has more than [MaxListed] elements, an
// object with the first and the last element of each run. Variables of one name
// have the keys "x", "x#2", "x#3" and so on.
func (m Model) MarshalJSON() ([]byte, error) {
	text := []byte{'{'}
	names := distinctNames(m.Vars())
	for i, v := range m.Vars() {
		if i > 0 {
			text = append(text, ',')
		}
		text = append(quote.Append(text, names[i]), ':')
		text = append(text, m.text(v, m.setJSON)...)
	}
	return append(text, '}'), nil
}

func (m *Model) setJSON(s *SetVar) string {
	var text []byte
	listed := m.Len(s) <= MaxListed
	for first, last := range m.Runs(s) {
		if !listed {
			text = fmt.Appendf(text, ",[%d,%d]", first, last)
			continue
		}
		for i := range last - first + 1 {
			text = strconv.AppendInt(append(text, ','), int64(first+i), 10)
		}
	}
	list := "[" + strings.TrimPrefix(string(text), ",") + "]"
	if listed {
		return list
	}
	return `{"runs":` + list + "}"
}
