package ic3

// The clauses follow each automaton through one letter. There is a literal for each
// state before it, for each node of the diagrams, and for each state after it. A node
// n, "if X then h else l", gives
//
//	n ∧ X → h      n ∧ ¬X → l      n → h ∨ l
//
// of which the third only lets the solver work backward before it knows X. Nothing
// says that an automaton is in just one state. More true literals can only make more
// of the other clauses false, so a model with several holds one with a single path.

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/sat"
)

// An encoding holds the clauses of a product.
type encoding struct {
	product
	*sat.Solver
	b *budget.Budget
}

func (e *encoding) lit() sat.Lit { return e.NewVar().Lit() }

func (e *encoding) lits(n int) []sat.Lit {
	lits := budget.Make[sat.Lit](e.b, n)
	for i := range lits {
		lits[i] = e.lit()
	}
	return lits
}

// states has a literal for each state of each automaton.
type states [][]sat.Lit

// A letter has a literal for each track, or False for one that nothing reads.
type letter []sat.Lit

func (e *encoding) newStates() states {
	s := budget.Make[[]sat.Lit](e.b, len(e.automata))
	for i, a := range e.automata {
		s[i] = e.lits(a.States())
	}
	return s
}

// transition adds the clauses by which a new letter leads from some states to new ones.
func (e *encoding) transition(from states) (letter, states) {
	bits := budget.Make[sat.Lit](e.b, e.tracks)
	for track := range bits {
		bits[track] = sat.False
	}
	for _, a := range e.automata {
		e.b.Step(1 + len(a.Tracks())/budget.TestsPerStep)
		for _, track := range a.Tracks() {
			if bits[track] == sat.False {
				bits[track] = e.lit()
			}
		}
	}
	to := e.newStates()
	for i, a := range e.automata {
		nodes := e.lits(len(a.Nodes()))
		at := func(r dd.Ref) sat.Lit {
			if r.IsLeaf() {
				return to[i][r.Value()]
			}
			return nodes[r]
		}
		for q, here := range from[i] {
			e.Add(here.Not(), at(a.Root(int32(q))))
		}
		for r, n := range a.Nodes() {
			elsewhere, bit := nodes[r].Not(), bits[a.Tracks()[n.Level]]
			e.Add(elsewhere, bit, at(n.Lo))
			e.Add(elsewhere, bit.Not(), at(n.Hi))
			e.Add(elsewhere, at(n.Lo), at(n.Hi))
		}
	}
	return bits, to
}

// confine returns a literal that keeps an automaton out of the states that lack a property.
func (e *encoding) confine(states []sat.Lit, has func(q int32) bool) sat.Lit {
	l := e.lit()
	for q, here := range states {
		e.b.StepEvery(budget.TestsPerStep, q)
		if !has(int32(q)) {
			e.Add(l.Not(), here.Not())
		}
	}
	return l
}

// condition returns a literal for each gate, which makes it hold in the states.
func (e *encoding) condition(at states) []sat.Lit {
	lits := budget.Make[sat.Lit](e.b, len(e.gates))
	for i, g := range e.gates {
		switch g.op {
		case accepts, rejects:
			lits[i] = e.confine(at[g.automaton], e.wants(g))
		case all:
			lits[i] = e.lit()
			for _, operand := range g.operands {
				e.Add(lits[i].Not(), lits[operand])
			}
		case some:
			lits[i] = e.lit()
			clause := []sat.Lit{lits[i].Not()}
			for _, operand := range g.operands {
				clause = append(clause, lits[operand])
			}
			e.Add(clause...)
		}
	}
	return lits
}

// read returns the letter in the model.
func (e *encoding) read(bits letter) (l dfa.Letter) {
	e.b.Step(1 + len(bits)/budget.BitsPerStep)
	for track, bit := range bits {
		if e.Holds(bit) {
			l = budget.Append(e.b, l, track)
		}
	}
	return l
}
