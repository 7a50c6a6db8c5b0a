package regular

// Most lengths are only compared with constants. A search then takes any word within
// those bounds, and the word gives the length its value.
//
// A length that is tied to other numbers has the value that the host chose. If no word
// is of that length, a lemma rules out the whole gap around it: for (aaa)+ and 4, that the
// length is below 4 or above 5. Such lemmas need not end, as they do not for two strings
// of one length of which one is in (aa)* and the other in a(aa)*. The automata decide that.

import (
	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/nfa"
	"github.com/selkie-solver/selkie/internal/sat"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// Restart tells the theory that a new problem begins.
func (t *Theory) Restart() { t.gaps, t.maxGaps = 0, tuning.FirstLengthGaps }

// lengthsOf returns the facts about the lengths in c, and a member whose length is
// tied, if there is one.
func (t *Theory) lengthsOf(c *class) (facts []fact, tied *member) {
	for _, m := range c.members {
		room := t.host.Room(m.String)
		if room.Tied {
			return []fact{{on: m, term: nfa.Full, lengths: room.Lengths}}, m
		}
		if room.Min > 0 {
			facts = append(facts, fact{on: m, term: nfa.Full, lengths: nfa.Lengths{Min: room.Min, Max: nfa.NoMax}})
		}
		if room.Max != nfa.NoMax {
			facts = append(facts, fact{on: m, term: nfa.Full, lengths: nfa.Lengths{Max: room.Max}})
		}
	}
	return facts, nil
}

// equateLengths tells the host that the members of c have one length, and reports
// whether that is news.
func (t *Theory) equateLengths(c *class) (news bool) {
	for _, m := range c.members[1:] {
		for _, l := range []sat.Lit{t.atLeast(m.String, m.parent.String, 0), t.atLeast(m.parent.String, m.String, 0)} {
			if !t.solver.Holds(l) {
				t.lemma([]sat.Lit{m.edge.Not(), l})
				news = true
			}
		}
	}
	return news
}

// refuteLength adds a lemma against the gap around n, at which c has no word. It took
// the given steps to see that.
func (t *Theory) refuteLength(c *class, tied *member, n, steps int64) Outcome {
	t.gaps++
	if t.gaps > t.maxGaps {
		t.maxGaps *= 2
		return Stuck
	}
	begin := t.b.Steps()
	term, _ := t.conjunction(c.matches)
	gap := nfa.Lengths{Min: n, Max: n}

	// Bisect between the gap and the nearest word that is known, on each side.
	for limit := int64(nfa.NoMax); gap.Max < limit; {
		probe := nfa.Lengths{Min: gap.Max + 1, Max: limit}
		if limit != nfa.NoMax {
			probe.Max -= (limit - probe.Min) / 2
		}
		if length, found := t.store.FindLength(term, c.alphabet, probe); found {
			limit = length - 1
		} else {
			gap.Max = probe.Max
		}
	}
	for limit := int64(0); gap.Min > limit; {
		probe := nfa.Lengths{Min: limit, Max: gap.Min - 1}
		if limit > 0 {
			probe.Min += (probe.Max - limit) / 2
		}
		if length, found := t.store.FindLength(term, c.alphabet, probe); found {
			limit = length + 1
		} else {
			gap.Min = probe.Min
		}
	}
	t.refute(c, c.matches, []fact{{on: tied, term: nfa.Full, lengths: gap}}, steps+t.b.Steps()-begin)
	return Refined
}

// A bound says that the length of x is at least that of y, plus k.
type bound struct {
	lit  sat.Lit
	x, y String
	k    int64
}

// atLeast is [Host.AtLeast], for a lemma.
func (t *Theory) atLeast(x, y String, k int64) sat.Lit {
	l := t.host.AtLeast(x, y, k)
	if audit.On {
		t.bounds = append(t.bounds, bound{l, x, y, k})
	}
	return l
}
