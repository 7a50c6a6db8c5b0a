// Package farkas checks lemmas of linear arithmetic over the integers.
//
// A clause is valid if the negations of its literals, each with a factor that is not
// negative, add up to 0 ≥ 1 or worse. For x + y ≥ 5 ∨ ¬(x ≥ 2) ∨ ¬(y ≥ 3):
//
//	-x - y ≥ -4    x ≥ 2    y ≥ 3    add up to    0 ≥ 1
//
// The checker finds the factors by Gaussian elimination. That is enough for a clause
// whose forms cancel in just one way, as those of a row of a simplex tableau do.
package farkas

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
)

// A Literal says that a sum of integer variables is at least a number, or that it is not.
type Literal struct {
	Coefficients map[int]*big.Int // by variable
	Least        *big.Int
	Negated      bool
}

// A vector is sparse, and has no entry 0.
type vector map[int]*big.Rat

// add adds k·w to v.
func (v vector) add(k *big.Rat, w vector) {
	for i, x := range w {
		sum := new(big.Rat).Mul(k, x)
		if v[i] != nil {
			sum.Add(sum, v[i])
		}
		v[i] = sum
		if sum.Sign() == 0 {
			delete(v, i)
		}
	}
}

// A combination is a sum of the negated literals.
type combination struct {
	form    vector // by variable
	factors vector // by literal
	pivot   int    // a variable of form that no later combination has
}

// Check returns an error unless it finds that one of the literals holds at each integer point.
func Check(clause []Literal) error {
	var independent []combination
	least := make([]*big.Rat, len(clause))
	for i, l := range clause {
		c := combination{factors: vector{i: big.NewRat(1, 1)}}
		c.form, least[i] = negate(l)
		for _, earlier := range independent {
			if x := c.form[earlier.pivot]; x != nil {
				k := new(big.Rat).Quo(x, earlier.form[earlier.pivot])
				k.Neg(k)
				c.form.add(k, earlier.form)
				c.factors.add(k, earlier.factors)
			}
		}
		if len(c.form) == 0 {
			return contradiction(c.factors, least)
		}
		c.pivot = slices.Max(slices.Collect(maps.Keys(c.form)))
		independent = append(independent, c)
	}
	return errors.New("the variables of a linear lemma do not cancel")
}

// negate returns the negation of l as form ≥ least.
func negate(l Literal) (form vector, least *big.Rat) {
	sign := big.NewRat(1, 1)
	least = new(big.Rat).SetInt(l.Least)
	if !l.Negated { // f < k is -f ≥ 1 - k
		least.Sub(sign, least)
		sign.Neg(sign)
	}
	form = vector{}
	for v, a := range l.Coefficients {
		form.add(sign, vector{v: new(big.Rat).SetInt(a)})
	}
	return form, least
}

// contradiction checks the factors under which the forms cancel.
func contradiction(factors vector, least []*big.Rat) error {
	sum := new(big.Rat)
	for i, k := range factors {
		if k.Sign() < 0 {
			return errors.New("a linear lemma needs a negative factor")
		}
		sum.Add(sum, new(big.Rat).Mul(k, least[i]))
	}
	if sum.Sign() <= 0 {
		return fmt.Errorf("the negation of a linear lemma gives only 0 ≥ %v", sum.RatString())
	}
	return nil
}
