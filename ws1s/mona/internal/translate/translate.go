// Package translate gives a MONA program its meaning as two-valued formulas.
//
// A MONA formula is true, false or "don't care". It becomes a truth formula,
// which is the value of the translating function, and side conditions that say
// when it is not "don't care". Every connective passes "don't care" on, so the
// conditions need not travel up the tree: each is handed straight to the
// innermost quantifier whose variables it mentions, or else to the program.
package translate

import (
	"io/fs"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/variant"
)

// A Goal is a formula to decide under assumptions.
type Goal struct {
	Title                string
	Assumptions, Formula Expr
	// Positions is the set of the word's positions if the formulas mention it, or nil.
	Positions *ws1s.SetVar
}

// A Result is the meaning of a program.
type Result struct {
	Vars    []Expr
	End     Expr // the variable of allpos or lastpos, or nil
	Main    Goal
	Verify  []Goal
	Exports []Export
}

type translator struct {
	b    *budget.Budget
	fsys fs.FS
	prog *syntax.Program
	logic
	truth Expr // the only "true", so that it is cheap to recognise

	globals   []*variable
	instances map[instanceKey]*instance
	imports   map[string]*imported
	exports   []Export
	exported  map[string]exportSite // by file
	statement syntax.Statement      // that is being translated
	inhabited [3]*fact              // by sort: "some value meets the default restriction"
	called    map[callKey]*fact

	word   *ws1s.SetVar // see word.go
	modulo [2][]*ws1s.Predicate

	operands []Expr // of the open conjunctions and disjunctions, outermost first

	variables int // how many have been made
	expanded  int // how many nodes have been translated once more

	situation
}

// A situation is where in the program the translator stands. Translating a
// routine or a global's restriction on demand starts a fresh one.
type situation struct {
	env      *env
	scopes   []scope // the open quantifiers, outermost first
	facts    *fact   // takes the conditions that no open quantifier does
	floor    int     // the number of scopes that are outside facts
	mentions levels  // of what has been translated since the last measure
	helpers  []helper

	enclosure *enclosure // the enclosing prefix or export
	instance  *instance  // the routine whose shared form is being made
	defining  *variable  // the global whose restriction is being translated
	plain     bool       // whether in a default restriction, where no defaults apply
	restricts bool       // whether in any restriction of a variable
	expanding bool       // whether this text may be translated many times
	exporting bool       // whether only for the sake of an exported file
}

// Program translates prog. Imported automata come from fsys, which may be nil.
func Program(b *budget.Budget, fsys fs.FS, prog *syntax.Program) Result {
	t := &translator{b: b, fsys: fsys, prog: prog}
	if prog.Trees != nil {
		t.logic = newTrees(t)
		t.truth = t.join(syntax.And, nil)
	} else {
		t.logic, t.truth = &words{t: t}, truth
	}
	t.env = t.newEnv(prog.Slots, variant.Find(b, prog))
	t.globals = budget.Make[*variable](b, len(prog.Globals))
	result := Result{Vars: budget.Make[Expr](b, len(prog.Globals))}
	for i, sym := range prog.Globals {
		t.globals[i] = t.newVariable(sym)
		result.Vars[i] = t.globals[i].value
	}

	if prog.Bound != nil {
		result.End = result.Vars[prog.Bound.Slot]
	}

	common, main := t.declarations(), &goal{facts: new(fact)}
	main.formulas = make([]Expr, 0, min(len(prog.Statements), widest))
	var verify []*goal
	for _, s := range prog.Statements {
		t.statement = s
		switch s.Role {
		case syntax.Main:
			t.add(main, s.Formula)
		case syntax.Assert:
			t.inGoal(common, func() { t.restrict(s.Formula) })
		case syntax.Execute:
			t.add(&goal{facts: new(fact)}, s.Formula)
		case syntax.Verify:
			g := &goal{title: prog.Titles[len(verify)], facts: new(fact)}
			t.add(g, s.Formula)
			verify = budget.Append(b, verify, g)
		}
	}

	common.gathered = t.gather(common.facts, nil)
	assumed := t.conjoin(common.gathered.conditions)
	result.Main = t.finish(main, common, assumed)
	for _, g := range verify {
		result.Verify = budget.Append(b, result.Verify, t.finish(g, common, assumed))
	}
	result.Exports = t.exports
	return result
}

// A goal collects top-level formulas.
type goal struct {
	title    string
	formulas []Expr
	facts    *fact
	mentions levels
	gathered *gathering
}

func (t *translator) inGoal(g *goal, f func()) {
	t.facts, t.mentions = g.facts, g.mentions
	f()
	g.mentions = t.mentions
}

func (t *translator) add(g *goal, n *syntax.Node) {
	t.inGoal(g, func() { g.formulas = t.extendList(g.formulas, t.expr(n)) })
}

// declarations returns what the declarations of the free variables assume.
func (t *translator) declarations() *goal {
	g := &goal{facts: new(fact)}
	t.inGoal(g, func() {
		if t.prog.Bound != nil && t.prog.Bound.Sort == syntax.Set && !t.prog.M2L {
			t.assume(t.prefixClosed(t.globals[t.prog.Bound.Slot].value), 0)
		}
		for _, v := range t.globals {
			t.assume(t.domains(v), 0)
			t.mention(v)
			if t.prog.Bound != nil {
				t.bound(v, t.globals[t.prog.Bound.Slot])
			}
		}
	})
	return g
}

// bound keeps v within the word that allpos or lastpos names.
func (t *translator) bound(v, end *variable) {
	sort := v.sym.Sort
	switch {
	case v == end || sort == syntax.Bool:
	case v.sym.Where == nil && t.prog.DefaultBound(sort) == end.sym:
	case end.sym.Sort == syntax.Set:
		t.assume(t.binary(syntax.In, v.value, end.value), 0)
	case sort == syntax.Nat:
		t.assume(t.binary(syntax.LessEq, v.value, end.value), 0)
	default:
		t.assume(Within(v.word(), ws1s.Range(ws1s.Const(0), end.value.(ws1s.Nat))), 0)
	}
}

// finish joins the conditions of g to those that all goals share.
func (t *translator) finish(g, common *goal, assumed Expr) Goal {
	conditions := []Expr{assumed, t.conjoin(t.gather(g.facts, common.gathered).conditions)}
	var positions *ws1s.SetVar
	if (g.mentions|common.mentions)&wordLevel != 0 {
		positions = t.word
		conditions = append(conditions, t.wholeWord())
	}
	return Goal{g.title, t.valid(t.and(conditions...)), t.valid(t.and(g.formulas...)), positions}
}

// valid refuses a formula that is too deep, which is all that can be wrong with it.
func (t *translator) valid(f Expr) Expr {
	if t.isTooDeep(f) {
		t.fail(0, tooDeep, ws1s.MaxDepth)
	}
	return f
}

const tooDeep = "operators and calls are nested beyond the limit of %d levels"

func (t *translator) fail(pos syntax.Pos, format string, values ...any) {
	t.prog.Sources.Fail(t.b, syntax.Generating, pos, format, values...)
}
