// Package word holds terms over machine words, and simplifies them as they are built.
//
// A word is a number modulo 2ⁿ, where n is its width. It has no sign: the signed
// operators are written with the others (signed.go). A formula is a word of one bit.
// Equal terms are one [Term], and three analyses find more equalities than the
// shapes show:
//
//	linear forms (linear.go)    (x + y) - x        is y
//	intervals (interval.go)     x % 8 < 10         is true
//	slices (slices.go)          uint8(uint64(b))   is b
//
// The operands of each builder must have the widths that it expects. No *big.Int
// that enters or leaves the package may be changed afterwards.
package word

import (
	"math/big"
	"math/bits"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// MaxWidth is the widest word. Arithmetic on constants cannot be interrupted, and at
// this width a division takes some tens of milliseconds.
const MaxWidth = 1 << 20

// A Term is a word in a [Store]. Its operands are smaller Terms.
type Term int32

// The two constants of one bit.
const (
	False Term = iota
	True
)

// An Op is the operator of a term.
type Op uint8

// The operators that remain after simplification.
const (
	OpConst Op = iota
	OpVar
	OpNot
	OpAnd // of two or more
	OpXor
	OpIf
	OpAdd
	OpMul // a constant factor comes second
	OpQuo // all ones if the divisor is 0
	OpRem // the dividend if the divisor is 0
	OpShl // the count has any width
	OpShr
	OpExtract // the bits from [Store.Offset] up
	OpConcat  // the high part comes first
	OpExtend  // with copies of the highest bit
	OpEq
	OpLess
	OpForAll // the body, and then the variables
)

type node struct {
	op         Op
	quantified bool // whether there is a quantifier at or below it
	width      int32
	offset     int32 // of an extraction; of a variable, a number of its own
	args       []Term
	interval   Interval // of a constant, its value
	form       *form    // of a sum or a product, unless that is too long
}

// A Store holds terms.
type Store struct {
	b     *budget.Budget
	nodes []node
	keys  dd.Lists[Term] // by term: what tells it from all others
	key   []Term         // scratch

	forms  dd.Lists[Term]
	byForm []Term
	ones   map[int]*big.Int // 2ⁿ - 1, by n
}

// NewStore returns a store that b pays for.
func NewStore(b *budget.Budget) *Store {
	s := &Store{b: b, ones: map[int]*big.Int{}}
	s.Const(1, zero)
	s.Const(1, one)
	return s
}

// Resume makes b pay for all further work.
func (s *Store) Resume(b *budget.Budget) { s.b = b }

// Budget returns what pays for the present work.
func (s *Store) Budget() *budget.Budget { return s.b }

// Op returns the operator of t.
func (s *Store) Op(t Term) Op { return s.nodes[t].op }

// Width returns the number of bits of t.
func (s *Store) Width(t Term) int { return int(s.nodes[t].width) }

// Args returns the operands of t, which must not be changed.
func (s *Store) Args(t Term) []Term { return s.nodes[t].args }

// Offset returns the lowest bit that the extraction t takes.
func (s *Store) Offset(t Term) int { return int(s.nodes[t].offset) }

// Quantified reports whether t has a quantifier in it.
func (s *Store) Quantified(t Term) bool { return s.nodes[t].quantified }

// Value returns the value of t, from 0 up, or nil if t is no constant.
func (s *Store) Value(t Term) *big.Int {
	if s.Op(t) != OpConst {
		return nil
	}
	return s.nodes[t].interval.lo
}

// Const returns v modulo 2ⁿ, where n is the width.
func (s *Store) Const(width int, v *big.Int) Term {
	s.pay(width)
	v = s.wrap(width, v)
	s.key = appendNumber(append(s.key[:0], Term(OpConst), Term(width)), v)
	t, added := s.intern(node{op: OpConst, width: int32(width)})
	if added {
		s.nodes[t].interval = Interval{v, v}
	}
	return t
}

// Var returns a new variable.
func (s *Store) Var(width int) Term { return s.varWithin(width, Interval{}) }

// varWithin returns a new variable that has only the values in i. Whoever gives it
// a value must see to that.
func (s *Store) varWithin(width int, i Interval) Term {
	s.pay(width)
	s.key = append(s.key[:0], Term(OpVar), Term(len(s.nodes)))
	t, _ := s.intern(node{op: OpVar, width: int32(width), interval: i})
	return t
}

// apply returns an operator on args, with no rule but the folding of constants.
func (s *Store) apply(op Op, width, offset int, args ...Term) Term {
	s.pay(width)
	n := node{op: op, width: int32(width), offset: int32(offset)}
	constant := true
	for _, arg := range args {
		constant = constant && s.Op(arg) == OpConst
		n.quantified = n.quantified || s.Quantified(arg)
	}
	if constant {
		return s.Const(width, s.compute(&n, args, s.Value))
	}
	n.quantified = n.quantified || op == OpForAll
	s.key = append(append(s.key[:0], Term(op), Term(width), Term(offset)), args...)
	t, added := s.intern(n)
	if added {
		s.nodes[t].args = s.keys.At(int32(t))[len(s.key)-len(args):]
		s.nodes[t].interval = s.intervalOf(&s.nodes[t])
	}
	if v := s.nodes[t].interval.only(); v != nil {
		return s.Const(width, v)
	}
	return t
}

// intern returns the term of s.key, which is n if it is new.
func (s *Store) intern(n node) (t Term, added bool) {
	id, added := s.keys.Add(s.b, s.key)
	if added {
		s.b.Alloc(2 * numberBytes(int(n.width))) // its interval
		s.nodes = budget.Append(s.b, s.nodes, n)
	}
	return Term(id), added
}

// pay counts the steps of a few operations on numbers of the given width, and stops
// the computation if no word can be so wide.
func (s *Store) pay(width int) {
	if width > MaxWidth {
		budget.Overflow("bits in a word")
	}
	const limb = 64
	s.b.Step(budget.ObjectSteps + width/limb)
}

// numberBytes returns about what a big.Int of so many bits takes.
func numberBytes(width int) int64 { return 64 + int64(width)/8 }

// appendNumber adds v to a key, in the same way on every platform.
func appendNumber(key []Term, v *big.Int) []Term {
	const piece = 32
	length := v.BitLen()
	key = append(key, Term(length*v.Sign()))
	for i := 0; i < length; i += piece {
		key = append(key, Term(v.Bits()[i/bits.UintSize]>>(i%bits.UintSize)))
	}
	return key
}

// Walk calls visit on root and the terms below it, operands first. It leaves out each
// term for which skip holds, with its operands. After visit(t), skip(t) must hold.
func (s *Store) Walk(root Term, skip func(Term) bool, visit func(Term)) {
	type frame struct {
		term Term
		next int32 // operand
	}
	if skip(root) {
		return
	}
	const usualDepth = 16
	stack := append(make([]frame, 0, usualDepth), frame{term: root})
	for len(stack) > 0 {
		s.b.Step(1)
		top := &stack[len(stack)-1]
		if args := s.Args(top.term); int(top.next) < len(args) {
			arg := args[top.next]
			top.next++
			if !skip(arg) {
				stack = append(stack, frame{term: arg})
			}
			continue
		}
		visit(top.term)
		stack = stack[:len(stack)-1]
	}
}
