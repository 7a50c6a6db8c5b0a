package ws1s

import (
	"fmt"
	"slices"
	"strings"
)

// Substitution copies the parts of a formula that change, each once for each
// scope that it occurs in. With x replaced by y:
//
//	x < 3 & (ex1 x: x < z) & (ex1 y: x < y)
//	y < 3 & (ex1 x: x < z) & (ex1 y#2: y < y#2)
//
// The first quantifier hides x, so its part is kept. The second would capture the
// y that comes in, so it binds a new variable. A predicate's parameters are
// treated like the variables of a quantifier.

// Substitute returns f with the expression with[v] in place of each free variable
// v that is a key, and which must have its sort. It replaces them all at once, so
// variables can swap. It renames a bound variable that would capture one of a
// replacement. A part that f shares stays shared, and one that needs no change is
// kept.
//
// It takes time linear in the memory of its arguments. Where a copy would take
// more, because shared parts are under many different quantifiers, the result is
// a call of a predicate whose body is f.
func Substitute(f Formula, with map[Var]Expr) Formula {
	values, err := checkReplacements(with)
	if err != nil {
		return misuse("Substitute", err, callerOfBuilder)
	}
	if Validate(f) != nil {
		return abbreviate("Substitute", f, f)
	}
	s := newSubstitution(f, values)
	if result := s.run(f.self()); result != nil {
		return result.(Formula)
	}
	args := make([]Expr, len(s.replaced))
	for i, v := range s.replaced {
		args[i] = values[v.expr()]
	}
	return Define("substitute", s.replaced, f).Call(args...)
}

// checkReplacements returns the values by variable.
func checkReplacements(with map[Var]Expr) (map[*node]Expr, error) {
	values := make(map[*node]Expr, len(with))
	var errs []error
	for key, value := range with {
		v, keyFlaw := unwrap(key)
		e, flaw := unwrap(value)
		_, isVar := v.(Var)
		switch {
		case v == nil:
			errs = append(errs, fmt.Errorf("a key %s", keyFlaw))
		case !isVar || values[v.expr()] != nil:
			errs = append(errs, fmt.Errorf("the key %v is no variable, or occurs twice", v))
		case e == nil:
			errs = append(errs, fmt.Errorf("the replacement of %v %s", v, flaw))
		case e.expr().err != nil:
			errs = append(errs, e.expr().err)
		case sortOf(e) != sortOf(v):
			errs = append(errs, fmt.Errorf("the replacement of %v is a %s, not a %s", v, sortNames[sortOf(e)], sortNames[sortOf(v)]))
		default:
			values[v.expr()] = e
		}
	}
	if len(errs) == 0 {
		return values, nil
	}
	// The least one is the same on every run.
	return nil, slices.MinFunc(errs, func(a, b error) int { return strings.Compare(a.Error(), b.Error()) })
}

// copyFactor is how many times the work of one pass over a formula a
// substitution may take. A formula rarely shares a part among that many scopes.
const copyFactor = 16

type substitution struct {
	values   map[*node]Expr
	replaced Vars           // the keys that occur in the formula, in its order
	mentions map[*node]bool // the parts in which a key occurs, free or bound
	incoming map[*node]bool // the variables of the values
	renamed  map[*node]Var  // for those of incoming that the formula binds
	bits     map[*node]int  // the place in a scope of each key or incoming variable that is bound

	results    map[occurrence]Expr
	predicates map[occurrence]*Predicate // by definition
	work       int                       // what may still be done
}

// A scope is a set of bound variables, as a string of bits without zero bytes at the end.
type scope string

// An occurrence is a part of a formula in a scope.
type occurrence struct {
	*node
	scope
}

func (s scope) has(bit int) bool { return bit/8 < len(s) && s[bit/8]>>(bit%8)&1 == 1 }

func newSubstitution(f Formula, values map[*node]Expr) *substitution {
	s := &substitution{
		values: values, mentions: map[*node]bool{}, incoming: map[*node]bool{},
		renamed: map[*node]Var{}, bits: map[*node]int{},
		results: map[occurrence]Expr{}, predicates: map[occurrence]*Predicate{},
	}
	used := &node{op: OpAnd} // has the values as its operands, to walk them together
	for e := range Walk(f) {
		n := e.expr()
		s.work += copyFactor * cost(n)
		if value := values[n]; value != nil {
			s.replaced, used.args = append(s.replaced, e.(Var)), append(used.args, value)
			s.mentions[n] = true
		}
		mentions := func(part Expr) bool { return s.mentions[part.expr()] }
		if slices.ContainsFunc(n.args, mentions) || n.op == OpCall && mentions(n.predicate.body) {
			s.mentions[n] = true
		}
	}
	for e := range Walk((*formula)(used)) {
		if e.expr().op == OpVar {
			s.incoming[e.expr()] = true
		}
	}
	if len(s.replaced) == 1 { // where it is bound, nothing comes in to be captured
		delete(s.incoming, s.replaced[0].expr())
	}
	return s
}

// binding returns the variables that n binds, and the formula in which it does.
func (n *node) binding() (Vars, Expr) {
	switch n.op {
	case OpExists, OpForAll:
		return n.bound, n.args[0]
	case OpCall:
		return n.predicate.params, n.predicate.body
	}
	return nil, nil
}

func cost(n *node) int {
	vars, _ := n.binding()
	return 1 + len(n.args) + len(vars)
}

// A copyTask is a part whose own parts are being copied.
type copyTask struct {
	e            Expr
	outer, inner scope // around it, and of what it binds
	next         int   // the operand to copy next; after them comes the body of a predicate
}

// run returns the copy of root, or nil if that takes too much work. It does not
// recurse, since a conjunction can be of any depth.
func (s *substitution) run(root Expr) Expr {
	var stack []copyTask
	push := func(e Expr, in scope) {
		s.work -= len(in) / 8
		if s.result(e, in) == nil {
			s.work -= cost(e.expr())
			stack = append(stack, copyTask{e: e, outer: in, inner: s.enter(e.expr(), in)})
		}
	}
	push(root, "")
	for len(stack) > 0 && s.work >= 0 {
		t := stack[len(stack)-1]
		stack[len(stack)-1].next++
		switch n := t.e.expr(); {
		case t.next < len(n.args):
			push(n.args[t.next], t.operandScope())
		case t.next == len(n.args) && n.op == OpCall:
			push(n.predicate.body, t.inner)
		default:
			s.results[occurrence{n, t.outer}] = s.rebuild(t)
			stack = stack[:len(stack)-1]
		}
	}
	return s.result(root, "")
}

func (t copyTask) operandScope() scope {
	if t.e.expr().op == OpCall {
		return t.outer
	}
	return t.inner
}

// result returns the copy of e in a scope, or nil if it is still to be made.
func (s *substitution) result(e Expr, in scope) Expr {
	n := e.expr()
	switch {
	case in == "" && !s.mentions[n]:
		return e
	case n.op != OpVar:
		return s.results[occurrence{n, in}]
	case !s.isBound(n, in) && s.values[n] != nil:
		return s.values[n]
	}
	return s.rename(e.(Var), in)
}

func (s *substitution) isBound(v *node, in scope) bool {
	bit, ok := s.bits[v]
	return ok && in.has(bit)
}

// rename returns the variable that v becomes in a scope that does not replace it.
func (s *substitution) rename(v Var, in scope) Var {
	if !s.incoming[v.expr()] || !s.isBound(v.expr(), in) {
		return v
	}
	if s.renamed[v.expr()] == nil {
		s.renamed[v.expr()] = newVarLike(v)
	}
	return s.renamed[v.expr()]
}

func newVarLike(v Var) Var {
	switch v.(type) {
	case *BoolVar:
		return NewBool(v.Name())
	case *NatVar:
		return NewNat(v.Name())
	}
	return NewSet(v.Name())
}

// enter returns the scope of what n binds. Where no key occurs, its variables
// need neither hide nor be renamed, and leave the scope.
func (s *substitution) enter(n *node, outer scope) scope {
	vars, body := n.binding()
	if len(vars) == 0 {
		return outer
	}
	inner := []byte(outer)
	for _, v := range vars {
		if !s.mentions[v.expr()] && !s.incoming[v.expr()] {
			continue
		}
		bit, ok := s.bits[v.expr()]
		if !ok {
			bit = len(s.bits)
			s.bits[v.expr()] = bit
		}
		inner = append(inner, make([]byte, max(0, bit/8+1-len(inner)))...)
		inner[bit/8] &^= 1 << (bit % 8)
		if s.mentions[body.expr()] {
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
func (s *substitution) rebuild(t copyTask) Expr {
	n := t.e.expr()
	args := make([]Expr, len(n.args))
	for i, arg := range n.args {
		args[i] = s.result(arg, t.operandScope())
	}
	if n.op == OpCall {
		p := s.predicate(n.predicate, t.inner)
		if p != n.predicate || !slices.Equal(args, n.args) {
			return p.Call(args...)
		}
	}
	switch {
	case slices.Equal(args, n.args):
		return t.e
	case n.op == OpExists || n.op == OpForAll:
		return quantify(n.op, s.renameAll(n.bound, t.inner), args[0].(Formula))
	}
	m := newNode(n.op, n.k, args...)
	m.extra = n.extra
	return likeOf(t.e, m)
}

// predicate returns the copy of p, whose body is copied in the given scope.
func (s *substitution) predicate(p *Predicate, in scope) *Predicate {
	body := s.result(p.body, in).(Formula)
	if body == p.body {
		return p
	}
	key := occurrence{p.def, in}
	if s.predicates[key] == nil {
		s.predicates[key] = Define(p.name, s.renameAll(p.params, in), body)
	}
	return s.predicates[key]
}

func (s *substitution) renameAll(vars Vars, in scope) Vars {
	renamed := make(Vars, len(vars))
	for i, v := range vars {
		renamed[i] = s.rename(v, in)
	}
	return renamed
}
