package presburger

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/integer"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/smt"
)

// A solver finds models of a formula in which each quantifier is a Boolean, its proxy.
type solver struct {
	*store
	smt      smt.Solver
	integers *smt.Integers
	lits     map[int32]sat.Lit // by node
	sums     map[integer.Var]integer.Sum
	proxies  []*proxy
	proxyOf  map[*scope]*proxy
	assumed  []sat.Lit // in the latest search
}

type proxy struct {
	*scope
	lit    sat.Lit
	known  int  // the number of projections that imply lit
	opened bool // whether lit implies the body
}

func newSolver(st *store, body formula) *solver {
	s := &solver{store: st, lits: map[int32]sat.Lit{}, sums: map[integer.Var]integer.Sum{}, proxyOf: map[*scope]*proxy{}}
	s.work(func() {
		s.integers = s.smt.Integers()
		s.smt.SAT().Add(s.lit(body))
	})
	return s
}

// work calls f, which uses s.smt. That stays paid for in between.
func (s *solver) work(f func()) {
	s.b.Free(s.smt.Size())
	s.smt.Work(s.b, f)
	s.b.Alloc(s.smt.Size())
}

// solve reports whether there is a model with the assumptions and all projections so far.
func (s *solver) solve(assumptions []formula) (satisfiable bool) {
	s.work(func() {
		learner := s.smt.SAT()
		s.b.Scan(len(s.proxies))
		for _, p := range s.proxies {
			for ; p.known < len(p.projections); p.known++ {
				learner.Add(s.lit(p.projections[p.known]).Not(), p.lit)
			}
		}
		s.assumed = s.assumed[:0]
		for _, f := range assumptions {
			s.assumed = append(s.assumed, s.lit(f))
		}
		satisfiable = learner.Solve(s.assumed...)
		for satisfiable && !s.integers.Integral() {
			satisfiable = learner.Solve(s.assumed...)
		}
	})
	return satisfiable
}

// failed returns enough of the assumptions that solve has just refuted.
func (s *solver) failed(assumptions []formula) (enough []formula) {
	s.work(func() {
		failed := s.smt.SAT().Failed(s.assumed)
		budget.Sort(s.b, failed)
		for i, l := range s.assumed {
			if _, found := slices.BinarySearch(failed, l); found {
				enough = append(enough, assumptions[i])
			}
		}
	})
	return enough
}

// open has the proxies of scopes imply their bodies, and reports whether one did not yet.
func (s *solver) open(scopes []*scope) (changed bool) {
	s.work(func() {
		for _, inner := range scopes {
			if p := s.proxyOf[inner]; !p.opened {
				p.opened, changed = true, true
				s.smt.SAT().Add(p.lit.Not(), s.lit(inner.body))
			}
		}
	})
	return changed
}

func (s *solver) lit(f formula) sat.Lit {
	l, known := s.lits[f.index()]
	if !known {
		if !s.b.Enter() {
			return budget.OnNewStack(s.b, func() sat.Lit { return s.lit(f) })
		}
		l = s.encode(s.node(f))
		s.b.Leave()
		s.b.Alloc(entryBytes)
		s.lits[f.index()] = l
	}
	return l.NotIf(f.negated())
}

func (s *solver) encode(n *node) sat.Lit {
	kids := make([]sat.Lit, len(n.kids))
	for i, kid := range n.kids {
		kids[i] = s.lit(kid)
	}
	switch n.op {
	case opAnd:
		return s.smt.And(kids...)
	case opIff:
		return s.smt.Iff(kids[0], kids[1])
	case opAtLeastZero:
		return s.integers.AtLeastZero(s.sum(n.sum))
	case opZero:
		return s.integers.IsZero(s.sum(n.sum))
	}
	l := s.smt.Fresh(core.SortBool).Lit()
	if n.op == opExists {
		s.b.Alloc(2 * entryBytes)
		s.proxyOf[n.scope] = &proxy{scope: n.scope, lit: l}
		s.proxies = append(s.proxies, s.proxyOf[n.scope])
	}
	return l
}

// sum returns a sum of the store as one of the theory.
func (s *solver) sum(of integer.Sum) integer.Sum {
	return integer.Combine(s.b, of.Constant, len(of.Form), func(i int) (integer.Int, integer.Sum) {
		return of.Form[i].Coefficient, s.integer(of.Form[i].Var)
	})
}

func (s *solver) integer(x integer.Var) integer.Sum {
	sum, known := s.sums[x]
	if known {
		return sum
	}
	if !s.b.Enter() {
		return budget.OnNewStack(s.b, func() integer.Sum { return s.integer(x) })
	}
	defer s.b.Leave()
	switch v := &s.variables[x]; v.kind {
	case bound:
		sum = s.integers.NewVariable()
	case quotient:
		sum = s.integers.Div(s.sum(v.sum), v.divisor)
	case choice:
		sum = s.integers.If(s.lit(v.condition), s.sum(v.sum), s.sum(v.otherwise))
	}
	s.b.Alloc(entryBytes + sum.Bytes())
	s.sums[x] = sum
	return sum
}

// A model evaluates any formula of the store where the variables and the proxies have
// a solver's values. Those that the solver has not seen are false or 0.
type model struct {
	*solver
	truths map[int32]bool // by node
	values map[integer.Var]integer.Int
	bytes  int64 // that are paid for
}

func (m *model) pay(bytes int64) {
	m.b.Alloc(bytes)
	m.bytes += bytes
}

// release ends the use of m.
func (m *model) release() { m.b.Free(m.bytes) }

func (m *model) holds(f formula) bool {
	holds, known := m.truths[f.index()]
	if !known {
		if !m.b.Enter() {
			return budget.OnNewStack(m.b, func() bool { return m.holds(f) })
		}
		holds = m.evaluate(f.index())
		m.b.Leave()
		m.pay(entryBytes)
		m.truths[f.index()] = holds
	}
	return holds != f.negated()
}

func (m *model) evaluate(index int32) bool {
	switch n := &m.nodes[index]; n.op {
	case opAnd:
		m.b.Step(len(n.kids))
		return !slices.ContainsFunc(n.kids, func(kid formula) bool { return !m.holds(kid) })
	case opIff:
		return m.holds(n.kids[0]) == m.holds(n.kids[1])
	case opAtLeastZero:
		return m.valueOf(n.sum).Sign() >= 0
	case opZero:
		return m.valueOf(n.sum).IsZero()
	}
	l, seen := m.lits[index]
	return seen && m.smt.SAT().Holds(l)
}

func (m *model) valueOf(s integer.Sum) integer.Int {
	m.b.Step(s.Steps())
	return s.At(m.value)
}

func (m *model) value(x integer.Var) integer.Int {
	value, known := m.values[x]
	if known {
		return value
	}
	if !m.b.Enter() {
		return budget.OnNewStack(m.b, func() integer.Int { return m.value(x) })
	}
	defer m.b.Leave()
	switch v := &m.variables[x]; v.kind {
	case bound:
		value = m.sums[x].At(m.integers.Value)
	case quotient:
		value = m.valueOf(v.sum).Div(v.divisor)
	case choice:
		value = m.valueOf(m.branch(v))
	}
	m.pay(entryBytes + value.Bytes())
	m.values[x] = value
	return value
}

// branch returns the sum that a choice takes.
func (m *model) branch(v *variable) integer.Sum {
	if m.holds(v.condition) {
		return v.sum
	}
	return v.otherwise
}
