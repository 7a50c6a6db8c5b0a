package regular

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/nfa"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/internal/sat"
)

// An Outcome is what the theory makes of some literals.
type Outcome uint8

// The outcomes, from the best on.
const (
	Solved  Outcome = iota
	Stuck           // lemmas about lengths may go on for ever: something else should have a turn
	Refined         // there is a new lemma, or a new case
)

// Complete looks for words that satisfy some true literals of the theory. If it
// returns Solved, it has assigned each string that they speak of, within its [Room].
func (t *Theory) Complete(lits []sat.Lit, assign func(String, []pattern.Symbol)) Outcome {
	t.resume()
	t.bounds = nil
	classes := t.classes(lits)
	outcome := Solved
	for _, c := range classes {
		outcome = max(outcome, t.solve(c))
	}
	if outcome != Solved {
		return outcome
	}
	for _, c := range classes {
		for _, m := range c.members {
			assign(m.String, c.word)
		}
	}
	return Solved
}

// solve finds a word for c, other than those of the classes that it must differ from.
func (t *Theory) solve(c *class) Outcome {
	for _, l := range c.unequal {
		if l.to.class == c {
			t.lemma(t.appendPath([]sat.Lit{l.lit.Not()}, l.from, l.to))
			return Refined
		}
	}
	bounds, tied := t.lengthsOf(c)
	if tied != nil && t.equateLengths(c) {
		return Refined
	}
	facts := slices.Concat(c.matches, bounds)
	begin := t.b.Steps()
	term, lengths := t.conjunction(facts)
	c.word, c.found = t.store.Find(term, c.alphabet, lengths)
	switch {
	case c.found:
		return t.distinguish(c, term, lengths)
	case tied != nil:
		return t.refuteLength(c, tied, lengths.Min, t.b.Steps()-begin)
	}
	t.refute(c, facts, nil, t.b.Steps()-begin)
	return Refined
}

// conjunction returns what all facts allow.
func (t *Theory) conjunction(facts []fact) (nfa.Term, nfa.Lengths) {
	terms, lengths := make([]nfa.Term, len(facts)), nfa.AnyLength()
	for i, f := range facts {
		terms[i] = f.term
		lengths.Min = max(lengths.Min, f.lengths.Min)
		lengths.Max = min(lengths.Max, f.lengths.Max)
	}
	return t.store.Intersection(terms...), lengths
}

// refute adds a lemma against some facts and, with them, some more that it must keep.
// It took the given steps to see that they conflict.
func (t *Theory) refute(c *class, facts, kept []fact, steps int64) {
	facts = slices.Concat(t.blame(c.alphabet, kept, facts, steps), kept)
	var clause []sat.Lit
	for _, f := range facts {
		clause = t.appendPath(clause, f.on, facts[0].on)
		if f.term != nfa.Full {
			clause = append(clause, f.lit.Not())
		}
		if f.lengths.Min > 0 {
			clause = append(clause, t.atLeast(f.on.String, None, f.lengths.Min).Not())
		}
		if f.lengths.Max != nfa.NoMax {
			clause = append(clause, t.atLeast(f.on.String, None, f.lengths.Max+1))
		}
	}
	t.lemma(clause)
}

func (t *Theory) lemma(clause []sat.Lit) {
	budget.Sort(t.b, clause)
	t.port.Lemma(slices.Compact(clause)...)
}
