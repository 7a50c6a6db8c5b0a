package emptiness_test

import (
	"testing"

	"github.com/selkie-solver/selkie/internal/check/emptiness"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/internal/text"
)

func matches(x int, source string, holds bool) emptiness.Match {
	p := pattern.Regexp(source)
	return emptiness.Match{X: x, Machine: &text.Matcher{Pattern: p, Alphabet: pattern.Bytes}, Pattern: p, Holds: holds}
}

func length(x int, least, most int64) []emptiness.Bound {
	return []emptiness.Bound{{X: x, Y: -1, K: least, Holds: true}, {X: x, Y: -1, K: most + 1}}
}

func TestOnlyContradictionsAreRefuted(t *testing.T) {
	t.Parallel()
	type (
		literals = emptiness.Literals
		all      = []emptiness.Match
	)
	equal, unequal := []emptiness.Equality{{X: 0, Y: 1, Holds: true}}, []emptiness.Equality{{X: 0, Y: 1}}
	triples := all{matches(0, `^(aaa)+$`, true)}
	lying := matches(0, `^a$b`, true)
	lying.Pattern = pattern.All()
	for name, c := range map[string]struct {
		literals
		refuted bool
	}{
		"nothing":          {literals{}, false},
		"inclusion":        {literals{Matches: all{matches(0, `^ab`, true), matches(0, `b`, false)}}, true},
		"no inclusion":     {literals{Matches: all{matches(0, `^ab`, true), matches(0, `b$`, false)}}, false},
		"two strings":      {literals{Matches: all{matches(0, `^a`, true), matches(1, `^b`, true)}}, false},
		"equal strings":    {literals{Matches: all{matches(0, `^a`, true), matches(1, `^b`, true)}, Equalities: equal}, true},
		"one word":         {literals{Matches: all{matches(0, `^ab$`, true), matches(1, `^ab$`, true)}, Equalities: unequal}, true},
		"two words":        {literals{Matches: all{matches(0, `^ab$`, true), matches(1, `^ab?$`, true)}, Equalities: unequal}, false},
		"equal and not":    {literals{Equalities: append(unequal, equal...)}, true},
		"gap":              {literals{Matches: triples, Bounds: length(0, 4, 5)}, true},
		"no gap":           {literals{Matches: triples, Bounds: length(0, 4, 6)}, false},
		"far gap":          {literals{Matches: triples, Bounds: length(0, 3e12+1, 3e12+2)}, true},
		"no far gap":       {literals{Matches: triples, Bounds: length(0, 3e12, 3e12)}, false},
		"another's length": {literals{Matches: triples, Bounds: length(1, 4, 5)}, false},
		"unequal lengths":  {literals{Equalities: equal, Bounds: []emptiness.Bound{{X: 0, Y: 1}}}, true},
		"equal lengths":    {literals{Equalities: equal, Bounds: []emptiness.Bound{{X: 0, Y: 1, Holds: true}}}, false},
		"a wrong machine":  {literals{Matches: all{lying}}, false},
	} {
		if err := c.Refute(); (err == nil) != c.refuted {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
