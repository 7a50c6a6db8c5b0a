package mona

import (
	"context"
	"errors"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/translate"
	"github.com/selkie-solver/selkie/ws2s"
)

// A Tree is the meaning of a text with the header ws2s or m2l-tree. Its fields are like
// those of a [Program], and the caller's to change.
//
// The universes of a program are disjoint subtrees of the one tree of package ws2s, and the
// Assumptions keep each variable in its own. [Tree.Locate] tells where a node lies.
type Tree struct {
	// Vars are the free variables, in the order of their declarations. Under m2l-tree the
	// first is "$", the nodes of the finite tree.
	Vars ws2s.Vars
	// Assumptions holds for the values on which the program is true or false.
	Assumptions ws2s.Formula
	// Formula holds, among those values, where the program is true.
	Formula ws2s.Formula

	forest    syntax.Forest
	positions *ws2s.SetVar      // the variable of allpos, or nil
	values    map[ws2s.Var]bool // the variables that were declared with "tree"
}

// errAboutTrees is the fault of the formulas about words that a program about trees lacks.
var errAboutTrees = errors.New("the program is about trees, so its formulas are in Program.Tree")

// treePrograms returns a function that makes the program of each goal of a text about trees.
func treePrograms(text *syntax.Program, r translate.Result) func(translate.Goal) *Program {
	common := Tree{Vars: make(ws2s.Vars, len(r.Vars)), forest: *text.Trees, values: map[ws2s.Var]bool{}}
	common.positions, _ = r.End.(*ws2s.SetVar)
	for i, v := range r.Vars {
		common.Vars[i] = v.(ws2s.Var)
		common.values[common.Vars[i]] = text.Globals[i].IsValue
	}
	none := ws1s.Malformed("Parse", errAboutTrees)
	return func(g translate.Goal) *Program {
		t := common
		t.Assumptions, t.Formula = g.Assumptions.(ws2s.Formula), g.Formula.(ws2s.Formula)
		return &Program{Assumptions: none, Formula: none, Tree: &t, Title: g.Title}
	}
}

// Locate returns the name of the universe in which a node lies, and its path from the root of
// that. In a program that declares no universe, it returns "" and the node.
func (t *Tree) Locate(node ws2s.Path) (universe string, within ws2s.Path) {
	if t != nil {
		for _, u := range t.forest.Universes {
			if rest, ok := strings.CutPrefix(string(node), u.Root); ok {
				return u.Name, ws2s.Path(rest)
			}
		}
	}
	return "", node
}

// decide is [Program.Decide] for a program about trees.
func (t *Tree) decide(ctx context.Context, opts []ws1s.Option) (Report, error) {
	found, err := ws2s.Examine(ctx, t.Assumptions, t.Formula, opts...)
	r := Report{TreeExample: t.complete(found.Example), TreeCounterexample: t.complete(found.Counterexample), Stats: found.Stats}
	if err == nil {
		r.conclude(found.Example != nil, found.Counterexample != nil)
	}
	return r, err
}

// complete returns m with the variables of t first. One that the formulas do not mention is
// false, the root or empty.
func (t *Tree) complete(m *ws2s.Model) *ws2s.Model {
	if m == nil {
		return nil
	}
	result := new(ws2s.Model)
	for _, vars := range []ws2s.Vars{t.Vars, m.Vars()} {
		for _, v := range vars {
			switch v := v.(type) {
			case *ws2s.BoolVar:
				result.AssignBool(v, m.Bool(v))
			case *ws2s.NodeVar:
				result.AssignNode(v, m.Node(v))
			case *ws2s.SetVar:
				result.AssignSet(v, m.Set(v)...)
			}
		}
	}
	return result
}
