package ws1s

import (
	"math/big"

	"github.com/selkie-solver/selkie/internal/expr"
)

// An Encoding says how some variables stand for one variable of another type, such as
// a string. A package of builders gives one to [Encode]. Its methods must be safe to
// call from several goroutines.
type Encoding interface {
	// Text returns the value in m, where a variable that m lacks is false, 0 or empty.
	Text(m *Model) string
	// Canonical returns a formula that holds for exactly one assignment of each value.
	Canonical() Formula
}

// A NumberEncoding is an [Encoding] of an integer. [Sample] spreads its values over
// their range also where it has no automaton.
type NumberEncoding interface {
	Encoding
	// Number returns the value in m, or nil if that is too large to hold.
	Number(m *Model) *big.Int
	// AtLeast returns the formula "the value is n or more", for any n.
	AtLeast(n *big.Int) Formula
}

// Encode makes new variables the parts of one that is called name. A model prints them
// as one value, a quantifier that binds them all prints the one name, and [Sample]
// varies them as one. No verdict depends on it, and neither does JSON.
//
// It does nothing if e is nil, or if one of parts is no variable or is already a part.
func Encode(name string, e Encoding, parts ...Var) {
	if e == nil || len(parts) == 0 {
		return
	}
	w := &expr.Whole{Parts: make([]*node, len(parts)), Encoding: e}
	for i, v := range parts {
		part := nodeOf(v)
		if part == nil || part.Op != expr.Var || part.Whole() != nil {
			return
		}
		w.Parts[i] = part
	}
	w.Self = w.Parts[0]
	if len(parts) > 1 || w.Self.Name() != name {
		w.Self = expr.NewVariable(expr.SortSet, name)
	}
	for _, part := range w.Parts {
		part.Join(w)
	}
}

func encodingOf(w *expr.Whole) Encoding { return w.Encoding.(Encoding) }
