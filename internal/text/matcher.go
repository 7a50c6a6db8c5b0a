// Package text has the machines of the atoms on strings. A string is a number, its
// length, and a set for each bit of a symbol. Those are the operands of an atom, in
// that order, with the highest bit first.
//
// An atom has two faces. The type of its machine tells the theory of strings what it
// means, and the machine's automaton serves wherever else the sets are read.
package text

import (
	"context"
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/check/match"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/nfa"
	"github.com/selkie-solver/selkie/internal/pattern"
)

// The states of a machine that has its answer.
const (
	accepted = "+"
	rejected = "-"
)

func answer(yes bool) string {
	if yes {
		return accepted
	}
	return rejected
}

// A Matcher is the machine of the atom "the string matches Pattern".
type Matcher struct {
	Pattern  *pattern.Pattern
	Alphabet pattern.Alphabet
	// Verb and Texts say what it does, for printing, as in "starts with" and "/api".
	Verb  string
	Texts []string

	checker match.Checker // of models

	// The solver never follows the rules of a matcher. For a caller who does, a state
	// is the number of a term in this store, which is made at the first step.
	mu    sync.Mutex
	store *nfa.Store
}

// Automaton implements [dfa.DirectMachine].
func (m *Matcher) Automaton(b *budget.Budget) *dfa.DFA {
	defer b.Release(b.Held())
	s := nfa.New(b)
	return s.Determinize(s.Term(m.Pattern), m.Alphabet)
}

// Tracks implements automata.Machine.
func (m *Matcher) Tracks() int { return 1 + m.Alphabet.Bits() }

// Accepting implements automata.Machine.
func (*Matcher) Accepting(state string) bool { return state == accepted }

// String implements automata.Machine.
func (m *Matcher) String() string { return m.Verb + " " + strings.Join(m.Texts, ", ") }

// Notation is the format by which a formula prints the atom.
func (m *Matcher) Notation() string {
	quoted := make([]string, len(m.Texts))
	for i, text := range m.Texts {
		quoted[i] = " " + strconv.Quote(text)
	}
	return "%n " + m.Verb + strings.ReplaceAll(strings.Join(quoted, ","), "%", "%%")
}

// lock returns the store of m, which the caller has to itself until it unlocks m.mu.
func (m *Matcher) lock() *nfa.Store {
	m.mu.Lock()
	if m.store == nil {
		m.store = nfa.New(budget.New(context.Background(), math.MaxInt64))
	}
	return m.store
}

// Start implements automata.Machine.
func (m *Matcher) Start() string {
	s := m.lock()
	defer m.mu.Unlock()
	return strconv.Itoa(int(s.Term(m.Pattern)))
}

// Next implements automata.Machine. Within a letter a state is a term, a colon, and
// the symbol so far, until the other bits cannot matter. It is then the next term.
func (m *Matcher) Next(state string, track int, one bool) string {
	number, partial, reading := strings.Cut(state, ":")
	t, err := strconv.Atoi(number)
	if err != nil || track > 0 && !reading { // it has its answer, or its next term
		return state
	}
	s := m.lock()
	defer m.mu.Unlock()
	if track == 0 && one {
		return answer(s.Has(nfa.Term(t), nil))
	}
	first, _ := strconv.Atoi(partial)
	count := int(m.Alphabet) >> track // of the symbols that are still possible
	if one {
		first += count
	}
	if to, last := s.Next(nfa.Term(t), pattern.Symbol(first)); first+count-1 <= int(last) {
		return strconv.Itoa(int(to))
	}
	return number + ":" + strconv.Itoa(first)
}
