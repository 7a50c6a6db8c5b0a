package expr

import (
	"iter"

	"github.com/selkie-solver/selkie/internal/budget"
)

// Walk yields every node in root once, operands before their operator. The body of a
// called predicate counts as an operand. With expand it yields no application, and
// looks into the expansion of an atom instead.
func Walk(root *Node, expand bool) iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		type frame struct {
			*Node
			next int
		}
		var stack []frame
		seen := map[*Node]bool{nil: true}
		push := func(n *Node) {
			if !seen[n] {
				seen[n] = true
				stack = append(stack, frame{Node: n})
			}
		}
		push(root)
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			n, i := top.Node, top.next
			if expand {
				n = n.Expanded()
			}
			top.next++
			switch {
			case i < len(n.Args):
				push(n.Args[i])
			case i == len(n.Args) && n.Op == Call:
				push(n.Predicate.Body())
			case !yield(top.Node):
				return
			default:
				stack = stack[:len(stack)-1]
			}
		}
	}
}

// MinShared is the least size of an expression that is worth an entry in a map. A
// smaller one is simply walked again.
const MinShared = 12

// About what an entry of a Sharing takes, and a free variable in its map and list.
const (
	sharingBytes = 40
	freeVarBytes = 64
)

// A Sharing holds, for the expressions below some root, whether they have several parents.
type Sharing map[*Node]bool

// Has reports whether n has several parents, and is not small.
func (s Sharing) Has(n *Node) bool { return n.Size >= MinShared && s[n] }

// FindSharing returns the sharing below root, with expand as in [Walk].
func FindSharing(b *budget.Budget, root *Node, expand bool) Sharing {
	shared := Sharing{}
	for stack := []*Node{root}; len(stack) > 0; {
		b.Step(1)
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if n.Size < MinShared {
			continue
		}
		_, seen := shared[n]
		shared[n] = seen
		if seen {
			continue
		}
		b.Alloc(sharingBytes)
		if expand {
			n = n.Expanded()
		}
		stack = append(budget.Grow(b, stack, len(n.Args)+1), n.Args...)
		if n.Op == Call {
			stack = append(stack, n.Predicate.Body())
		}
	}
	return shared
}
