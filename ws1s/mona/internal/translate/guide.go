package translate

// A guide labels the tree from the top, and the automata read it from below. So what a
// program says of labels and types becomes a table of rules that go upwards.

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/tree"
	"github.com/selkie-solver/selkie/internal/treeexpr"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
	"github.com/selkie-solver/selkie/ws2s"
)

// hasLabel returns the property of a node that its label is in a list.
func (l *trees) hasLabel(labels []int32) func(ws2s.Node) ws2s.Formula {
	l.t.b.Step(8 * len(labels))
	key := fmt.Sprint(labels)
	p := l.labelled[key]
	if p == nil {
		p = (*ws2s.Predicate)(treeexpr.OfTable("has_label", l.labelTable(labels)))
		l.labelled[key] = p
	}
	return func(node ws2s.Node) ws2s.Formula { return p.Call(node) }
}

// labelTable returns the table for hasLabel. The state of a subtree with the node is the set
// of the labels that its root could have for the node to get one in the list.
func (l *trees) labelTable(labels []int32) *tree.Table {
	b := l.t.b
	if l.parents == nil {
		l.parents = budget.Make[[2][]int32](b, len(l.Guide))
		for parent, label := range l.Guide {
			for side, child := range label.Children {
				l.parents[child][side] = budget.Append(b, l.parents[child][side], int32(parent))
			}
		}
	}
	var states dd.Lists[int32]
	states.Add(b, nil)
	state := func(labels []int32) int32 {
		budget.Sort(b, labels)
		q, _ := states.Add(b, slices.Compact(labels))
		return q
	}
	table := &tree.Table{Pebbles: 1, Rules: []tree.Rule{{Letter: 1, To: state(slices.Clone(labels))}}}
	for q := int32(1); int(q) < states.Len(); q++ {
		if _, found := slices.BinarySearch(states.At(q), l.Top); found {
			table.Accepting = budget.Append(b, table.Accepting, q)
		}
		for side := range 2 {
			var parents []int32
			for _, label := range states.At(q) {
				parents = append(parents, l.parents[label][side]...)
			}
			if parents != nil {
				table.Rules = budget.Append(b, table.Rules, ruleOnSide(side, q, 0, state(parents)))
			}
		}
	}
	return table
}

// ruleOnSide returns the rule for a node with one child that is not empty.
func ruleOnSide(side int, child int32, letter uint64, to int32) tree.Rule {
	if side == 0 {
		return tree.Rule{Left: child, Letter: letter, To: to}
	}
	return tree.Rule{Right: child, Letter: letter, To: to}
}

// isValue returns the formula that a set is one finite value of a recursive type.
//
// From below, a subtree could be a value of many types, and there can be exponentially many
// such sets of types. So further sets spell the label of each node of the value, and of each
// above it, in binary. Where the quantifier over those is outermost it costs nothing.
func (l *trees) isValue(set ws2s.Set) ws2s.Formula {
	if l.isTree == nil {
		table := l.valueTable()
		value, digits := ws2s.NewSet("S"), ws2s.Vars{}
		args := []ws2s.Expr{value}
		for len(args) < table.Sets {
			digit := ws2s.NewSet("label")
			digits, args = append(digits, digit), append(args, digit)
		}
		l.isTree = ws2s.Define("tree", value, ws2s.Exists(digits, (*ws2s.Predicate)(treeexpr.OfTable("labelled_tree", table)).Call(args...)))
	}
	return l.isTree.Call(set)
}

func (l *trees) valueTable() *tree.Table {
	// A state is a label with one more bit, for whether the node is in the value. It is also
	// the letter of the node.
	inside := func(label int32) int32 { return 2*label + 3 }
	above := func(label int32) int32 { return 2*label + 2 }
	table := &tree.Table{Sets: bits.Len(uint(inside(int32(len(l.Guide) - 1)))), Accepting: []int32{above(l.Top)}}
	if l.Guide[l.Top].IsType {
		table.Accepting = append(table.Accepting, inside(l.Top))
	}
	add := func(rule tree.Rule) {
		rule.Letter = uint64(rule.To)
		table.Rules = budget.Append(l.t.b, table.Rules, rule)
	}
	for i, label := range l.Guide {
		self := int32(i)
		for side, child := range label.Children {
			add(ruleOnSide(side, above(child), 0, above(self)))
			if l.Guide[child].IsType {
				add(ruleOnSide(side, inside(child), 0, above(self)))
			}
			if label.Needs == syntax.OneChild || label.Needs == syntax.LeftChild && side == 0 {
				add(ruleOnSide(side, inside(child), 0, inside(self)))
			}
		}
		switch label.Needs {
		case syntax.NoChild:
			add(tree.Rule{To: inside(self)})
		case syntax.BothChildren:
			add(tree.Rule{Left: inside(label.Children[0]), Right: inside(label.Children[1]), To: inside(self)})
		}
	}
	return table
}
