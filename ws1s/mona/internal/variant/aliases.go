package variant

import (
	"maps"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// checkAliases warns of a call that reaches a variable both as an argument and in
// some other way. MONA then gives it the restriction of the parameter in place of
// its own, or one about a variable that does not exist, or crashes.
//
// The clock stood at times[i] after argument i.
func (w *visitor) checkAliases(n *syntax.Node, args []*variable, times []int) {
	r := n.Symbol.Routine
	count := map[int]int{} // of the arguments, by rank
	for _, v := range args {
		w.b.Step(1)
		count[v.rank]++
	}
	for i, v := range args {
		if v.sym == nil || !w.differ(v, r.Params[i], r.Macro, count[v.rank] > 1) {
			continue
		}
		aliased := count[v.rank] > 1 || r.Macro && w.reachedAfter(n, v, times[i])
		if !aliased && v.global != nil {
			_, aliased = slices.BinarySearch(w.freeGlobals(r), v.rank)
		}
		if aliased {
			w.prog.Warn(w.b, n.Pos, syntax.Aliasing)
		}
	}
}

// differ reports whether it can matter which of v and param gives the restriction.
// If v is passed twice, MONA goes on with the parameter's after the call.
func (w *visitor) differ(v *variable, param *syntax.Symbol, macro, twice bool) bool {
	bound := w.prog.DefaultBound(syntax.Set) // which meets the default restriction
	switch {
	case param.Where != nil:
		return true
	case v.sym.Where == nil && (v.global == nil || v.global.Where == nil):
		return false
	case twice && (w.prog.Uses.Words || v.global != nil && w.prog.Uses.SideGoals), macro && !param.Counts:
		return true
	}
	return w.prog.Defaults[param.Sort] != nil && (bound == nil || bound != v.global)
}

// reachedAfter reports whether the later arguments of a call mention v, also
// through the restrictions of the variables that they mention.
func (w *visitor) reachedAfter(n *syntax.Node, v *variable, time int) bool {
	if v.mentioned > time {
		return true
	}
	w.spend(n.Pos, len(v.reachedBy))
	return slices.ContainsFunc(v.reachedBy, func(u *variable) bool { return u.mentioned > time })
}

// freeGlobals returns the sorted ranks of the globals that r mentions, directly or
// through callees and restrictions.
func (w *visitor) freeGlobals(r *syntax.Routine) []int {
	if frees, ok := w.frees[r]; ok {
		return frees
	}
	if !w.b.Enter() {
		return budget.OnNewStack(w.b, func() []int { return w.freeGlobals(r) })
	}
	defer w.b.Leave()
	ranks, seen := map[int]bool{}, map[*syntax.Symbol]bool{}
	work := []*syntax.Node{r.Body}
	note := func(sym *syntax.Symbol) {
		if seen[sym] {
			return
		}
		seen[sym] = true
		if sym.Global {
			ranks[sym.Serial] = true
		}
		if sym.Where != nil {
			work = append(work, sym.Where)
		} else if d := w.prog.Defaults[sym.Sort]; d != nil && !seen[d.Params[0]] {
			seen[d.Params[0]], work = true, append(work, d.Body)
		}
	}
	for _, sym := range r.Params {
		seen[sym] = r.Macro
		if !r.Macro {
			note(sym)
		}
	}
	for len(work) > 0 {
		n := work[len(work)-1]
		work = append(work[:len(work)-1], n.Args...)
		w.b.Step(2)
		w.spend(n.Pos, 1)
		switch n.Op {
		case syntax.Var:
			note(n.Symbol)
		case syntax.Call:
			if !seen[n.Symbol] {
				seen[n.Symbol] = true
				for _, rank := range w.freeGlobals(n.Symbol.Routine) {
					w.b.Step(2)
					w.spend(n.Pos, 1)
					ranks[rank] = true
				}
			}
		}
	}
	w.b.Alloc(entryBytes + 8*int64(len(ranks)))
	w.frees[r] = slices.Sorted(maps.Keys(ranks))
	return w.frees[r]
}
