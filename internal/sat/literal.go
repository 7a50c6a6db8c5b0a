package sat

// A Var is a Boolean variable. They are numbered from 0 up.
type Var int32

// A Lit is twice a variable, plus one if it is negated.
type Lit int32

// Variable 0 is true from the start.
const (
	True  Lit = 0
	False Lit = 1
)

// noLit is no literal.
const noLit Lit = -1

// Lit returns the literal that is true when v is.
func (v Var) Lit() Lit { return Lit(v << 1) }

// Var returns the variable of l.
func (l Lit) Var() Var { return Var(l >> 1) }

// Negated reports whether l is true when its variable is false.
func (l Lit) Negated() bool { return l&1 == 1 }

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// NotIf returns l, negated if negate is set.
func (l Lit) NotIf(negate bool) Lit {
	if negate {
		return l.Not()
	}
	return l
}

// A truth is the value of a literal.
type truth int8

const (
	unset truth = iota
	yes
	no
)
