package integer

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// A Var is a variable of a form. They are numbered from 0 up.
type Var int32

// A Term is a variable times a coefficient.
type Term struct {
	Var         Var
	Coefficient Int
}

// termBytes is the size of a Term.
const termBytes = 24

// A Form is a sum of terms, in ascending order of their variables, with no
// coefficient 0. It is immutable.
type Form []Term

// Single returns the form that is just v.
func Single(v Var) Form { return Form{{v, Of(1)}} }

// Collect returns the sum of terms in any order. It takes over the slice.
func Collect(terms []Term) Form {
	slices.SortFunc(terms, func(s, t Term) int { return cmp.Compare(s.Var, t.Var) })
	f := Form(terms[:0])
	for _, t := range terms {
		if last := len(f) - 1; last >= 0 && f[last].Var == t.Var {
			t.Coefficient = t.Coefficient.Add(f[last].Coefficient)
			f = f[:last]
		}
		if !t.Coefficient.IsZero() {
			f = append(f, t)
		}
	}
	return f
}

// Equal reports whether f and g are the same form.
func (f Form) Equal(g Form) bool {
	return slices.EqualFunc(f, g, func(s, t Term) bool { return s.Var == t.Var && s.Coefficient.Equal(t.Coefficient) })
}

// Coefficient returns the coefficient of v in f, which may be 0.
func (f Form) Coefficient(v Var) Int {
	i, found := slices.BinarySearchFunc(f, v, func(t Term, v Var) int { return cmp.Compare(t.Var, v) })
	if !found {
		return Int{}
	}
	return f[i].Coefficient
}

// AddMultiple returns f + k·g.
func (f Form) AddMultiple(k Int, g Form) Form {
	if k.IsZero() || len(g) == 0 {
		return f
	}
	sum := make(Form, 0, len(f)+len(g))
	for _, t := range g {
		for len(f) > 0 && f[0].Var < t.Var {
			sum = append(sum, f[0])
			f = f[1:]
		}
		t.Coefficient = t.Coefficient.Mul(k)
		if len(f) > 0 && f[0].Var == t.Var {
			t.Coefficient = t.Coefficient.Add(f[0].Coefficient)
			f = f[1:]
		}
		if !t.Coefficient.IsZero() {
			sum = append(sum, t)
		}
	}
	return append(sum, f...)
}

// Times returns k·f.
func (f Form) Times(k Int) Form {
	if k.IsOne() {
		return f
	}
	return Form(nil).AddMultiple(k, f)
}

// Content returns the greatest common divisor of the coefficients, or 0 if there are none.
func (f Form) Content() Int {
	var g Int
	for _, t := range f {
		g = g.GCD(t.Coefficient)
		if g.IsOne() {
			break
		}
	}
	return g
}

// Div returns f/k, where k divides every coefficient.
func (f Form) Div(k Int) Form {
	if k.IsOne() {
		return f
	}
	quotient := make(Form, len(f))
	for i, t := range f {
		quotient[i] = Term{t.Var, t.Coefficient.Div(k)}
	}
	return quotient
}

// Primitive returns the form p and the number k with f = k·p, where the
// coefficients of p have no common divisor, and the first is positive. All
// multiples of a form thus have one p. f must not be empty.
func (f Form) Primitive() (p Form, k Int) {
	k = f.Content()
	if f[0].Coefficient.Sign() < 0 {
		k = k.Neg()
	}
	return f.Div(k), k
}

// At returns the value of f where the variables have the given ones.
func (f Form) At(value func(Var) Int) Int {
	var sum Int
	for _, t := range f {
		sum = sum.Add(t.Coefficient.Mul(value(t.Var)))
	}
	return sum
}

// AppendKey appends bytes that identify f, and of which no other key is a prefix.
func (f Form) AppendKey(key []byte) []byte {
	key = binary.AppendUvarint(key, uint64(len(f)))
	for _, t := range f {
		key = binary.AppendUvarint(key, uint64(t.Var))
		key = t.Coefficient.AppendKey(key)
	}
	return key
}

// Bytes returns the memory that f holds.
func (f Form) Bytes() int64 {
	bytes := int64(cap(f)) * termBytes
	for _, t := range f {
		bytes += t.Coefficient.Bytes()
	}
	return bytes
}

// Steps returns the steps that it takes to compute a form like f.
func (f Form) Steps() int {
	steps := 1 + len(f)/2
	for _, t := range f {
		steps += t.Coefficient.Steps()
	}
	return steps
}
