// Package expr holds a user's expression as it was built. Package ws1s is its public
// face, and has the meaning of each operator.
//
// The constructors here trust their operands. A node is immutable once another node
// or a user has it, and its address is its identity.
package expr

import (
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/selkie-solver/selkie/internal/dfa"
)

// A Node is an operator on operands.
type Node struct {
	Op    Op
	Below Features // of the node and of all below it
	sort  uint32   // a Sort; atomic, since a zero variable gets it at its first use
	Depth int32    // of operators, where a conjunction in a conjunction does not count
	Size  int32    // as a tree, up to maxSize
	K     int
	Args  []*Node // a malformed node may have nil among them
	Err   error   // the first fault in or below this node

	*Extra
}

// Extra holds the fields that few nodes need.
type Extra struct {
	Bound     []*Node    // of Exists and ForAll
	Predicate *Predicate // of Call
	Automaton *dfa.DFA   // of Accepts
	Machine   Machine    // of Recognizes
	// Key is the machine or, if == cannot compare that, a stand-in that it can.
	Key      Machine
	Function Function  // of Apply
	Notation *Notation // of any formula, or nil; a copy with other operands has none

	expansion atomic.Pointer[Node] // see function.go
}

// A Machine is an automata.Machine.
type Machine interface {
	dfa.Machine
	String() string
}

// A Sort is what an expression's value is.
type Sort uint32

// The sorts. A variable that was not made by a constructor has none at first.
const (
	SortBool Sort = iota + 1
	SortNumber
	SortSet
)

// Features is a set of the kinds of operator that occur in an expression.
type Features uint8

// The features.
const (
	// Indirect terms are Minus, IfNat, Min and Max, whose shapes need a quantifier.
	Indirect Features = 1 << iota
	// Quantifiers are Exists and ForAll.
	Quantifiers
	// DeepQuantifiers bind a set, or have another quantifier below them.
	DeepQuantifiers
	// HiddenQuantifiers may be in the shapes of calls, of machines, and of operators on whole sets.
	HiddenQuantifiers
	// LargeConstants are at least [LargeConstant].
	LargeConstants
	// Machines are Recognizes and Accepts.
	Machines
	// Applications are Apply.
	Applications
)

// LargeConstant is where an automaton that counts to a constant starts to be slow:
// two of them take 65,536 states.
const LargeConstant = 1 << 8

// Has reports whether one of the features is at or below n.
func (n *Node) Has(f Features) bool { return n.Below&f != 0 }

// MaxDepth is ws1s.MaxDepth. The depth of a node stops growing just past it.
const MaxDepth = 1_000_000

// maxSize is where sizes stop growing, so that the sum of two fits an int32.
const maxSize = 1 << 29

// New returns the node of an operator that needs no more than a constant and
// operands. It keeps args.
func New(op Op, k int, args ...*Node) *Node {
	n := Blank(op, k, 0)
	n.Args = args
	for _, arg := range args {
		if arg != nil {
			n.Include(arg)
		}
	}
	return n
}

// Blank returns a node whose operands are yet to be set and included.
func Blank(op Op, k, operands int) (n *Node) {
	switch operands {
	case 0:
		n = new(Node)
	case 1, 2: // most nodes, which then take one allocation
		both := new(struct {
			node Node
			args [2]*Node
		})
		n = &both.node
		n.Args = both.args[:operands:operands]
	default:
		n = &Node{Args: make([]*Node, operands)}
	}
	n.Op = op
	n.K = k
	n.Below = op.features()
	n.sort = uint32(op.sort())
	n.Size = 1
	if k >= LargeConstant {
		n.Below |= LargeConstants
	}
	return n
}

// Include accounts for m as a part of n, which is still being built.
func (n *Node) Include(m *Node) {
	depth := m.Depth + 1
	if m.Op == n.Op && (n.Op == And || n.Op == Or) {
		depth = m.Depth
	}
	n.Depth = min(max(n.Depth, depth), MaxDepth+1)
	n.Size = min(n.Size+max(m.Size, 1), maxSize)
	n.Below |= m.Below
	if n.Err == nil {
		n.Err = m.Err
	}
}

// Quantify returns an Exists or a ForAll.
func Quantify(op Op, bound []*Node, body *Node) *Node {
	n := New(op, 0, body)
	n.Bind(bound)
	return n
}

// Bind gives its variables to a quantifier that is still being built.
func (n *Node) Bind(bound []*Node) {
	n.Extra = &Extra{Bound: bound}
	isSet := func(v *Node) bool { return v != nil && v.Sort() == SortSet }
	if body := n.Args[0]; body != nil && body.Has(Quantifiers) || slices.ContainsFunc(bound, isSet) {
		n.Below |= DeepQuantifiers
	}
}

// Recognize returns the atom of a machine that == can compare.
func Recognize(m Machine, args ...*Node) *Node {
	n := New(Recognizes, 0, args...)
	n.Extra = &Extra{Machine: m, Key: m}
	return n
}

// Conjunction is an And, except that it leaves a single formula as it is.
func Conjunction(fs ...*Node) *Node {
	if len(fs) == 1 {
		return fs[0]
	}
	return New(And, 0, fs...)
}

// With returns n with other operands.
func (n *Node) With(args []*Node) *Node {
	if n.Op == Exists || n.Op == ForAll {
		return Quantify(n.Op, n.Bound, args[0])
	}
	m := New(n.Op, n.K, args...)
	if e := n.Extra; e != nil {
		m.Extra = &Extra{Predicate: e.Predicate, Automaton: e.Automaton, Machine: e.Machine, Key: e.Key, Function: e.Function}
	}
	if n.Op == Call {
		m.Include(n.Predicate.definition)
	}
	return m
}

// Sort returns the sort of n.
func (n *Node) Sort() Sort { return Sort(atomic.LoadUint32(&n.sort)) }

// A Variable is the memory of a node whose operator is Var. The zero value has no
// name, and no sort yet.
type Variable struct {
	Node
	name  string
	whole atomic.Pointer[Whole]
}

// MakeVariable returns the contents of a new variable.
func MakeVariable(sort Sort, name string) Variable {
	return Variable{Node: Node{sort: uint32(sort)}, name: name}
}

// NewVariable returns a new variable.
func NewVariable(sort Sort, name string) *Node {
	v := MakeVariable(sort, name)
	return &v.Node
}

// Claim gives v a sort if it has none, and reports whether it has that sort.
func (v *Variable) Claim(sort Sort) bool {
	if v.Sort() == 0 {
		atomic.CompareAndSwapUint32(&v.sort, 0, uint32(sort))
	}
	return v.Sort() == sort
}

// Name returns the name of the variable n.
func (n *Node) Name() string { return (*Variable)(unsafe.Pointer(n)).name }

// A Predicate is a named formula with parameters.
type Predicate struct {
	name       string
	params     []*Node
	definition *Node // a Call whose operand is the body: it has the faults and the depth
}

// NewPredicate returns a predicate.
func NewPredicate(name string, params []*Node, definition *Node) *Predicate {
	return &Predicate{name, params, definition}
}

// Name returns the name of p.
func (p *Predicate) Name() string { return p.name }

// Params returns the parameters of p.
func (p *Predicate) Params() []*Node { return p.params }

// Definition returns what a call of p includes. It is nil in the zero Predicate.
func (p *Predicate) Definition() *Node { return p.definition }

// Body returns the body of p, or nil if it has none.
func (p *Predicate) Body() *Node {
	if p == nil || p.definition == nil {
		return nil
	}
	return p.definition.Args[0]
}

// Binding returns the variables that n binds, and the formula in which it does.
func (n *Node) Binding() (vars []*Node, body *Node) {
	switch n.Op {
	case Exists, ForAll:
		return n.Bound, n.Args[0]
	case Call:
		return n.Predicate.params, n.Predicate.Body()
	}
	return nil, nil
}
