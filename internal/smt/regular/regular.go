// Package regular is the theory of strings: that one matches a pattern, and that two
// are equal.
//
// It has nothing to say until the clause learner has an assignment. The relevant
// equalities then sort the strings into classes, and the other relevant literals give
// each class a language and bounds on its length. A word from each is a model. Where
// there is none, a few of those literals are to blame, and their negations are a lemma:
//
//	s = t,  s starts with "a",  t ends with "z",  t is "b"      ¬(s = t) ∨ ¬(s starts with "a") ∨ ¬(t is "b")
//
// Strings that must differ are in distinct.go, and lengths that depend on other numbers
// in lengths.go.
package regular

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/nfa"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/text"
)

// A String is a variable of the theory.
type String int32

// None stands for no string. As a length, it is 0.
const None String = -1

// A Host has the lengths of the strings among its numbers.
type Host interface {
	// Adopt is told of each new atom.
	Adopt(atom sat.Var)
	// Forced reports whether l holds in every model of the present problem, as far as is known.
	Forced(l sat.Lit) bool
	// AtLeast returns the literal "the length of x is at least that of y, plus k".
	AtLeast(x, y String, k int64) sat.Lit
	// Room returns what the present assignment allows for the length of x.
	Room(x String) Room
}

// A Room is the lengths that a string may take without a change to any other number.
type Room struct {
	nfa.Lengths
	// Tied reports that the length is compared with more than constants. It must then
	// keep its present value, which is both Min and Max.
	Tied bool
}

// A Theory holds strings, their atoms and the automata of their patterns.
type Theory struct {
	host   Host
	solver *sat.Solver
	port   *sat.Port
	b      *budget.Budget
	store  *nfa.Store

	strings []variable
	atoms   map[sat.Var]Atom
	lits    map[atomKey]sat.Lit

	bounds        []bound // under audit, those of the lemmas of this round
	gaps, maxGaps int     // see lengths.go
}

type variable struct {
	alphabet pattern.Alphabet
	cases    []sat.Lit // atoms that count whether or not they are relevant: see distinct.go
}

// An Atom says that X matches a pattern, or else that it equals Y.
type Atom struct {
	X, Y    String
	Matcher *text.Matcher
	term    nfa.Term
}

// An atomKey is equal for atoms that mean the same at a glance.
type atomKey struct {
	x, y String
	term nfa.Term
}

// atomBytes is about what an atom takes in the maps.
const atomBytes = 128

// New returns a theory without strings, whose automata go into a store, and adds it to s.
func New(s *sat.Solver, host Host, store *nfa.Store) *Theory {
	t := &Theory{host: host, solver: s, store: store, atoms: map[sat.Var]Atom{}, lits: map[atomKey]sat.Lit{}}
	t.port = s.AddTheory(t)
	t.Restart()
	store.Pause = t.pause
	return t
}

// pause lets a long search for a word be interrupted as the clause learner is.
func (t *Theory) pause() error {
	if t.solver.Interrupt != nil && t.solver.Interrupt() {
		return sat.ErrInterrupted
	}
	return nil
}

// resume has the solver's budget pay for what follows.
func (t *Theory) resume() {
	t.b = t.solver.Budget()
	t.store.Resume(t.b)
}

// NewString returns a new string. They are numbered from 0.
func (t *Theory) NewString(alphabet pattern.Alphabet) String {
	t.resume()
	t.strings = budget.Append(t.b, t.strings, variable{alphabet: alphabet})
	return String(len(t.strings) - 1)
}

// Alphabet returns that of x.
func (t *Theory) Alphabet(x String) pattern.Alphabet { return t.strings[x].alphabet }

// Matches returns the literal of m on x, which has its alphabet.
func (t *Theory) Matches(x String, m *text.Matcher) sat.Lit {
	t.resume()
	switch term := t.store.Term(m.Pattern); term {
	case nfa.Empty:
		return sat.False
	case nfa.Full:
		return sat.True
	default:
		return t.lit(Atom{x, None, m, term})
	}
}

// Equal returns the literal x = y, for strings of one alphabet.
func (t *Theory) Equal(x, y String) sat.Lit {
	if x == y {
		return sat.True
	}
	t.resume()
	return t.lit(Atom{X: min(x, y), Y: max(x, y)})
}

func (t *Theory) lit(a Atom) sat.Lit {
	t.b.Step(2)
	key := atomKey{a.X, a.Y, a.term}
	l, known := t.lits[key]
	if !known {
		t.b.Alloc(atomBytes)
		l = t.solver.NewVar().Lit()
		t.lits[key] = l
		t.atoms[l.Var()] = a
		t.host.Adopt(l.Var())
	}
	return l
}

// Atom returns the meaning of one of the theory's atoms.
func (t *Theory) Atom(v sat.Var) Atom { return t.atoms[v] }

// The theory watches no atom, so the solver calls none of these.

// Push implements [sat.Theory].
func (*Theory) Push() {}

// Backtrack implements [sat.Theory].
func (*Theory) Backtrack(int) {}

// Propagate implements [sat.Theory].
func (*Theory) Propagate([]sat.Lit) []sat.Lit { return nil }

// Explain implements [sat.Theory].
func (*Theory) Explain(sat.Lit) []sat.Lit { return nil }

// FinalCheck implements [sat.Theory].
func (*Theory) FinalCheck() bool { return true }

// Suggest implements [sat.Theory].
func (*Theory) Suggest(sat.Var) (sat.Lit, bool) { return 0, false }
