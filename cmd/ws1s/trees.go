package main

import (
	"errors"
	"strconv"

	"github.com/selkie-solver/selkie/ws1s/mona"
	"github.com/selkie-solver/selkie/ws2s"
)

// This file holds what differs for a program about trees.

// refuseForTrees returns the error for a flag that needs the automaton of a program.
func (c *command) refuseForTrees(p *mona.Program) error {
	switch {
	case p.Tree == nil:
	case c.dot:
		return errors.New("-dot is not supported for a program about trees")
	case c.examples > 0:
		return errors.New("-examples is not supported for a program about trees")
	}
	return nil
}

// treeModel is model for a program about trees. A node is written as the program would.
func (p printer) treeModel(heading string, m *ws2s.Model, t *mona.Tree) {
	if m == nil || len(t.Vars) == 0 {
		return
	}
	term := func(node ws2s.Path) {
		universe, path := t.Locate(node)
		p.print("root")
		if universe != "" {
			p.print("(", universe, ")")
		}
		if path != "" {
			p.print(".", string(path))
		}
	}
	p.print("  ", heading, ":\n")
	for _, v := range t.Vars {
		p.print("    ", printable(v.Name()), " = ")
		p.treeValue(m, v, "{", ", ", "}", term)
		p.print("\n")
	}
}

// treeMember writes m, unless it is nil, as the member with a key. A node is its path, after
// its universe and a colon if the program has universes.
func (p printer) treeMember(key string, m *ws2s.Model, t *mona.Tree) {
	if m == nil {
		return
	}
	quoted := func(node ws2s.Path) {
		universe, path := t.Locate(node)
		if universe != "" {
			universe += ":"
		}
		p.quote(universe + string(path))
	}
	p.key(key)
	p.list("{", "}", len(t.Vars), func(i int) {
		p.quote(t.Vars[i].Name())
		p.print(":")
		p.treeValue(m, t.Vars[i], "[", ",", "]", quoted)
	})
}

// treeValue writes the value of v in m, with the given marks for a set, and node for each node.
func (p printer) treeValue(m *ws2s.Model, v ws2s.Var, open, separator, close string, node func(ws2s.Path)) {
	switch v := v.(type) {
	case *ws2s.BoolVar:
		p.print(strconv.FormatBool(m.Bool(v)))
	case *ws2s.NodeVar:
		node(m.Node(v))
	case *ws2s.SetVar:
		p.print(open)
		for i, element := range m.Set(v) {
			if i > 0 {
				p.print(separator)
			}
			node(element)
		}
		p.print(close)
	}
}
