// Package local looks for a model of formulas on words without turning them into gates.
//
// Most questions of an analyser have many models, and the gates cost far more than the
// search in them. So this search starts with small values, picks a formula that is false,
// and follows it down to a variable. At each operator it works out what one operand would
// have to be. With i = 0 and n = 0,
//
//	i + 1 < n - 4 is to be false    n - 4 is to be 1 or less    n is to be 5
//
// That is propagation-based local search. It never shows that there is no model.
package local

import (
	"math/big"
	"math/rand/v2"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
	"github.com/selkie-solver/selkie/internal/word"
)

// maxWidth is the widest word that the search takes.
const maxWidth = 64

// A node is a term with its present value.
type node struct {
	op     word.Op
	width  uint8
	offset uint8
	args   []*node
	value  uint64
	// Its interval is the words from first to first + span, on the circle.
	first, span uint64
	changed     int // the move that last changed its value
}

func (n *node) mask() uint64 { return ^uint64(0) >> (maxWidth - n.width) }

// admits reports whether v is a word in the interval of n.
func (n *node) admits(v uint64) bool { return v <= n.mask() && (v-n.first)&n.mask() <= n.span }

// bounds returns those of n as an unsigned word.
func (n *node) bounds() (lo, hi uint64) {
	if n.span > n.mask()-n.first {
		return 0, n.mask()
	}
	return n.first, n.first + n.span
}

// nearest returns the word in the interval of n that is closest to v, on the circle.
func (n *node) nearest(v uint64) uint64 {
	v &= n.mask()
	last := (n.first + n.span) & n.mask()
	switch {
	case n.admits(v):
		return v
	case (n.first-v)&n.mask() < (v-last)&n.mask():
		return n.first
	}
	return last
}

type search struct {
	b      *budget.Budget
	nodes  []node // operands first
	random rand.PCG
	move   int
}

// Search returns values of the variables at which all facts hold, or nil if it finds none
// in a fraction of the time that their gates would take.
func Search(terms *word.Store, facts []word.Term) map[word.Term]*big.Int {
	b, all := terms.Budget(), terms.And(facts...)
	if terms.Quantified(all) || all == word.False {
		return nil
	}
	defer b.Release(b.Held())
	subterms := terms.Subterms(all)
	s := search{b: b, nodes: budget.Make[node](b, len(subterms))}
	nodeOf := make(map[word.Term]*node, len(subterms))
	bits := int64(0)
	for i, t := range subterms {
		if terms.Width(t) > maxWidth {
			return nil
		}
		nodeOf[t] = &s.nodes[i]
		s.nodes[i].load(terms, t, nodeOf)
		bits += int64(terms.Width(t))
	}
	if !s.satisfy(nodeOf[all], tuning.LocalStepsPerBit*bits) {
		return nil
	}
	values := map[word.Term]*big.Int{}
	for i, t := range subterms {
		if n := &s.nodes[i]; n.op == word.OpVar {
			values[t] = new(big.Int).SetUint64(n.value)
		}
	}
	return values
}

// load makes n the node of t, with its first value.
func (n *node) load(terms *word.Store, t word.Term, nodeOf map[word.Term]*node) {
	*n = node{op: terms.Op(t), width: uint8(terms.Width(t)), offset: uint8(terms.Offset(t))}
	n.span = n.mask()
	if first, last := terms.Range(t); first != nil {
		n.first = first.Uint64()
		n.span = (last.Uint64() - n.first) & n.mask()
	}
	n.args = budget.Make[*node](terms.Budget(), len(terms.Args(t)))
	for i, arg := range terms.Args(t) {
		n.args[i] = nodeOf[arg]
	}
	n.value = n.nearest(0)
	if len(n.args) > 0 {
		n.value = n.compute()
	}
}

// satisfy reports whether it has made the formula root true within so many steps.
func (s *search) satisfy(root *node, steps int64) bool {
	for end := s.b.Steps() + steps; root.value == 0 && s.b.Steps() < end; {
		n, target := root, uint64(1)
		for len(n.args) > 0 {
			s.b.Step(1 + len(n.args)/budget.ReadsPerStep)
			n, target = s.operandFor(n, target)
			target = n.nearest(target)
		}
		s.assign(n, target)
	}
	return root.value == 1
}

// assign gives a variable a value, and computes what depends on it.
func (s *search) assign(variable *node, value uint64) {
	if variable.value == value {
		return
	}
	s.move++
	variable.value, variable.changed = value, s.move
	s.b.Step(len(s.nodes) / budget.ReadsPerStep)
	for i := range s.nodes {
		n := &s.nodes[i]
		for _, arg := range n.args {
			if arg.changed != s.move {
				continue
			}
			if v := n.compute(); v != n.value {
				n.value, n.changed = v, s.move
			}
			break
		}
	}
}

// compute returns the value of n from those of its operands.
func (n *node) compute() uint64 {
	first, last := n.args[0], n.args[len(n.args)-1]
	x, y := first.value, last.value
	switch n.op {
	case word.OpNot:
		x = ^x
	case word.OpAnd:
		for _, arg := range n.args[1:] {
			x &= arg.value
		}
	case word.OpXor:
		x ^= y
	case word.OpIf:
		x = n.args[2-x].value
	case word.OpAdd:
		x += y
	case word.OpMul:
		x *= y
	case word.OpQuo:
		x = quotient(x, y)
	case word.OpRem:
		x -= quotient(x, y) * y
	case word.OpShl:
		x <<= y
	case word.OpShr:
		x >>= y
	case word.OpExtract:
		x >>= n.offset
	case word.OpConcat:
		x = x<<last.width | y
	case word.OpExtend:
		x = uint64(first.signed(x))
	case word.OpEq:
		x = bit(x == y)
	case word.OpLess:
		x = bit(x < y)
	}
	return x & n.mask()
}

// signed returns v as a signed word of the width of n.
func (n *node) signed(v uint64) int64 { return int64(v<<(maxWidth-n.width)) >> (maxWidth - n.width) }

// quotient returns x / y, which is all ones if y is 0.
func quotient(x, y uint64) uint64 {
	if y == 0 {
		return ^uint64(0)
	}
	return x / y
}

func bit(truth bool) uint64 {
	if truth {
		return 1
	}
	return 0
}
