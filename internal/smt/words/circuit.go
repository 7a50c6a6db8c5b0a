// Package words decides formulas over machine words by clause learning.
//
// Each bit of a term of package word becomes a literal, which gates define. That is
// bit-blasting. Three kinds of term are deferred, and start as mere variables:
// products, divisions and quantifiers. A multiplier of 64 bits has 6,000 gates, and
// most questions do not depend on it. In
//
//	n > 0 ∧ i % n ≥ n
//
// the lemma that a remainder is less than its divisor is enough. A deferred term gets
// more clauses only when a candidate model needs it and has it wrong (refine.go).
package words

import (
	"math/big"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/word"
)

// A Circuit gives words their bits in a clause learner. All its clauses are
// definitions or valid, so it may serve many problems.
type Circuit struct {
	gates
	terms *word.Store
	wires map[word.Term]*wire

	refined []word.Term // the operations that have had lemmas, oldest first
}

// A wire is a term in the circuit.
type wire struct {
	bits bus
	// loose says that a deferred term was at or below it, so that its bits may be wrong.
	loose    bool
	deferred bool
	failures int // candidates in which it was wrong

	quantifier *quantifier
}

// wireBytes is about what a wire takes, apart from its bits.
const wireBytes = 96

// NewCircuit returns a circuit for the terms of a store.
func NewCircuit(solver *sat.Solver, terms *word.Store) *Circuit {
	return &Circuit{gates: newGates(solver), terms: terms, wires: map[word.Term]*wire{}}
}

// Resume makes b pay for all further work on terms.
func (c *Circuit) Resume(b *budget.Budget) { c.terms.Resume(b) }

// Input returns a new variable that has the given bits, the lowest first.
func (c *Circuit) Input(bits ...sat.Lit) word.Term {
	v := c.terms.Var(len(bits))
	c.connect(v, &wire{bits: budget.Clone(c.budget(), bits)})
	return v
}

// Exact reports whether the literal of f, which has one, is right in every model of the
// clauses.
func (c *Circuit) Exact(f word.Term) bool { return !c.wires[f].loose }

// Literal returns the literal of the formula f. A model of the clauses is right about
// it once [Circuit.Check] has said so.
func (c *Circuit) Literal(f word.Term) sat.Lit { return c.bits(f)[0] }

// Value returns the value of t in the present assignment. A variable that is not in the
// circuit has its first value.
func (c *Circuit) Value(t word.Term) *big.Int {
	value := new(big.Int)
	w := c.wires[t]
	if w == nil {
		if first, _ := c.terms.Range(t); first != nil {
			return first
		}
		return value
	}
	c.budget().Scan(len(w.bits))
	for i, l := range slices.Backward(w.bits) {
		if c.sat.Holds(l) {
			value.SetBit(value, i, 1)
		}
	}
	return value
}

func (c *Circuit) connect(t word.Term, w *wire) {
	c.budget().Alloc(wireBytes)
	c.wires[t] = w
}

func (c *Circuit) bits(t word.Term) bus {
	c.terms.Walk(t, c.connected, c.blast)
	return c.wires[t].bits
}

// connected reports whether t has a wire. A quantifier gets one here, since its body
// must get none.
func (c *Circuit) connected(t word.Term) bool {
	if c.wires[t] == nil && c.terms.Op(t) == word.OpForAll {
		c.deferQuantifier(t)
	}
	return c.wires[t] != nil
}

// blast gives t a wire. Its operands have theirs.
func (c *Circuit) blast(t word.Term) {
	w := &wire{deferred: c.isCostly(t)}
	w.loose = w.deferred || slices.ContainsFunc(c.terms.Args(t), func(arg word.Term) bool { return c.wires[arg].loose })
	if w.deferred || c.terms.Op(t) == word.OpVar {
		w.bits = c.variables(t)
	} else {
		w.bits = c.define(t)
	}
	c.connect(t, w)
}

// knownPrefix returns the lowest bit from which all values of t agree with first.
func (c *Circuit) knownPrefix(t word.Term) (from int, first *big.Int) {
	first, last := c.terms.Range(t)
	if first == nil || first.Cmp(last) > 0 {
		return c.terms.Width(t), nil
	}
	return new(big.Int).Xor(first, last).BitLen(), first
}

// variables returns new bits that can have any value in the interval of t.
func (c *Circuit) variables(t word.Term) bus {
	known, prefix := c.knownPrefix(t)
	x := c.each(c.terms.Width(t), func(i int) sat.Lit {
		if i >= known {
			return sat.True.NotIf(prefix.Bit(i) == 0)
		}
		v := c.sat.NewVar()
		if c.terms.Op(t) == word.OpVar {
			c.sat.Prefer(v) // guesses of the inputs alone can break no gate
		}
		return v.Lit()
	})
	if first, last := c.terms.Range(t); first != nil {
		fromFirst := c.less(x, c.constant(len(x), first)).Not()
		toLast := c.less(c.constant(len(x), last), x).Not()
		if first.Cmp(last) > 0 {
			c.sat.Add(fromFirst, toLast)
		} else {
			c.sat.Add(fromFirst)
			c.sat.Add(toLast)
		}
	}
	return x
}

// define returns the bits of t as gates on those of its operands, and as constants
// where its interval tells them.
func (c *Circuit) define(t word.Term) bus {
	known, prefix := c.knownPrefix(t)
	x := c.operator(t, known)
	return c.each(c.terms.Width(t), func(i int) sat.Lit {
		if i >= known {
			return sat.True.NotIf(prefix.Bit(i) == 0)
		}
		return x[i]
	})
}

// operator returns at least the n lowest bits of t.
func (c *Circuit) operator(t word.Term, n int) bus {
	if n == 0 {
		return nil
	}
	args := c.terms.Args(t)
	x, y := c.wires[args[0]].bits, c.wires[args[len(args)-1]].bits
	switch op := c.terms.Op(t); op {
	case word.OpNot:
		return c.not(x)
	case word.OpAnd:
		return c.conjunction(args, n)
	case word.OpXor:
		return c.each(n, func(i int) sat.Lit { return c.xor(x[i], y[i]) })
	case word.OpIf:
		return c.chooseBus(x[0], c.wires[args[1]].bits[:n], y)
	case word.OpAdd:
		return c.add(x[:n], y)
	case word.OpMul:
		if k := c.terms.Value(args[1]); k != nil {
			return c.scale(x[:n], k)
		}
		return c.multiply(x[:n], y[:n])
	case word.OpQuo, word.OpRem:
		quotient, remainder := c.divide(x, y)
		byZero := c.And(c.not(y)...)
		if op == word.OpRem {
			return c.chooseBus(byZero, x, remainder)
		}
		return c.each(n, func(i int) sat.Lit { return c.or(byZero, quotient[i]) })
	case word.OpShl:
		return c.shift(x[:n], y, 1)
	case word.OpShr:
		return c.shift(x, y, -1)
	case word.OpExtract:
		return x[c.terms.Offset(t):]
	case word.OpConcat:
		return slices.Concat(y, x)
	case word.OpExtend:
		return c.each(n, func(i int) sat.Lit { return x[min(i, len(x)-1)] })
	case word.OpEq:
		return bus{c.equal(x, y)}
	}
	return bus{c.less(x, y)}
}

func (c *Circuit) conjunction(args []word.Term, n int) bus {
	operands, column := make([]bus, len(args)), make([]sat.Lit, len(args))
	for j, arg := range args {
		operands[j] = c.wires[arg].bits
	}
	return c.each(n, func(i int) sat.Lit {
		for j, x := range operands {
			column[j] = x[i]
		}
		return c.And(column...)
	})
}
