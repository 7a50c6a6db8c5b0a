package nfa

// A list of patterns is a trie: those that start alike share that start, be it a text or
// a repetition. For the globs *.go, *.gz and main:
//
//	[^/]* .g (o | z)  |  main
//
// Each branching is a group, a union that counts as one state, since the next symbol
// chooses its branch. So a set of states has one for each thread, however long the list.

import (
	"cmp"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// group returns the union of ts as one state.
func (s *Store) group(ts ...Term) Term {
	t := s.Union(ts...)
	if t == Empty || s.op(t) != opUnion {
		return t
	}
	return s.intern(opGroup, t)
}

// A branch is a term, as a head and a tail.
type branch struct {
	whole, head, tail Term
	// start is equal for branches that share their start. It is the first symbol if the
	// head is one word, and otherwise the complement of the head.
	start int32
}

func (s *Store) branchOf(t Term) branch {
	b := branch{whole: t, head: t, tail: epsilon}
	if s.op(t) == opConcat {
		b.head, b.tail = s.operands(t)[0], s.operands(t)[1]
	}
	switch operands := s.operands(b.head); {
	case s.op(b.head) == opText:
		b.start = s.textOf(operands)[0]
	case s.op(b.head) == opClass && len(operands) == 2 && operands[0] == operands[1]:
		b.start = Symbol(operands[0])
	default:
		b.start = ^int32(b.head)
	}
	return b
}

// trie returns the union of ts as one state, with equal starts shared.
func (s *Store) trie(ts []Term) Term {
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() Term { return s.trie(ts) })
	}
	defer s.b.Leave()
	branches := budget.Make[branch](s.b, len(ts))
	defer s.b.Free(budget.SizeOf(branches))
	for i, t := range ts {
		branches[i] = s.branchOf(t)
	}
	budget.SortFunc(s.b, branches, func(x, y branch) int { return cmp.Or(cmp.Compare(x.start, y.start), cmp.Compare(x.whole, y.whole)) })

	var children []Term
	for rest := branches; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].start == rest[0].start {
			n++
		}
		if rest[0].whole == rest[n-1].whole {
			children = append(children, rest[0].whole)
		} else {
			children = append(children, s.shareStart(rest[:n]))
		}
		rest = rest[n:]
	}
	return s.group(children...)
}

// shareStart returns the union of some branches that start alike.
func (s *Store) shareStart(branches []branch) Term {
	start, shared := branches[0].head, 0 // a term, and its length if it is a word
	if branches[0].start >= 0 {
		word := s.wordOf(branches[0])
		shared = len(word)
		for _, b := range branches[1:] {
			other, n := s.wordOf(b), 0
			for n < min(shared, len(other)) && other[n] == word[n] {
				n++
			}
			s.b.Scan(n)
			shared = n
		}
		start = s.Literal(word[:shared])
	}
	tails := make([]Term, len(branches))
	for i, b := range branches {
		tails[i] = b.tail
		if operands := s.operands(b.head); s.op(b.head) == opText && len(s.textOf(operands)) > shared {
			tails[i] = s.concat(s.intern(opText, operands[0], operands[1]+Term(shared)), b.tail)
		}
	}
	return s.concat(start, s.trie(tails))
}

// wordOf returns the head of b, which is one word.
func (s *Store) wordOf(b branch) []Symbol {
	if s.op(b.head) == opText {
		return s.textOf(s.operands(b.head))
	}
	return []Symbol{b.start}
}

// shareStars returns t with a trie for what it excludes, if much of that starts with a
// star. Such a state stays in every set, where one that starts with a text soon drops out.
func (s *Store) shareStars(t Term) Term {
	excluded, starred := s.members(s.excluded(t)), 0
	s.b.Scan(len(excluded))
	for _, member := range excluded {
		if s.isStar(s.branchOf(member).head) {
			starred++
		}
	}
	if starred < tuning.MinTrie {
		return t
	}
	return s.Intersection(s.required(t), s.Complement(s.trie(excluded)))
}
