package treeplan

import (
	"github.com/selkie-solver/selkie/internal/treecore"
)

// A Model gives variables their values, as the ascending paths of the nodes that they hold.
// A Boolean that is true holds the root. A variable that is left out may have any value,
// and is read as the root, the empty set or false.
type Model map[treecore.Var][]string

// Of returns the value of v.
func (m Model) Of(v treecore.Var) []string {
	if v == treecore.NoVar || v.Sort() == treecore.SortNode && m[v] == nil {
		return []string{""}
	}
	return m[v]
}

// on returns the model that holds just vars, with their values in m.
func (m Model) on(vars []treecore.Var) Model {
	part := make(Model, len(vars))
	for _, v := range vars {
		part[v] = m.Of(v)
	}
	return part
}

// Fix returns f with their values in place of the variables that m holds.
func Fix(c *treecore.Builder, f treecore.Formula, m Model) treecore.Formula {
	values := treecore.Identity(f.Args)
	for i, v := range f.Args {
		switch paths, held := m[v]; {
		case !held:
		case v.Sort() == treecore.SortNode:
			values[i].Term = treecore.Term{From: treecore.NoVar, Path: m.Of(v)[0]}
		case v.Sort() == treecore.SortSet:
			values[i] = treecore.SetValue(c.Constant(paths...))
		default:
			values[i] = treecore.Truth(c.Const(len(paths) > 0))
		}
	}
	return c.Substitute(f, values)
}

// Shallowest returns a model of f in which the longest path of vars is as short as can be.
// It bisects, from the model m.
func (p Planner) Shallowest(f treecore.Formula, vars []treecore.Var, m Model) Model {
	c := p.Builder
	for least := 0; least < m.depth(vars); {
		depth := (least + m.depth(vars)) / 2
		conjuncts := []treecore.Formula{f}
		for _, v := range vars {
			conjuncts = append(conjuncts, c.Within(v, depth))
		}
		if shallower := p.Solve(c.And(conjuncts...)); shallower != nil {
			m = shallower
		} else {
			least = depth + 1
		}
	}
	return m
}

// depth returns the length of the longest path that vars hold.
func (m Model) depth(vars []treecore.Var) (depth int) {
	for _, v := range vars {
		for _, path := range m[v] {
			depth = max(depth, len(path))
		}
	}
	return depth
}
