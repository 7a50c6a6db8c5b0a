package tree

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
)

// The atoms read their variables on the tracks 0 and 1, in the order of their mention. A
// path is a string of the digits 0 and 1.

// The letters in which one of those tracks is 1.
const (
	first uint64 = 1 << iota
	second
)

// Bool returns the automaton of a Boolean.
func Bool() *Automaton {
	a := Const(false)
	a.tracks = []int{0}
	a.nodes = []dd.Node{{Lo: dd.Leaf(reject), Hi: dd.Leaf(accept)}}
	a.states = []state{sinks: {output: 0}}
	a.start = sinks
	a.groups = []group{{classes: [2]int32{1, 1}}}
	a.cells = []dd.Ref{dd.Leaf(sinks)}
	return a
}

// up returns the rule that takes a child on the side of a digit, with nothing beside it,
// to the state of its parent.
func up(child int32, digit byte, letter uint64, parent int32) Rule {
	if digit == '0' {
		return Rule{child, 0, letter, parent}
	}
	return Rule{0, child, letter, parent}
}

// upEither is up for both sides.
func upEither(child int32, letter uint64, parent int32) []Rule {
	return []Rule{up(child, '0', letter, parent), up(child, '1', letter, parent)}
}

// In returns the automaton of x ∈ S.
func In(b *budget.Budget) *Automaton {
	const found = 1
	rules := []Rule{{0, 0, second, 0}, {0, 0, first | second, found}}
	rules = append(rules, upEither(found, 0, found)...)
	rules = append(rules, upEither(found, second, found)...)
	return Table{Pebbles: 1, Sets: 1, Rules: rules, Accepting: []int32{found}}.Build(b)
}

// Above returns the automaton of "x is a prefix of y", or of "a proper prefix".
func Above(b *budget.Budget, proper bool) *Automaton {
	const lower, found = 1, 2
	rules := []Rule{{0, 0, second, lower}}
	if !proper {
		rules = append(rules, Rule{0, 0, first | second, found})
	}
	rules = append(rules, upEither(lower, 0, lower)...)
	rules = append(rules, upEither(lower, first, found)...)
	rules = append(rules, upEither(found, 0, found)...)
	return Table{Pebbles: 2, Rules: rules, Accepting: []int32{found}}.Build(b)
}

// Follows returns the automaton of "x followed by a path is y". State i has y at the end
// of the last i-1 digits.
func Follows(b *budget.Budget, path string) *Automaton {
	defer b.Release(b.Held())
	rules := append(budget.Make[Rule](b, len(path)+3)[:0], Rule{0, 0, second, 1})
	for i := range int32(len(path)) {
		rules = append(rules, up(i+1, path[len(path)-1-int(i)], 0, i+2))
	}
	rules[len(path)].Letter |= first
	found := int32(len(rules))
	return Table{Pebbles: 2, Rules: append(rules, upEither(found, 0, found)...), Accepting: []int32{found}}.Build(b)
}

// Exactly returns the automaton of "S is the set of these paths". Its states are the
// different subtrees of that set.
func Exactly(b *budget.Budget, paths []string) *Automaton {
	defer b.Release(b.Held())
	type vertex struct {
		children [2]int32 // 0 for none
		letter   uint64
		state    int32
	}
	const root = 1
	trie := make([]vertex, root+1)
	for _, path := range paths {
		b.Scan(len(path))
		at := int32(root)
		for _, digit := range []byte(path) {
			if trie[at].children[digit-'0'] == 0 {
				trie[at].children[digit-'0'] = int32(len(trie))
				trie = budget.Append(b, trie, vertex{})
			}
			at = trie[at].children[digit-'0']
		}
		trie[at].letter = first
	}
	var rules []Rule
	var subtrees dd.Lists[int32]
	subtrees.Add(b, []int32{0, 0, 0})
	for at := len(trie) - 1; at >= root; at-- {
		v := &trie[at]
		l, r := trie[v.children[left]].state, trie[v.children[right]].state
		var added bool
		v.state, added = subtrees.Add(b, []int32{l, r, int32(v.letter)})
		if added {
			rules = budget.Append(b, rules, Rule{l, r, v.letter, v.state})
		}
	}
	return Table{Sets: 1, Rules: rules, Accepting: []int32{trie[root].state}}.Build(b)
}

// Among returns the automaton of "x is one of these paths". Its states are their suffixes.
func Among(b *budget.Budget, paths []string) *Automaton {
	defer b.Release(b.Held())
	t := Table{Pebbles: 1, Rules: []Rule{{0, 0, first, 1}}}
	var longer dd.Memo[int32, int32] // by a suffix and the digit before it
	for _, path := range paths {
		b.Scan(len(path))
		suffix := int32(1)
		for i := len(path) - 1; i >= 0; i-- {
			next, ok := longer.Get(suffix, int32(path[i]))
			if !ok {
				next = int32(len(t.Rules)) + 1
				longer.Put(b, suffix, int32(path[i]), next)
				t.Rules = budget.Append(b, t.Rules, up(suffix, path[i], 0, next))
			}
			suffix = next
		}
		t.Accepting = budget.Append(b, t.Accepting, suffix)
	}
	return t.Build(b)
}
