package ws1s

import (
	"context"

	"github.com/selkie-solver/selkie/internal/budget"
)

// minShared is the least size of an expression whose sharing is worth a map
// entry. A smaller one is simply walked again.
const minShared = 12

// About what an entry of a sharing takes, and a free variable in its map and list.
const (
	sharingBytes = 40
	freeVarBytes = 64
)

// sharing holds, for the expressions below some root, whether they have several parents.
type sharing map[*node]bool

func (s sharing) has(n *node) bool { return n.size >= minShared && s[n] }

func findSharing(b *budget.Budget, root Expr) sharing {
	shared := sharing{}
	for stack := []Expr{root}; len(stack) > 0; {
		b.Step(1)
		n := stack[len(stack)-1].expr()
		stack = stack[:len(stack)-1]
		if n.size < minShared {
			continue
		}
		_, seen := shared[n]
		shared[n] = seen
		if seen {
			continue
		}
		b.Alloc(sharingBytes)
		stack = append(budget.Grow(b, stack, len(n.args)+1), n.args...)
		if n.op == OpCall {
			stack = append(stack, n.predicate.body)
		}
	}
	return shared
}

// FreeVars returns the free variables of e, in the order of their first
// occurrence. Its error is that of [Validate], or of a limit.
func FreeVars(ctx context.Context, e Expr) (vars Vars, err error) {
	if err := Validate(e); err != nil {
		return nil, err
	}
	defer budget.Catch(&err)
	b := budget.Of(ctx)
	return freeVars(b, e, findSharing(b, e)), nil
}

func freeVars(b *budget.Budget, e Expr, shared sharing) Vars {
	return (&freeFinder{b, shared, map[*node]Vars{}}).find(e)
}

// A freeFinder walks each shared expression once, and remembers its variables.
type freeFinder struct {
	b      *budget.Budget
	shared sharing
	known  map[*node]Vars
}

func (f *freeFinder) find(root Expr) (free Vars) {
	if !f.b.Enter() {
		return budget.OnNewStack(f.b, func() Vars { return f.find(root) })
	}
	defer f.b.Leave()
	// A task visits an expression, or starts or ends the scope of variables.
	type task struct {
		e     Expr
		bound Vars
		delta int
	}
	hidden := map[*node]int{} // the binders above, plus one once it is listed
	note := func(v Var) {
		f.b.Step(1)
		if hidden[v.expr()] == 0 {
			f.b.Alloc(freeVarBytes)
			hidden[v.expr()], free = 1, append(free, v)
		}
	}
	for stack := []task{{e: root}}; len(stack) > 0; {
		f.b.Step(1)
		t := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, v := range t.bound {
			hidden[v.expr()] += t.delta
		}
		if t.e == nil {
			continue
		}
		switch n := t.e.expr(); {
		case n.op == OpVar:
			note(t.e.self().(Var))
		case n != root.expr() && f.shared.has(n):
			if _, ok := f.known[n]; !ok {
				f.known[n] = f.find(t.e)
			}
			for _, v := range f.known[n] {
				note(v)
			}
		case n.op == OpExists || n.op == OpForAll:
			stack = append(stack, task{nil, n.bound, -1}, task{n.args[0], n.bound, 1})
		default:
			if n.op == OpCall {
				p := n.predicate
				stack = append(stack, task{nil, p.params, -1}, task{p.body, p.params, 1})
			}
			stack = budget.Grow(f.b, stack, len(n.args))
			for i := len(n.args) - 1; i >= 0; i-- {
				stack = append(stack, task{e: n.args[i]})
			}
		}
	}
	return free
}
