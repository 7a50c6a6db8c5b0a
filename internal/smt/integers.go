package smt

// Linear constraints go to a graph of differences for as long as all are differences
// with modest constants. From the first that is not, all go to the simplex.
//
// A quotient or a choice is a variable too. It gets its definition only when an atom
// of one of those theories holds it, and many choices never do (choices.go).

import (
	"github.com/selkie-solver/selkie/internal/arith"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/search"
	"github.com/selkie-solver/selkie/internal/smt/difference"
	"github.com/selkie-solver/selkie/internal/smt/simplex"
)

// Integers is the theory of linear arithmetic. It is an [arith.Algebra].
type Integers struct {
	*Solver
	differences *difference.Graph // until there is a simplex
	simplex     *simplex.Theory

	vars      []integerVar
	ofSets    map[SetID]integer.Var
	functions map[string]integer.Var // by the key of a quotient or a choice
	key       []byte                 // scratch
	undefined []integer.Var          // that are in atoms, and wait for their definitions
	bounds    []integerBound         // the atoms
	boundOf   map[sat.Var]int32
	lifted    map[liftedAtom]sat.Lit
}

type integerVar struct {
	set      SetID
	used     bool  // whether an atom holds it
	name     int32 // in the graph or the simplex, once it is used
	quotient *quotient
	choice   *choice
}

func (v *integerVar) isFunction() bool { return v.quotient != nil || v.choice != nil }

type quotient struct {
	dividend integer.Sum
	divisor  integer.Int
}

// An integerBound is a literal that says that a sum is at least 0.
type integerBound struct {
	integer.Sum
	lit sat.Lit
}

// maxDifference is the largest constant with which a graph cannot overflow.
const maxDifference = 1 << 32

// Integers returns the theory of linear arithmetic.
func (s *Solver) Integers() *Integers { return s.theory(theoryIntegers).(*Integers) }

func newIntegers(s *Solver) *Integers {
	return &Integers{Solver: s, ofSets: map[SetID]integer.Var{}, boundOf: map[sat.Var]int32{}}
}

// Variable returns the integer whose digits are a set.
func (z *Integers) Variable(set SetID) integer.Sum {
	x, ok := z.ofSets[set]
	if !ok {
		z.b.Alloc(entryBytes)
		x = z.newVar(integerVar{set: set})
		z.ofSets[set] = x
	}
	return integer.Variable(x)
}

// NewVariable returns a new integer.
func (z *Integers) NewVariable() integer.Sum { return z.Variable(z.Fresh(core.SortSet).Set()) }

func (z *Integers) newVar(v integerVar) integer.Var {
	z.vars = budget.Append(z.b, z.vars, v)
	return integer.Var(len(z.vars) - 1)
}

// function returns the variable of the function with the key z.key, which it makes if that is new.
func (z *Integers) function(build func() integerVar) integer.Sum {
	z.b.Scan(len(z.key))
	x, ok := z.functions[string(z.key)]
	if !ok {
		z.b.Alloc(2*entryBytes + int64(len(z.key)))
		v := build()
		v.set = z.Fresh(core.SortSet).Set()
		x = z.newVar(v)
		put(&z.functions, string(z.key), x)
	}
	return integer.Variable(x)
}

// Div implements [arith.Algebra].
func (z *Integers) Div(s integer.Sum, k integer.Int) integer.Sum {
	z.b.Step(2*s.Steps() + len(s.Form)*k.Steps())
	whole, rest, divisor := s.Div(k)
	if rest.IsConstant() {
		return whole
	}
	z.key = divisor.AppendKey(rest.AppendKey(append(z.key[:0], '/')))
	return whole.Add(z.function(func() integerVar {
		z.b.Alloc(rest.Bytes())
		return integerVar{quotient: &quotient{rest, divisor}}
	}))
}

// AtLeastZero implements [arith.Algebra].
func (z *Integers) AtLeastZero(s integer.Sum) sat.Lit { return z.compare(s, false) }

// IsZero implements [arith.Algebra].
func (z *Integers) IsZero(s integer.Sum) sat.Lit { return z.compare(s, true) }

func (z *Integers) compare(s integer.Sum, equation bool) sat.Lit {
	l := z.lift(s, equation)
	for len(z.undefined) > 0 {
		x := z.undefined[len(z.undefined)-1]
		z.undefined = z.undefined[:len(z.undefined)-1]
		if v := z.vars[x]; v.choice != nil {
			z.defineChoice(x)
		} else {
			remainder := v.quotient.dividend.AddMultiple(v.quotient.divisor.Neg(), integer.Variable(x))
			z.Define(z.bound(remainder))
			z.Define(z.bound(remainder.Plus(v.quotient.divisor.Neg())).Not())
		}
	}
	return l
}

// bound returns the atom s ≥ 0 of the graph or the simplex.
func (z *Integers) bound(s integer.Sum) sat.Lit {
	if s.IsConstant() {
		return sat.True.NotIf(s.Constant.Sign() < 0)
	}
	z.b.Step(s.Steps())
	s = s.Tightened()
	if z.simplex == nil && !isDifference(s) {
		z.startSimplex()
	}
	for _, t := range s.Form {
		z.use(t.Var)
	}
	var l sat.Lit
	if z.simplex != nil {
		l = z.simplex.AtLeast(z.inSimplex(s.Form), s.Constant.Neg())
	} else {
		l = z.inGraph(s)
	}
	if z.nodeOf(l).kind != kindTheory {
		z.adopt(theoryIntegers, l.Var())
		z.b.Alloc(entryBytes + s.Bytes())
		z.boundOf[l.Var()] = int32(len(z.bounds))
		z.bounds = budget.Append(z.b, z.bounds, integerBound{s, l})
	}
	return l
}

func isDifference(s integer.Sum) bool {
	if integer.Of(maxDifference).Less(s.Constant.Abs()) {
		return false
	}
	first := s.Form[0].Coefficient
	return len(s.Form) == 1 || len(s.Form) == 2 && first.Equal(s.Form[1].Coefficient.Neg())
}

// use gives x a name in the graph or the simplex, and has it defined.
func (z *Integers) use(x integer.Var) {
	v := &z.vars[x]
	if v.used {
		return
	}
	v.used = true
	if v.isFunction() {
		z.undefined = budget.Append(z.b, z.undefined, x)
	}
	if z.simplex != nil {
		v.name = int32(z.simplex.NewVar())
		return
	}
	if z.differences == nil {
		z.differences = difference.NewSigned(z.sat)
	}
	v.name = int32(z.differences.NewNumber())
}

func (z *Integers) inGraph(s integer.Sum) sat.Lit {
	greater, lesser := difference.Zero, difference.Zero
	for _, t := range s.Form {
		if t.Coefficient.Sign() > 0 {
			greater = difference.Number(z.vars[t.Var].name)
		} else {
			lesser = difference.Number(z.vars[t.Var].name)
		}
	}
	k, _ := s.Constant.Int64()
	return z.differences.AtLeast(greater, lesser, -k)
}

func (z *Integers) inSimplex(f integer.Form) integer.Form {
	terms := make([]integer.Term, len(f))
	for i, t := range f {
		terms[i] = integer.Term{Var: integer.Var(z.vars[t.Var].name), Coefficient: t.Coefficient}
	}
	return integer.Collect(terms)
}

// startSimplex moves all variables and atoms from the graph to a new simplex.
func (z *Integers) startSimplex() {
	if z.differences != nil {
		z.differences.Retire()
		z.differences = nil
	}
	z.simplex = simplex.New(z.sat)
	for x := range z.vars {
		if v := &z.vars[x]; v.used {
			v.name = int32(z.simplex.NewVar())
		}
	}
	for _, b := range z.bounds {
		z.simplex.Adopt(b.lit, z.inSimplex(b.Form), b.Constant.Neg())
	}
}

// Integral reports whether the assignment that the learner has just found has a
// solution in integers. If not, the simplex has only paused, and a new search goes on.
func (z *Integers) Integral() bool { return z.simplex == nil || z.simplex.Integral() }

// Value returns a variable that is no function, in that solution.
func (z *Integers) Value(x integer.Var) integer.Int {
	switch v := &z.vars[x]; {
	case !v.used:
		return integer.Int{}
	case z.simplex != nil:
		return z.simplex.Value(integer.Var(v.name))
	default:
		return integer.Of(z.differences.Value(difference.Number(v.name)))
	}
}

func (z *Integers) relate(m dfa.Machine, args []Operand) (sat.Lit, bool) {
	sums := make([]integer.Sum, len(args))
	for i, o := range args {
		if o.sort != core.SortSet {
			return 0, false
		}
		sums[i] = z.Variable(o.Set())
	}
	return arith.Relate[sat.Lit](z, m.(*arith.Constraint), sums), true
}

func (z *Integers) meaning(atom sat.Var) (dfa.Machine, []Operand) {
	b := z.bounds[z.boundOf[atom]]
	s := b.Sum
	if b.lit.Negated() {
		s = s.Complement()
	}
	c := &arith.Constraint{Linear: arith.Linear{Constant: s.Constant}}
	var args []Operand
	for _, t := range s.Form {
		c.Coefficients = append(c.Coefficients, t.Coefficient)
		args = append(args, OfSet(z.vars[t.Var].set))
	}
	return c, args
}

func (z *Integers) complete(_ []sat.Lit, assign func(SetID, search.Runs)) outcome {
	if !z.Integral() {
		return stuck
	}
	z.b.Scan(len(z.vars))
	for x := range z.vars {
		if v := &z.vars[x]; v.used && !v.isFunction() {
			assign(v.set, Numeral(z.b, z.Value(integer.Var(x))))
		}
	}
	return solved
}

// Numeral returns the places of the 1s among the digits of n in base -2.
func Numeral(b *budget.Budget, n integer.Int) (digits search.Runs) {
	// A digit at an odd place subtracts, so it leaves a carry. That of -n is the other way round.
	subtracting, magnitude := 1, n.Abs()
	if n.Sign() < 0 {
		subtracting = 0
	}
	b.Scan(n.BitLen())
	carry := false
	for place := 0; place < n.BitLen() || carry; place++ {
		bit := magnitude.Bit(place)
		if bit != carry {
			digits = digits.Append(search.Run{First: int64(place), Last: int64(place)})
			carry = place%2 == subtracting
		}
	}
	return digits
}
