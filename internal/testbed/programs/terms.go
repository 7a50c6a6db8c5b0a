package programs

import "strconv"

func (g *generator) atom() string {
	depth := g.IntN(5) / 2
	switch n := g.IntN(16); {
	case n < 3 && g.variable(0) != "":
		return g.variable(0)
	case n < 8:
		return g.number(depth) + g.pick(" = ", " ~= ", " < ", " <= ", " > ", " >= ") + g.number(depth)
	case n < 12:
		return g.number(depth) + g.pick(" in ", " notin ") + g.set(depth)
	case n < 14:
		return g.set(depth) + g.pick(" = ", " ~= ", " sub ") + g.set(depth)
	case n < 15:
		return "empty(" + g.set(depth) + ")"
	}
	return g.pick("true", "false")
}

// constant returns a constant expression with a small value that is not negative.
func (g *generator) constant(depth int) string {
	switch n := g.IntN(12); {
	case n == 0 && len(g.consts) > 0:
		return g.pick(g.consts...)
	case n == 1 && depth > 0:
		return g.pick("(5 - 2 * 2)", "(1 - 3 + 4)", "7 / 3", "(2 - 3) * (1 - 3)", "(3 + -1)", "(6 / -2 * 3 + 2)", "(0 - 7) / (0 - 2)")
	}
	return strconv.Itoa(g.IntN(4))
}

func (g *generator) offset() string {
	if g.chance(12) {
		return g.pick(" + -1", " - (1 - 2)")
	}
	return g.pick(" + ", " - ") + g.constant(1)
}

func (g *generator) number(depth int) string {
	v := g.variable(1)
	switch n := g.IntN(10); {
	case depth > 0 && n < 4 && v != "":
		return "(" + v + g.offset() + g.pick("", "", " + 1", " - 1") + ")"
	case depth > 0 && n < 5:
		return "(" + g.number(depth-1) + g.offset() + " % (" + g.number(depth-1) + "))"
	case depth > 0 && n < 7:
		return "(" + g.pick("min ", "max ") + g.set(depth-1) + ")"
	case v == "" || g.chance(4):
		return g.constant(1)
	}
	return v
}

func (g *generator) set(depth int) string {
	v := g.variable(2)
	switch n := g.IntN(10); {
	case depth > 0 && n < 3:
		return g.group(g.set(depth-1) + g.pick(" union ", " inter ", ` \ `) + g.set(depth-1))
	case depth > 0 && n < 5:
		return "(" + g.set(depth-1) + g.offset() + ")"
	case depth > 0 && n < 7:
		a, b, c := g.number(depth-1), g.number(depth-1), g.number(0)
		return "{" + g.pick(a, a+", "+b, a+", ..., "+b, c+", "+a+",...,"+b) + "}"
	case v == "" || g.chance(6):
		return g.pick("empty", "{}", "{1}", "{0, 2}", "{0, ..., 2}", "pconst("+g.constant(1)+" + 3)")
	}
	return v
}
