package word

// A formula that must hold is a list of facts, and each fact simplifies the others:
//
//	n ≤ 100 ∧ i < n ∧ j = i + 1 ∧ (j < i ∨ p)
//
// The first round defines j, and puts for n a variable of the interval [0, 100]. The
// second gives i the interval [0, 99]. Then i + 1 < i is false, and the third round
// defines p as true. What remains is i < n, on seven bits.

import (
	"math/big"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Definitions give variables their values in terms of others. They have no cycles.
type Definitions map[Term]Term

// Simplify returns facts that have a model exactly if f has one. The definitions turn
// a model of the facts into one of f.
func (s *Store) Simplify(f Term) (facts []Term, definitions Definitions) {
	definitions = Definitions{}
	facts = s.split([]Term{f})
	for range tuning.MaxWordRounds {
		r := round{Store: s, definitions: definitions, proposed: map[Term]Term{}, results: map[Term]Term{}}
		next := s.split(r.simplify(facts))
		s.b.Free(entryBytes * int64(len(r.results)))
		if slices.Equal(next, facts) {
			break
		}
		facts = next
	}
	return facts, definitions
}

// split returns the conjuncts of fs, each once, with new variables for those of the
// outermost existential quantifiers. If one is False, it is the only one.
func (s *Store) split(fs []Term) (facts []Term) {
	seen := map[Term]bool{True: true}
	stack := slices.Clone(fs)
	slices.Reverse(stack)
	for len(stack) > 0 {
		s.b.Step(1)
		f := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if seen[f] {
			continue
		}
		seen[f] = true
		switch atom, negated := s.Positive(f); {
		case f == False:
			return []Term{False}
		case s.Op(f) == OpAnd:
			for _, arg := range slices.Backward(s.Args(f)) {
				stack = append(stack, arg)
			}
		case negated && s.Op(atom) == OpForAll:
			stack = append(stack, s.Not(s.Open(atom)))
		default:
			facts = append(facts, f)
		}
	}
	return facts
}

// A round reads all that the facts say of variables, and then rewrites them.
type round struct {
	*Store
	definitions Definitions
	proposed    map[Term]Term // definitions, which may have cycles
	narrowed    map[Term]Interval
	results     map[Term]Term
	duties      []Term // further facts
}

// inProgress is the result for a variable whose definition is being rewritten.
const inProgress Term = -1

func (r *round) simplify(facts []Term) []Term {
	for _, f := range facts {
		r.read(f)
	}
	var rewritten []Term
	for _, f := range facts {
		// Within other facts the atom is a constant, so here only its operands are looked up.
		atom, negated := r.Positive(f)
		if len(r.Args(atom)) == 0 {
			rewritten = append(rewritten, r.rewrite(f))
		} else {
			rewritten = append(rewritten, r.NotIf(r.rewriteOperands(atom), negated))
		}
	}
	return append(rewritten, r.duties...)
}

// read notes what the fact f says.
func (r *round) read(f Term) {
	atom, negated := r.Positive(f)
	args := r.Args(atom)
	if len(args) > 0 {
		r.record(atom, Bool(!negated))
	}
	switch op := r.Op(atom); {
	case op == OpVar:
		r.proposed[atom] = Bool(!negated)
	case op == OpXor:
		if !r.propose(args[0], r.NotIf(args[1], !negated)) {
			r.propose(args[1], r.NotIf(args[0], !negated))
		}
	case op == OpEq && !negated:
		r.readEquation(args[0], args[1])
	case op == OpEq:
		r.readDisequation(args[0], args[1])
	case op == OpLess && !negated:
		r.readOrder(args[0], args[1], one)
	case op == OpLess:
		r.readOrder(args[1], args[0], zero)
	}
}

// propose defines v as t, if v is a variable without a definition.
func (r *round) propose(v, t Term) bool {
	_, taken := r.proposed[v]
	ok := r.Op(v) == OpVar && !taken && !r.Quantified(t)
	if ok {
		r.proposed[v] = t
	}
	return ok
}

func (r *round) readEquation(x, y Term) {
	if r.propose(y, x) || r.propose(x, y) {
		return
	}
	// A factor other than ±1 would bring in a multiplier by its inverse.
	difference := r.combine(r.Width(x), r.formOf(x), minusOne, r.formOf(y))
	for i, m := range slices.Backward(difference.monomials) {
		if r.Op(m.term) == OpVar && m.factor.CmpAbs(one) == 0 && r.propose(m.term, r.solve(difference, i)) {
			return
		}
	}
}

func (r *round) readDisequation(x, y Term) {
	if k := r.Value(y); k != nil {
		r.narrow(x, r.between(r.Width(x), plus(k, one), plus(k, r.allOnes(r.Width(x)))))
	}
}

// readOrder notes that x + gap ≤ y. The intervals allow it, or the fact would be False.
func (r *round) readOrder(x, y Term, gap *big.Int) {
	width := r.Width(x)
	xLo, _ := r.Bounds(x)
	_, yHi := r.Bounds(y)
	if r.Op(y) == OpConst || yHi.BitLen() < width {
		r.narrow(x, r.between(width, zero, minus(yHi, gap)))
	}
	if r.Op(x) == OpConst || xLo.BitLen() == width {
		r.narrow(y, r.between(width, plus(xLo, gap), r.allOnes(width)))
	}
}

// narrow notes that t is in i, if that bounds a variable.
func (r *round) narrow(t Term, i Interval) {
	for i.lo != nil && r.Op(t) != OpVar {
		r.b.Step(1)
		width := r.Width(t)
		switch args := r.Args(t); {
		case r.Op(t) == OpNot:
			t, i = args[0], r.between(width, complement(i.hi), complement(i.lo))
		case r.Op(t) == OpAdd && r.Op(args[1]) == OpConst:
			k := r.Value(args[1])
			t, i = args[0], r.between(width, minus(i.lo, k), minus(i.hi, k))
		case r.Op(t) == OpConcat || r.Op(t) == OpExtend:
			both, _ := r.meet(width, i, r.nodes[t].interval)
			if both.lo == nil {
				return
			}
			t = args[len(args)-1]
			i = r.between(r.Width(t), both.lo, both.hi)
		default:
			return
		}
	}
	if r.Op(t) != OpVar {
		return
	}
	known, ok := r.narrowed[t]
	if !ok {
		known = r.nodes[t].interval
	}
	switch both, overlap := r.meet(r.Width(t), known, i); {
	case !overlap:
		r.duties = append(r.duties, False)
	case both.smallerThan(known):
		if r.narrowed == nil {
			r.narrowed = map[Term]Interval{}
		}
		r.narrowed[t] = both
	}
}

func (r *round) record(t, result Term) {
	if _, ok := r.results[t]; !ok {
		r.b.Alloc(entryBytes)
	}
	r.results[t] = result
}

func (r *round) rewrite(t Term) Term {
	result, ok := r.results[t]
	switch {
	case r.Op(t) == OpConst:
		return t
	case ok && result != inProgress:
		return result
	case ok:
		// The definition of t leads back to t, so it stays a fact.
		r.results[t] = t
		return t
	case !r.b.Enter():
		return budget.OnNewStack(r.b, func() Term { return r.rewrite(t) })
	}
	defer r.b.Leave()
	if r.Op(t) == OpVar {
		result = r.rewriteVar(t)
	} else {
		result = r.rewriteOperands(t)
	}
	r.record(t, result)
	return result
}

func (r *round) rewriteOperands(t Term) Term {
	args := slices.Clone(r.Args(t))
	for i, arg := range args {
		args[i] = r.rewrite(arg)
	}
	if slices.Equal(args, r.Args(t)) {
		return t
	}
	return r.rebuild(r.nodes[t], args)
}

func (r *round) rewriteVar(v Term) Term {
	result, defined := r.proposed[v]
	i, narrowed := r.narrowed[v]
	switch {
	case defined:
		r.record(v, inProgress)
		result = r.rewrite(result)
		if r.results[v] == v {
			return v
		}
	case !narrowed:
		return v
	case i.only() != nil:
		result = r.Const(r.Width(v), i.lo)
	default:
		result = r.varWithin(r.Width(v), i)
	}
	// The facts that gave v its interval are gone.
	r.duties = append(r.duties, r.within(result, r.nodes[v].interval))
	r.b.Alloc(entryBytes)
	r.definitions[v] = result
	return result
}
