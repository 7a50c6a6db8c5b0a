package lazy

import (
	"cmp"
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A Term is a language without quotients: twice the index of its node, plus one
// for the complement. Isomorphic terms are equal.
//
// A letter is taken off the end of a term's words one track at a time, highest
// track first. In between the term is partial: it no longer depends on the
// higher tracks of the last letter, and says nothing about the empty word.
type Term int32

// The two constants.
const (
	Empty Term = 0
	Full  Term = 1

	unknown Term = -1
)

func (t Term) not() Term { return t ^ 1 }

func (t Term) negated() bool { return t&1 == 1 }

// negation returns the bit that makes t of its node, by exclusive or.
func (t Term) negation() Term { return t & 1 }

// A track is a row of a word, or one of the stages below.
type track int32

const (
	noTrack     track = -2            // the term is a constant
	endOfLetter track = -1            // the last letter no longer matters
	boundTrack  track = math.MaxInt32 // a projection has tracks of its own to guess
)

type operator uint8

const (
	constant   operator = iota
	leaf                // the words that lead to a set of vertices in a cut
	meet                // the intersection of the operands
	antichain           // a meet whose complement is a set of incomparable terms
	projection          // the one operand, with a block of tracks overwritten
)

// operatorBits is the room for the operator in the head of a node's list.
const operatorBits = 3

// cutBits is the width of node.cuts.
const cutBits = 64

// A node is a term up to complement. A union is the complement of a meet.
type node struct {
	bounds
	cuts    uint64 // a bit for the cut of each leaf, modulo cutBits
	op      operator
	partial bool
	top     track   // the track that goes next
	arg     int32   // the cut of a leaf, or the block of a projection
	list    int32   // in Store.sets or Store.lists
	next    [2]Term // the results of step
}

func (s *Store) node(t Term) *node { return &s.nodes[t>>1] }

func (s *Store) top(t Term) track { return s.node(t).top }

// operands returns the operands of the node of t, in ascending order.
func (s *Store) operands(t Term) []Term { return s.lists.At(s.node(t).list)[1:] }

func (s *Store) isMeet(t Term) bool {
	op := s.node(t).op
	return !t.negated() && (op == meet || op == antichain)
}

func (s *Store) isUnion(t Term) bool { return s.isMeet(t.not()) }

// add returns a term for n, which is a constant if its bounds show as much.
func (s *Store) add(n node) Term {
	if n.partial {
		// It says nothing of the empty word, which must not keep it from being a constant.
		n.may &^= emptyWord
		n.must |= emptyWord
	}
	switch {
	case n.may == 0:
		return Empty
	case n.must == anyLength:
		return Full
	case len(s.nodes) >= math.MaxInt32/2:
		budget.Overflow("terms")
	}
	if audit.On {
		s.auditBounds(n)
	}
	n.next = [2]Term{unknown, unknown}
	s.nodes = budget.Append(s.b, s.nodes, n)
	s.b.Counts.Terms++
	return Term(len(s.nodes)-1) << 1
}

// inner returns the term with the given operator over the operands in
// s.key[1:]. Its bounds decide [mem:set], [mem:cup], [mem:cap] and [mem:proj].
func (s *Store) inner(op operator, arg int32) Term {
	s.key[0] = Term(arg)<<operatorBits | Term(op)
	list, known := s.lists.find(s.b, s.key)
	if known >= 0 {
		return Term(known)
	}
	if audit.On {
		s.auditInner(op, s.key[1:])
	}
	n := node{bounds: bounds{anyLength, anyLength}, op: op, top: noTrack, arg: arg, list: list}
	s.b.Scan(len(s.key))
	for _, t := range s.key[1:] {
		operand, b := s.node(t), s.bounds(t)
		n.may &= b.may
		n.must &= b.must
		n.cuts |= operand.cuts
		n.top = max(n.top, operand.top)
		n.partial = n.partial || operand.partial
	}
	if op == projection && s.inBlock(block(arg), n.top) {
		n.top = boundTrack
	}
	t := s.add(n)
	s.lists.values[list] = int32(t)
	return t
}

// intersect returns the intersection of terms.
func (s *Store) intersect(terms ...Term) Term {
	s.key = budget.Append(s.b, s.key[:0], 0)
	for i, t := range terms {
		operands := terms[i : i+1]
		switch {
		case t == Empty:
			return Empty
		case t == Full:
			continue
		case len(terms) == 1:
			return t
		case !t.negated() && s.node(t).op == meet && len(s.operands(t)) <= tuning.MaxFlattened:
			operands = s.operands(t)
		}
		s.key = append(budget.Grow(s.b, s.key, len(operands)), operands...)
	}
	return s.meetOfKey(meet)
}

// meetOfKey returns the intersection of s.key[1:], which holds no constant.
func (s *Store) meetOfKey(op operator) Term {
	operands := sortedSet(s.b, s.key[1:])
	switch len(operands) {
	case 0:
		return Full
	case 1:
		return operands[0]
	}
	for i, t := range operands[1:] {
		if t == operands[i].not() {
			return Empty
		}
	}
	s.key = s.key[:1+len(operands)]
	return s.inner(op, 0)
}

// sortedSet sorts list in place, and returns it without repeats.
func sortedSet[T ~int32](b *budget.Budget, list []T) []T {
	b.Step(len(list) / budget.ItemsPerStep)
	const longest = 1 << 14 // to sort between two looks at the context
	if len(list) > longest {
		budget.SortStable(b, list, cmp.Compare)
	} else {
		slices.Sort(list)
	}
	return slices.Compact(list)
}

// project returns t with the tracks of a block overwritten in every way.
func (s *Store) project(t Term, tracks block) Term {
	if t == Empty || t == Full {
		return t
	}
	s.key = append(budget.Grow(s.b, s.key[:0], 2), 0, t)
	return s.inner(projection, int32(tracks))
}

// push puts t on the stack, where a caller collects the operands of a term.
func (s *Store) push(t Term) { s.stack = budget.Append(s.b, s.stack, t) }

// pop returns what was pushed since the stack had the given height. The result
// is valid until the next push.
func (s *Store) pop(height int) []Term {
	terms := s.stack[height:]
	s.stack = s.stack[:height]
	return terms
}
