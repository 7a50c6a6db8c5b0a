package words

// A universal quantifier that a candidate makes false gets new variables, at which its
// body is false. One that it makes true is checked by a search of its own, with the
// candidate's values for the free variables. A counter-example becomes an instance
// that the candidate breaks. There are finitely many candidates, so this ends.

import (
	"math/big"
	"slices"

	"github.com/selkie-solver/selkie/internal/tuning"
	"github.com/selkie-solver/selkie/internal/word"
)

// A quantifier is a universal formula in a circuit.
type quantifier struct {
	term word.Term
	free []word.Term

	witness   []word.Term // the body on new variables, once it is made
	instances []word.Term
	heldAt    []*big.Int // the values of free with which it last passed a check
}

func (c *Circuit) deferQuantifier(t word.Term) {
	q := &quantifier{term: t, free: c.terms.FreeVars(t)}
	for _, v := range q.free {
		c.bits(v)
	}
	c.connect(t, &wire{bits: bus{c.sat.NewVar().Lit()}, loose: true, quantifier: q})
}

// needs returns the formulas whose literals must be right, given the value of q. If an
// instance were wrong, the next counter-example might bring it again.
func (q *quantifier) needs(holds bool) []word.Term {
	if holds {
		return q.instances
	}
	return q.witness
}

// checkQuantifiers reports whether the literals of qs are right, and else adds clauses.
func (c *Circuit) checkQuantifiers(qs []*quantifier) bool {
	unopened := slices.DeleteFunc(slices.Clone(qs), func(q *quantifier) bool { return c.holds(q.term) || q.witness != nil })
	for _, q := range unopened {
		q.witness = []word.Term{c.terms.Open(q.term)}
		c.sat.Add(c.Literal(q.term), c.Literal(q.witness[0]).Not())
	}
	if len(unopened) > 0 {
		return false
	}
	var broken []*quantifier
	for _, q := range qs {
		if !c.holds(q.term) {
			continue
		}
		if values := c.counterexample(q); values != nil {
			q.instances = append(q.instances, c.instance(q, values))
			broken = append(broken, q)
		}
	}
	for _, q := range broken {
		c.sat.Add(c.Literal(q.term).Not(), c.Literal(q.instances[len(q.instances)-1]))
	}
	return len(broken) == 0
}

// An assignment gives values to variables.
type assignment map[word.Term]*big.Int

// counterexample returns the candidate's values for the free variables of q, with values
// for its own at which the body is false, or nil if there are none.
func (c *Circuit) counterexample(q *quantifier) assignment {
	values := assignment{}
	present := make([]*big.Int, len(q.free))
	for i, v := range q.free {
		present[i] = c.Value(v)
		values[v] = present[i]
	}
	if q.heldAt != nil && slices.EqualFunc(present, q.heldAt, func(x, y *big.Int) bool { return x.Cmp(y) == 0 }) {
		return nil
	}
	args := c.terms.Args(q.term)
	if !c.falsify(args[0], values, args[1:]) {
		q.heldAt = present
		return nil
	}
	return values
}

// falsify reports whether f is false under values, for some values of the unknowns.
// It adds those.
func (c *Circuit) falsify(f word.Term, values assignment, unknowns []word.Term) bool {
	b := c.budget()
	defer b.Release(b.Held())
	inner := word.NewStore(b)
	copies := map[word.Term]word.Term{}
	body := inner.Copy(c.terms, f, func(v word.Term) word.Term {
		if value := values[v]; value != nil {
			return inner.Const(c.terms.Width(v), value)
		}
		copies[v] = inner.Var(c.terms.Width(v))
		return copies[v]
	})
	model := Reduce(inner, inner.Not(body)).solve(inner)
	if model == nil {
		return false
	}
	for _, v := range unknowns {
		values[v] = model.Of(copies[v]) // which is False if f lacks v
	}
	return true
}

// instance returns the body of q with a term for each variable, such that it is false
// in the candidate. values is a counter-example, and stays one.
func (c *Circuit) instance(q *quantifier, values assignment) word.Term {
	args := c.terms.Args(q.term)
	body := args[0]
	for _, v := range args[1:] {
		t := c.generalise(body, v, values, len(q.instances) < tuning.ExtremesFirst)
		body = c.terms.Substitute(body, map[word.Term]word.Term{v: t})
	}
	return body
}

// generalise returns a term for v at which body is false: a solution of a comparison,
// an extreme, or else the value of v.
func (c *Circuit) generalise(body, v word.Term, values assignment, preferExtremes bool) word.Term {
	s, known := c.terms, values[v]
	before := s.NewValuation(func(v word.Term) *big.Int { return values[v] })
	failsAt := func(t word.Term) bool {
		values[v] = before.Of(t)
		if values[v].Cmp(known) == 0 || c.fails(body, values) {
			return true
		}
		values[v] = known
		return false
	}
	none := s.Const(s.Width(v), new(big.Int))
	extremes, solutions := []word.Term{none, s.Not(none)}, s.Solutions(body, v, before.Of, tuning.MaxSolutions)
	terms := slices.Concat(solutions, extremes)
	if preferExtremes {
		terms = slices.Concat(extremes, solutions)
	}
	if i := slices.IndexFunc(terms, failsAt); i >= 0 {
		return terms[i]
	}
	return s.Const(s.Width(v), known)
}

// fails reports whether f is false, where values has all its free variables.
func (c *Circuit) fails(f word.Term, values assignment) bool {
	if c.terms.Quantified(f) {
		return c.falsify(f, values, nil)
	}
	defer c.budget().Release(c.budget().Held())
	return !c.terms.NewValuation(func(v word.Term) *big.Int { return values[v] }).Holds(f)
}
