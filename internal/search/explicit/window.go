package explicit

import (
	"cmp"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dfa"
	"github.com/selkie-solver/selkie/internal/tuning"
)

// A window is a small formula that only looks into sets at fixed distances from
// one number, or from 0, such as x+7 ∈ S ⇒ x+8 ∈ T. Its automaton mostly counts
// to its first position. Windows from one number are multiplied without those
// states, since n of them would otherwise take n² states just to count. That
// pays on patterns: "these 200 bits occur nowhere in S" takes a third of the steps, and
// a longer pattern ever less.
type window struct {
	core.Formula
	anchor core.Var // or core.NoVar for 0
	first  int64
}

// asWindow returns f as a window, if all its atoms are memberships with one anchor.
func asWindow(f core.Formula) (window, bool) {
	w := window{Formula: f, anchor: core.NoVar, first: f.K}
	if len(f.Args) > 0 && f.Args[0].Sort() == core.SortNumber {
		w.anchor = f.Args[0]
	}
	if f.Size > tuning.MaxWindowSize || f.Height > 0 || f.IsAtom() || len(f.Kids) == 0 {
		return w, f.Op == core.Has || f.Op == core.In
	}
	anchor := core.NoVar
	if w.anchor != core.NoVar {
		anchor = f.Params[0]
	}
	for i, kid := range f.Kids {
		k, ok := asWindow(kid)
		if !ok || k.anchor != anchor {
			return w, false
		}
		if i == 0 || k.first < w.first {
			w.first = k.first
		}
	}
	return w, true
}

// groupWindows takes the large groups of windows with one anchor out of conjuncts.
func groupWindows(b *budget.Budget, conjuncts []core.Formula) (groups [][]window, others []core.Formula) {
	if len(conjuncts) < tuning.MinWindows {
		return nil, conjuncts
	}
	var windows []window
	for _, f := range conjuncts {
		b.Step(int(min(f.Size, tuning.MaxWindowSize)))
		if w, ok := asWindow(f); ok && w.first > 0 {
			windows = append(windows, w)
		} else {
			others = append(others, f)
		}
	}
	budget.SortStable(b, windows, func(v, w window) int {
		return cmp.Or(cmp.Compare(v.anchor, w.anchor), cmp.Compare(v.first, w.first))
	})
	for len(windows) > 0 {
		n := slices.IndexFunc(windows, func(w window) bool { return w.anchor != windows[0].anchor })
		if n < 0 {
			n = len(windows)
		}
		if n >= tuning.MinWindows {
			groups = append(groups, windows[:n])
		} else {
			for _, w := range windows[:n] {
				others = append(others, w.Formula)
			}
		}
		windows = windows[n:]
	}
	if groups == nil {
		return nil, conjuncts
	}
	return groups, others
}

// buildWindows returns the minimal automaton of a group, whose variables are in the given order.
func buildWindows(b *budget.Budget, group []window, order []int) *dfa.DFA {
	a := dfa.Delay(b, multiplyWindows(b, group, order), group[0].first)
	if anchor := group[0].anchor; anchor != core.NoVar {
		a = dfa.From(b, order[anchor.Index()], a)
	}
	return dfa.Minimize(b, a)
}

// multiplyWindows returns the automaton of a group from its first position on.
func multiplyWindows(b *budget.Budget, group []window, order []int) *dfa.DFA {
	if len(group) == 1 {
		return buildWindow(b, group[0].Formula, order, group[0].first)
	}
	defer b.Release(b.Held())
	early, late := group[:len(group)/2], group[len(group)/2:]
	x := multiplyWindows(b, early, order)
	b.Alloc(x.Size())
	y := dfa.Delay(b, multiplyWindows(b, late, order), late[0].first-early[0].first)
	b.Alloc(y.Size())
	return dfa.Product(b, dfa.And, x, y)
}

func buildWindow(b *budget.Budget, f core.Formula, outer []int, first int64) (a *dfa.DFA) {
	tracks := make([]int, len(f.Args))
	for i, v := range f.Args {
		tracks[i] = outer[v.Index()]
	}
	switch f.Op {
	case core.Has, core.In:
		a = dfa.Has(b, tracks[len(tracks)-1], f.K-first)
	case core.Iff:
		a = dfa.Product(b, dfa.Iff, buildWindow(b, f.Kids[0], tracks, first), buildWindow(b, f.Kids[1], tracks, first))
	default:
		a = buildWindow(b, f.Kids[0], tracks, first)
		for _, kid := range f.Kids[1:] {
			a = dfa.Product(b, dfa.And, a, buildWindow(b, kid, tracks, first))
		}
	}
	if f.Neg {
		a = dfa.Complement(b, a)
	}
	return a
}
