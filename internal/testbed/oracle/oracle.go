// Package oracle is what the tests hold the solver against: random formulas, and
// a decision procedure that shares no code with the engines.
//
// The procedure is the textbook's, made to be evidently right. It lists the
// alphabet and rewrites nothing, so it takes only formulas over a few variables.
package oracle

import (
	"math/bits"
	"slices"

	"github.com/selkie-solver/selkie/ws1s"
)

// A Language is the set of the models of a formula.
type Language struct {
	vars           ws1s.Vars  // by track
	models, others *automaton // together, the words that give each variable a value of its sort
}

// Of returns the language of the well-formed formula f, or false if that is
// beyond the oracle.
func Of(f ws1s.Formula) (l *Language, ok bool) {
	defer func() {
		if r := recover(); r != nil && r != (tooLarge{}) {
			panic(r)
		}
	}()
	c := translator{free: map[ws1s.Var]track{}}
	a, domains := c.formula(f, nil), constant(true)
	for _, v := range c.vars {
		domains = and(domains, domain(v, c.free[v]))
	}
	return &Language{c.vars, and(a, domains), and(not(a), domains)}, true
}

// Vars returns the free variables of the formula.
func (l *Language) Vars() ws1s.Vars { return slices.Clone(l.vars) }

// Satisfiable reports whether there is a model.
func (l *Language) Satisfiable() bool { return slices.Contains(l.models.accept, true) }

// Not returns the language of the negated formula.
func (l *Language) Not() *Language { return &Language{l.vars, l.others, l.models} }

// Valid reports whether every assignment is a model.
func (l *Language) Valid() bool { return !l.Not().Satisfiable() }

// Formula returns a formula with the same models that is a single automaton.
func (l *Language) Formula() ws1s.Formula {
	args := make([]ws1s.Expr, len(l.vars))
	for i, v := range l.vars {
		args[i] = v
	}
	return ws1s.Accepts(l.models.export(), args...)
}

// An Assignment gives each variable a set: a number is the set of that number,
// true is {0}, and false is empty.
type Assignment map[ws1s.Var][]int

// Length returns the least n above every number and every element of a set.
func (a Assignment) Length() int {
	n := 0
	for v, set := range a {
		if _, isBool := v.(*ws1s.BoolVar); !isBool && len(set) > 0 {
			n = max(n, slices.Max(set)+1)
		}
	}
	return n
}

// Holds reports whether a is a model.
func (l *Language) Holds(a Assignment) bool {
	word := make([]int, a.Length()+1)
	for i, v := range l.vars {
		for _, position := range a[v] {
			word[position] |= 1 << i
		}
	}
	q := 0
	for _, letter := range word {
		q = l.models.next[q][letter]
	}
	return l.models.accept[q]
}

// Many stands for every count that reaches it.
const Many = 1 << (bits.UintSize - 3)

// Count returns the number of models whose length is at most n, or Many.
func (l *Language) Count(n int) int {
	// A model of length 0 still needs a letter, for its Booleans.
	forbidden := 0
	for i, v := range l.vars {
		if _, isBool := v.(*ws1s.BoolVar); n == 0 && !isBool {
			forbidden |= 1 << i
		}
	}
	ways := make([]int, len(l.models.next)) // from each state to acceptance
	for q, yes := range l.models.accept {
		if yes {
			ways[q] = 1
		}
	}
	for range max(n, 1) {
		longer := make([]int, len(ways))
		for q, row := range l.models.next {
			for letter, r := range row {
				if letter&forbidden == 0 {
					longer[q] = min(longer[q]+ways[r], Many)
				}
			}
		}
		ways = longer
	}
	return ways[0]
}

// Shortest returns the least length of a model, or -1 if there is none.
func (l *Language) Shortest() int {
	if !l.Satisfiable() {
		return -1
	}
	n := 0
	for l.Count(n) == 0 {
		n++
	}
	return n
}
