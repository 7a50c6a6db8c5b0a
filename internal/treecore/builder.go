package treecore

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/tree"
)

// MaxVars is the most variables that may be free in one sub-formula. It bounds the depth of
// every diagram, and so of the recursions over them.
const MaxVars = 1 << 16

// About what things take, in bytes, with the slack of the tables that hold them.
const (
	shapeBytes = 320
	entryBytes = 128 // of a map, without its key
	kidBytes   = 48
	placeBytes = 12
	varBytes   = 48
)

// A Builder makes formulas, and simplifies them as it does. It stays usable after its
// budget has stopped it.
type Builder struct {
	b      *budget.Budget
	parent *Builder // whose shapes and constants it uses, or nil

	truth     *Shape
	shapes    map[string]*Shape
	constants map[string]*Constant
	tables    map[*tree.Table]uint32
	rewritten map[string]Part // the results of rewrites, over the variables of their keys
	ids       uint32          // given out so far

	// Scratch space, never held across a call that makes a formula.
	key   []byte
	slots []slot // by variable
	stamp uint64 // of the slots that count
}

// A slot is what one pass notes of a variable.
type slot struct {
	stamp      uint64
	place      int32
	prev, next Var
}

// NewBuilder returns a builder that is paid for from b.
func NewBuilder(b *budget.Budget) *Builder {
	return (&Builder{truth: &Shape{Size: 1}}).Fork(b)
}

// Fork returns a builder that goes on from c, and is paid for from b. While it is in use, c
// must make nothing. Several forks may then work at once.
func (c *Builder) Fork(b *budget.Budget) *Builder {
	b.Keep(varBytes * int64(len(c.slots)))
	b.Scan(len(c.slots))
	return &Builder{
		b: b, parent: c, truth: c.truth, ids: c.ids, slots: make([]slot, len(c.slots)),
		shapes: map[string]*Shape{}, constants: map[string]*Constant{},
		tables: map[*tree.Table]uint32{}, rewritten: map[string]Part{},
	}
}

// Fresh returns a new variable.
func (c *Builder) Fresh(sort Sort) Var {
	if len(c.slots) == math.MaxInt32>>sortBits {
		budget.Overflow("variables")
	}
	c.b.Keep(varBytes)
	c.slots = append(c.slots, slot{})
	return Var(len(c.slots)-1)<<sortBits | Var(sort)
}

func (c *Builder) newID() uint32 {
	if c.ids == math.MaxUint32 {
		budget.Overflow("sub-formulas")
	}
	c.ids++
	return c.ids
}

// Constant returns the set of some paths.
func (c *Builder) Constant(paths ...string) *Constant {
	paths = slices.Clone(paths)
	budget.Sort(c.b, paths)
	paths = slices.Compact(paths)
	c.key = c.key[:0]
	for _, path := range paths {
		c.b.Scan(len(path))
		c.spellText(path)
	}
	for owner := c; owner != nil; owner = owner.parent {
		if k := owner.constants[string(c.key)]; k != nil {
			return k
		}
	}
	c.b.Keep(entryBytes + 2*int64(len(c.key)) + budget.SizeOf(paths))
	k := &Constant{paths, c.newID()}
	c.constants[string(c.key)] = k
	return k
}

func (c *Builder) spell(numbers ...int) {
	for _, n := range numbers {
		c.key = binary.AppendVarint(c.key, int64(n))
	}
}

func (c *Builder) spellText(text string) {
	c.spell(len(text))
	c.key = append(c.key, text...)
}

// signed returns a number for the shape of f and its sign.
func signed(s *Shape, neg bool) int {
	if neg {
		return ^int(s.id)
	}
	return int(s.id)
}

// forget starts a pass in which no variable has a place.
func (c *Builder) forget() { c.stamp++ }

// placeOf returns the place that v has in this pass, or -1.
func (c *Builder) placeOf(v Var) int {
	if s := &c.slots[v.index()]; s.stamp == c.stamp {
		return int(s.place)
	}
	return -1
}

func (c *Builder) setPlace(v Var, place int) {
	s := &c.slots[v.index()]
	s.stamp, s.place = c.stamp, int32(place)
}

// number starts a pass in which each of vars has its index for a place.
func (c *Builder) number(vars []Var) {
	c.b.Scan(len(vars))
	c.forget()
	for i, v := range vars {
		c.setPlace(v, i)
	}
}

// part returns f over the places of this pass.
func (c *Builder) part(f Formula) Part {
	places := make([]int, len(f.Args))
	for i, v := range f.Args {
		places[i] = c.placeOf(v)
	}
	return Part{f.Shape, f.Neg, places}
}

// PartOf returns f over the places of vars, which include its own.
func (c *Builder) PartOf(f Formula, vars []Var) Part {
	c.number(vars)
	return c.part(f)
}

// intern returns the formula with the operator of like and the given kids, whose variables
// are args and then bound.
func (c *Builder) intern(like Shape, args, bound []Var, kids ...Formula) Formula {
	if len(args)+len(bound) > MaxVars {
		budget.Overflow("free variables")
	}
	c.b.Step(budget.RecordSteps)
	c.number(args)
	for i, v := range bound {
		c.setPlace(v, len(args)+i)
	}
	c.key = append(c.key[:0], byte(like.Op))
	c.spell(len(args))
	for _, kid := range kids {
		c.b.Scan(len(kid.Args))
		c.spell(signed(kid.Shape, kid.Neg))
		for _, v := range kid.Args {
			c.spell(c.placeOf(v))
		}
	}
	if like.IsAtom() {
		c.spellAtom(&like)
	}
	for owner := c; owner != nil; owner = owner.parent {
		if s := owner.shapes[string(c.key)]; s != nil {
			return Formula{Shape: s, Args: args}
		}
	}
	return Formula{Shape: c.add(like, args, kids), Args: args}
}

// add stores a new shape under c.key.
func (c *Builder) add(s Shape, args []Var, kids []Formula) *Shape {
	c.b.Keep(shapeBytes + 2*int64(len(c.key)) + placeBytes*int64(len(args)))
	s.id, s.Size = c.newID(), 1
	s.Sorts, s.polarities = make([]Sort, len(args)), make([]polarity, len(args))
	for i, v := range args {
		s.Sorts[i] = v.Sort()
		switch {
		case s.Op == In || s.Op == Bool:
			s.polarities[i] = positive
		case s.Op != And && s.Op != Exists:
			s.polarities[i] = mixed
		}
	}
	s.Kids = make([]Part, len(kids))
	for i, kid := range kids {
		c.b.Keep(kidBytes + placeBytes*int64(len(kid.Args)))
		s.Kids[i] = c.part(kid)
		s.Size = min(s.Size+kid.Size, maxSize)
		s.Height = max(s.Height, kid.Height)
		for j, place := range s.Kids[i].Places {
			if place < len(args) {
				s.polarities[place] |= kid.polarities[j].negatedIf(kid.Neg)
			}
		}
	}
	if s.Op == Exists {
		s.Height++
	}
	c.shapes[string(c.key)] = &s
	return &s
}

// cached returns the result of the rewrite that c.key describes, which is about vars. It
// calls rewrite only the first time.
func (c *Builder) cached(vars []Var, rewrite func() Formula) Formula {
	c.b.Step(budget.RecordSteps)
	if p, ok := c.rewritten[string(c.key)]; ok {
		return p.Of(vars)
	}
	key := string(c.key)
	f := c.descend(rewrite)
	c.b.Keep(entryBytes + int64(len(key)) + placeBytes*int64(len(f.Args)))
	c.number(vars)
	c.rewritten[key] = c.part(f)
	return f
}

// descend calls f as a level of a recursion.
func (c *Builder) descend(f func() Formula) Formula {
	if !c.b.Enter() {
		return budget.OnNewStack(c.b, f)
	}
	defer c.b.Leave()
	defer c.b.Release(c.b.Held())
	return f()
}
