package translate

// The universes of a program are disjoint subtrees of one tree. So each variable is guarded by
// the list that it was declared with, and "^" stops at the root of a universe.

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
	"github.com/selkie-solver/selkie/ws2s"
)

// A region is where a variable ranges: over whole universes, and the nodes with some labels.
type region struct{ universes, labels []int32 }

func (l *trees) everywhere() (r region) {
	l.t.b.Scan(len(l.Universes))
	for u := range int32(max(len(l.Universes), 1)) {
		r.universes = append(r.universes, u)
	}
	return r
}

func (l *trees) union(r, other region) region {
	merge := func(x, y []int32) []int32 {
		both := slices.Concat(x, y)
		budget.Sort(l.t.b, both)
		return slices.Compact(both)
	}
	return region{merge(r.universes, other.universes), merge(r.labels, other.labels)}
}

// touched returns the universes in which r has nodes.
func (r region) touched(l *trees) []int32 {
	owners := region{}
	for _, label := range r.labels {
		if u := l.Guide[label].Universe; u >= 0 {
			owners.universes = append(owners.universes, u)
		}
	}
	return l.union(r, owners).universes
}

// listed returns the region of a list that is read in e.
func (l *trees) listed(list []*syntax.Symbol, e *env) (r region) {
	for _, sym := range list {
		r = l.union(r, l.named(sym, e))
	}
	return r
}

// named returns the region that a name stands for in e. A parameter has that of its argument,
// so a routine that asks for it has no shared form.
func (l *trees) named(sym *syntax.Symbol, e *env) region {
	if !l.t.b.Enter() {
		return budget.OnNewStack(l.t.b, func() region { return l.named(sym, e) })
	}
	defer l.t.b.Leave()
	switch {
	case sym.Place != nil && sym.Kind == syntax.LabelName:
		return region{labels: []int32{sym.Index}}
	case len(l.Universes) <= 1:
		return l.everywhere()
	case sym.Place != nil && sym.Kind == syntax.UniverseName:
		return region{universes: []int32{sym.Index}}
	case sym.Global:
		return l.regionOf(l.t.globals[sym.Slot])
	}
	return l.regionOf(e.vars[sym.Slot])
}

func (l *trees) regionOf(v *variable) region {
	if v == nil || v.root().isParam {
		l.t.unshare()
		return region{universes: []int32{0}}
	}
	v = v.root()
	if v.region == nil {
		var r region
		switch {
		case v.text != nil:
			r = l.ofTerm(v.text, v.env)
		case v.named != nil:
			r = l.ofTerm(v.named, v.env)
		case v.sym.Place != nil && v.sym != l.t.prog.Bound:
			r = l.listed(v.sym.Regions, v.env)
		default:
			r = l.everywhere()
		}
		l.t.b.Alloc(entryBytes + budget.SizeOf(r.universes) + budget.SizeOf(r.labels))
		v.region = &r
	}
	return *v.region
}

// ofTerm returns the universes that a term may have nodes in.
func (l *trees) ofTerm(n *syntax.Node, e *env) (r region) {
	for stack := []*syntax.Node{n}; len(stack) > 0; {
		l.t.b.Step(1)
		n = stack[len(stack)-1]
		stack = append(stack[:len(stack)-1], n.Args...)
		switch n.Op {
		case syntax.Var:
			r = l.union(r, l.named(n.Symbol, e))
		case syntax.Root:
			r = l.union(r, l.listed(n.Regions, e))
		}
	}
	return region{universes: r.touched(l)}
}

// passUniverses gives the parameters of a call that are universes their arguments, in e.
func (t *translator) passUniverses(call *syntax.Node, e *env) {
	args := call.Regions
	for _, param := range call.Symbol.Routine.Signature {
		if param.Place != nil {
			r := t.logic.(*trees).named(args[0], t.env)
			e.vars[param.Slot], args = &variable{sym: param, region: &r}, args[1:]
		}
	}
}

func (l *trees) domain(v *variable) Expr {
	if l.roots == nil || v.sym.Sort == syntax.Bool || v.named != nil {
		return nil
	}
	return l.inside(v.value, l.regionOf(v))
}

// inside returns the formula that a node or a set lies in r.
func (l *trees) inside(e Expr, r region) ws2s.Formula {
	if l.roots == nil {
		return ws2s.True()
	}
	l.t.b.Step(8 * (1 + len(r.universes)))
	l.t.b.Alloc(4 * nodeBytes * int64(1+len(r.universes)))
	return each(e, func(p ws2s.Node) ws2s.Formula {
		var cases []ws2s.Formula
		for _, u := range r.universes {
			cases = append(cases, ws2s.AncestorEq(l.rootOf(u), p))
		}
		if len(r.labels) > 0 {
			cases = append(cases, l.hasLabel(r.labels)(p))
		}
		return ws2s.Or(cases...)
	})
}

func (l *trees) rootOf(universe int32) ws2s.Node {
	if len(l.Universes) == 0 {
		return ws2s.Root()
	}
	return ws2s.At(ws2s.Path(l.Universes[universe].Root))
}

func (l *trees) rootsOf(universes []int32) ws2s.Set {
	l.t.b.Alloc(2 * nodeBytes * int64(len(universes)))
	roots := make([]ws2s.Node, len(universes))
	for i, u := range universes {
		roots[i] = l.rootOf(u)
	}
	return ws2s.SetOf(roots...)
}

// root translates root, root(U) or root(x).
func (l *trees) root(n *syntax.Node) ws2s.Node {
	if n.Regions == nil {
		if len(l.Universes) > 0 {
			l.t.fail(n.Pos, `a program with universes must say whose root it means, as in "root(%s)"`, l.Universes[0].Name)
		}
		return ws2s.Root()
	}
	universes := l.listed(n.Regions, l.t.env).touched(l)
	switch {
	case len(universes) == 1:
		return l.rootOf(universes[0])
	case !l.t.sharing() || !l.t.instance.open: // or else the region was a stand-in
		l.t.fail(n.Pos, "%s does not lie in just one universe, so it has no root", syntax.Quote(n.Regions[0].Name))
	}
	return ws2s.Root()
}

// parent returns the parent of a node, or the parents of a set.
func (l *trees) parent(e Expr) Expr {
	set, isSet := e.(ws2s.Set)
	switch {
	case isSet && l.roots == nil:
		return ws2s.Parents(set)
	case isSet:
		return ws2s.Union(ws2s.Parents(ws2s.Diff(set, l.roots)), ws2s.Intersect(set, l.roots))
	}
	node := e.(ws2s.Node)
	if l.roots == nil {
		return ws2s.Parent(node)
	}
	return ws2s.IfNode(ws2s.In(node, l.roots), node, ws2s.Parent(node))
}
