package expr

// A quotient of integers, or a sum of machine words, is a set that is a function of
// other expressions. Its node, an application, binds no variable. So it is one term
// wherever it occurs, and a theory can give it one value.
//
// Users and automata know no such operator. They see an atom on applications as its
// expansion, in which a quantifier binds each result:
//
//	less(div(t, 3), y)    is    ∃q: 0 ≤ t - 3q < 3 ∧ less(q, y)
//
// An expansion is made when it is first needed, one level at a time.

import "slices"

// A Function maps values to a set. It is immutable.
type Function interface {
	// Define returns a formula that holds for exactly one value of the set variable
	// result, whatever the values of args. It has no other free variables than
	// theirs, and may use an application among args only as an operand of a
	// Recognizes or of another application.
	Define(result *Node, args []*Node) *Node
	// String returns a short name, for printing.
	String() string
}

// Application returns the set f(args). It may stand only as an operand of a
// Recognizes, or of another application.
func Application(f Function, args ...*Node) *Node {
	n := New(Apply, 0, args...)
	n.Extra = &Extra{Function: f}
	return n
}

// Expanded returns the expansion of n if that is an atom on applications, and
// otherwise n. It returns the same node each time.
func (n *Node) Expanded() *Node {
	if n.Op != Recognizes || !n.Has(Applications) || n.Err != nil {
		return n
	}
	return n.once(n.expand)
}

func (n *Node) expand() *Node {
	var results, conjuncts []*Node
	args := slices.Clone(n.Args)
	seen := map[*Node]bool{}
	for i, arg := range n.Args {
		if arg.Op != Apply {
			continue
		}
		result, definition := arg.Definition()
		args[i] = result
		if !seen[arg] {
			seen[arg] = true
			results = append(results, result)
			conjuncts = append(conjuncts, definition)
		}
	}
	if results == nil { // they are in a formula among the operands
		return n
	}
	return Quantify(Exists, results, New(And, 0, append(conjuncts, n.With(args))...))
}

// Definition returns the variable that stands for the application n in expansions,
// and the formula that gives it its value.
func (n *Node) Definition() (result, definition *Node) {
	both := n.once(func() *Node {
		result := NewVariable(SortSet, n.Function.String())
		return Quantify(Exists, []*Node{result}, n.Function.Define(result, n.Args))
	})
	return both.Bound[0], both.Args[0]
}

// once returns the first node that any goroutine has built for n.
func (n *Node) once(build func() *Node) *Node {
	if n.expansion.Load() == nil {
		n.expansion.CompareAndSwap(nil, build())
	}
	return n.expansion.Load()
}
