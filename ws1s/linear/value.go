package linear

import (
	"math/big"

	"github.com/selkie-solver/selkie/ws1s"
)

// Value returns the value of t in m, where a variable that m does not hold is 0.
// It returns nil if t is malformed, or has a variable with a digit at
// [ws1s.MaxListed] or beyond.
func (t *Int) Value(m *ws1s.Model) *big.Int {
	if faultOf("Value", t) != nil {
		return nil
	}
	values := map[*Int]*big.Int{}
	for _, part := range t.parts(true) {
		v := new(big.Int)
		switch part.kind {
		case variable:
			v = decode(m, part.digits)
		case constant:
			v.Set(part.k)
		case sum:
			for _, operand := range part.operands {
				v.Add(v, values[operand])
			}
		case product:
			v.Mul(values[part.operands[0]], part.k)
		case quotient:
			v.Div(values[part.operands[0]], part.k)
		case remainder:
			v.Mod(values[part.operands[0]], part.k)
		case choice:
			first, err := holds(part.condition, m)
			if err != nil {
				return nil
			}
			v.Set(values[part.operands[1]])
			if first {
				v.Set(values[part.operands[0]])
			}
		}
		if v == nil {
			return nil
		}
		values[part] = v
	}
	return values[t]
}

// decode returns the sum of (-2)ⁱ over the elements i of digits, or nil if one is
// out of range.
func decode(m *ws1s.Model, digits *ws1s.SetVar) *big.Int {
	var byParity [2]big.Int
	for first, last := range m.Runs(digits) {
		if first < 0 || last >= ws1s.MaxListed {
			return nil
		}
		for i := last; i >= first; i-- {
			byParity[i%2].SetBit(&byParity[i%2], i, 1)
		}
	}
	return new(big.Int).Sub(&byParity[0], &byParity[1])
}
