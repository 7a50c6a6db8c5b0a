package nfa

import (
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// Union returns the term of the words that one of ts has.
func (s *Store) Union(ts ...Term) Term { return s.unite(s.pushAll(ts)) }

// Intersection returns the term of the words that all of ts have.
func (s *Store) Intersection(ts ...Term) Term { return s.intersect(s.pushAll(ts)) }

// Complement returns the term of the words that t lacks.
func (s *Store) Complement(t Term) Term {
	switch {
	case t == Empty:
		return Full
	case t == Full:
		return Empty
	case s.op(t) == opComplement:
		return s.operands(t)[0]
	}
	return s.intern(opComplement, t)
}

// pushAll pushes ts, and returns where on the stack they start.
func (s *Store) pushAll(ts []Term) (base int) {
	base = len(s.stack)
	s.stack = append(budget.Grow(s.b, s.stack, len(ts)), ts...)
	return base
}

// place returns the key by which the members of a union are sorted: by a part of the
// shape, then by the least length, and then by number.
func (s *Store) place(t Term) uint64 {
	n := &s.nodes[t]
	return uint64(uint16(n.shape))<<48 | uint64(min(n.least, math.MaxUint16))<<32 | uint64(t)
}

// unite pops the terms from base on, and returns their union.
func (s *Store) unite(base int) Term {
	operands := s.stack[base:]
	s.stack = s.stack[:base]
	switch {
	case len(operands) == 0:
		return Empty
	case len(operands) == 1:
		return operands[0]
	case slices.Contains(operands, Full):
		return Full
	}
	s.sorting = s.sorting[:0]
	for _, t := range operands {
		for _, member := range s.members(t) {
			s.sorting = budget.Append(s.b, s.sorting, s.place(member))
		}
	}
	budget.Sort(s.b, s.sorting)
	for _, place := range slices.Compact(s.sorting) {
		s.pushMember(base, Term(uint32(place)))
	}
	return s.pop(opUnion, base, Empty)
}

// pop pops the operands from base on, which are in normal form, and returns their
// term. Without any it is the operator's unit.
func (s *Store) pop(o op, base int, unit Term) Term {
	operands := s.stack[base:]
	s.stack = s.stack[:base]
	switch len(operands) {
	case 0:
		return unit
	case 1:
		return operands[0]
	}
	return s.intern(o, operands...)
}

// intersect pops the terms from base on, and returns their intersection. All its
// complements become one, of a union: the set of the states that must not accept.
func (s *Store) intersect(base int) Term {
	for i := base; i < len(s.stack); i++ {
		if t := s.stack[i]; s.op(t) == opIntersection {
			s.stack[i] = Full
			s.pushAll(s.operands(t))
		}
	}
	end := len(s.stack)
	s.b.Scan(end - base)
	for i := base; i < end; i++ {
		if t := s.stack[i]; s.op(t) == opComplement {
			s.stack[i] = Full
			s.push(s.operands(t)[0])
		}
	}
	excluded := s.unite(end)

	least, most := int32(0), int32(unbounded)
	kept := base
	for i := base; i < end; i++ {
		t := s.stack[i]
		if t == Full {
			continue
		}
		t = s.without(t, excluded)
		least = max(least, s.nodes[t].least)
		most = min(most, s.nodes[t].most)
		s.stack[kept] = t
		kept++
	}
	if least > most || excluded == Full { // also if an operand is Empty
		s.stack = s.stack[:base]
		return Empty
	}
	budget.Sort(s.b, s.stack[base:kept])
	s.stack = s.stack[:base+len(slices.Compact(s.stack[base:kept]))]
	if excluded != Empty {
		s.push(s.Complement(excluded))
	}
	return s.pop(opIntersection, base, Full)
}

// without returns t without the members that a member of excluded covers.
func (s *Store) without(t, excluded Term) Term {
	if excluded == Empty {
		return t
	}
	base := len(s.stack)
	members := s.members(t)
	for _, member := range members {
		if !s.isCovered(member, excluded) {
			s.push(member)
		}
	}
	if len(s.stack)-base == len(members) {
		s.stack = s.stack[:base]
		return t
	}
	return s.pop(opUnion, base, Empty)
}

// excluded returns the term that t is, or ends with, the complement of, or else Empty.
func (s *Store) excluded(t Term) Term {
	if operands := s.operands(t); s.op(t) == opIntersection {
		t = operands[len(operands)-1]
	}
	if s.op(t) == opComplement {
		return s.operands(t)[0]
	}
	return Empty
}

// required returns t without that complement.
func (s *Store) required(t Term) Term {
	switch operands := s.operands(t); {
	case s.op(t) == opComplement:
		return Full
	case s.excluded(t) != Empty:
		return s.pop(opIntersection, s.pushAll(operands[:len(operands)-1]), Full)
	}
	return t
}

// alternatives appends smaller terms whose union is t, which forks, to an empty list.
// It splits one union only, since splitting all would multiply them out.
func (s *Store) alternatives(list []Term, t Term) []Term {
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() []Term { return s.alternatives(list, t) })
	}
	defer s.b.Leave()
	switch operands := s.operands(t); s.op(t) {
	case opUnion:
		list = append(budget.Grow(s.b, list, len(operands)), operands...)
	case opConcat:
		list = s.alternatives(list, operands[0])
		for i, head := range list {
			list[i] = s.concat(head, operands[1])
		}
	case opIntersection:
		split := slices.IndexFunc(operands, func(t Term) bool { return s.nodes[t].forks })
		list = s.alternatives(list, operands[split])
		for i, operand := range list {
			base := s.pushAll(operands)
			s.stack[base+split] = operand
			list[i] = s.intersect(base)
		}
	}
	return list
}
