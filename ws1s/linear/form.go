package linear

import (
	"math/big"
	"slices"

	"github.com/selkie-solver/selkie/automata"
	"github.com/selkie-solver/selkie/ws1s"
)

// A form is the sum of a constant and of variables with coefficients that are not 0.
type form struct {
	vars         []*Int // each has digits
	coefficients []*big.Int
	constant     *big.Int
}

// formOf multiplies t out, with each quotient and remainder as a variable. It hands
// factors down from t, so a shared term is visited once.
func formOf(t *Int) form {
	parts := t.parts(false)
	factors := make(map[*Int]*big.Int, len(parts))
	for _, part := range parts {
		factors[part] = new(big.Int)
	}
	factors[t].SetInt64(1)
	f := form{constant: new(big.Int)}
	byVariable := map[*ws1s.SetVar]*big.Int{} // a copy of an Int is the same variable
	for _, part := range slices.Backward(parts) {
		factor := factors[part]
		switch part.kind {
		case constant:
			add(f.constant, factor.Mul(factor, part.k))
		case product:
			add(factors[part.operands[0]], factor.Mul(factor, part.k))
		case sum:
			for _, operand := range part.operands {
				add(factors[operand], factor)
			}
		default:
			if earlier := byVariable[part.digits]; earlier != nil {
				add(factor, earlier)
			}
			byVariable[part.digits] = factor
		}
	}
	for _, part := range parts {
		f.append(part, byVariable[part.digits])
		delete(byVariable, part.digits)
	}
	return f
}

func add(to, n *big.Int) { to.Add(to, n) }

// append adds a variable to f, unless its coefficient is nil or 0.
func (f *form) append(v *Int, coefficient *big.Int) {
	if coefficient != nil && coefficient.Sign() != 0 {
		f.vars, f.coefficients = append(f.vars, v), append(f.coefficients, coefficient)
	}
}

// commonFactor returns the greatest common divisor of n and the coefficients.
func (f form) commonFactor(n *big.Int) *big.Int {
	g := new(big.Int).Set(n)
	for _, a := range f.coefficients {
		g.GCD(nil, nil, g, a)
	}
	return g
}

// divided returns f divided by a factor of its coefficients, and whether that
// divides the constant too. If g is positive, the constant is rounded down.
func (f form) divided(g *big.Int) (result form, exact bool) {
	for i, a := range f.coefficients {
		result.append(f.vars[i], new(big.Int).Quo(a, g))
	}
	var rest *big.Int
	result.constant, rest = new(big.Int).DivMod(f.constant, g, new(big.Int))
	return result, rest.Sign() == 0
}

func (f form) negated() form {
	result, _ := f.divided(big.NewInt(-1))
	return result
}

func (f form) isZero() ws1s.Formula {
	if len(f.vars) == 0 {
		return truth(f.constant.Sign() == 0)
	}
	if f.loneQuotient() {
		return ws1s.And(f.atLeastZero(), f.atMostZero())
	}
	if f.coefficients[0].Sign() < 0 { // so that t = u and u = t have one machine
		f = f.negated()
	}
	f, exact := f.divided(f.commonFactor(new(big.Int)))
	if !exact {
		return ws1s.False()
	}
	return f.atom(newComparison(f, true))
}

// atLeastZero uses that g·s + c ≥ 0 exactly if s + ⌊c/g⌋ ≥ 0, for g > 0.
func (f form) atLeastZero() ws1s.Formula {
	if len(f.vars) == 0 {
		return truth(f.constant.Sign() >= 0)
	}
	f, _ = f.divided(f.commonFactor(new(big.Int)))
	if f.loneQuotient() {
		return f.boundOnDividend()
	}
	return f.atom(newComparison(f, false))
}

func (f form) atMostZero() ws1s.Formula { return f.negated().atLeastZero() }

// isMultipleOf takes a positive m.
func (f form) isMultipleOf(m *big.Int) ws1s.Formula {
	reduced := form{constant: new(big.Int).Mod(f.constant, m)}
	for i, a := range f.coefficients {
		reduced.append(f.vars[i], new(big.Int).Mod(a, m))
	}
	g := reduced.commonFactor(m)
	reduced, exact := reduced.divided(g)
	if !exact || len(reduced.vars) == 0 {
		return truth(exact)
	}
	return reduced.atom(newCongruence(reduced, new(big.Int).Quo(m, g)))
}

// atom applies m to the variables of f, and binds those that have a definition.
func (f form) atom(m automata.Machine) ws1s.Formula {
	var args []ws1s.Expr
	var bound ws1s.Vars
	var definitions []ws1s.Formula
	for _, v := range f.vars {
		args = append(args, v.digits)
		if v.definition != nil {
			bound, definitions = append(bound, v.digits), append(definitions, v.definition)
		}
	}
	if len(bound) == 0 {
		return ws1s.Recognizes(m, args...)
	}
	return ws1s.Exists(bound, ws1s.And(append(definitions, ws1s.Recognizes(m, args...))...))
}

func truth(holds bool) ws1s.Formula {
	if holds {
		return ws1s.True()
	}
	return ws1s.False()
}
