package ground

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/dd"
	"github.com/selkie-solver/selkie/internal/sat"
)

// An encoder remembers the literal of each shape in each environment.
type encoder struct {
	classifier *Classifier
	variables  map[core.Var]operand

	shapeIDs  map[*core.Shape]int32
	keys      dd.Lists[int32] // a shape and its operands
	encodings []encoding      // by key
	walls     map[*core.Shape]*walls

	frames frames
	key    []int32
	lits   []sat.Lit // a stack
}

type encoding struct {
	lit      sat.Lit
	polarity polarity // in which it has been encoded; none if it has no literal yet
	// required holds its requirement, and that of its negation, once made.
	required [2]*requirement
}

// A polarity says which truth values of a sub-formula can help the whole.
type polarity uint8

const (
	positive polarity = 1 << iota
	negative
	both = positive | negative
)

func (p polarity) flippedIf(neg bool) polarity {
	if neg && p != both {
		return p ^ both
	}
	return p
}

// A requirement is a formula that holds when its guard does. Its outer
// conjunctions and disjunctions need no gates.
type requirement struct {
	guard   sat.Lit // true, for a fact
	clauses [][]sat.Lit
}

// operands returns the operands of the problem's variables.
func (c *circuit) operands(vars []core.Var) environment {
	if c.variables == nil {
		c.variables = make(map[core.Var]operand, len(vars))
	}
	env := make(environment, len(vars))
	for i, v := range vars {
		c.b.Step(1)
		o, ok := c.variables[v]
		if !ok {
			c.b.Alloc(entryBytes)
			o = c.fresh(v.Sort())
			c.variables[v] = o
		}
		env[i] = o
	}
	return env
}

// require returns the requirement of f. A fact holds from now on.
func (c *circuit) require(f core.Formula, fact bool) *requirement {
	env := c.operands(f.Args)
	key := c.keyOf(f.Shape, env)
	side := 0
	if f.Neg {
		side = 1
	}
	r := c.encodings[key].required[side]
	if r == nil {
		r = &requirement{guard: sat.True}
		if !fact {
			r.guard = c.newLit(node{kind: kindBool})
		}
		c.addClauses(r, f, env, 0)
		c.encodings[key].required[side] = r
	}
	if fact && r.guard != sat.True {
		c.sat.Add(r.guard)
		r.guard = sat.True
	}
	return r
}

// addClauses adds f to r.
func (c *circuit) addClauses(r *requirement, f core.Formula, env environment, depth int) {
	// This walk does not notice sharing, so it stays near the top.
	const maxDepth = 3
	if f.IsAnd() && depth < maxDepth {
		for _, kid := range f.Kids {
			height := c.frames.height()
			c.addClauses(r, kid, c.frames.push(c.b, kid, env), depth+1)
			c.frames.popTo(height)
		}
		return
	}
	var clause []sat.Lit
	if f.IsOr() {
		clause = make([]sat.Lit, 0, len(f.Kids)+1)
		for _, kid := range f.Kids {
			clause = append(clause, c.encodeKid(kid, env, negative).Not())
		}
	} else {
		clause = append(make([]sat.Lit, 0, 2), c.encode(f.Shape, env, positive.flippedIf(f.Neg)).NotIf(f.Neg))
	}
	c.b.Alloc(budget.SizeOf(clause))
	c.sat.Add(append(clause, r.guard.Not())...)
	r.clauses = budget.Append(c.b, r.clauses, clause)
}

// encodeKid returns the literal of a kid of a shape whose environment is env.
func (c *circuit) encodeKid(kid core.Formula, env environment, p polarity) sat.Lit {
	height := c.frames.height()
	l := c.encode(kid.Shape, c.frames.push(c.b, kid, env), p.flippedIf(kid.Neg))
	c.frames.popTo(height)
	return l.NotIf(kid.Neg)
}

// encode returns the literal of a shape.
func (c *circuit) encode(s *core.Shape, env environment, p polarity) sat.Lit {
	switch s.Op {
	case core.Bool:
		return env[0].lit()
	case core.Has, core.In:
		return c.member(memberOf(s, env))
	case core.AtMost, core.At, core.Less, core.Equal:
		left, right, equal := comparison(s, env)
		if equal {
			return c.and(c.atLeast(left, right), c.atLeast(right, left))
		}
		return c.atLeast(left, right).Not()
	}
	if !c.b.Enter() {
		return budget.OnNewStack(c.b, func() sat.Lit { return c.encode(s, env, p) })
	}
	defer c.b.Leave()

	// A small shape is quicker to walk again than to look up, and finds its gates.
	const minRemembered = 16
	isGate := s.Op == core.And || s.Op == core.Iff
	if isGate && s.Size < minRemembered {
		return c.encodeGate(s, env, p)
	}
	if isGate && s.Height == 0 {
		p = both // only quantifiers depend on it
	}
	key := c.keyOf(s, env)
	old := c.encodings[key]
	l := old.lit
	switch {
	case p&^old.polarity == 0:
		return l
	case isGate:
		l = c.encodeGate(s, env, p)
	case old.polarity == 0:
		l = c.newQuantifier(s, env)
	}
	if !isGate {
		c.prepare(c.quantifiers[c.nodes[l.Var()].index], p&^old.polarity)
	}
	c.encodings[key].lit = l
	c.encodings[key].polarity |= p
	return l
}

// keyOf returns the index in c.encodings for a shape in an environment.
func (c *circuit) keyOf(s *core.Shape, env environment) int32 {
	id, ok := c.shapeIDs[s]
	if !ok {
		c.b.Alloc(entryBytes)
		id = int32(len(c.shapeIDs))
		put(&c.shapeIDs, s, id)
	}
	c.key = append(c.key[:0], id)
	for _, o := range env {
		c.key = append(c.key, o.id)
	}
	for i, o := range env {
		if o.offset != 0 {
			c.key = append(c.key, int32(i), int32(o.offset), int32(o.offset>>32))
		}
	}
	key, added := c.keys.Add(c.b, c.key)
	if added {
		c.encodings = budget.Append(c.b, c.encodings, encoding{})
	}
	return key
}

func (c *circuit) encodeGate(s *core.Shape, env environment, p polarity) sat.Lit {
	if s.Op == core.Iff {
		return c.iff(c.encodeKid(s.Kids[0], env, both), c.encodeKid(s.Kids[1], env, both))
	}
	start := len(c.lits)
	for _, kid := range s.Kids {
		l := c.encodeKid(kid, env, p)
		c.lits = append(c.lits, l)
		if l == sat.False {
			break
		}
	}
	inputs := c.lits[start:]
	c.lits = c.lits[:start]
	return c.and(inputs...)
}

func (c *circuit) newQuantifier(s *core.Shape, env environment) sat.Lit {
	const quantifierBytes = 160
	q := &quantifier{shape: s, env: slices.Clone(env)}
	c.b.Alloc(quantifierBytes + budget.SizeOf(q.env))
	n := node{kind: kindOpaque, index: int32(len(c.quantifiers))}
	if s.Op == core.Exists && c.classifier.of(s).evaluable {
		n.kind = kindQuantifier
	}
	q.lit = c.newLit(n)
	c.quantifiers = append(c.quantifiers, q)
	return q.lit
}

// prepare readies q to be needed in a polarity. As an existential it gets a
// witness, unless that would be a set which only the theory can find.
func (c *circuit) prepare(q *quantifier, p polarity) {
	if q.shape.Op != core.Exists {
		return
	}
	t := c.classifier.of(q.shape)
	sort := q.shape.Bound.Sort()
	if p&negative != 0 && t.evaluable {
		c.wallsOf(q.shape)
	}
	if p&positive != 0 && (sort != core.SortSet || t.positive) {
		q.witness = c.encodeKid(q.shape.Kids[0], q.env.with(c.fresh(sort)), positive)
		q.opened = true
		c.sat.Add(q.lit.Not(), q.witness)
	}
}
