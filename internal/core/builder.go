package core

import (
	"fmt"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
)

// MaxVars is the most variables that may be free in one sub-formula. It bounds
// the depth of every diagram, and so of the recursions over them.
const MaxVars = 1 << 18

// mapEntryBytes is about what a small entry takes in a Go map.
const mapEntryBytes = 64

// A Builder makes formulas. It stays usable after its budget has stopped it.
type Builder struct {
	// Origin is given to each new shape.
	Origin fmt.Stringer

	b      *budget.Budget
	bytes  int64
	shapes map[uint64]*Shape
	count  uint32
	fresh  int
	truth  *Shape

	disabled  Rewrite
	relations map[Relation]int64

	rewrites map[string]Formula // results of exists and substitute, over parameters
	key      []byte
	ties     map[*Shape][]tie
	values   []Value // a stack, for Substitute

	// Scratch space, never held across a call that makes a formula.
	table varTable
	links []link
	vars  []Var
	kids  []Formula
	list  []Formula
	graph tieGraph

	longest int // of the conjunctions so far
}

// NewBuilder returns a builder that is paid for from b.
func NewBuilder(b *budget.Budget) *Builder {
	return &Builder{b: b, shapes: map[uint64]*Shape{}, rewrites: map[string]Formula{}, truth: &Shape{Size: 1}}
}

// Attach makes b pay for all that c holds and does from now on.
func (c *Builder) Attach(b *budget.Budget) {
	c.b = b
	b.Keep(c.bytes)
}

// Size returns the bytes that c holds.
func (c *Builder) Size() int64 { return c.bytes }

// Keep pays for n bytes that live as long as c does.
func (c *Builder) Keep(n int64) {
	c.b.Keep(n)
	c.bytes += n
}

// Fresh returns a new variable.
func (c *Builder) Fresh(sort Sort) Var {
	if c.fresh++; c.fresh >= 1<<28 {
		budget.Overflow("variables")
	}
	c.Keep(32) // its entries in c.table
	return Param(c.fresh, sort) | freshBit
}

// make returns the formula of an operator, given over the variables args, which
// are distinct. The bound variable of an Exists is not among them.
func (c *Builder) make(s Shape, args []Var, kids []Formula) Formula {
	if len(args) > MaxVars {
		budget.Overflow("free variables")
	}
	c.table.reset()
	h := combine(uint64(s.Op), uint64(s.K))
	for i, v := range args {
		c.table.set(v, int32(i))
		h = combine(h, uint64(v.Sort()))
	}
	if s.Op == Exists {
		c.table.set(s.Bound, int32(len(args)))
		s.Bound = Param(len(args), s.Bound.Sort())
	}
	total := 0
	for _, kid := range kids {
		total += len(kid.Args)
	}
	c.vars, c.kids = slices.Grow(c.vars[:0], total), slices.Grow(c.kids[:0], len(kids))
	for _, kid := range kids {
		c.b.Step(1 + len(kid.Args)/4)
		start := len(c.vars)
		for _, v := range kid.Args {
			i, _ := c.table.get(v)
			c.vars = append(c.vars, Param(int(i), v.Sort()))
		}
		kid.Args = c.vars[start:]
		c.kids = append(c.kids, kid)
		h = combine(h, kid.hash()+uint64(index(kid.Neg)))
	}
	c.b.Step(4)
	for old := c.shapes[h]; old != nil; old = old.next {
		if old.Op == s.Op && old.K == s.K && slices.Equal(old.OnTrack, s.OnTrack) &&
			slices.EqualFunc(old.Kids, c.kids, Formula.equal) &&
			slices.EqualFunc(old.Params, args, func(p, v Var) bool { return p.Sort() == v.Sort() }) {
			return Formula{Shape: old, Args: args}
		}
	}
	return Formula{Shape: c.add(s, h, args), Args: args}
}

// add stores the shape whose kids are in c.kids and c.vars.
func (c *Builder) add(s Shape, hash uint64, args []Var) *Shape {
	const shapeBytes, kidBytes = 224, 40
	c.Keep(shapeBytes + kidBytes*int64(len(c.kids)) + 4*int64(len(c.vars)) + 9*int64(len(args)))
	c.Keep(budget.SizeOf(s.OnTrack))
	if c.count++; c.count == 0 {
		budget.Overflow("sub-formulas")
	}
	vars := make([]Var, len(args)+len(c.vars))
	s.Params, vars = vars[:len(args):len(args)], vars[len(args):]
	for i, v := range args {
		s.Params[i] = Param(i, v.Sort())
	}
	s.Kids, s.Size = make([]Formula, len(c.kids)), 1
	for i := range s.Kids {
		c.b.Step(1)
		kid := &s.Kids[i]
		*kid = c.kids[i]
		n := copy(vars, kid.Args)
		kid.Args, vars = vars[:n:n], vars[n:]
		s.Size = min(s.Size+kid.Size, maxSize)
		s.Height = max(s.Height, kid.Height)
		s.Largest = max(s.Largest, kid.Largest)
	}
	if s.Op == Exists {
		s.Height++
	}
	if s.Op > Related {
		s.Largest = s.K
	}
	s.roles = rolesOf(&s)
	s.id, s.Origin, s.next = c.count, c.Origin, c.shapes[hash]
	c.shapes[hash] = &s
	return &s
}

// remember stores the result of the rewrite that key describes.
func (c *Builder) remember(key string, f Formula) {
	c.Keep(int64(192 + len(key) + 4*len(f.Args)))
	c.rewrites[key] = f
}

func index(v bool) int {
	if v {
		return 1
	}
	return 0
}

// A varTable maps variables to numbers, and is emptied in constant time.
type varTable struct {
	entries []varEntry
	stamp   uint32
}

type varEntry struct {
	stamp uint32
	value int32
}

// slot returns a small number that no other variable has, and 0 for NoVar. Two
// parameters that differ only in their sort are never in one formula.
func (v Var) slot() int { return int(v>>2) + 1 }

func (t *varTable) reset() {
	if t.stamp++; t.stamp == 0 {
		clear(t.entries)
		t.stamp++
	}
}

func (t *varTable) get(v Var) (int32, bool) {
	if i := v.slot(); i < len(t.entries) && t.entries[i].stamp == t.stamp {
		return t.entries[i].value, true
	}
	return 0, false
}

func (t *varTable) set(v Var, value int32) {
	i := v.slot()
	if i >= len(t.entries) {
		t.entries = append(t.entries, make([]varEntry, i+64-len(t.entries))...)
	}
	t.entries[i] = varEntry{t.stamp, value}
}
