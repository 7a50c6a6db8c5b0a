package arith

// This file gives package check the values of atoms and terms. It computes with
// package big and numerals of its own, so that it shares no arithmetic with the
// machines or the theory.

import (
	"math/big"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check"
)

// maxDigits is ws1s.MaxListed. A numeral with more digits is not evaluated.
const maxDigits = 1 << 25

// Holds implements [check.Relation].
func (c *Constraint) Holds(b *budget.Budget, args []check.Value) check.Truth {
	sum, known := c.at(b, args)
	if !known {
		return check.Unknown
	}
	if c.Relation == Multiple {
		sum.Mod(sum, c.Modulus.Big())
	}
	if sum.Sign() == 0 || sum.Sign() > 0 && c.Relation == AtLeastZero {
		return check.True
	}
	return check.False
}

// Value implements [check.Function].
func (t *Total) Value(b *budget.Budget, args []check.Value) (check.Value, bool) {
	sum, known := t.at(b, args)
	return numeral(b, sum), known
}

// Value implements [check.Function].
func (q *Quotient) Value(b *budget.Budget, args []check.Value) (check.Value, bool) {
	sum, known := q.Dividend.at(b, args)
	return numeral(b, sum.Div(sum, q.Divisor.Big())), known
}

// Value implements [check.Function].
func (r *Remainder) Value(b *budget.Budget, args []check.Value) (check.Value, bool) {
	sum, known := r.Dividend.at(b, args)
	return numeral(b, sum.Mod(sum, r.Divisor.Big())), known
}

// Value implements [check.Function].
func (c *Choice) Value(b *budget.Budget, args []check.Value) (check.Value, bool) {
	branch, operands := c.Then, args[1:]
	if args[0].N == 0 {
		branch, operands = c.Else, operands[len(c.Then.Coefficients):]
	}
	if len(branch.Coefficients) == 1 && branch.Coefficients[0].IsOne() && branch.Constant.IsZero() {
		return operands[0], true
	}
	sum, known := branch.at(b, operands)
	return numeral(b, sum), known
}

// at returns the value of l where its operands have the first of the given numerals.
func (l Linear) at(b *budget.Budget, args []check.Value) (sum *big.Int, known bool) {
	sum = new(big.Int).Set(l.Constant.Big())
	for i, a := range l.Coefficients {
		if len(args[i].Set) == 0 {
			continue
		}
		x := Decode(b, args[i].Set)
		if x == nil {
			return sum, false
		}
		b.Step(a.Steps())
		sum.Add(sum, x.Mul(x, a.Big()))
	}
	return sum, true
}

// Decode returns the sum of (-2)ⁱ over the elements i of digits, or nil if one is out of range.
func Decode(b *budget.Budget, digits []check.Run) *big.Int {
	var byParity [2]big.Int
	for i := len(digits) - 1; i >= 0; i-- { // the highest first, which sizes the numbers
		run := digits[i]
		if run.First < 0 || run.Last >= maxDigits {
			return nil
		}
		b.Scan(int(run.Last - run.First))
		for place := int(run.Last); place >= int(run.First); place-- {
			byParity[place%2].SetBit(&byParity[place%2], place, 1)
		}
	}
	return new(big.Int).Sub(&byParity[0], &byParity[1])
}

// numeral returns the digits of n. With m = 2 + 8 + 32 + …, a digit 1 at an odd
// place clears that bit of n + m, and one at an even place sets it.
func numeral(b *budget.Budget, n *big.Int) check.Value {
	places := n.BitLen() + 2
	b.Scan(places)
	odd := make([]byte, places/8+1)
	for i := range odd {
		odd[i] = 0b10101010
	}
	m := new(big.Int).SetBytes(odd)
	digits := new(big.Int).Add(n, m)
	digits.Xor(digits, m)
	var set []check.Run
	for place := range digits.BitLen() {
		if digits.Bit(place) == 1 {
			set = check.AddRun(set, check.Run{First: int64(place), Last: int64(place)})
		}
	}
	return check.Value{Set: set}
}
