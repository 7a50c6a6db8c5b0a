package word

import "slices"

// entryBytes is about what an entry in a map of terms takes.
const entryBytes = 32

// rebuild returns the operator of n on other operands, simplified.
func (s *Store) rebuild(n node, args []Term) Term {
	switch n.op {
	case OpNot:
		return s.Not(args[0])
	case OpAnd:
		return s.And(args...)
	case OpXor:
		return s.Xor(args[0], args[1])
	case OpIf:
		return s.If(args[0], args[1], args[2])
	case OpAdd:
		return s.Add(args[0], args[1])
	case OpMul:
		return s.Mul(args[0], args[1])
	case OpQuo:
		return s.Quo(args[0], args[1])
	case OpRem:
		return s.Rem(args[0], args[1])
	case OpShl:
		return s.Shl(args[0], args[1])
	case OpShr:
		return s.Shr(args[0], args[1])
	case OpExtract:
		return s.Extract(args[0], int(n.offset), int(n.width))
	case OpConcat:
		return s.Concat(args[0], args[1])
	case OpExtend:
		return s.Extend(args[0], int(n.width))
	case OpEq:
		return s.Eq(args[0], args[1])
	case OpLess:
		return s.Less(args[0], args[1])
	}
	return s.ForAll(args[1:], args[0])
}

// Copy returns the term t of the store from as a term of s, which may be the same
// store. It replaces each variable, bound or free, by what replace returns for it.
func (s *Store) Copy(from *Store, t Term, replace func(v Term) Term) Term {
	copies := map[Term]Term{}
	var args []Term
	from.Walk(t, func(t Term) bool { _, ok := copies[t]; return ok }, func(t Term) {
		n := from.nodes[t]
		args = args[:0]
		for _, arg := range n.args {
			args = append(args, copies[arg])
		}
		s.b.Alloc(entryBytes)
		switch {
		case n.op == OpVar:
			copies[t] = replace(t)
		case s == from && slices.Equal(args, n.args):
			copies[t] = t
		case n.op == OpConst:
			copies[t] = s.Const(int(n.width), n.interval.lo)
		default:
			copies[t] = s.rebuild(n, args)
		}
	})
	s.b.Free(entryBytes * int64(len(copies)))
	return copies[t]
}

// Substitute returns t with terms in place of some of its free variables. Those
// terms must have no quantifiers, so that no variable is bound twice on one path.
func (s *Store) Substitute(t Term, terms map[Term]Term) Term {
	return s.Copy(s, t, func(v Term) Term {
		if u, ok := terms[v]; ok {
			return u
		}
		return v
	})
}

// Subterms returns t and the terms below it, operands first.
func (s *Store) Subterms(t Term) []Term {
	var all []Term
	seen := map[Term]bool{}
	s.Walk(t, func(t Term) bool { return seen[t] }, func(t Term) {
		seen[t] = true
		all = append(all, t)
	})
	return all
}

// ForAll returns the formula "body holds for all values of vars". Nothing outside
// the formula may mention them.
func (s *Store) ForAll(vars []Term, body Term) Term {
	if s.Op(body) == OpConst || len(vars) == 0 {
		return body
	}
	if s.Op(body) == OpForAll {
		return s.apply(OpForAll, 1, 0, slices.Concat(s.Args(body), vars)...)
	}
	return s.apply(OpForAll, 1, 0, append([]Term{body}, vars...)...)
}

// Open returns the body of the quantifier q, on new variables.
func (s *Store) Open(q Term) Term {
	fresh := map[Term]Term{}
	for _, v := range s.Args(q)[1:] {
		fresh[v] = s.Var(s.Width(v))
	}
	return s.Substitute(s.Args(q)[0], fresh)
}

// FreeVars returns the variables of t that no quantifier in it binds.
func (s *Store) FreeVars(t Term) []Term {
	all := s.Subterms(t)
	bound := s.boundIn(all)
	return slices.DeleteFunc(all, func(u Term) bool { return s.Op(u) != OpVar || bound[u] })
}

// boundIn returns the variables that the quantifiers among ts bind.
func (s *Store) boundIn(ts []Term) map[Term]bool {
	bound := map[Term]bool{}
	for _, t := range ts {
		if s.Op(t) == OpForAll {
			for _, v := range s.Args(t)[1:] {
				bound[v] = true
			}
		}
	}
	return bound
}
