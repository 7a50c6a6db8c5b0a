package lazy

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dot"
)

// A view is a node of the printed DAG: an expression that is not yet rewritten,
// or else a term.
type view struct {
	expr *Expr
	term Term
}

func viewOf(e *Expr) view {
	if e.Settled() {
		return view{term: e.lower}
	}
	return view{expr: e}
}

// A layout is how a view prints: its operands go between open and close.
type layout struct {
	label                  string // in a drawing
	open, separator, close string
	operands               []view
	approximation          Term // of an unfinished quotient, if any is known
}

// A printer lays out views.
type printer struct {
	*Store
	name func(track int) string
}

// listLimit is the most states, tracks or cubes that are printed in one list.
const listLimit = 32

func list[T any](items []T, separator string, format func(T) string) string {
	var texts []string
	for _, item := range items[:min(len(items), listLimit)] {
		texts = append(texts, format(item))
	}
	if len(items) > listLimit {
		texts = append(texts, "…")
	}
	return strings.Join(texts, separator)
}

func atom(text string) layout { return layout{label: text, open: text} }

func (p printer) layout(v view) layout {
	if v.expr == nil {
		return p.termLayout(v.term)
	}
	e := v.expr
	switch {
	case e.form == formAutomaton && e.automaton.isGuard():
		return atom(p.guardText(e.automaton, true))
	case e.form == formAutomaton:
		return atom(fmt.Sprint("A", e.automaton.name))
	case len(e.operands) == 0 && e.form == formIntersection:
		return p.termLayout(Full)
	case len(e.operands) == 0:
		return p.termLayout(Empty)
	}
	l := p.operator(e.form, e.bound, e.cubes)
	for _, operand := range e.operands {
		l.operands = append(l.operands, viewOf(operand))
	}
	if e.form == formStar || e.form == formQuotient {
		l.approximation = e.lower
	}
	return l
}

func (p printer) operator(f form, bound block, cubes []Cube) layout {
	switch f {
	case formUnion:
		return layout{label: "∪", open: "(", separator: " ∪ ", close: ")"}
	case formIntersection:
		return layout{label: "∩", open: "(", separator: " ∩ ", close: ")"}
	case formSet:
		return layout{label: "{ }", open: "{", separator: ", ", close: "}"}
	case formComplement:
		return layout{label: "¬", open: "¬"}
	case formProjection:
		label := "π[" + p.trackList(bound, "") + "]"
		return layout{label: label, open: label + " "}
	}
	label := "− [" + list(cubes, " | ", p.cube) + "]"
	if f == formStar {
		label += "*"
	}
	return layout{label: label, open: "(", close: " " + label + ")"}
}

func (p printer) trackList(b block, suffix string) string {
	return list(p.blocks.At(int32(b)), " ", func(t track) string { return p.name(int(t)) + suffix })
}

func (p printer) cube(c Cube) string {
	if text := strings.TrimSpace(p.trackList(c.ones, "=1") + " " + p.trackList(c.free, "=?")); text != "" {
		return text
	}
	return "zero"
}

func (p printer) termLayout(t Term) layout {
	n := p.node(t)
	switch {
	case t == Empty:
		return atom("∅")
	case t == Full:
		return atom("Σ*")
	case n.op == leaf:
		return atom(p.leafText(t))
	}
	f, negation := formIntersection, Term(0)
	switch {
	case p.isUnion(t) && n.op == antichain:
		f, negation = formSet, 1
	case p.isUnion(t):
		f, negation = formUnion, 1
	case t.negated() || n.op == antichain:
		l := p.operator(formComplement, 0, nil)
		l.operands = []view{{term: t.not()}}
		return l
	case n.op == projection:
		f = formProjection
	}
	l := p.operator(f, block(n.arg), nil)
	for _, operand := range p.operands(t) {
		l.operands = append(l.operands, view{term: operand ^ negation})
	}
	return l
}

// leafText names an automaton, and the states that now accept in it.
func (p printer) leafText(t Term) string {
	c, set := p.vertices(t)
	if c.ring.isGuard() {
		return p.guardText(c.ring.automaton, !p.hasEmptyWord(t))
	}
	var states []int
	for v, q := range c.vertices {
		if set.has(int32(v)) != t.negated() && len(states) <= listLimit {
			states = append(states, int(q.Value()))
		}
	}
	slices.Sort(states)
	return fmt.Sprintf("A%d{%s}", c.ring.name, list(states, " ", strconv.Itoa))
}

// guardText says that the number of a guard has its 1, or has none.
func (p printer) guardText(guard *automaton, present bool) string {
	if present {
		return p.name(guard.Tracks()[0]) + "≠∅"
	}
	return p.name(guard.Tracks()[0]) + "=∅"
}

// textLimit is the length in bytes at which a text is cut off: a DAG can have
// exponentially many paths. It also bounds the recursion.
const textLimit = 4000

// Text returns e in the paper's notation.
func (s *Store) Text(e *Expr) string {
	p := printer{s, func(track int) string { return "#" + strconv.Itoa(track) }}
	var text strings.Builder
	p.write(&text, viewOf(e))
	if text.Len() > textLimit {
		return strings.ToValidUTF8(text.String()[:textLimit], "") + "…"
	}
	return text.String()
}

func (p printer) write(text *strings.Builder, v view) {
	if text.Len() > textLimit {
		return
	}
	l := p.layout(v)
	if l.approximation != Empty {
		text.WriteString("(")
	}
	text.WriteString(l.open)
	for i, operand := range l.operands {
		if i > 0 && text.Len() <= textLimit {
			text.WriteString(l.separator)
		}
		p.write(text, operand)
	}
	text.WriteString(l.close)
	if l.approximation != Empty {
		text.WriteString(" ≽ ")
		p.write(text, view{term: l.approximation})
		text.WriteString(")")
	}
}

// Draw prints the DAG below e, each node once.
func (s *Store) Draw(d *dot.Drawing, e *Expr) {
	defer s.b.Release(s.b.Held())
	const entryBytes = 64 // about what the map takes for a view
	p, views, numbers := printer{s, d.Track}, []view(nil), map[view]int{}
	number := func(v view) int {
		if _, ok := numbers[v]; !ok {
			s.b.Alloc(entryBytes)
			numbers[v] = len(views)
			views = budget.Append(s.b, views, v)
		}
		return numbers[v]
	}
	d.Printf("  node [shape=box, style=rounded];")
	for i := number(viewOf(e)); i < len(views); i++ {
		l := p.layout(views[i])
		d.Printf("  %d [label=%s];", i, dot.Label(l.label))
		for _, operand := range l.operands {
			d.Printf("  %d -> %d;", i, number(operand))
		}
		if l.approximation != Empty {
			d.Printf("  %d -> %d [label=\"≽\", style=dashed];", i, number(view{term: l.approximation}))
		}
	}
}
