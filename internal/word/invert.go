package word

// A counter-example to a universal formula is one value, and an instance at that value
// may rule out just one candidate of 2³². A term does better:
//
//	∀v: 2·v + 1 ≠ x    fails at v = 3 if x = 7, and at v = (x - 1) / 2 for every odd x
//
// Such terms come from solving the comparisons of the body for the variable. Any term
// gives a sound instance, so the solutions are only guesses, which the caller tries.

import "math/big"

// Solutions returns at most n terms without v and without quantifiers, at which some
// comparison in f is at its boundary as a function of v. Where an operator takes only
// some bits of a term, the others are those of its value.
func (s *Store) Solutions(f, v Term, value func(Term) *big.Int, n int) (solutions []Term) {
	inv := inverter{Store: s, v: v, value: value, mentions: map[Term]bool{v: true}}
	subterms := s.Subterms(f)
	inner := s.boundIn(subterms) // and then the terms that mention those
	for _, t := range subterms {
		for _, arg := range s.Args(t) {
			inv.mentions[t] = inv.mentions[t] || inv.mentions[arg]
			inner[t] = inner[t] || inner[arg]
		}
		if op := s.Op(t); (op == OpEq || op == OpLess) && inv.mentions[t] && !inner[t] {
			solutions = append(solutions, inv.boundaries(t)...)
		}
		if len(solutions) >= n {
			return solutions[:n]
		}
	}
	return solutions
}

// boundaries returns the solutions for v that make the sides of a comparison equal, or
// one apart.
func (inv *inverter) boundaries(comparison Term) (solutions []Term) {
	side, other := inv.Args(comparison)[0], inv.Args(comparison)[1]
	if !inv.mentions[side] {
		side, other = other, side
	}
	if inv.mentions[other] {
		return nil
	}
	for _, offset := range []*big.Int{zero, one, minusOne} {
		if solution, ok := inv.solveFor(side, inv.Add(other, inv.Const(inv.Width(other), offset))); ok {
			solutions = append(solutions, solution)
		}
	}
	return solutions
}

// An inverter solves equations for v.
type inverter struct {
	*Store
	v        Term
	value    func(Term) *big.Int
	mentions map[Term]bool // the terms in which v occurs
}

// solveFor returns a term that, as v, is likely to make t equal to target.
func (inv *inverter) solveFor(t, target Term) (Term, bool) {
	for t != inv.v {
		i, ok := inv.path(t)
		if !ok {
			return 0, false
		}
		target = inv.invert(t, i, target)
		t = inv.Args(t)[i]
	}
	return target, true
}

// path returns the operand of t through which to solve for v.
func (inv *inverter) path(t Term) (i int, ok bool) {
	args := inv.Args(t)
	if inv.Op(t) == OpIf {
		i = 2 - inv.value(args[0]).Sign()
		return i, inv.mentions[args[i]]
	}
	count := 0
	for j, arg := range args {
		if inv.mentions[arg] {
			i = j
			count++
		}
	}
	switch inv.Op(t) {
	case OpEq, OpLess:
		return i, false
	case OpAnd, OpConcat: // whose inverses do not mention the other operands
		return i, true
	case OpQuo, OpRem, OpShl, OpShr:
		return i, count == 1 && i == 0
	}
	return i, count == 1
}

// invert returns what operand i of t should be for t to be target.
func (inv *inverter) invert(t Term, i int, target Term) Term {
	args := inv.Args(t)
	x, other := args[i], args[len(args)-1]
	if i > 0 {
		other = args[0]
	}
	switch inv.Op(t) {
	case OpNot:
		return inv.Not(target)
	case OpXor:
		return inv.Xor(target, other)
	case OpAdd:
		return inv.Sub(target, other)
	case OpMul:
		k := inv.Value(other)
		if k == nil {
			return inv.Quo(target, other)
		}
		twos := int(k.TrailingZeroBits())
		odd := shiftedDown(inv.wrapSigned(inv.Width(t), k), twos)
		return inv.scale(inv.shiftDown(target, twos), inv.inverse(inv.Width(t), odd))
	case OpQuo:
		return inv.Mul(target, other)
	case OpShl:
		return inv.Shr(target, other)
	case OpShr:
		return inv.Shl(target, other)
	case OpExtend:
		return inv.Extract(target, 0, inv.Width(x))
	case OpConcat:
		return inv.Extract(target, (1-i)*inv.Width(args[1]), inv.Width(x))
	case OpExtract:
		present, low := inv.Const(inv.Width(x), inv.value(x)), inv.Offset(t)
		if high := low + inv.Width(t); high < inv.Width(x) {
			target = inv.Concat(inv.Extract(present, high, inv.Width(x)-high), target)
		}
		if low > 0 {
			target = inv.Concat(target, inv.Extract(present, 0, low))
		}
	}
	return target
}
