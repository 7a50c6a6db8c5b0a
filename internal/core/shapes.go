package core

// A shape is found by writing the kids of an operator over the positions of its
// arguments. Both of
//
//	x ∈ S ∧ x < y   with the arguments x, y, S
//	z ∈ T ∧ z < x   with the arguments z, x, T
//
// become In(0, 2) ∧ Less(0, 1), which is stored once.

import (
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/audit"
	"github.com/selkie-solver/selkie/internal/budget"
)

// The bytes of a shape with its place in the table, of a kid, of a kid's argument,
// and of a parameter with its role and the argument that it had at first.
const (
	shapeBytes = 256
	kidBytes   = 48
	argBytes   = 5
	paramBytes = 10
)

// maxShapes leaves half of the ids to a side builder.
const maxShapes = math.MaxUint32 / 2

// intern returns the formula of an operator, given over the variables args, which
// are distinct. The bound variable of an Exists is not among them.
func (c *Builder) intern(s *Shape, args []Var, kids []Formula) Formula {
	if len(args) > MaxVars {
		budget.Overflow("free variables")
	}
	hash := combine(uint64(s.Op), uint64(s.K))
	for _, v := range args {
		hash = combine(hash, uint64(v.Sort()))
	}
	c.vars, c.kids = c.vars[:0], c.kids[:0]
	if len(kids) > 0 {
		hash = c.overParams(hash, s, args, kids)
	}
	c.b.Step(budget.ObjectSteps)
	if len(c.values) == 0 {
		c.written += int64(1 + len(kids))
	}
	s.digest = uint32(hash >> 32)
	for old := c.shapes.chain(s.digest); old != nil; old = old.next {
		if old.digest == s.digest && c.isSame(old, s, args) {
			return Formula{Shape: old, Args: args}
		}
	}
	return Formula{Shape: c.add(s, args), Args: args}
}

// overParams writes kids over parameters into c.kids and c.vars, makes the bound
// variable of s one too, and adds the kids to hash.
func (c *Builder) overParams(hash uint64, s *Shape, args []Var, kids []Formula) uint64 {
	c.table.reset()
	for i, v := range args {
		c.table.set(v, int32(i))
	}
	if s.Op == Exists {
		c.table.set(s.Bound, int32(len(args)))
		s.Bound = Param(len(args), s.Bound.Sort())
	}
	total := 0
	for _, kid := range kids {
		total += len(kid.Args)
	}
	c.vars = reserve(c.vars, total)
	c.kids = reserve(c.kids, len(kids))
	for _, kid := range kids {
		c.b.Scan(len(kid.Args))
		start := len(c.vars)
		for _, v := range kid.Args {
			i, _ := c.table.get(v)
			c.vars = append(c.vars, Param(int(i), v.Sort()))
		}
		kid.Args = c.vars[start:]
		c.kids = append(c.kids, kid)
		hash = combine(hash, kid.hash()+uint64(oneIf(kid.Neg)))
	}
	return hash
}

// reserve returns scratch space for n elements, which is s if that has the room.
func reserve[T any](s []T, n int) []T {
	const least = 16 // so that a small formula allocates it once
	if n <= cap(s) {
		return s[:0]
	}
	return make([]T, 0, max(n+n/4, least))
}

// isSame reports whether old is s with the kids in c.kids and the sorts of args.
func (c *Builder) isSame(old, s *Shape, args []Var) bool {
	return old.Op == s.Op && old.K == s.K && slices.Equal(old.OnTrack, s.OnTrack) &&
		slices.EqualFunc(old.Kids, c.kids, Formula.equal) &&
		slices.EqualFunc(old.Params, args, func(p, v Var) bool { return p.Sort() == v.Sort() })
}

// add stores a copy of like, with the kids in c.kids.
func (c *Builder) add(like *Shape, args []Var) *Shape {
	t := &c.shapes
	c.Keep(shapeBytes + kidBytes*int64(len(c.kids)) + argBytes*int64(len(c.vars)) +
		paramBytes*int64(len(args)) + budget.SizeOf(like.OnTrack))
	if t.count == maxShapes {
		budget.Overflow("sub-formulas")
	}
	s := &t.shapes.take(1)[0]
	*s = *like
	s.Params = t.vars.take(len(args))
	for i, v := range args {
		s.Params[i] = Param(i, v.Sort())
	}
	s.Kids = t.kids.take(len(c.kids))
	s.Size = 1
	for i, kid := range c.kids {
		c.b.Step(1)
		s.Kids[i] = Formula{kid.Shape, kid.Neg, t.vars.take(len(kid.Args))}
		copy(s.Kids[i].Args, kid.Args)
		s.Size = min(s.Size+kid.Size, maxSize)
		s.Height = max(s.Height, kid.Height)
		s.Largest = max(s.Largest, kid.Largest)
	}
	if s.Op == Exists {
		s.Height++
	}
	if s.Op > Related {
		s.Largest = s.K
		s.roles = atomRoles[s.Op]
	} else {
		s.roles = rolesOf(s, t.roles.take(len(args)+1))
	}
	s.Origin = c.Origin
	if audit.On {
		s.audit()
	}
	t.insert(c.b, s)
	return s
}

// A shapeTable owns the shapes of a builder, and finds them by their hashes.
type shapeTable struct {
	chains  []*Shape // a power of 2 of them, and no fewer than shapes
	count   uint32
	firstID uint32 // the ids are above it

	shapes slab[Shape]
	kids   slab[Formula]
	vars   slab[Var]
	roles  slab[role]
}

// chain returns the first of the shapes that may have the given hash.
func (t *shapeTable) chain(hash uint32) *Shape {
	if len(t.chains) == 0 {
		return nil
	}
	return t.chains[hash&uint32(len(t.chains)-1)]
}

func (t *shapeTable) insert(b *budget.Budget, s *Shape) {
	if int64(t.count) == int64(len(t.chains)) {
		t.grow(b)
	}
	t.count++
	s.id = t.firstID + t.count
	t.link(s)
}

func (t *shapeTable) link(s *Shape) {
	head := &t.chains[s.digest&uint32(len(t.chains)-1)]
	s.next, *head = *head, s
}

// grow doubles the chains. If it is stopped, the shapes that it has not moved yet are
// no longer found, which loses only their sharing.
func (t *shapeTable) grow(b *budget.Budget) {
	const (
		least     = 64
		pollEvery = 1 << 14
	)
	old := t.chains
	t.chains = make([]*Shape, max(2*len(old), least))
	for i, s := range old {
		if i%pollEvery == pollEvery-1 {
			b.Poll()
		}
		for s != nil {
			next := s.next
			t.link(s)
			s = next
		}
	}
}

// A slab cuts slices from larger ones, since all of them live equally long.
type slab[T any] struct {
	free  []T
	taken int
}

// take returns n zero elements. What it allocates ahead is a small part of all.
func (s *slab[T]) take(n int) []T {
	const least, most = 16, 1 << 12
	s.taken = min(s.taken+n, 8*most)
	if n > len(s.free) {
		size := max(s.taken/8, least)
		if n > size/4 {
			return make([]T, n)
		}
		s.free = make([]T, size)
	}
	part := s.free[:n:n]
	s.free = s.free[n:]
	return part
}
