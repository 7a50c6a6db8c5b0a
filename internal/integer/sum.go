package integer

import "github.com/selkie-solver/selkie/internal/budget"

// A Sum is a form plus a constant.
type Sum struct {
	Form     Form
	Constant Int
}

// Variable returns the sum that is just v.
func Variable(v Var) Sum { return Sum{Form: Single(v)} }

// Combine returns a constant plus n multiples of sums. It counts the steps, and stops
// if the result does not fit in memory.
func Combine(b *budget.Budget, constant Int, n int, part func(i int) (Int, Sum)) Sum {
	terms, bytes := make([]Term, 0, n), int64(0)
	for i := range n {
		k, s := part(i)
		b.Step(s.Steps() + (1+len(s.Form))*k.Steps())
		more := s.Bytes() + int64(len(s.Form))*k.Bytes()
		b.Alloc(more)
		bytes += more
		constant = constant.Add(k.Mul(s.Constant))
		for _, t := range s.Form {
			terms = append(terms, Term{t.Var, k.Mul(t.Coefficient)})
		}
	}
	b.Free(bytes)
	return Sum{Collect(terms), constant}
}

// AddMultiple returns s + k·t.
func (s Sum) AddMultiple(k Int, t Sum) Sum {
	return Sum{s.Form.AddMultiple(k, t.Form), s.Constant.Add(k.Mul(t.Constant))}
}

// Add returns s + t.
func (s Sum) Add(t Sum) Sum { return s.AddMultiple(Of(1), t) }

// Sub returns s - t.
func (s Sum) Sub(t Sum) Sum { return s.AddMultiple(Of(-1), t) }

// Plus returns s + k.
func (s Sum) Plus(k Int) Sum { return Sum{s.Form, s.Constant.Add(k)} }

// Times returns k·s.
func (s Sum) Times(k Int) Sum { return Sum{s.Form.Times(k), s.Constant.Mul(k)} }

// Neg returns -s.
func (s Sum) Neg() Sum { return s.Times(Of(-1)) }

// Complement returns the sum that is at least 0 exactly where s is not.
func (s Sum) Complement() Sum { return s.Neg().Plus(Of(-1)) }

// Tightened returns the sum that is at least 0 exactly where s is, and whose coefficients
// have no common divisor. s must not be a constant.
func (s Sum) Tightened() Sum {
	g := s.Form.Content()
	return Sum{s.Form.Div(g), s.Constant.Div(g)}
}

// At returns the value of s where the variables have the given ones.
func (s Sum) At(value func(Var) Int) Int { return s.Form.At(value).Add(s.Constant) }

// AppendKey appends bytes that identify s, and of which no other key is a prefix.
func (s Sum) AppendKey(key []byte) []byte { return s.Constant.AppendKey(s.Form.AppendKey(key)) }

// Bytes returns the memory that s holds.
func (s Sum) Bytes() int64 { return s.Form.Bytes() + s.Constant.Bytes() }

// Steps returns the steps that it takes to compute a sum like s.
func (s Sum) Steps() int { return s.Form.Steps() + s.Constant.Steps() }

// IsConstant reports whether s has no variables.
func (s Sum) IsConstant() bool { return len(s.Form) == 0 }

// Substitute returns s with t in the place of x. That may hold x itself.
func (s Sum) Substitute(x Var, t Sum) Sum {
	a := s.Form.Coefficient(x)
	if a.IsZero() {
		return s
	}
	s.Form = s.Form.AddMultiple(a.Neg(), Single(x))
	return s.AddMultiple(a, t)
}

// Div returns whole, rest and divisor with ⌊s/k⌋ = whole + ⌊rest/divisor⌋, for a
// positive k. The numbers of rest are as small as can be, so that sums which are
// congruent modulo k have the same. If rest is a constant, its quotient is 0.
func (s Sum) Div(k Int) (whole, rest Sum, divisor Int) {
	for _, t := range s.Form {
		q := t.Coefficient.Neg().DivNearest(k).Neg() // which leaves k/2 positive
		if !q.IsZero() {
			whole.Form = append(whole.Form, Term{t.Var, q})
		}
	}
	whole.Constant = s.Constant.Div(k)
	rest = s.AddMultiple(k.Neg(), whole)
	g := rest.Form.Content().GCD(k)
	return whole, Sum{rest.Form.Div(g), rest.Constant.Div(g)}, k.Div(g)
}
