package word

import "math/big"

// A Valuation gives the terms of a store their values, from 0 up.
type Valuation struct {
	s      *Store
	leaf   func(Term) *big.Int
	values map[Term]*big.Int
}

// NewValuation returns the valuation in which leaf gives the value of each variable
// and each quantifier. It is asked once for each.
func (s *Store) NewValuation(leaf func(Term) *big.Int) *Valuation {
	return &Valuation{s, leaf, map[Term]*big.Int{}}
}

// Holds reports whether the formula f is true.
func (v *Valuation) Holds(f Term) bool { return v.Of(f).Sign() != 0 }

// Of returns the value of t.
func (v *Valuation) Of(t Term) *big.Int {
	v.s.Walk(t, v.known, func(t Term) { v.set(t, v.s.Compute(t, v.value)) })
	return v.value(t)
}

// known reports whether t has a value, which a leaf gets here.
func (v *Valuation) known(t Term) bool {
	if v.value(t) != nil {
		return true
	}
	isLeaf := v.s.Op(t) == OpVar || v.s.Op(t) == OpForAll
	if isLeaf {
		v.set(t, v.leaf(t))
	}
	return isLeaf
}

func (v *Valuation) value(t Term) *big.Int {
	if c := v.s.Value(t); c != nil {
		return c
	}
	return v.values[t]
}

func (v *Valuation) set(t Term, value *big.Int) {
	v.s.pay(v.s.Width(t))
	v.s.b.Alloc(numberBytes(v.s.Width(t)))
	v.values[t] = value
}

// Compute returns the value of t, given those of its operands. It must have some,
// and be no quantifier.
func (s *Store) Compute(t Term, value func(Term) *big.Int) *big.Int {
	return s.wrap(s.Width(t), s.compute(&s.nodes[t], s.Args(t), value))
}

// compute returns a number that is congruent to the operator of n on args.
func (s *Store) compute(n *node, args []Term, value func(Term) *big.Int) *big.Int {
	width, x := int(n.width), value(args[0])
	switch n.op {
	case OpNot:
		if width == 1 {
			return numberOf(x.Sign() == 0)
		}
		return complement(x)
	case OpAnd:
		all := new(big.Int).Set(x)
		for _, arg := range args[1:] {
			all.And(all, value(arg))
		}
		return all
	case OpIf:
		if x.Sign() != 0 {
			return value(args[1])
		}
		return value(args[2])
	case OpExtract:
		return shiftedDown(x, int(n.offset))
	case OpExtend:
		return s.wrapSigned(s.Width(args[0]), x)
	}
	y := value(args[1])
	switch n.op {
	case OpXor:
		return new(big.Int).Xor(x, y)
	case OpAdd:
		return plus(x, y)
	case OpShl:
		return shiftedUp(x, atMost(y, width))
	case OpShr:
		return shiftedDown(x, atMost(y, width))
	case OpConcat:
		return plus(shiftedUp(x, s.Width(args[1])), y)
	case OpEq:
		return numberOf(x.Cmp(y) == 0)
	case OpLess:
		return numberOf(x.Cmp(y) < 0)
	}
	s.payProduct(width)
	switch {
	case n.op == OpMul:
		return times(x, y)
	case n.op == OpQuo && y.Sign() == 0:
		return minusOne
	case n.op == OpQuo:
		return new(big.Int).Quo(x, y)
	case y.Sign() == 0:
		return x
	}
	return new(big.Int).Rem(x, y)
}
