package regular

// A class takes a word that none of its unequal neighbours has taken. That can fail
// only if it has no more words than neighbours. The clause learner then gets to choose
// who has which of those: for each word w that a neighbour y has taken from x,
//
//	x is w ∧ y is w ⇒ x = y
//
// and these two atoms are cases, which a string keeps to even where they are not
// relevant. Each such round has a new case or a new lemma, out of finitely many.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/nfa"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/text"
)

// distinguish gives c, which has a word of term, one that its neighbours have not.
func (t *Theory) distinguish(c *class, term nfa.Term, lengths nfa.Lengths) Outcome {
	var taken []nfa.Term
	var rivals []link
	clash := false
	for _, l := range c.unequal {
		if other := l.to.class; other.found && lengths.Has(int64(len(other.word))) {
			taken = append(taken, t.store.Literal(other.word))
			rivals = append(rivals, l)
			clash = clash || slices.Equal(other.word, c.word)
		}
	}
	if !clash {
		return Solved
	}
	rest := t.store.Intersection(term, t.store.Complement(t.store.Union(taken...)))
	c.word, c.found = t.store.Find(rest, c.alphabet, lengths)
	if c.found {
		return Solved
	}
	for _, l := range rivals {
		if word := l.to.class.word; t.store.Has(term, word) {
			t.lemma([]sat.Lit{t.caseOf(l.from.String, word).Not(), t.caseOf(l.to.String, word).Not(), l.lit.Not()})
		}
	}
	return Refined
}

// caseOf returns the literal "x is word", and makes it one of the cases of x.
func (t *Theory) caseOf(x String, word []pattern.Symbol) sat.Lit {
	v := &t.strings[x]
	l := t.Matches(x, &text.Matcher{Pattern: pattern.Literal(word), Alphabet: v.alphabet, Verb: "is a given word"})
	t.b.Scan(len(v.cases))
	if !slices.Contains(v.cases, l) {
		v.cases = budget.Append(t.b, v.cases, l)
	}
	return l
}
