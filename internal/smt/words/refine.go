package words

// A candidate model may have deferred terms wrong. Only those matter that it needs: a
// false conjunction needs one false operand, and a comparison that is right by the true
// values of its operands needs nothing. A term that is needed and wrong is refined in
// stages, of which the last is its whole circuit.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check/bits"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/tuning"
	"github.com/selkie-solver/selkie/internal/word"
)

// isCostly reports whether t is worth deferring. Its operands have their wires.
func (c *Circuit) isCostly(t word.Term) bool {
	op, args := c.terms.Op(t), c.terms.Args(t)
	if op != word.OpMul && op != word.OpQuo && op != word.OpRem {
		return false
	}
	x, y := c.wires[args[0]].bits, c.wires[args[1]].bits
	rows := len(y.significant())
	if k := c.terms.Value(args[1]); k != nil && op == word.OpMul {
		rows = len(signedDigits(k, len(x))) - 1
	}
	return op != word.OpMul || int64(rows)*int64(x.unknowns()) > tuning.CheapAdders
}

// Check reports whether the formulas fs, which have literals, have the values of those
// in the present assignment. If not, it has added clauses that get closer to that.
func (c *Circuit) Check(fs []word.Term) bool {
	wrong, quantifiers := c.needs(fs)
	if len(wrong) > 0 {
		lemmas := make([][]word.Term, len(wrong))
		for i, t := range wrong {
			lemmas[i] = c.lemmas(t)
			if audit.On && slices.ContainsFunc(lemmas[i], c.isRefuted) {
				audit.Fail("a lemma on words is not valid")
			}
		}
		for i, t := range wrong { // which ends the assignment
			c.refine(t, lemmas[i])
		}
		return false
	}
	return c.checkQuantifiers(quantifiers)
}

func (c *Circuit) isRefuted(lemma word.Term) bool { return bits.Refutes(c.terms, lemma, c.Value) }

// needs returns the deferred operations that the values of fs depend on and that are
// wrong, and the quantifiers that they depend on.
func (c *Circuit) needs(fs []word.Term) (wrong []word.Term, quantifiers []*quantifier) {
	defer c.budget().Release(c.budget().Held())
	truth := c.terms.NewValuation(c.Value)
	seen := map[word.Term]bool{}
	for stack := slices.Clone(fs); len(stack) > 0; {
		c.budget().Step(1)
		t := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		w := c.wires[t]
		if !w.loose || seen[t] {
			continue
		}
		seen[t] = true
		switch op, args := c.terms.Op(t), c.terms.Args(t); {
		case op == word.OpForAll:
			quantifiers = append(quantifiers, w.quantifier)
			stack = append(stack, w.quantifier.needs(c.holds(t))...)
		case len(w.bits) == 1 && !c.terms.Quantified(t) && truth.Holds(t) == c.holds(t):
		case op == word.OpAnd && len(w.bits) == 1 && !c.holds(t):
			stack = append(stack, c.falseOperand(args))
		case op == word.OpIf && c.holds(args[0]):
			stack = append(stack, args[0], args[1])
		case op == word.OpIf:
			stack = append(stack, args[0], args[2])
		default:
			if w.deferred && c.terms.Compute(t, c.Value).Cmp(c.Value(t)) != 0 {
				wrong = append(wrong, t)
			}
			stack = append(stack, args...)
		}
	}
	return wrong, quantifiers
}

// holds reports whether the literal of f is true.
func (c *Circuit) holds(f word.Term) bool { return c.sat.Holds(c.wires[f].bits[0]) }

// falseOperand returns one of args whose literal is false, and that needs no check if
// there is such a one.
func (c *Circuit) falseOperand(args []word.Term) (chosen word.Term) {
	c.budget().Step(len(args))
	for _, arg := range args {
		if c.holds(arg) {
			continue
		}
		chosen = arg
		if !c.wires[arg].loose {
			break
		}
	}
	return chosen
}

// lemmas returns valid formulas about the operation t, which is wrong, or none if it is
// time to build its circuit.
func (c *Circuit) lemmas(t word.Term) []word.Term {
	s, w := c.terms, c.wires[t]
	w.failures++
	if w.failures > tuning.MaxValueLemmas {
		return nil
	}
	x, y := s.Args(t)[0], s.Args(t)[1]
	is := func(u word.Term) word.Term { return s.Eq(u, s.Const(s.Width(u), c.Value(u))) }
	right := c.terms.Compute(t, c.Value)
	lemmas := []word.Term{s.Implies(s.And(is(x), is(y)), s.Eq(t, s.Const(s.Width(t), right)))}
	if w.failures == 1 {
		lemmas = append(lemmas, c.laws(t)...)
	}
	return lemmas
}

// laws returns those of the operation t, alone and with the latest that were wrong.
func (c *Circuit) laws(t word.Term) []word.Term {
	laws := c.terms.Laws(t)
	for _, u := range c.refined[max(0, len(c.refined)-tuning.MaxPartners):] {
		if c.terms.Comparable(t, u) {
			laws = append(laws, c.terms.JointLaws(t, u)...)
		}
	}
	c.refined = budget.Append(c.budget(), c.refined, t)
	return laws
}

// refine adds the lemmas of t or, if there are none, its circuit.
func (c *Circuit) refine(t word.Term, lemmas []word.Term) {
	for _, lemma := range lemmas {
		c.sat.Add(c.Literal(lemma))
	}
	if len(lemmas) > 0 {
		return
	}
	w := c.wires[t]
	w.deferred = false
	for i, l := range c.define(t) {
		c.equate(w.bits[i], l)
	}
}

func (c *Circuit) equate(x, y sat.Lit) {
	c.sat.Add(x, y.Not())
	c.sat.Add(x.Not(), y)
}
