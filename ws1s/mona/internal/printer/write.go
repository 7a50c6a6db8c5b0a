package printer

import (
	"slices"
	"strconv"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/syntax"
)

type writer struct {
	b       *budget.Budget
	text    []byte
	element string // the name of the number in a singleton

	lists    int     // how many lists of parts have been started
	current  int     // the number of the list captures
	captures []*part // the local variables that are free in the predicate being written
}

// Program returns the text for f, whose free variables are given.
func Program(b *budget.Budget, f ws1s.Formula, free ws1s.Vars) []byte {
	g := &graph{
		b: b, names: Namer{}, exprs: map[ws1s.Expr]*part{},
		definitions: map[*ws1s.Predicate]*part{}, automata: map[automatonKey]*ws1s.Predicate{},
	}
	w := &writer{b: b}
	w.write("ws1s;\n")
	for _, v := range g.nameFree(free) {
		w.write("var", order(v), " ", v.name, ";\n")
	}
	root := g.add(ws1s.Inspect(ws1s.Not(f)).Operands[0]) // f, without a caller's struct around it
	g.chooseNames()
	w.element = g.names.Fresh("e")
	for _, p := range g.order {
		b.Step(1)
		if p.name != "" {
			w.predicate(p)
		}
	}
	statements := []*part{root}
	if root.op == ws1s.OpAnd && root.name == "" && len(root.operands) > 0 {
		statements = root.operands
	}
	for _, p := range statements {
		w.use(p)
		w.write(";\n")
	}
	return w.text
}

// nameFree names the free variables, first those that can keep their names.
func (g *graph) nameFree(free ws1s.Vars) (parts []*part) {
	for _, v := range free {
		g.b.Step(4)
		if g.names[v.Name()] == 0 && identifier(v.Name()) == v.Name() {
			g.add(v)
		}
	}
	for _, v := range free {
		parts = append(parts, g.add(v))
	}
	return parts
}

func order(v *part) string { return strconv.Itoa(int(v.sort)) }

func (w *writer) write(texts ...string) {
	for _, text := range texts {
		w.b.Step(1)
		w.text = append(budget.Grow(w.b, w.text, len(text)), text...)
	}
}

// predicate declares a named part. MONA's predicates cannot see the variables
// bound around a call, so it takes those as further parameters. Which they are
// is known only once its body is written.
func (w *writer) predicate(p *part) {
	start := len(w.text)
	w.lists++
	w.current, w.captures = w.lists, nil
	params := []*part{p.value}
	switch {
	case p.isChoice():
		w.hoist(p, func() { w.choice(p) })
	case p.value != nil:
		w.hoist(p, func() {
			w.write(p.value.name, " = ")
			w.expr(p)
		})
	case p.op == opDefinition:
		params = p.bound
		w.scope(p.bound, func() { w.use(p.operands[0]) })
	default:
		params = nil
		w.formula(p)
	}
	p.captures = w.captures

	body := budget.Clone(w.b, w.text[start:])
	w.text = w.text[:start]
	w.write("pred ", p.name, "(")
	w.separate(slices.Concat(params, p.captures), ", ", func(v *part) { w.write("var", order(v), " ", v.name) })
	w.write(") = ")
	const pieceBytes = 4 << 10 // so that a long body does not delay a stop
	for piece := range slices.Chunk(body, pieceBytes) {
		w.b.Step(len(piece) / 16)
		w.write(string(piece))
	}
	w.b.Free(budget.SizeOf(body))
	w.write(";\n")
}

func (w *writer) separate(list []*part, separator string, each func(*part)) {
	for i, p := range list {
		if i > 0 {
			w.write(separator)
		}
		each(p)
	}
}

func (w *writer) scope(bound []*part, body func()) {
	for _, v := range bound {
		v.hidden++
	}
	body()
	for _, v := range bound {
		v.hidden--
	}
}

// use writes p, or what stands for it.
func (w *writer) use(p *part) {
	switch {
	case p.op == ws1s.OpVar:
		if p.local && p.hidden == 0 && p.mark != w.current {
			p.mark, w.captures = w.current, append(w.captures, p)
		}
		w.write(p.name)
	case p.value != nil:
		w.write(p.value.name)
	case p.name != "":
		w.call(p, nil)
	case p.sort == syntax.Bool:
		w.formula(p)
	default:
		w.expr(p)
	}
}

func (w *writer) call(callee *part, args []*part) {
	w.write(callee.name, "(")
	w.separate(slices.Concat(args, callee.captures), ", ", w.use)
	w.write(")")
}

func (w *writer) formula(p *part) { w.hoist(p, func() { w.expr(p) }) }

// hoist writes body under a quantifier for the value of each named term in p.
// MONA has no functions, so such a term is a predicate on its value.
func (w *writer) hoist(p *part, body func()) {
	w.lists++
	terms := w.namedTerms(p, nil)
	if len(terms) == 0 {
		body()
		return
	}
	values := make([]*part, len(terms))
	for i, term := range terms {
		values[i] = term.value
	}
	w.write("(")
	w.quantifiers("ex", values)
	for _, term := range terms {
		w.call(term, []*part{term.value})
		w.write(" & ")
	}
	body()
	w.write(")")
}

func (w *writer) namedTerms(p *part, terms []*part) []*part {
	for _, q := range p.operands {
		w.b.Step(1)
		switch {
		case q.sort == syntax.Bool:
		case q.value == nil:
			terms = w.namedTerms(q, terms)
		case q.mark != w.lists:
			q.mark, terms = w.lists, append(terms, q)
		}
	}
	return terms
}

// quantifiers writes one quantifier for each sort in vars.
func (w *writer) quantifiers(word string, vars []*part) {
	for sort := range syntax.Set + 1 {
		if list := slices.DeleteFunc(slices.Clone(vars), func(v *part) bool { return v.sort != sort }); len(list) > 0 {
			w.write(word, order(list[0]), " ")
			w.separate(list, ", ", func(v *part) { w.write(v.name) })
			w.write(": ")
		}
	}
}

// A notation is the text before, between and after the operands of an operator.
type notation struct{ before, between, after string }

var notations = [ws1s.OpNil]notation{
	ws1s.OpTrue:      {before: "true"},
	ws1s.OpFalse:     {before: "false"},
	ws1s.OpNot:       {before: "~"},
	ws1s.OpAnd:       {between: " & "},
	ws1s.OpOr:        {between: " | "},
	ws1s.OpImplies:   {between: " => "},
	ws1s.OpIff:       {between: " <=> "},
	ws1s.OpEq:        {between: " = "},
	ws1s.OpLess:      {between: " < "},
	ws1s.OpLessEq:    {between: " <= "},
	ws1s.OpIn:        {between: " in "},
	ws1s.OpSubset:    {between: " sub "},
	ws1s.OpSetEq:     {between: " = "},
	ws1s.OpPlus:      {after: " + "},
	ws1s.OpMinus:     {after: " - "},
	ws1s.OpMin:       {before: "min "},
	ws1s.OpMax:       {before: "max "},
	ws1s.OpEmpty:     {before: "{}"},
	ws1s.OpSetOf:     {"{", ", ", "}"},
	ws1s.OpRange:     {"{", ", ..., ", "}"},
	ws1s.OpUnion:     {between: " union "},
	ws1s.OpIntersect: {between: " inter "},
	ws1s.OpDiff:      {between: ` \ `},
	ws1s.OpShift:     {after: " + "},
	ws1s.OpShiftDown: {after: " - "},
}

// expr writes the operator of p with its operands.
func (w *writer) expr(p *part) {
	switch p.op {
	case ws1s.OpExists, ws1s.OpForAll:
		if p.op == ws1s.OpExists {
			w.quantifiers("ex", p.bound)
		} else {
			w.quantifiers("all", p.bound)
		}
		w.scope(p.bound, func() { w.use(p.operands[0]) })
		return
	case ws1s.OpCall:
		w.call(p.callee, p.operands)
		return
	case ws1s.OpSingleton, ws1s.OpSucc:
		w.write("(ex1 ", w.element, ": ")
		w.use(p.operands[0])
		w.write(" = {", w.element, "}")
		if p.op == ws1s.OpSucc {
			w.write(" & ")
			w.use(p.operands[1])
			w.write(" = {", w.element, " + 1}")
		}
		w.write(")")
		return
	case ws1s.OpAnd, ws1s.OpOr:
		if len(p.operands) == 0 {
			w.write(strconv.FormatBool(p.op == ws1s.OpAnd))
		}
	}
	note := notations[p.op]
	w.write(note.before)
	w.separate(p.operands, note.between, func(q *part) {
		if !needsParentheses(p, q) {
			w.use(q)
			return
		}
		w.write("(")
		w.use(q)
		w.write(")")
	})
	w.write(note.after)
	switch p.op {
	case ws1s.OpConst, ws1s.OpPlus, ws1s.OpMinus, ws1s.OpShift, ws1s.OpShiftDown:
		w.write(strconv.Itoa(p.k))
	}
}

func needsParentheses(p, operand *part) bool {
	switch operand.op {
	case ws1s.OpTrue, ws1s.OpFalse, ws1s.OpNot, ws1s.OpCall, ws1s.OpSingleton, ws1s.OpSucc,
		ws1s.OpConst, ws1s.OpEmpty, ws1s.OpSetOf, ws1s.OpRange:
		return false
	case ws1s.OpEq, ws1s.OpLess, ws1s.OpLessEq, ws1s.OpIn, ws1s.OpSubset, ws1s.OpSetEq:
		return operand.name == "" && p.op == ws1s.OpNot
	}
	isAtom := p.sort == syntax.Bool && operand.sort != syntax.Bool
	return operand.name == "" && !isAtom && p.op != ws1s.OpSetOf && p.op != ws1s.OpRange
}
