package syntax

import (
	"io/fs"
	"slices"
	"strings"
	"unsafe"

	"github.com/selkie-solver/selkie/internal/budget"
)

// m2lPrelude is what the header m2l-str stands for.
const m2lPrelude = `var2 $ where all1 p where true: p + 1 in $ => p in $; allpos $;
defaultwhere1(p) = p in $; defaultwhere2(P) = P sub $;`

// m2lTreePrelude is what the header m2l-tree stands for.
const m2lTreePrelude = `var2 $ where true; allpos $; defaultwhere1(p) = p in $; defaultwhere2(P) = P sub $;`

// bytesPerName is about how much text a small program has for each name in scope.
const bytesPerName = 32

type parser struct {
	scanner
	fsys fs.FS
	prog *Program

	names       map[string]*Symbol
	slots       *int     // counts the variables of the current routine, or of the program
	open        []string // the files being read, outermost first
	symbolCount int
	nesting     int
	dropping    int  // how many enclosing restrictions and macro arguments may go unread
	inLet       bool // whether "in" may end the value of a let0
	routines    bool // whether a predicate or macro has been declared
	wanted      Sort // of the expression that starts at wantedAt, for hints
	wantedAt    Pos
	forest      *forester // nil unless the program is about trees

	nodes   slab[Node]
	args    slab[*Node]
	symbols slab[Symbol]
	pending []*Node // the operands of the lists being read
}

// Parse reads the program in data. Included files come from fsys, which may be nil.
func Parse(b *budget.Budget, fsys fs.FS, name string, data []byte) *Program {
	prog := new(Program)
	p := &parser{fsys: fsys, prog: prog, names: make(map[string]*Symbol, min(len(data)/bytesPerName, 1<<10)), slots: &prog.Slots}
	src, err := prog.Sources.add(b, name, data)
	if err != nil {
		budget.Stop(Unreadable(name, err))
	}
	p.scanner = scanner{b: b, sources: &prog.Sources, src: src}
	p.open = []string{CleanPath(b, fsys, name)}
	p.next()
	p.header()
	if p.tok == tEnd {
		p.failSyntax(p.prevEnd, "the program is empty: it needs a declaration or a formula")
	}
	p.declarations()
	if p.trees {
		p.finishForest()
	}
	return prog
}

// Unreadable returns the error for a main file that cannot be read.
func Unreadable(name string, err error) *Error {
	return &Error{File: name, Message: "cannot read the file: " + err.Error(), Err: err, Frame: Frame{kind: Opening, file: name}}
}

func (p *parser) header() {
	header := p.tok
	switch header {
	case tWS1S, tM2L:
		p.prog.M2L = header == tM2L
	case tWS2S, tM2LTree:
		p.startForest()
	default:
		return
	}
	p.next()
	p.semicolon()
	switch header {
	case tM2L:
		p.splice(p.pos, "", []byte(m2lPrelude))
	case tM2LTree:
		p.splice(p.pos, "", []byte(m2lTreePrelude))
	}
}

func (p *parser) declarations() {
	for p.tok != tEnd {
		p.declaration()
	}
}

func (p *parser) declaration() {
	pos := p.pos
	switch p.tok {
	case tWS1S, tM2L, tWS2S, tM2LTree:
		p.failSyntax(pos, "the header %s must come first, and only in the main file", Quote(p.text))
	case tVar:
		p.globals(p.order())
	case tConst:
		p.constant()
	case tPred, tMacro:
		p.routine()
	case tDefault:
		p.defaultRestriction()
	case tAllPos, tLastPos:
		p.bound()
	case tInclude:
		p.include()
		return
	case tAssert:
		p.next()
		p.statement(Assert, pos)
	case tExecute:
		p.next()
		p.statement(Execute, pos)
	case tVerify:
		title := ""
		p.next()
		if p.tok == tString {
			title = p.string()
		}
		p.prog.Titles = budget.Append(p.b, p.prog.Titles, title)
		p.statement(Verify, pos)
	case tUniverse:
		p.universes()
	default:
		if !p.treeDeclaration() {
			p.statement(Main, pos)
		}
	}
	p.semicolon()
}

func (p *parser) statement(role Role, pos Pos) {
	p.prog.Uses.SideGoals = p.prog.Uses.SideGoals || role == Execute || role == Verify
	f := p.formula(user{"a declaration", pos})
	p.prog.Statements = budget.Append(p.b, p.prog.Statements, Statement{role, f})
}

func (p *parser) semicolon() {
	switch p.tok {
	case tSemicolon:
		p.next()
	case tClose:
		p.failSyntax(p.pos, `this ")" closes no "("`)
	case tEnd:
		p.failSyntax(p.prevEnd, `";" is missing at the end of the file`)
	default:
		p.misspelt()
		p.failSyntax(p.prevEnd, `";" or an operator is missing before %s`, Quote(p.text))
	}
}

// globals reads the declaration of free variables, and returns them.
func (p *parser) globals(sort Sort) []*Symbol {
	first := len(p.prog.Globals)
	p.next()
	place := p.confinement(sort)
	for more := true; more; more = p.accept(tComma) {
		v := p.newName(sort)
		v.Global, v.Slot, v.Place = true, len(p.prog.Globals), place
		p.prog.Globals = budget.Append(p.b, p.prog.Globals, v)
		p.declare(v, 0)
		p.where(v)
	}
	return p.prog.Globals[first:]
}

func (p *parser) where(v *Symbol) {
	v.restricted = p.accept(tWhere)
	if v.restricted {
		p.dropping++
		v.Where = p.formula(user{`"where"`, v.Pos})
		p.dropping--
	}
}

func (p *parser) constant() {
	p.next()
	c := p.newName(Nat)
	p.expect(tEq, `"="`)
	c.use = Node{Op: Const, Sort: Nat, K: p.arithmetic(precSum)}
	p.declare(c, 0)
}

func (p *parser) routine() {
	pos, r := p.pos, &Routine{Macro: p.tok == tMacro}
	p.next()
	sym := p.newName(Bool)
	sym.Routine, r.Name, p.slots, p.routines = r, sym.Name, &r.Slots, true
	if p.accept(tOpen) && !p.accept(tClose) {
		p.parameters(r)
		p.expect(tClose, `"," or ")"`)
	}
	p.body(r, pos)
	p.declare(sym, 0)
}

func (p *parser) parameters(r *Routine) {
	if p.tok != tVar && (p.tok != tUniverse || !p.trees) {
		p.unexpected(`"var0", "var1" or "var2" before the first parameter`)
	}
	var sort Sort
	var isUniverse bool
	for more := true; more; more = p.accept(tComma) {
		if p.tok == tVar {
			sort, isUniverse = p.order(), false
			p.next()
		} else if p.trees && p.accept(tUniverse) {
			isUniverse = true
		}
		v := p.local(sort)
		p.declare(v, v.Pos) // MONA lets a parameter hide an earlier one
		if p.trees {
			r.Signature = budget.Append(p.b, r.Signature, v)
		}
		if isUniverse {
			v.Place = &Place{Kind: UniverseParam}
			continue
		}
		if sort == Bool && p.tok == tWhere {
			p.failSyntax(p.pos, `a var0 parameter cannot have a "where"`)
		}
		p.where(v)
		if v.restricted {
			p.prog.Uses.ParamWhere = true
		}
		r.Params = budget.Append(p.b, r.Params, v)
	}
}

func (p *parser) body(r *Routine, pos Pos) {
	p.expect(tEq, `"="`)
	r.Body = p.formula(user{"a definition", pos})
	if r.Signature != nil {
		p.forget(r.Signature)
	} else {
		p.forget(r.Params)
	}
	p.slots = &p.prog.Slots
}

func (p *parser) defaultRestriction() {
	pos, sort, r := p.pos, p.order(), &Routine{Name: p.text, Macro: true}
	if old := p.prog.Defaults[sort]; old != nil {
		p.fail(p.pos, "%s is already declared %s", r.Name, p.sources.place(p.b, old.Params[0].Pos))
	}
	if p.routines {
		p.fail(p.pos, "%s must come before all predicates and macros", r.Name)
	}
	r.Name, p.slots = strings.Clone(r.Name), &r.Slots
	p.next()
	p.expect(tOpen, `"("`)
	v := p.local(sort)
	p.declare(v, v.Pos)
	p.expect(tClose, `")"`)
	r.Params = []*Symbol{v}
	p.body(r, pos)
	p.prog.Defaults[sort] = r
}

func (p *parser) bound() {
	keyword, sort := user{p.text, p.pos}, Set
	if p.tok == tLastPos {
		p.needWords()
		sort = Nat
	}
	if p.prog.Bound != nil && p.trees {
		p.fail(p.pos, "a program can have only one allpos, and the header m2l-tree is one")
	}
	if p.prog.Bound != nil {
		p.fail(p.pos, "a program can have only one of allpos, lastpos and the header m2l-str")
	}
	p.next()
	pos := p.pos
	v := p.variable()
	p.check(operand{v, pos}, sort, keyword)
	p.prog.Bound = v.Symbol
}

func (p *parser) include() {
	p.next()
	pos := p.pos
	name := CleanPath(p.b, p.fsys, beside(p.sources.at(pos).name, p.string(), onWindows))
	i := slices.Index(p.open, name)
	switch {
	case i >= 0:
		p.fail(pos, "the includes form a cycle: %s", string(visible(strings.Join(append(p.open[i:], name), " includes "))))
	case len(p.open) > maxIncludeDepth:
		p.fail(pos, "includes are nested beyond the limit of %d: do they form a cycle?", maxIncludeDepth)
	case len(p.sources.list) > maxIncludes:
		p.fail(pos, "the program is beyond the limit of %d includes", maxIncludes)
	}
	p.semicolon()
	data, err := ReadFile(p.b, p.fsys, name)
	if err != nil {
		p.sources.failIn(p.b, Frame{kind: Opening, file: name}, pos, "cannot include %s: %v", Quote(name), err)
	}
	p.b.Step(openSteps)
	p.splice(pos, name, data)
}

// splice reads the declarations of another source, for the sake of pos.
func (p *parser) splice(pos Pos, name string, data []byte) {
	src, err := p.sources.add(p.b, name, data)
	if err != nil {
		p.fail(pos, "cannot include %s: %v", Quote(name), err)
	}
	outer := p.scanner
	p.src, p.offset, p.open = src, 0, append(p.open, name)
	p.next()
	p.declarations()
	p.scanner, p.open = outer, p.open[:len(p.open)-1]
}

func (p *parser) accept(tok token) bool {
	if p.tok != tok {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(tok token, want string) {
	if !p.accept(tok) {
		p.unexpected(want)
	}
}

func (p *parser) string() string {
	text := p.text
	p.expect(tString, "a string in quotation marks")
	return strings.Clone(text[1 : len(text)-1])
}

// A slab hands out parts of arrays, which saves allocations. Each array has a
// quarter of the size of those before it, so little of the last goes unused.
type slab[T any] struct {
	free  []T
	total int
}

func (s *slab[T]) take(b *budget.Budget, n int) []T {
	if n > len(s.free) {
		const leastBytes, mostElements = 1024, 4096
		size := min(max(s.total/4, leastBytes/int(unsafe.Sizeof(s.free[0]))), mostElements)
		s.free = budget.Make[T](b, max(n, size))
		s.total += len(s.free)
	}
	part := s.free[:n:n]
	s.free = s.free[n:]
	return part
}
