package plan

import (
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/search"
)

// independent groups conjuncts over n parameters so that no two groups share one.
func (s *splitter) independent(conjuncts []core.Formula, n int) []core.Formula {
	classes := partition(search.Identity(n))
	for _, f := range conjuncts {
		s.b.Scan(len(f.Args))
		for _, v := range f.Args {
			classes.unite(v.Index(), f.Args[0].Index())
		}
	}
	var groups [][]core.Formula
	groupOf := make([]int, n) // by leader: 1 + its index
	for _, f := range conjuncts {
		if len(f.Args) == 0 {
			groups = append(groups, []core.Formula{f})
			continue
		}
		leader := classes.find(f.Args[0].Index())
		if groupOf[leader] == 0 {
			groups = append(groups, nil)
			groupOf[leader] = len(groups)
		}
		i := groupOf[leader] - 1
		groups[i] = append(groups[i], f)
	}
	formulas := make([]core.Formula, len(groups))
	for i, group := range groups {
		if len(groups) > 1 {
			s.Origin = group[largest(group)].Origin // nearer the mark than the whole formula
		}
		formulas[i] = s.And(group...)
	}
	return formulas
}

// A partition is a union-find structure: each element points towards the leader
// of its class, which points to itself.
type partition []int

func (p partition) find(i int) int {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

// unite puts the class of i under the leader of j.
func (p partition) unite(i, j int) { p[p.find(i)] = p.find(j) }
