package expr

import "github.com/selkie-solver/selkie/internal/budget"

// FreeVars returns the free variables of root, in the order of their first occurrence.
//
// One pass finds them. Only a shared part under a binder needs a list of its own,
// since its variables may be bound in one place and free in another.
func FreeVars(b *budget.Budget, root *Node) []*Node {
	defer b.Release(b.Held())
	f := freeFinder{b: b, root: root}
	return f.find(root)
}

type freeFinder struct {
	b      *budget.Budget
	root   *Node
	shared Sharing           // once a binder has needed it
	known  map[*Node][]*Node // the variables of shared parts
}

// A freeTask visits an expression, or starts or ends the scope of some variables.
type freeTask struct {
	node  *Node
	scope int // 1 or -1 for the scope of what node binds, or 0
}

func (f *freeFinder) find(root *Node) (free []*Node) {
	if !f.b.Enter() {
		return budget.OnNewStack(f.b, func() []*Node { return f.find(root) })
	}
	defer f.b.Leave()
	const typical = 32 // so many entries spare a small formula the growth of the map
	// For a variable, the binders above, plus one once it is listed. For another
	// node, the stretch between two binders in which it was last walked.
	hidden := make(map[*Node]int32, min(root.Size, typical))
	note := func(v *Node) {
		if hidden[v] == 0 {
			f.b.Alloc(freeVarBytes)
			hidden[v] = 1
			free = append(free, v)
		}
	}
	const outside = -1 // the stretch under no binder, where every variable gets listed
	binders, stretch := 0, int32(1)
	for stack := append(make([]freeTask, 0, typical), freeTask{node: root}); len(stack) > 0; {
		f.b.Step(1)
		t := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		n := t.node
		large := n.Size >= MinShared
		switch {
		case t.scope != 0:
			bound, _ := n.Binding()
			f.b.Scan(len(bound))
			for _, v := range bound {
				hidden[v] += int32(t.scope)
			}
			binders += t.scope
			stretch++
			continue
		case n.Op == Var:
			note(n)
			continue
		case large && (hidden[n] == outside || hidden[n] == stretch):
			continue
		case large && (binders > 0 || root != f.root) && n != root && f.isShared(n):
			for _, v := range f.ofShared(n) {
				f.b.Step(1)
				note(v)
			}
			continue
		case large && binders == 0:
			f.b.Alloc(sharingBytes)
			hidden[n] = outside
		case large && n.Op == Apply:
			f.b.Alloc(sharingBytes)
			hidden[n] = stretch
		}
		stack = budget.Grow(f.b, stack, len(n.Args)+3)
		if _, body := n.Binding(); body != nil {
			stack = append(stack, freeTask{n, -1}, freeTask{body, 0}, freeTask{n, 1})
		}
		for i := len(n.Args) - 1; i >= 0 && n.Op != Exists && n.Op != ForAll; i-- {
			stack = append(stack, freeTask{node: n.Args[i]})
		}
	}
	return free
}

// isShared reports whether n needs a list of its own. An application does not: a term
// of n operators on n variables would then take n² steps.
func (f *freeFinder) isShared(n *Node) bool {
	if f.shared == nil {
		f.shared = FindSharing(f.b, f.root, false)
		f.known = map[*Node][]*Node{}
	}
	return n.Op != Apply && f.shared.Has(n)
}

func (f *freeFinder) ofShared(n *Node) []*Node {
	vars, ok := f.known[n]
	if !ok {
		vars = f.find(n)
		f.known[n] = vars
	}
	return vars
}
