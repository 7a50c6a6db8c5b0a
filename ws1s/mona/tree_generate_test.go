package mona_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A treeGenerator draws programs about trees. It keeps clear of MONA's bugs, which docs/mona.md lists.
type treeGenerator struct {
	*rand.Rand
	treeHeader
	names    [3][]string // in scope, by order
	routines []string    // each takes a node and a set
	count    int
}

// A treeHeader is a start of a program, with what the rest can then use.
type treeHeader struct {
	text      string
	roots     []string
	lists     []string
	nodeAtoms []string // with %[1]s for a node and %[2]s for a set
	nodeTerms []string
}

var treeHeaders = []treeHeader{
	{text: "ws2s;"},
	{text: "m2l-tree;"},
	{text: "ws2s; var2 $; allpos $; defaultwhere1(p) = p in $;"},
	{text: "ws2s; universe U, V, W;", roots: []string{"root(U)", "root(V)"}, lists: []string{"[U]", "[V]", "[U, W]"},
		nodeAtoms: []string{"root(%[1]s, [U, W])%.0[2]s"}},
	{text: "m2l-tree; universe U, V;", roots: []string{"root(U)", "root(V)"}, lists: []string{"[U]", "[V]"}},
	{text: "ws2s; guide t->(k,c), k->(k,k), c->(d,c), d->(c,d); universe U:0, V:1;", roots: []string{"root(U)", "root(V)"},
		lists: []string{"[U]", "[V]", "[d]"}, nodeAtoms: []string{"in_state_space(%[1]s, d)%.0[2]s", "in_state_space(%[2]s, k, c)"}},
	{text: "ws2s; type L = nil, cons(head: E, tail: L); type E = e1, e2, box(in1: L); universe U:L;", roots: []string{"root(U)"},
		nodeAtoms: []string{
			"type(%[1]s, E)%.0[2]s", "sometype(%[2]s)", "tree(%[2]s)", "variant(%[1]s, %[2]s, L, cons)", "variant(%[1]s, %[2]s, E, box)",
			"%[1]s = tree_root(%[2]s)", "%[2]s = const_tree(%[1]s, L: cons(e2, nil))",
		},
		nodeTerms: []string{"succ(%s, L, cons, tail)", "succ(%s, E, box, in1)"}},
}

func randomTreeProgram(seed uint64, number int) string {
	g := &treeGenerator{Rand: rand.New(rand.NewPCG(seed, uint64(number))), treeHeader: treeHeaders[number%len(treeHeaders)]}
	if g.roots == nil {
		g.roots = []string{"root"}
	}
	lines := []string{g.text}
	for _, order := range []int{0, 1, 2, 1 + g.IntN(2)} {
		lines = append(lines, "var"+g.declare(order)+";")
	}
	for range g.IntN(3) {
		outer, name := g.names, g.fresh("p")
		g.names[1], g.names[2] = append(slices.Clip(outer[1][:g.IntN(2)]), "u"), append(slices.Clip(outer[2][:g.IntN(2)]), "R")
		lines = append(lines, fmt.Sprintf("%s %s(var1 u, var2 R) = %s;", g.pick("pred", "macro"), name, g.formula(2)))
		g.names, g.routines = outer, append(g.routines, name)
	}
	if g.IntN(4) == 0 {
		lines = append(lines, "assert "+g.formula(1)+";")
	}
	f := g.formula(3)
	if g.IntN(2) == 0 { // a formula without free variables is never merely satisfiable
		g.names = [3][]string{}
		f = g.quantifier(1, func() string { return g.quantifier(2, func() string { return g.formula(3) }) })
	}
	return strings.Join(append(lines, f+";"), "\n") + "\n"
}

func (g *treeGenerator) pick(list ...string) string { return list[g.IntN(len(list))] }

func (g *treeGenerator) fresh(stem string) string {
	g.count++
	return fmt.Sprint(stem, g.count)
}

// declare returns what follows "var", "ex" or "all" for a new variable, which it brings into scope.
func (g *treeGenerator) declare(order int) string {
	name, list := g.fresh("bxS"[order:order+1]), ""
	if order > 0 && g.lists != nil && g.IntN(2) == 0 {
		list = g.pick(g.lists...)
	}
	g.names[order] = append(slices.Clip(g.names[order]), name)
	text := fmt.Sprint(order, " ", list, " ", name)
	if order > 0 && len(g.names[1]) > 0 && len(g.names[2]) > 0 && g.IntN(5) == 0 {
		text += " where " + g.atom()
	}
	return text
}

func (g *treeGenerator) node() string {
	switch g.IntN(10) {
	case 0:
		return g.pick(g.roots...)
	case 1, 2:
		return g.node() + g.pick(".0", ".1", ".01", "^")
	case 3:
		return fmt.Sprintf(g.pick(append(g.nodeTerms, "%s")...), g.pick(g.names[1]...))
	}
	return g.pick(g.names[1]...)
}

func (g *treeGenerator) set() string {
	name := g.pick(g.names[2]...)
	switch g.IntN(10) {
	case 0:
		operators := []string{" union ", ` \ `, " inter "}
		if g.lists != nil { // MONA's intersection is wrong across universes
			operators = operators[:2]
		}
		return "(" + name + g.pick(operators...) + g.set() + ")"
	case 1:
		return name + g.pick(".0", ".1")
	case 2:
		return "{" + g.node() + ", " + g.node() + "}"
	}
	return name
}

func (g *treeGenerator) atom() string {
	switch choice := g.IntN(10); {
	case choice == 0 && g.names[0] != nil:
		return g.pick(g.names[0]...)
	case choice < 4 && g.nodeAtoms != nil:
		return fmt.Sprintf(g.pick(g.nodeAtoms...), g.node(), g.pick(g.names[2]...))
	case choice < 6 && g.lists != nil: // MONA's order is wrong across universes
		return g.node() + g.pick(" = ", " ~= ") + g.node()
	case choice < 6:
		return g.node() + g.pick(" = ", " ~= ", " < ", " <= ", " > ") + g.node()
	case choice == 6:
		return g.pick("empty("+g.set()+")", g.set()+g.pick(" sub ", " = ")+g.set())
	}
	return g.node() + g.pick(" in ", " notin ") + g.set()
}

func (g *treeGenerator) quantifier(order int, body func() string) string {
	outer := g.names
	defer func() { g.names = outer }()
	return "(" + g.pick("ex", "all") + g.declare(order) + ": " + body() + ")"
}

func (g *treeGenerator) formula(depth int) string {
	part := func() string { return g.formula(depth - 1) }
	switch choice := g.IntN(10); {
	case depth == 0:
		return g.atom()
	case choice < 3:
		return g.quantifier(g.IntN(3), part)
	case choice == 3:
		return "~(" + part() + ")"
	case choice < 6 && g.routines != nil:
		return g.pick(g.routines...) + "(" + g.node() + ", " + g.pick(g.names[2]...) + ")"
	}
	return "(" + part() + g.pick(" & ", " | ", " => ", " <=> ") + part() + ")"
}
