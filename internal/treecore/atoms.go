package treecore

import (
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/internal/tree"
)

// Bool returns the formula that v is true.
func (c *Builder) Bool(v Var) Formula { return c.intern(Shape{Op: Bool}, []Var{v}, nil) }

// In returns t ∈ set.
func (c *Builder) In(t Term, set Var) Formula { return c.atom(In, []Term{t}, set) }

// Among returns t ∈ k.
func (c *Builder) Among(t Term, k *Constant) Formula {
	if t.From == NoVar {
		_, found := slices.BinarySearch(k.Paths, t.Path)
		return c.Const(found)
	}
	if t.Path != "" {
		var starts []string
		c.b.Scan(len(k.Paths))
		for _, path := range k.Paths {
			if start, ok := strings.CutSuffix(path, t.Path); ok {
				starts = append(starts, start)
			}
		}
		k = c.Constant(starts...)
	}
	if len(k.Paths) == 0 {
		return c.Const(false)
	}
	return c.intern(Shape{Op: Among, Constant: k}, []Var{t.From}, nil)
}

// Exactly returns set = k.
func (c *Builder) Exactly(set Var, k *Constant) Formula {
	if len(k.Paths) == 0 { // in this form it has a polarity
		x := c.Fresh(SortNode)
		return c.bind([]Var{x}, c.In(Term{From: x}, set)).Not()
	}
	return c.intern(Shape{Op: Exactly, Constant: k}, []Var{set}, nil)
}

// Equal returns t = u. Two paths that lead to one node end alike, so the shorter is cut off
// the longer.
func (c *Builder) Equal(t, u Term) Formula {
	switch {
	case t.From == u.From:
		return c.Const(t.Path == u.Path)
	case t.From == NoVar:
		return c.Among(u, c.Constant(t.Path))
	case u.From == NoVar:
		return c.Among(t, c.Constant(u.Path))
	case len(t.Path) < len(u.Path):
		t, u = u, t
	}
	start, ok := strings.CutSuffix(t.Path, u.Path)
	if !ok {
		return c.Const(false)
	}
	return c.atom(Equal, []Term{{t.From, start}, {From: u.From}})
}

// Prefix returns "t is a prefix of u", or "a proper prefix".
func (c *Builder) Prefix(t, u Term, proper bool) Formula {
	root := Term{From: NoVar}
	switch {
	case t.From == u.From:
		return c.Const(strings.HasPrefix(u.Path, t.Path) && !(proper && t.Path == u.Path))
	case proper && u.Path != "":
		return c.Prefix(t, Term{u.From, u.Path[:len(u.Path)-1]}, false)
	case proper && u == root:
		return c.Const(false)
	case proper && t == root:
		return c.Equal(u, root).Not()
	case proper:
		return c.atom(Under, []Term{t, u})
	case t == root:
		return c.Const(true)
	case u == root:
		return c.Equal(t, root)
	}
	return c.atom(Below, []Term{t, u})
}

// Within returns the formula that no path that v holds is longer than depth.
func (c *Builder) Within(v Var, depth int) Formula {
	if v.Sort() == SortBool {
		return c.Const(true)
	}
	node := Term{From: c.Fresh(SortNode)}
	deeper := c.Const(true) // whether node has at least so many ancestors
	for range depth + 1 {
		child := Term{From: c.Fresh(SortNode)}
		deeper = c.bind([]Var{node.From}, c.And(deeper, c.Prefix(node, child, true)))
		node = child
	}
	if v.Sort() == SortNode {
		return Formula{deeper.Shape, true, []Var{v}}
	}
	return c.bind([]Var{node.From}, c.And(deeper, c.In(node, v))).Not()
}

// Accepts returns the formula that a table accepts distinct variables.
func (c *Builder) Accepts(table *tree.Table, args []Var) Formula {
	return c.intern(Shape{Op: Accepts, Table: table}, args, nil)
}

// atom returns an atom on terms, which start at different places, and further variables.
func (c *Builder) atom(op Op, terms []Term, further ...Var) Formula {
	s := Shape{Op: op}
	var args []Var
	for i, t := range terms {
		s.Terms[i] = Operand{t.From == NoVar, t.Path}
		if t.From != NoVar {
			args = append(args, t.From)
		}
	}
	return c.intern(s, append(args, further...), nil)
}

func (c *Builder) spellAtom(s *Shape) {
	for _, t := range s.Terms {
		c.b.Scan(len(t.Path))
		c.spellText(t.Path)
		if t.Rooted {
			c.spell(-1)
		}
	}
	switch {
	case s.Constant != nil:
		c.spell(int(s.Constant.id))
	case s.Table != nil:
		c.spell(int(c.tableID(s.Table)))
	}
}

func (c *Builder) tableID(table *tree.Table) uint32 {
	for owner := c; owner != nil; owner = owner.parent {
		if id, ok := owner.tables[table]; ok {
			return id
		}
	}
	c.tables[table] = c.newID()
	return c.tables[table]
}
