package automata

// This file writes a condition as the text of an edge.
//
// Finding a short sum of products is costly, and an automaton of n states can have n²
// different conditions. But mostly they are conjunctions of a few factors that recur.
// Where all paths of a diagram to "true" pass through one node, the diagram is the
// conjunction of the part above that node and the part below:
//
//	(a | b) & c      a ─1────────→ c ─1→ true      c is on every path, so the
//	                 └─0→ b ─1─────┘               factors are a | b and c
//
// A sum is worked out once for each factor, and a label is put together from those.

import (
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/dot"
)

const (
	// fewProducts is the length of a sum that is not worth shortening by a negation.
	fewProducts = 3
	// maxProducts is the length at which a sum is cut off.
	maxProducts = 12
	// entryBytes is about what an entry of a labeller's maps takes, without its text.
	entryBytes = 96
	// orLine separates the products of a label.
	orLine = "\n| "
)

// A labeller writes the conditions of an automaton, and remembers its work.
type labeller struct {
	*conditions
	out *dot.Drawing

	dominators dd.Memo[dd.Ref, dd.Ref]
	heads      dd.Memo[dd.Ref, dd.Ref]
	sums       map[dd.Ref]*sum
	literals   []literalSums // by level
	factors    []*sum        // of the label that is being written
	scratch    []byte
}

// A sum is the text of a condition.
type sum struct {
	condition dd.Ref
	products  []string // with "…" for those past maxProducts
	negation  *sum     // nil until it is needed
	factor    string   // as an operand of "&"; empty until it is needed
}

type literalSums struct{ zero, one *sum }

func newLabeller(b *budget.Budget, a *dfa.DFA, out *dot.Drawing) *labeller {
	return &labeller{
		conditions: newConditions(b, a),
		out:        out,
		sums:       map[dd.Ref]*sum{},
		literals:   budget.Make[literalSums](b, len(a.Tracks())),
	}
}

// label returns the text for a condition that some letter meets. It is valid until the next.
func (l *labeller) label(x dd.Ref) []byte {
	l.scratch = l.appendText(l.scratch[:0], x)
	return l.scratch
}

// appendText writes x as a sum of products, as the negation of a shorter one or, if both
// are too long, as a conjunction. A product or a factor has a line to itself.
func (l *labeller) appendText(text []byte, x dd.Ref) []byte {
	if x == everyLetter {
		return append(text, "true"...)
	}
	l.factors = l.factors[:0]
	products := 1
	for x != everyLetter {
		rest := l.dominator(x)
		factor := l.firstFactor(x, rest)
		l.factors = append(l.factors, factor)
		products = min(products*len(factor.products), maxProducts+1)
		x = rest
	}
	switch {
	case products > fewProducts && l.negationIsShorter(products):
		return l.appendNegated(text)
	case products <= maxProducts || len(l.factors) == 1:
		return l.appendMultiplied(text, products)
	}
	return l.appendConjunction(text)
}

// firstFactor returns the part of x above its dominator rest.
func (l *labeller) firstFactor(x, rest dd.Ref) *sum {
	n := l.table.Nodes[x]
	if n.Lo != noLetter && n.Hi != noLetter {
		return l.sum(l.head(x, rest))
	}
	// Most factors are a single literal, and are found without hashing.
	literal := &l.literals[n.Level].zero
	if n.Lo == noLetter {
		literal = &l.literals[n.Level].one
	}
	if *literal == nil {
		*literal = l.sum(l.head(x, rest))
	}
	return *literal
}

// negationIsShorter reports whether the negation of the factors is a sum of fewer
// products than given.
func (l *labeller) negationIsShorter(products int) bool {
	for _, f := range l.factors {
		products -= len(l.negation(f).products)
		if products <= 0 {
			return false
		}
	}
	return true
}

// appendNegated writes the factors as the negation of the sum of their negations.
func (l *labeller) appendNegated(text []byte) []byte {
	separator := "~("
	for _, f := range l.factors {
		for _, product := range l.negation(f).products {
			text = append(append(text, separator...), product...)
			separator = orLine
		}
	}
	return append(text, ')')
}

// appendMultiplied writes a product for each of the count ways to take one product
// from every factor.
func (l *labeller) appendMultiplied(text []byte, count int) []byte {
	for i := range count {
		if i > 0 {
			text = append(text, orLine...)
		}
		stride := count
		for j, f := range l.factors {
			if len(text) > dot.MaxLabel {
				return text
			}
			if j > 0 {
				text = append(text, " & "...)
			}
			choice := 0
			if n := len(f.products); n > 1 {
				stride /= n
				choice = i / stride % n
			}
			text = append(text, f.products[choice]...)
		}
	}
	return text
}

// appendConjunction joins the factors. Those in parentheses start a line.
func (l *labeller) appendConjunction(text []byte) []byte {
	for i, f := range l.factors {
		switch {
		case len(text) > dot.MaxLabel:
			return text
		case i > 0 && len(f.products) > 1:
			text = append(text, "\n& "...)
		case i > 0:
			text = append(text, " & "...)
		}
		text = append(text, l.asFactor(f)...)
	}
	return text
}

func (l *labeller) asFactor(s *sum) string {
	if s.factor != "" {
		return s.factor
	}
	switch n := len(s.products); {
	case n == 1:
		s.factor = s.products[0]
	case n > fewProducts && len(l.negation(s).products) < n:
		s.factor = "~(" + strings.Join(s.negation.products, " | ") + ")"
	default:
		s.factor = "(" + strings.Join(s.products, " | ") + ")"
	}
	l.b.Alloc(int64(len(s.factor)))
	return s.factor
}

// dominator returns the first diagram after x that is on every path from x to everyLetter.
func (l *labeller) dominator(x dd.Ref) dd.Ref {
	l.b.Step(1)
	n := l.table.Nodes[x]
	switch {
	case n.Lo == noLetter:
		return n.Hi
	case n.Hi == noLetter:
		return n.Lo
	}
	first, ok := l.dominators.Get(x, 0)
	if ok {
		return first
	}
	first, second := n.Lo, n.Hi
	for first != second {
		if dd.Top(l.table.Nodes, second).Level < dd.Top(l.table.Nodes, first).Level {
			first, second = second, first
		}
		first = l.dominator(first)
	}
	l.dominators.Put(l.b, x, 0, first)
	return first
}

// head returns x with everyLetter in place of its dominator rest.
func (l *labeller) head(x, rest dd.Ref) dd.Ref {
	switch {
	case x == rest:
		return everyLetter
	case x == noLetter || rest == everyLetter:
		return x
	}
	head, ok := l.heads.Get(x, rest)
	if !ok {
		n := l.table.Nodes[x]
		head = l.table.Make(l.b, n.Level, l.head(n.Lo, rest), l.head(n.Hi, rest))
		l.heads.Put(l.b, x, rest, head)
	}
	return head
}

func (l *labeller) negation(s *sum) *sum {
	if s.negation == nil {
		s.negation = l.sum(l.not(s.condition))
	}
	return s.negation
}

// sum returns an irredundant sum of products for x.
func (l *labeller) sum(x dd.Ref) *sum {
	if s := l.sums[x]; s != nil {
		return s
	}
	s := &sum{condition: x}
	for product := range l.products(x) {
		if len(s.products) == maxProducts {
			s.products = append(s.products, "…")
			break
		}
		text := l.productText(product)
		l.b.Alloc(int64(len(text)))
		s.products = append(s.products, text)
	}
	l.b.Alloc(entryBytes)
	l.sums[x] = s
	return s
}

func (l *labeller) productText(product []literal) string {
	var text strings.Builder
	for i, literal := range product {
		if text.Len() > dot.MaxLabel {
			break
		}
		if i > 0 {
			text.WriteString(" & ")
		}
		if !literal.one {
			text.WriteByte('~')
		}
		text.WriteString(l.out.Track(literal.track))
	}
	return text.String()
}
