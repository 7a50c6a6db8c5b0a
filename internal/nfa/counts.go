package nfa

// A pattern such as a.{0,30}b starts a thread at every a, and there are 2³⁰ sets of
// those. But the latest thread, .{0,30}b, has every word of an earlier one such as
// .{0,12}b: it covers it. A union keeps only the members that no other covers, which
// leaves 30 sets. Likewise threads that start one after another are one term:
// a{3}b, a{4}b and a{5}b are a{3,5}b. Terms that differ only in their counts have one
// shape, and stand side by side in a union.

import (
	"sort"

	"github.com/selkie-solver/selkie/internal/tuning"
)

// covers reports whether the words of u are seen to be among those of t. False is
// always safe.
func (s *Store) covers(t, u Term, depth int) bool {
	if t == u {
		return true
	}
	if depth == 0 || s.nodes[t].shape != s.nodes[u].shape || s.op(t) != s.op(u) {
		return false
	}
	switch x, y := s.operands(t), s.operands(u); s.op(t) {
	case opRepeat:
		return x[0] == y[0] && x[1] <= y[1] && y[2] <= x[2]
	case opConcat:
		return s.covers(x[0], y[0], depth-1) && s.covers(x[1], y[1], depth-1)
	case opAfter:
		return x[0] == y[0] && s.covers(x[1], y[1], depth-1)
	}
	return false
}

// merge returns the union of t and u as a term of their shape, if they differ in one
// count, and those meet.
func (s *Store) merge(t, u Term, depth int) (union Term, ok bool) {
	if depth == 0 || s.nodes[t].shape != s.nodes[u].shape || s.op(t) != s.op(u) {
		return Empty, false
	}
	x, y := s.operands(t), s.operands(u)
	switch o := s.op(t); {
	case o == opRepeat && x[0] == y[0] && max(x[1], y[1])-1 <= min(x[2], y[2]):
		return s.intern(o, x[0], min(x[1], y[1]), max(x[2], y[2])), true
	case (o == opConcat || o == opAfter) && x[0] == y[0]:
		if tail, ok := s.merge(x[1], y[1], depth-1); ok {
			return s.intern(o, x[0], tail), true
		}
	case o == opConcat && x[1] == y[1]:
		if head, ok := s.merge(x[0], y[0], depth-1); ok {
			return s.intern(o, head, x[1]), true
		}
	}
	return Empty, false
}

// pushMember adds t to the members of a union, which are on the stack from base
// on and come before t in its order.
func (s *Store) pushMember(base int, t Term) {
	for last := len(s.stack) - 1; last >= base; last-- {
		rival := s.stack[last]
		if s.covers(rival, t, tuning.MaxCoverDepth) {
			return
		}
		if !s.covers(t, rival, tuning.MaxCoverDepth) {
			union, ok := s.merge(rival, t, tuning.MaxCoverDepth)
			if !ok {
				break
			}
			t = union
		}
		s.stack = s.stack[:last]
	}
	s.push(t)
}

// isCovered reports whether a member of union is seen to cover t.
func (s *Store) isCovered(t, union Term) bool {
	s.b.Step(1)
	members, place := s.members(union), s.place(t)
	at := sort.Search(len(members), func(i int) bool { return s.place(members[i]) >= place })
	for _, rival := range members[max(0, at-tuning.MaxComparedCounts):min(len(members), at+tuning.MaxComparedCounts)] {
		if s.covers(rival, t, tuning.MaxCoverDepth) {
			return true
		}
	}
	return false
}

// includes reports whether every member of u is seen to be covered by one of t.
func (s *Store) includes(t, u Term) bool {
	for _, member := range s.members(u) {
		if !s.isCovered(member, t) {
			return false
		}
	}
	return true
}
