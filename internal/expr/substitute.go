package expr

// Substitution copies the parts of a formula that change, each once for each
// scope that it occurs in. With x replaced by y:
//
//	x < 3 & (ex1 x: x < z) & (ex1 y: x < y)
//	y < 3 & (ex1 x: x < z) & (ex1 y#2: y < y#2)
//
// The first quantifier hides x, so its part is kept. The second would capture the
// y that comes in, so it binds a new variable. A predicate's parameters are
// treated like the variables of a quantifier.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// Substitute returns f with values[v] for each free variable v that is a key, and the
// keys that occur in f. The result is nil if it would be far larger than f.
func Substitute(b *budget.Budget, f *Node, values map[*Node]*Node) (result *Node, replaced []*Node) {
	defer b.Release(b.Held())
	s := newSubstitution(b, f, values)
	return s.run(f), s.replaced
}

// copyFactor is how many times the work of one pass over a formula a
// substitution may take. A formula rarely shares a part among that many scopes.
const copyFactor = 16

// copySteps and copyBytes are about what a part takes, with its entries in the maps.
const (
	copySteps = 4
	copyBytes = 256
)

type substitution struct {
	b        *budget.Budget
	values   map[*Node]*Node
	replaced []*Node         // the keys that occur in the formula, in its order
	mentions map[*Node]bool  // the parts in which a key occurs, free or bound
	incoming map[*Node]bool  // the variables of the values
	renamed  map[*Node]*Node // for those of incoming that the formula binds
	bits     map[*Node]int   // the place in a scope of each key or incoming variable that is bound

	results    map[occurrence]*Node
	predicates map[occurrence]*Predicate // by definition
	work       int                       // what may still be done
}

// A scope is a set of bound variables, as a string of bits without zero bytes at the end.
type scope string

// An occurrence is a part of a formula in a scope.
type occurrence struct {
	*Node
	scope
}

func (s scope) has(bit int) bool { return bit/8 < len(s) && s[bit/8]>>(bit%8)&1 == 1 }

func newSubstitution(b *budget.Budget, f *Node, values map[*Node]*Node) *substitution {
	s := &substitution{
		b: b, values: values, mentions: map[*Node]bool{}, incoming: map[*Node]bool{},
		renamed: map[*Node]*Node{}, bits: map[*Node]int{},
		results: map[occurrence]*Node{}, predicates: map[occurrence]*Predicate{},
	}
	used := New(And, 0) // has the values as its operands, to walk them together
	for n := range Walk(f, false) {
		b.Step(copySteps * cost(n))
		s.work += copyFactor * cost(n)
		if value := values[n]; value != nil {
			s.replaced, used.Args = append(s.replaced, n), append(used.Args, value)
			s.mentions[n] = true
		}
		mentions := func(part *Node) bool { return s.mentions[part] }
		if slices.ContainsFunc(n.Args, mentions) || n.Op == Call && mentions(n.Predicate.Body()) {
			s.mentions[n] = true
		}
	}
	for e := range Walk(used, false) {
		if e.Op == Var {
			s.incoming[e] = true
		}
	}
	if len(s.replaced) == 1 { // where it is bound, nothing comes in to be captured
		delete(s.incoming, s.replaced[0])
	}
	return s
}

func cost(n *Node) int {
	vars, _ := n.Binding()
	return 1 + len(n.Args) + len(vars)
}

// A copyTask is a part whose own parts are being copied.
type copyTask struct {
	e            *Node
	outer, inner scope // around it, and of what it binds
	next         int   // the operand to copy next; after them comes the body of a predicate
}

// run returns the copy of root, or nil if that takes too much work. It does not
// recurse, since a conjunction can be of any depth.
func (s *substitution) run(root *Node) *Node {
	var stack []copyTask
	push := func(e *Node, in scope) {
		s.work -= len(in) / 8
		if s.result(e, in) == nil {
			s.work -= cost(e)
			stack = append(stack, copyTask{e: e, outer: in, inner: s.enter(e, in)})
		}
	}
	push(root, "")
	for len(stack) > 0 && s.work >= 0 {
		t := stack[len(stack)-1]
		stack[len(stack)-1].next++
		switch n := t.e; {
		case t.next < len(n.Args):
			push(n.Args[t.next], t.operandScope())
		case t.next == len(n.Args) && n.Op == Call:
			push(n.Predicate.Body(), t.inner)
		default:
			s.b.Step(copySteps)
			s.b.Alloc(copyBytes)
			s.results[occurrence{n, t.outer}] = s.rebuild(t)
			stack = stack[:len(stack)-1]
		}
	}
	return s.result(root, "")
}

func (t copyTask) operandScope() scope {
	if t.e.Op == Call {
		return t.outer
	}
	return t.inner
}

// result returns the copy of e in a scope, or nil if it is still to be made.
func (s *substitution) result(n *Node, in scope) *Node {
	switch {
	case in == "" && !s.mentions[n]:
		return n
	case n.Op != Var:
		return s.results[occurrence{n, in}]
	case !s.isBound(n, in) && s.values[n] != nil:
		return s.values[n]
	}
	return s.rename(n, in)
}

func (s *substitution) isBound(v *Node, in scope) bool {
	bit, ok := s.bits[v]
	return ok && in.has(bit)
}

// rename returns the variable that v becomes in a scope that does not replace it.
func (s *substitution) rename(v *Node, in scope) *Node {
	if !s.incoming[v] || !s.isBound(v, in) {
		return v
	}
	if s.renamed[v] == nil {
		s.renamed[v] = NewVariable(v.Sort(), v.Name())
	}
	return s.renamed[v]
}

// enter returns the scope of what n binds. Where no key occurs, its variables
// need neither hide nor be renamed, and leave the scope.
func (s *substitution) enter(n *Node, outer scope) scope {
	vars, body := n.Binding()
	if len(vars) == 0 {
		return outer
	}
	inner := []byte(outer)
	for _, v := range vars {
		if !s.mentions[v] && !s.incoming[v] {
			continue
		}
		bit, ok := s.bits[v]
		if !ok {
			bit = len(s.bits)
			s.bits[v] = bit
		}
		inner = append(inner, make([]byte, max(0, bit/8+1-len(inner)))...)
		inner[bit/8] &^= 1 << (bit % 8)
		if s.mentions[body] {
			inner[bit/8] |= 1 << (bit % 8)
		}
	}
	s.work -= len(inner) / 8
	for len(inner) > 0 && inner[len(inner)-1] == 0 {
		inner = inner[:len(inner)-1]
	}
	return scope(inner)
}

// rebuild returns the copy of a part whose own parts are copied.
func (s *substitution) rebuild(t copyTask) *Node {
	n := t.e
	args := make([]*Node, len(n.Args))
	for i, arg := range n.Args {
		args[i] = s.result(arg, t.operandScope())
	}
	if n.Op == Call {
		p := s.predicate(n.Predicate, t.inner)
		if p != n.Predicate || !slices.Equal(args, n.Args) {
			m := New(Call, 0, args...)
			m.Extra = &Extra{Predicate: p}
			m.Include(p.definition)
			return m
		}
	}
	switch {
	case slices.Equal(args, n.Args):
		return t.e
	case n.Op == Exists || n.Op == ForAll:
		return Quantify(n.Op, s.renameAll(n.Bound, t.inner), args[0])
	}
	return n.With(args)
}

// predicate returns the copy of p, whose body is copied in the given scope.
func (s *substitution) predicate(p *Predicate, in scope) *Predicate {
	body := s.result(p.Body(), in)
	if body == p.Body() {
		return p
	}
	key := occurrence{p.definition, in}
	if s.predicates[key] == nil {
		s.predicates[key] = NewPredicate(p.name, s.renameAll(p.params, in), New(Call, 0, body))
	}
	return s.predicates[key]
}

func (s *substitution) renameAll(vars []*Node, in scope) []*Node {
	renamed := make([]*Node, len(vars))
	for i, v := range vars {
		renamed[i] = s.rename(v, in)
	}
	return renamed
}
