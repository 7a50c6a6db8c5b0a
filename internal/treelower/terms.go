package treelower

import (
	"slices"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/treecore"
	"github.com/selkie-solver/selkie/internal/treeexpr"
	"github.com/selkie-solver/selkie/internal/tuning"
)

var root = treecore.Term{From: treecore.NoVar}

// An operand is a term. If it starts at a helper, it has the definition that gives that
// exactly one value.
type operand struct {
	treecore.Term
	definition *treecore.Formula
}

// under returns f with the helpers of some operands bound around it.
func (l *Lowerer) under(f treecore.Formula, operands ...operand) treecore.Formula {
	var helpers []treecore.Var
	var conjuncts []treecore.Formula
	for _, o := range operands {
		if o.definition != nil {
			helpers, conjuncts = append(helpers, o.From), append(conjuncts, *o.definition)
		}
	}
	if helpers == nil {
		return f
	}
	return l.c.Exists(helpers, l.c.And(append(conjuncts, f)...))
}

// helper returns a new helper with the definition that define gives it.
func (l *Lowerer) helper(sort treecore.Sort, define func(v treecore.Term) treecore.Formula) operand {
	v := treecore.Term{From: l.c.Fresh(sort)}
	definition := define(v)
	return operand{v, &definition}
}

// name returns a helper with the value of e.
func (l *Lowerer) name(e *treeexpr.Expr) operand {
	c := l.c
	return l.helper(sorts[e.Sort], func(v treecore.Term) treecore.Formula {
		switch e.Sort {
		case treeexpr.Bool:
			return c.Iff(c.Bool(v.From), l.formula(e))
		case treeexpr.Set:
			return l.hasValue(v.From, e)
		}
		t := l.node(e)
		return l.under(c.Equal(t.Term, v), t)
	})
}

func (l *Lowerer) node(e *treeexpr.Expr) operand {
	switch e.Op {
	case treeexpr.Var:
		return operand{Term: treecore.Term{From: l.Var(e)}}
	case treeexpr.Root:
		return operand{Term: root}
	}
	t, ok := l.terms[e]
	if ok {
		return t
	}
	if !l.b.Enter() {
		return budget.OnNewStack(l.b, func() operand { return l.node(e) })
	}
	defer l.b.Leave()
	switch e.Op {
	case treeexpr.Follow:
		t = l.follow(e)
	case treeexpr.Parent:
		t = l.parent(l.node(e.Args[0]))
	default:
		condition, yes, no := l.formula(e.Args[0]), l.node(e.Args[1]), l.node(e.Args[2])
		t = l.helper(treecore.SortNode, func(v treecore.Term) treecore.Formula {
			return l.choice(condition, l.under(l.c.Equal(yes.Term, v), yes), l.under(l.c.Equal(no.Term, v), no))
		})
	}
	if l.survey.IsShared(e) {
		l.b.Keep(entryBytes + int64(len(t.Path)))
		l.terms[e] = t
	}
	return t
}

// follow joins the paths of a chain of steps at once.
func (l *Lowerer) follow(e *treeexpr.Expr) operand {
	paths, start := []string{e.Text}, e.Args[0]
	for ; start.Op == treeexpr.Follow && !l.survey.IsShared(start); start = start.Args[0] {
		l.b.Scan(len(start.Text))
		paths = append(paths, start.Text)
	}
	t := l.node(start)
	paths = append(paths, t.Path)
	slices.Reverse(paths)
	l.b.Scan(len(t.Path))
	t.Path = strings.Join(paths, "")
	return t
}

func (l *Lowerer) parent(t operand) operand {
	if t.Path != "" || t.From == treecore.NoVar {
		t.Path = t.Path[:max(len(t.Path)-1, 0)]
		return t
	}
	return l.helper(treecore.SortNode, func(v treecore.Term) treecore.Formula { return l.under(l.isParent(v, t.Term), t) })
}

// isParent returns the formula "p is the parent of child", where p has no path.
func (l *Lowerer) isParent(p, child treecore.Term) treecore.Formula {
	c := l.c
	return c.Or(
		c.Equal(treecore.Term{From: p.From, Path: "0"}, child),
		c.Equal(treecore.Term{From: p.From, Path: "1"}, child),
		c.And(c.Equal(p, root), c.Equal(child, root)))
}

func (l *Lowerer) choice(condition, yes, no treecore.Formula) treecore.Formula {
	return l.c.Or(l.c.And(condition, yes), l.c.And(condition.Not(), no))
}

// holds returns the formula t ∈ set.
func (l *Lowerer) holds(set *treeexpr.Expr, t treecore.Term) treecore.Formula {
	if set.Op == treeexpr.Var {
		return l.c.In(t, l.Var(set))
	}
	f := l.formula(set)
	values := treecore.Identity(f.Args)
	if i := slices.Index(f.Args, l.element.From); i >= 0 {
		values[i].Term = t
	}
	return l.c.Substitute(f, values)
}

// set returns the formula l.element ∈ e.
func (l *Lowerer) set(e *treeexpr.Expr) treecore.Formula {
	c, p := l.c, l.element
	switch e.Op {
	case treeexpr.Var:
		return c.In(p, l.Var(e))
	case treeexpr.Union:
		return c.Or(l.operands(e)...)
	case treeexpr.Intersect:
		return c.And(l.operands(e)...)
	case treeexpr.Diff:
		return c.And(l.formula(e.Args[0]), l.formula(e.Args[1]).Not())
	case treeexpr.If:
		return l.choice(l.formula(e.Args[0]), l.formula(e.Args[1]), l.formula(e.Args[2]))
	case treeexpr.Range:
		t, u := l.node(e.Args[0]), l.node(e.Args[1])
		return c.And(l.under(c.Prefix(t.Term, p, false), t), l.under(c.Prefix(p, u.Term, false), u))
	case treeexpr.SetOf:
		return l.elements(e)
	}
	source := treecore.Term{From: c.Fresh(treecore.SortNode)}
	leads := c.Equal(treecore.Term{From: source.From, Path: e.Text}, p)
	if e.Op == treeexpr.Parent {
		leads = l.isParent(p, source)
	}
	return c.Exists([]treecore.Var{source.From}, c.And(leads, l.holds(e.Args[0], source)))
}

// elements returns the formula that l.element is one of the operands of e.
func (l *Lowerer) elements(e *treeexpr.Expr) treecore.Formula {
	var cases []treecore.Formula
	var paths []string
	for _, arg := range e.Args {
		l.b.Step(1)
		if t := l.node(arg); t.From == treecore.NoVar {
			paths = append(paths, t.Path)
		} else {
			cases = append(cases, l.under(l.c.Equal(t.Term, l.element), t))
		}
	}
	return l.c.Or(append(cases, l.c.Among(l.element, l.c.Constant(paths...)))...)
}

func (l *Lowerer) equalSets(s, r *treeexpr.Expr) treecore.Formula {
	if s.Op != treeexpr.Var {
		s, r = r, s
	}
	if s.Op == treeexpr.Var {
		return l.hasValue(l.Var(s), r)
	}
	return l.c.ForAll([]treecore.Var{l.element.From}, l.c.Iff(l.formula(s), l.formula(r)))
}

// hasValue returns the formula v = set.
func (l *Lowerer) hasValue(v treecore.Var, set *treeexpr.Expr) treecore.Formula {
	f := l.formula(set)
	if f.Op == treecore.Among && !f.Neg && f.Args[0] == l.element.From {
		return l.c.Exactly(v, f.Constant)
	}
	return l.c.ForAll([]treecore.Var{l.element.From}, l.c.Iff(l.c.In(l.element, v), f))
}

// pins are free variables that stand for deep nodes.
//
// Read from below, any node could be the end of root.w. So the automaton of root.w ∈ S
// remembers a bit of S for each digit of w. If a variable marks that node, one bit does.
type pins struct {
	byPath      map[string]treecore.Var
	definitions []treecore.Formula
}

// pinned returns t, or a pin with its value.
func (l *Lowerer) pinned(t treecore.Term) treecore.Term {
	if t.From != treecore.NoVar || len(t.Path) <= tuning.MaxUnpinnedPath {
		return t
	}
	v, ok := l.pins.byPath[t.Path]
	if !ok {
		if l.pins.byPath == nil {
			l.pins.byPath = map[string]treecore.Var{}
		}
		v = l.c.Fresh(treecore.SortNode)
		l.pins.byPath[t.Path] = v
		l.pins.definitions = append(l.pins.definitions, l.c.Equal(treecore.Term{From: v}, t))
	}
	return treecore.Term{From: v}
}
