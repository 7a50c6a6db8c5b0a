// Package variant finds out which restrictions MONA applies to the parameters
// in each call of a predicate.
//
// The default restriction does not apply to a parameter whose argument is a term,
// and none applies while the argument's own restriction is being read. But MONA
// translates a predicate only once for all calls whose arguments and free
// variables come in the same order of declaration. So the first such call decides
// for the rest, and under m2l-str "f(x) & f(x+1)" is not "f(x+1) & f(x)". This
// package visits the calls in MONA's order to find the first ones.
package variant

import (
	"encoding/binary"
	"slices"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

// maxVisits, plus two for each byte of text, bounds the nodes that are visited once
// more, since a predicate with n parameters can be called in n! orders.
const maxVisits = 10_000_000

// A Mode says which restriction applies to a parameter.
type Mode uint8

// The modes.
const (
	Ordinary Mode = iota // its "where", or else the default
	Bare                 // only its "where"
	Muted                // none
)

// A Variant is one meaning of a routine, or that of the top level. In the nil
// Variant all parameters are Ordinary, and so are those of all callees.
type Variant struct {
	id      int
	modes   []Mode
	callees map[*syntax.Node]*Variant
}

// Mode returns the mode of parameter i.
func (v *Variant) Mode(i int) Mode {
	if v == nil {
		return Ordinary
	}
	return v.modes[i]
}

// Callee returns the variant that a call in v uses.
func (v *Variant) Callee(call *syntax.Node) *Variant {
	if v == nil {
		return nil
	}
	return v.callees[call]
}

// A variable is what the order of calls depends on.
type variable struct {
	sym       *syntax.Symbol
	in        *activation
	global    *syntax.Symbol // that it is or stands for, or nil
	rank      int            // its place in the order of declaration; a parameter has its argument's
	mode      Mode           // as an argument
	visited   bool           // whether its "where" has been
	mentioned int            // the time of its latest mention
	reachedBy []*variable    // whose restrictions mention it
}

// An activation is a variant that is being visited.
type activation struct {
	*Variant
	vars    []*variable
	trace   []byte // its modes and its callees: what tells it from other variants
	repeats bool   // whether its routine has been visited before
}

type key struct {
	routine *syntax.Routine
	details string
}

type visitor struct {
	b    *budget.Budget
	prog *syntax.Program
	*activation

	globals  []*variable
	firsts   map[key]*Variant // by the order of the arguments
	distinct map[key]*Variant // by trace
	frees    map[*syntax.Routine][]int
	seen     map[*syntax.Routine]bool

	ordered     bool      // whether the order of the arguments can matter
	restricting *variable // whose "where" is being visited
	clock       int
	repeated    int
}

// Find returns the variant of the top level. It adds a warning to prog if a call
// is one that MONA gets wrong.
func Find(b *budget.Budget, prog *syntax.Program) *Variant {
	uses := prog.Uses
	ordered := uses.ParamWhere && uses.RestrictedArgument != [3]bool{}
	for sort, r := range prog.Defaults {
		ordered = ordered || r != nil && (uses.TermArgument[sort] || uses.RestrictedArgument[sort])
	}
	if !ordered && !uses.ParamWhere && uses.RestrictedArgument == [3]bool{} {
		return nil
	}
	w := &visitor{
		b: b, prog: prog, ordered: ordered,
		activation: &activation{Variant: new(Variant), vars: budget.Make[*variable](b, prog.Slots)},
		firsts:     map[key]*Variant{}, distinct: map[key]*Variant{},
		frees: map[*syntax.Routine][]int{}, seen: map[*syntax.Routine]bool{},
	}
	for _, sym := range prog.Globals {
		w.globals = budget.Append(b, w.globals, w.declare(sym))
	}
	w.statements(syntax.Main, syntax.Execute)
	w.statements(syntax.Assert)
	for _, v := range w.globals {
		w.mention(v)
	}
	w.statements(syntax.Verify)
	return w.Variant
}

func (w *visitor) statements(roles ...syntax.Role) {
	for _, s := range w.prog.Statements {
		w.b.Step(1)
		if slices.Contains(roles, s.Role) {
			w.visit(s.Formula)
		}
	}
}

// declare returns the variable for sym, or a temporary for nil. Globals and bound
// Booleans are ranked as the text has them, and the rest after all before them.
func (w *visitor) declare(sym *syntax.Symbol) *variable {
	w.b.Step(2)
	w.clock++
	v := &variable{sym: sym, in: w.activation, rank: syntax.MaxSize + w.clock}
	if sym != nil && (sym.Global || sym.Sort == syntax.Bool) {
		v.rank = sym.Serial
	}
	if sym != nil && sym.Global {
		v.global = sym
	}
	return v
}

func (w *visitor) lookup(sym *syntax.Symbol) *variable {
	if sym.Global {
		return w.globals[sym.Slot]
	}
	return w.vars[sym.Slot]
}

func (w *visitor) visit(n *syntax.Node) (none struct{}) {
	if !w.b.Enter() {
		return budget.OnNewStack(w.b, func() struct{} { return w.visit(n) })
	}
	defer w.b.Leave()
	if w.repeats {
		w.spend(n.Pos, 1)
	}
	args := n.Args
	switch n.Op {
	case syntax.Var:
		w.mention(w.lookup(n.Symbol))
	case syntax.Call:
		w.call(n)
		return none
	case syntax.Import:
		return none
	case syntax.Exists, syntax.ForAll, syntax.Let:
		for _, sym := range n.Bound {
			if n.Op == syntax.Let {
				w.visit(args[0])
				args = args[1:]
			}
			w.vars[sym.Slot] = w.declare(sym)
		}
	}
	for _, arg := range args {
		w.visit(arg)
	}
	return none
}

func (w *visitor) spend(pos syntax.Pos, visits int) {
	limit := maxVisits + 2*w.prog.Sources.Size()
	w.repeated += visits
	if w.repeated > limit {
		w.prog.Sources.Fail(w.b, syntax.Generating, pos,
			"the predicates, read once for each order of their arguments, are beyond the limit of %d operators", limit)
	}
}

// mention visits the restriction of v, where MONA first translates it.
func (w *visitor) mention(v *variable) {
	w.clock++
	v.mentioned = w.clock
	if r := w.restricting; r != nil && r != v {
		v.reachedBy = budget.Append(w.b, v.reachedBy, r)
	}
	if v.visited || v.sym.Where == nil || v.mode == Muted {
		return
	}
	outer, restricting, mode := w.activation, w.restricting, v.mode
	w.activation, w.restricting, v.mode, v.visited = v.in, v, Muted, true
	w.visit(v.sym.Where)
	w.activation, w.restricting, v.mode = outer, restricting, mode
}

func (w *visitor) call(n *syntax.Node) {
	r := n.Symbol.Routine
	args, times := make([]*variable, len(n.Args)), make([]int, len(n.Args))
	for i, arg := range n.Args {
		w.visit(arg)
		if arg.Op == syntax.Var {
			args[i] = w.lookup(arg.Symbol)
		}
		if v := args[i]; v == nil || arg.Sort == syntax.Bool && !v.sym.Unconditional() && v.mode != Muted {
			args[i] = w.declare(nil)
			args[i].mode = Bare
		}
		times[i] = w.clock
	}
	w.checkAliases(n, args, times)

	k := key{r, w.signature(n, args)}
	callee := w.firsts[k]
	if callee == nil {
		callee = w.first(n, args)
		w.b.Alloc(entryBytes + int64(len(k.details)))
		w.firsts[k] = callee
	}
	if w.callees == nil {
		w.callees = map[*syntax.Node]*Variant{}
	}
	w.b.Alloc(entryBytes)
	w.callees[n], w.trace = callee, binary.AppendUvarint(w.trace, uint64(callee.id))
}

// entryBytes is an estimate of the memory of an entry of a map.
const entryBytes = 64

// signature describes the order of the arguments among themselves, and among the
// free variables of the routine. MONA reads a macro anew at each call, so there
// the modes count too.
func (w *visitor) signature(n *syntax.Node, args []*variable) string {
	if !w.ordered {
		return ""
	}
	ranks := make([]int, len(args))
	for i, v := range args {
		ranks[i] = v.rank
	}
	slices.Sort(ranks)
	var frees []int
	if len(ranks) > 0 && ranks[0] < syntax.MaxSize {
		frees = w.freeGlobals(n.Symbol.Routine)
	}
	var text []byte
	for _, v := range args {
		w.b.Step(4)
		among, _ := slices.BinarySearch(ranks, v.rank)
		after, isFree := slices.BinarySearch(frees, v.rank)
		after *= 2
		if isFree {
			after++
		} else if after == 2*len(frees) {
			after = -1 // the same, whether or not frees was needed
		}
		text = binary.AppendVarint(binary.AppendUvarint(text, uint64(among)), int64(after))
		if n.Symbol.Routine.Macro {
			text = append(text, byte(v.mode))
		}
	}
	return string(text)
}

// first visits the routine for the first call with some signature.
func (w *visitor) first(n *syntax.Node, args []*variable) *Variant {
	r, outer, restricting := n.Symbol.Routine, w.activation, w.restricting
	a := &activation{Variant: &Variant{modes: make([]Mode, len(args))}, vars: make([]*variable, r.Slots), repeats: w.seen[r]}
	w.seen[r] = true
	if a.repeats {
		w.spend(n.Pos, r.Slots)
	}
	for i, sym := range r.Params {
		w.b.Step(2)
		a.vars[sym.Slot] = &variable{sym: sym, in: a, global: args[i].global, rank: args[i].rank, mode: args[i].mode, visited: r.Macro}
		if !r.Macro && (args[i].mode == Muted && sym.Where != nil || sym.Where == nil && w.prog.Defaults[sym.Sort] != nil) {
			a.modes[i] = args[i].mode
		}
		a.trace = append(a.trace, byte(a.modes[i]))
	}
	w.activation, w.restricting = a, nil
	w.visit(r.Body)
	w.activation, w.restricting = outer, restricting

	k := key{r, string(a.trace)}
	if w.distinct[k] == nil {
		a.id = len(w.distinct)
		w.distinct[k] = a.Variant
	} else {
		w.b.Free(entryBytes * int64(len(a.callees)))
	}
	return w.distinct[k]
}
