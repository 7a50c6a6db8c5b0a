package translate

import (
	"math/bits"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// levels is the set of the open scopes whose variables a formula mentions. Bit
// i stands for scope i, counted from the outside.
//
// It may say too much: a quantifier that takes a condition which does not
// mention its variables passes it on, as part of its own.
type levels uint64

const (
	// deepest is the number of scopes that have a bit to themselves.
	deepest = 62
	// deepLevel stands for all other scopes.
	deepLevel levels = 1 << deepest
	// wordLevel stands for the length of the word, which every scope binds anew.
	wordLevel levels = 1 << 63
)

func levelOf(scope int) levels { return 1 << min(scope, deepest) }

// measure returns the result of f with the levels that it mentions.
func measure[T any](t *translator, f func() T) (T, levels) {
	outer := t.mentions
	t.mentions = 0
	result := f()
	inner := t.mentions
	t.mentions |= outer
	return result, inner
}

// assume records the side condition f, which mentions the given levels.
func (t *translator) assume(f Expr, mentions levels) {
	if f == t.truth {
		return
	}
	depth := min(bits.Len64(uint64(mentions)), len(t.scopes))
	if mentions&(deepLevel|wordLevel) != 0 {
		depth = len(t.scopes)
	}
	if depth <= t.floor {
		t.facts.parts = budget.Append(t.b, t.facts.parts, part{condition: f})
		return
	}
	s := &t.scopes[depth-1]
	s.guards = budget.Append(t.b, s.guards, f)
	s.mentions |= mentions
}

// A fact is a set of side conditions that mention only global variables. Facts
// refer to one another, so that a routine's are not copied into each caller's.
type fact struct {
	parts []part
	of    *variable // the global that this is a fact about, or nil
	fill  func()    // makes parts on demand, or is nil
	last  *fact     // the latest fact that took this one, which need not take it again
}

// A part is a condition or another fact.
type part struct {
	condition Expr
	fact      *fact
}

// need records all the conditions of f.
func (t *translator) need(f *fact) {
	if f.last != t.facts {
		f.last = t.facts
		t.facts.parts = budget.Append(t.b, t.facts.parts, part{fact: f})
	}
}

// collect runs build in the situation s, and puts its conditions into f.
func (t *translator) collect(f *fact, s situation, build func()) {
	outer := t.situation
	s.facts = f
	t.situation = s
	build()
	t.situation = outer
}

// A gathering is the content of a fact, each condition once.
type gathering struct {
	conditions []Expr
	about      []*fact // the facts in it that are about a global
	seen       map[part]bool
}

// gather flattens root, and leaves out what is in known, which may be nil.
func (t *translator) gather(root *fact, known *gathering) *gathering {
	g := new(gathering)
	if len(root.parts) == 0 {
		return g
	}
	if known == nil {
		known = g
	}
	g.seen = map[part]bool{}
	for stack := []part{{fact: root}}; len(stack) > 0; {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		t.b.Step(2)
		if g.seen[p] || known.seen[p] {
			continue
		}
		t.b.Alloc(entryBytes)
		g.seen[p] = true
		if p.fact == nil {
			g.conditions = budget.Append(t.b, g.conditions, p.condition)
			continue
		}
		if p.fact.of != nil {
			g.about = budget.Append(t.b, g.about, p.fact)
		}
		for _, q := range slices.Backward(p.fact.filled()) {
			t.b.Step(1)
			stack = budget.Append(t.b, stack, q)
		}
	}
	return g
}

func (f *fact) filled() []part {
	if fill := f.fill; fill != nil {
		f.fill = nil
		fill()
	}
	return f.parts
}

// Estimates of memory, for the budget.
const (
	operandBytes  = 16
	entryBytes    = 64  // an entry of a map
	nodeBytes     = 112 // an expression with its operands
	variableBytes = 256
)
