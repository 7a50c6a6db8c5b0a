// Package programs writes random programs in MONA's language, for tests that
// compare Selkie with MONA.
package programs

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// A generator writes a random program that uses any construct of the language.
type generator struct {
	*rand.Rand
	scope    []name // in the order of declaration
	consts   []string
	routines []routine
	count    int
	forMona  bool

	calling     bool // whether to write many calls, and few restrictions besides the defaults
	words       bool // whether the program may depend on the length of the word
	restricting bool // whether in a "where" or a default restriction
	inRoutine   bool
}

type name struct {
	text  string
	order int
}

type routine struct {
	name   string
	params []int
	words  bool
}

// Library lists the automata that generated programs import, with the programs
// that export them. Their variables are a, b and c.
var Library = []struct {
	File, Program string
	Orders        []int
	words         bool
}{
	{"member.dfa", `var0 a; var1 b; var2 c; execute export("member.dfa", a <=> b in c);`, []int{0, 1, 2}, false},
	{"near.dfa", `var1 a, b where b <= a + 2; execute export("near.dfa", a < b);`, []int{1, 1}, false},
	{"small.dfa", `var2 a where 0 notin a; var0 b; execute export("small.dfa", b | a sub {1, 2});`, []int{2, 0}, false},
	{"begins.dfa", `var2 a; execute export("begins.dfa", prefix(a = {0, 2}));`, []int{2}, true},
	{"early.dfa", `var1 a; var2 b; execute export("early.dfa", prefix(a in b & a < 3));`, []int{1, 2}, true},
}

// Generate returns the program for a seed, and the file part.inc that it may include.
// The text for mona spells out each let0, whose body mona would ignore.
func Generate(seed uint64, forMona bool) (program, part string) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), forMona: forMona}
	g.words, g.calling = g.chance(5), g.chance(3)
	var decls []string
	add := func(format string, values ...any) { decls = append(decls, fmt.Sprintf(format, values...)+";\n") }

	header := g.pick("", "", "ws1s;\n", "m2l-str;\n")
	if g.calling && g.chance(2) {
		header = "m2l-str;\n"
	}
	m2l := header == "m2l-str;\n"
	if m2l {
		g.scope = []name{{"$", 2}}
	}
	if g.chance(3) {
		add("const k = %s", g.constant(2))
		g.consts = append(g.consts, "k")
	}
	for range g.IntN(3) {
		add("%s", g.variables("var", g.IntN(3), false))
	}
	if order := 1 + g.IntN(2); !m2l && g.chance(4) {
		add("%s", g.variables("var", order, false))
		add("%s %s", [...]string{1: "lastpos", 2: "allpos"}[order], g.scope[len(g.scope)-1].text)
	}
	for order := 1; order <= 2 && !m2l; order++ {
		if g.chance(4) || g.calling {
			add("%s", g.defaultRestriction(order))
		}
	}
	if g.calling {
		add("%s", g.routine())
	}
	for range g.IntN(4) {
		if g.chance(3) {
			add("%s", g.variables("var", g.IntN(3), false))
		} else {
			add("%s", g.routine())
		}
	}
	if g.chance(5) {
		part, decls = strings.Join(decls, ""), []string{"include \"part.inc\";\n"}
	}
	for range g.IntN(3) {
		switch g.IntN(8) {
		case 0:
			add("assert %s", g.lenient(2))
		case 1:
			add("verify %s%s", g.pick("", `"title" `), g.formula(3))
		case 2:
			add("execute %s", g.export(3))
		case 3:
			add("%s", g.formula(2))
		}
	}
	add("%s", g.formula(2+g.IntN(3)))
	return header + strings.Join(decls, ""), part
}

func (g *generator) chance(oneIn int) bool { return g.IntN(oneIn) == 0 }

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) fresh(prefix string) string {
	g.count++
	return prefix + strconv.Itoa(g.count)
}

// newName returns a name for a variable, which may hide one from before start.
func (g *generator) newName(order, start int, hide bool) name {
	if hide && start > 0 && g.chance(8) {
		old := g.scope[g.IntN(start)].text
		if !slices.ContainsFunc(g.scope[start:], func(n name) bool { return n.text == old }) {
			return name{old, order}
		}
	}
	return name{g.fresh([...]string{"b", "x", "X"}[order]), order}
}

// visible returns the variables of an order that are not hidden, as indices into the scope.
func (g *generator) visible(order int) (indices []int) {
	for i, v := range g.scope {
		if v.order == order && !slices.ContainsFunc(g.scope[i+1:], func(n name) bool { return n.text == v.text }) {
			indices = append(indices, i)
		}
	}
	return indices
}

// variable returns a variable, most often a recent one, or "".
func (g *generator) variable(order int) string {
	indices := g.visible(order)
	if len(indices) == 0 {
		return ""
	}
	return g.scope[indices[max(g.IntN(len(indices)), g.IntN(len(indices)))]].text
}

// variables declares one or two, as in "ex1 x where x < 3, y".
func (g *generator) variables(keyword string, order int, hide bool) string {
	var list []string
	for start := len(g.scope); len(list) == 0 || len(list) == 1 && g.chance(4); {
		v := g.newName(order, start, hide)
		g.scope = append(g.scope, v)
		list = append(list, v.text+g.where())
	}
	return keyword + strconv.Itoa(order) + " " + strings.Join(list, ", ")
}

func (g *generator) where() string {
	if !g.chance(4) || g.calling && !g.chance(3) {
		return ""
	}
	return " where " + g.restriction()
}

// restriction returns a formula about the latest variable that is seldom contradictory.
func (g *generator) restriction() string {
	defer func(old bool) { g.restricting = old }(g.restricting)
	g.restricting = true
	switch v := g.scope[len(g.scope)-1]; {
	case v.order == 0 || g.chance(2):
		return "(" + g.lenient(g.IntN(3)) + ")"
	case v.order == 1:
		return v.text + g.pick(" < ", " <= ", " > ", " ~= ") + g.number(1)
	default:
		return v.text + g.pick(" sub ", " ~= ") + g.set(1)
	}
}

// lenient returns a formula that is more often true than false.
func (g *generator) lenient(depth int) string {
	if g.chance(4) {
		return g.formula(depth)
	}
	return "(" + g.formula(depth) + ") | " + g.atom()
}

func (g *generator) defaultRestriction(order int) string {
	defer g.leave(len(g.scope))
	bound := g.variable(2)
	g.scope = append(g.scope, name{"p", order})
	if bound != "" && g.chance(3) {
		return fmt.Sprintf("defaultwhere%d(p) = p %s %s", order, [...]string{1: "in", 2: "sub"}[order], bound)
	}
	return fmt.Sprintf("defaultwhere%d(p) = %s", order, g.restriction())
}

func (g *generator) leave(size int) { g.scope = g.scope[:size] }

func (g *generator) routine() string {
	start, words := len(g.scope), g.words
	defer g.leave(start)
	r := routine{name: g.fresh("f"), words: words && g.chance(2)}
	g.words, g.inRoutine = r.words, true
	var params []string
	for i := range g.IntN(4) {
		v := g.newName((1+g.IntN(5))/2, start, true)
		g.scope = append(g.scope, v)
		r.params = append(r.params, v.order)
		text := v.text
		if i == 0 || r.params[i-1] != v.order || g.chance(2) {
			text = "var" + strconv.Itoa(v.order) + " " + text
		}
		if v.order > 0 {
			text += g.where()
		}
		params = append(params, text)
	}
	text := g.pick("pred ", "macro ") + r.name + g.arguments(params) + " = " + g.formula(1+g.IntN(3))
	g.words, g.inRoutine = words, false
	g.routines = append(g.routines, r)
	return text
}

func (g *generator) arguments(list []string) string {
	if len(list) == 0 && g.chance(2) {
		return ""
	}
	return "(" + strings.Join(list, ", ") + ")"
}

func (g *generator) expr(order, depth int) string {
	return [...]func(int) string{g.formula, g.number, g.set}[order](depth)
}

// group puts parentheses around most operands, and leaves the rest to precedence.
func (g *generator) group(text string) string {
	if g.chance(3) && !strings.Contains(text, ":") && !strings.Contains(text, "let") {
		return text
	}
	return "(" + text + ")"
}

func (g *generator) formula(depth int) string {
	words := g.words && !g.restricting
	switch {
	case depth <= 0 && g.calling && len(g.routines) > 0 && g.chance(2):
		return g.call(1, words)
	case depth <= 0:
		return g.atom()
	}
	defer g.leave(len(g.scope))
	switch n := g.IntN(24); {
	case n < 7:
		return g.group(g.formula(depth-1)) + g.pick(" & ", " | ", " => ", " <=> ") + g.group(g.formula(depth-1))
	case n < 8:
		return "~" + g.group(g.formula(depth-1))
	case n < 14:
		return g.variables(g.pick("ex", "all"), (1+g.IntN(5))/2, true) + ": " + g.formula(depth-1)
	case n < 15:
		return g.let(depth)
	case n < 16:
		return "restrict(" + g.lenient(depth-1) + ")"
	case n < 19 && words:
		return "prefix(" + g.formula(depth-1) + ")"
	case n == 19 && g.chance(2):
		return g.importing(words)
	case n == 19 && !g.restricting && !g.inRoutine && g.chance(2):
		return g.export(depth - 1)
	}
	return g.call(depth, words)
}

func (g *generator) let(depth int) string {
	order, start := g.IntN(3), len(g.scope)
	values := []string{g.expr(order, 1), g.expr(order, 0)}[:1+g.IntN(2)]
	var names, definitions []string
	for i, value := range values {
		v := g.newName(order, start, order > 0)
		g.scope = append(g.scope, v)
		values[i] = v.text + " = (" + value + ")"
		names = append(names, v.text)
		definitions = append(definitions, "("+v.text+" <=> ("+value+"))")
	}
	body := g.formula(depth - 1)
	if order == 0 && g.forMona {
		return "ex0 " + strings.Join(names, ", ") + ": " + strings.Join(definitions, " & ") + " & (" + body + ")"
	}
	return "let" + strconv.Itoa(order) + " " + strings.Join(values, ", ") + " in " + body
}

func (g *generator) call(depth int, words bool) string {
	if len(g.routines) == 0 {
		return g.atom()
	}
	r := g.routines[g.IntN(len(g.routines))]
	if r.words && !words {
		return g.atom()
	}
	defer func(old bool) { g.inRoutine = old }(g.inRoutine)
	g.inRoutine = true // a macro may repeat or drop an argument
	var args []string
	for _, order := range r.params {
		if order == 0 && depth <= 1 {
			args = append(args, g.atom())
		} else {
			args = append(args, g.expr(order, g.IntN(min(depth, 2)+1)))
		}
	}
	return r.name + g.arguments(args)
}

func (g *generator) export(depth int) string {
	return `export("` + g.fresh("out") + `.dfa", ` + g.formula(depth) + ")"
}

// importing maps variables in the order of their declarations, as MONA demands.
// It stays out of routines and restrictions, where MONA mixes up the variables.
func (g *generator) importing(words bool) string {
	a := Library[g.IntN(len(Library))]
	if a.words && !words || g.inRoutine || g.restricting {
		return g.atom()
	}
	text, last := `import("`+a.File+`"`, -1
	for i, order := range a.Orders {
		later := slices.DeleteFunc(g.visible(order), func(j int) bool { return j <= last })
		if len(later) == 0 {
			return g.atom()
		}
		last = later[g.IntN(min(2, len(later)))]
		text += fmt.Sprintf(", %c -> %s", 'a'+i, g.scope[last].text)
	}
	return text + ")"
}
