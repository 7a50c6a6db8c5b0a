package main

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/quote"
	"github.com/selkie-solver/selkie/ws1s"
)

// The JSON is written by hand to keep variables in the order of their declarations,
// to stream long sets, and to spare a tiny file the start-up of encoding/json.

// json writes the line for a file.
func (p printer) json(a *answer) {
	p.print(`{"file":`)
	p.quote(a.name)
	p.members(a)
	if len(a.warnings) > 0 {
		p.key("warnings")
		p.list("[", "]", len(a.warnings), func(i int) { p.quote(a.warnings[i].Error()) })
	}
	if len(a.verify) > 0 {
		p.key("verify")
		p.list("[", "]", len(a.verify), func(i int) {
			p.print(`{"title":`)
			p.quote(a.verify[i].name)
			p.members(a.verify[i])
			p.print("}")
		})
	}
	p.print("}\n")
}

// members writes what a file and a "verify" declaration have in common.
func (p printer) members(a *answer) {
	p.key("verdict")
	p.quote(a.verdict())
	if a.err != nil {
		p.key("error")
		p.quote(a.err.Error())
	}
	if a.Contradictory {
		p.key("contradictory")
		p.print("true")
	}
	if a.Example != nil {
		p.key("example")
		p.object(a.Example, a.vars)
	}
	if a.Counterexample != nil {
		p.key("counterexample")
		p.object(a.Counterexample, a.vars)
	}
	p.treeMember("example", a.TreeExample, a.tree)
	p.treeMember("counterexample", a.TreeCounterexample, a.tree)
	if a.examples != nil {
		p.key("examples")
		p.list("[", "]", len(a.examples), func(i int) { p.object(a.examples[i], a.vars) })
	}
	if p.stats && !a.refused() {
		p.key("stats")
		fmt.Fprintf(p, `{"seconds":%.6f`, a.elapsed.Seconds())
		for _, n := range counters(a.Stats) {
			fmt.Fprintf(p, `,"%s":%d`, n.name, n.value)
		}
		if a.Stats.Hardest != nil {
			p.key("hardest")
			p.quote(shorten(a.Stats.Hardest.String(), hardestWidth))
		}
		p.print("}")
	}
}

// key starts a member that is not the first of its object.
func (p printer) key(name string) { p.print(`,"`, name, `":`) }

// list writes n items with commas between them.
func (p printer) list(open, close string, n int, item func(i int)) {
	p.print(open)
	for i := range n {
		if i > 0 {
			p.print(",")
		}
		item(i)
	}
	p.print(close)
}

// object writes the values of vars in m.
func (p printer) object(m *ws1s.Model, vars ws1s.Vars) {
	p.list("{", "}", len(vars), func(i int) {
		p.quote(vars[i].Name())
		p.print(":")
		p.value(m, vars[i], p.jsonSet)
	})
}

// jsonSet writes the elements of s or, if it has too many, its runs.
func (p printer) jsonSet(m *ws1s.Model, s *ws1s.SetVar) {
	separator := ""
	switch n := m.Len(s); {
	case n == 0:
		p.print("[]")
		return
	case n <= ws1s.MaxListed:
		p.print("[")
		for first, last := range m.Runs(s) {
			p.print(separator)
			p.elements(first, last, ",")
			separator = ","
		}
		p.print("]")
		return
	}
	p.print(`{"runs":[`)
	for first, last := range m.Runs(s) {
		fmt.Fprintf(p, "%s[%d,%d]", separator, first, last)
		separator = ","
	}
	p.print("]}")
}

// quote writes s as a JSON string.
func (p printer) quote(s string) { p.Write(quote.Append(p.AvailableBuffer(), s)) }
