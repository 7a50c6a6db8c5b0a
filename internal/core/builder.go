package core

import (
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
)

// MaxVars is the most variables that may be free in one sub-formula. It bounds
// the depth of every diagram, and so of the recursions over them.
const MaxVars = 1 << 18

// About what things take, in bytes, with the slack of the tables that hold them.
const (
	mapEntryBytes = 64  // a small entry in a Go map
	formulaBytes  = 64  // a formula with a few arguments, in a list
	rewriteBytes  = 192 // an entry of Builder.rewrites, without its key and arguments
	varBytes      = 32  // the entries of a variable in Builder.table
)

// A Builder makes formulas. It stays usable after its budget has stopped it.
type Builder struct {
	// Origin is given to each new shape.
	Origin fmt.Stringer

	b        *budget.Budget
	bytes    int64
	disabled Rewrite

	shapes    shapeTable
	truth     *Shape
	fresh     int   // the variables made so far
	written   int64 // the operators and operands that were made outside Substitute
	longest   int   // of the conjunctions so far
	relations map[Relation]int64
	edges     map[*Shape]edges

	rewrites map[string]Formula // their results, over parameters
	key      []byte             // of the one being looked up
	values   []Value            // a stack, for Substitute

	// Scratch space, never held across a call that makes a formula.
	table       varTable
	links       []link
	vars        []Var
	kids        []Formula
	list        []Formula
	constraints []constraint
	graph       hypergraph
	seenEdges   map[uint64]struct{}
}

// NewBuilder returns a builder that is paid for from b.
func NewBuilder(b *budget.Budget) *Builder { return &Builder{b: b, truth: &Shape{Size: 1}} }

// NewSideBuilder returns a builder whose formulas may have those of one other builder
// as parts. The two share no state, so each may serve another goroutine. It needs
// [Builder.Attach] before it is used.
func NewSideBuilder() *Builder {
	c := NewBuilder(nil)
	c.shapes.firstID = maxShapes
	return c
}

// Attach makes b pay for all that c holds and does from now on.
func (c *Builder) Attach(b *budget.Budget) {
	c.b = b
	b.Keep(c.bytes)
}

// Use makes b pay for what c does and adds from now on, but not for what it holds.
func (c *Builder) Use(b *budget.Budget) { c.b = b }

// Size returns the bytes that c holds.
func (c *Builder) Size() int64 { return c.bytes }

// Keep pays for n bytes that live as long as c does.
func (c *Builder) Keep(n int64) {
	c.b.Keep(n)
	c.bytes += n
}

// Fresh returns a new variable.
func (c *Builder) Fresh(sort Sort) Var {
	if c.fresh == maxIndex {
		budget.Overflow("variables")
	}
	c.Keep(varBytes)
	c.fresh++
	return Param(c.fresh, sort) | freshBit
}

// attempt runs a rewrite for at most so many steps, and reports whether it finished.
func (c *Builder) attempt(steps int64, rewrite func()) bool {
	defer c.b.Release(c.b.Held())
	origin := c.Origin
	finished := c.b.Try(steps, rewrite)
	c.Origin = origin
	return finished
}

// remember stores the result of the rewrite that key describes.
func (c *Builder) remember(key string, f Formula) {
	c.Keep(rewriteBytes + int64(len(key)) + budget.SizeOf(f.Args))
	if c.rewrites == nil {
		const typical = 48 // for a small formula with quantifiers
		c.rewrites = make(map[string]Formula, typical)
	}
	c.rewrites[key] = f
}

// oneIf returns 1 for true and 0 for false.
func oneIf(v bool) int {
	if v {
		return 1
	}
	return 0
}
