package lower

// A policy lists thousands of texts and globs for one string. As atoms of their own they
// would be refuted one by one, each against all the others. So where a conjunction denies
// several patterns of one string, it denies one atom, of their union, whose automaton is
// a trie.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/pattern"
	"github.com/selkie-solver/selkie/internal/text"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// deniesPattern reports whether l says that a string does not match a pattern.
func (l literal) deniesPattern() bool {
	if !l.neg || l.e.Op != expr.Recognizes {
		return false
	}
	_, ok := l.e.Machine.(*text.Matcher)
	return ok
}

// unitePatterns returns atoms with the same disjunction as some atoms of patterns.
func unitePatterns(b *budget.Budget, atoms []*expr.Node) (united []*expr.Node) {
	if len(atoms) < tuning.MinUnitedPatterns {
		return atoms
	}
	var groups [][]*expr.Node
	byLength := map[*expr.Node]int{}
	for _, atom := range atoms {
		b.Scan(len(atom.Args))
		i, known := byLength[atom.Args[0]]
		if !known || !slices.Equal(groups[i][0].Args, atom.Args) {
			i = len(groups)
			byLength[atom.Args[0]] = i
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], atom)
	}
	for _, group := range groups {
		if len(group) < tuning.MinUnitedPatterns {
			united = append(united, group...)
			continue
		}
		patterns := budget.Make[*pattern.Pattern](b, len(group))
		for i, atom := range group {
			patterns[i] = atom.Machine.(*text.Matcher).Pattern
		}
		m := &text.Matcher{Pattern: pattern.Union(patterns...), Alphabet: group[0].Machine.(*text.Matcher).Alphabet, Verb: "matches one of several"}
		united = append(united, expr.Recognize(m, group[0].Args...))
	}
	return united
}
