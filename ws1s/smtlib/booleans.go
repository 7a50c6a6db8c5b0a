package smtlib

import (
	"slices"
	"strconv"

	"github.com/selkie-solver/selkie/ws1s"
)

// booleans returns the theory that the standard calls Core.
func booleans() theory {
	return theory{
		sort: func(c *call) sort {
			if c.name == "Bool" {
				return boolSort{}
			}
			return nil
		},
		literal:  func(*call, kind) value { return nil },
		operator: booleanOperator,
	}
}

type boolSort struct{}

func (boolSort) String() string { return "Bool" }

func (boolSort) variable(c *call) variable {
	v := ws1s.NewBool(c.name)
	return variable{value: boolean{v}, vars: ws1s.Vars{v}}
}

// A boolean is a value of the sort Bool.
type boolean struct{ formula ws1s.Formula }

func (boolean) sort() sort { return boolSort{} }

func (p boolean) equal(_ *call, other value) ws1s.Formula {
	return ws1s.Iff(p.formula, other.(boolean).formula)
}

func (p boolean) ite(_ *call, condition ws1s.Formula, other value) value {
	return boolean{ws1s.If(condition, p.formula, other.(boolean).formula)}
}

func (p boolean) format(c *call, m *ws1s.Model) string {
	if v, ok := p.formula.(*ws1s.BoolVar); ok {
		return strconv.FormatBool(m.Bool(v))
	}
	holds, err := ws1s.Eval(c.context(), p.formula, m, c.options...)
	c.check(err)
	return strconv.FormatBool(holds)
}

func booleanOperator(name string) operator {
	switch name {
	case "true":
		return truthValue(ws1s.True())
	case "false":
		return truthValue(ws1s.False())
	case "not":
		return not
	case "and":
		return func(c *call) value { return boolean{conjunction(formulas(c))} }
	case "or":
		return func(c *call) value { return boolean{disjunction(formulas(c))} }
	case "xor":
		return xor
	case "=>":
		return implies
	case "=":
		return equal
	case "distinct":
		return distinct
	case "ite":
		return ite
	}
	return nil
}

// formulas returns the arguments, which must be Booleans.
func formulas(c *call) []ws1s.Formula {
	if c.at.kind() != list { // (and) is true, but a bare and is a mistake
		c.atLeast(1)
	}
	fs := make([]ws1s.Formula, len(c.args))
	for i := range fs {
		fs[i] = argument[boolean](c, i, "Bool").formula
	}
	return fs
}

func conjunction(fs []ws1s.Formula) ws1s.Formula {
	if len(fs) == 1 {
		return fs[0]
	}
	return ws1s.And(fs...)
}

func disjunction(fs []ws1s.Formula) ws1s.Formula {
	if len(fs) == 1 {
		return fs[0]
	}
	return ws1s.Or(fs...)
}

func truthValue(f ws1s.Formula) operator {
	return func(c *call) value {
		c.arity(0)
		return boolean{f}
	}
}

func not(c *call) value {
	c.arity(1)
	return boolean{ws1s.Not(argument[boolean](c, 0, "Bool").formula)}
}

func xor(c *call) value {
	c.atLeast(2)
	fs := formulas(c)
	result := fs[0]
	for _, f := range fs[1:] {
		result = ws1s.Xor(result, f)
	}
	return boolean{result}
}

// implies associates to the right.
func implies(c *call) value {
	c.atLeast(2)
	fs := formulas(c)
	result := fs[len(fs)-1]
	for _, f := range slices.Backward(fs[:len(fs)-1]) {
		result = ws1s.Implies(f, result)
	}
	return boolean{result}
}

func equal(c *call) value {
	c.sameSort(0)
	return chain(c, c.args, func(x, y value) ws1s.Formula { return x.equal(c, y) })
}

func distinct(c *call) value {
	c.atLeast(2)
	c.sameSort(0)
	var pairs []ws1s.Formula
	for i, y := range c.args {
		c.budget.Step(i)
		c.budget.Alloc(int64(i) * termBytes)
		for _, x := range c.args[:i] {
			pairs = append(pairs, ws1s.Not(x.equal(c, y)))
		}
	}
	return boolean{conjunction(pairs)}
}

func ite(c *call) value {
	c.arity(3)
	c.sameSort(1)
	return c.args[1].ite(c, argument[boolean](c, 0, "Bool").formula, c.args[2])
}
