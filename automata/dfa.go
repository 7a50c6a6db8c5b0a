// Package automata provides deterministic automata over tracks of bits.
package automata

import "github.com/selkie-solver/selkie/internal/dfa"

// A DFA is an immutable, complete, deterministic automaton.
type DFA dfa.DFA
