package wordgen

import (
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/bitvec"
)

// A Builder builds each term once. The zero value is ready.
type Builder struct {
	words    map[*Term]*bitvec.Word
	formulas map[*Term]ws1s.Formula
}

var (
	operators = map[string]func(x, y *bitvec.Word) *bitvec.Word{
		"+": bitvec.Add, "-": bitvec.Sub, "*": bitvec.Mul, "/": bitvec.Quo, "%": bitvec.Rem, "&": bitvec.And,
		"|": bitvec.Or, "^": bitvec.Xor, "&^": bitvec.AndNot, "<<": bitvec.Shl, ">>": bitvec.Shr,
	}
	comparisons = map[string]func(x, y *bitvec.Word) ws1s.Formula{
		"==": bitvec.Eq, "!=": bitvec.NotEq, "<": bitvec.Less, "<=": bitvec.LessEq, ">": bitvec.Greater, ">=": bitvec.GreaterEq,
	}
)

func once[T any](built *map[*Term]T, t *Term, build func(*Term) T) T {
	if *built == nil {
		*built = map[*Term]T{}
	}
	if _, ok := (*built)[t]; !ok {
		(*built)[t] = build(t)
	}
	return (*built)[t]
}

// Word returns the word t.
func (b *Builder) Word(t *Term) *bitvec.Word { return once(&b.words, t, b.word) }

// Formula returns the formula t.
func (b *Builder) Formula(t *Term) ws1s.Formula { return once(&b.formulas, t, b.formula) }

func (b *Builder) word(t *Term) *bitvec.Word {
	switch t.Op {
	case "var":
		return bitvec.New(t.Name(), t.Type)
	case "const":
		return bitvec.Const(t.Type, t.K)
	case "convert":
		return bitvec.Convert(b.Word(t.Args[0]), t.Type)
	case "neg":
		return bitvec.Neg(b.Word(t.Args[0]))
	case "not":
		return bitvec.Not(b.Word(t.Args[0]))
	case "if":
		return bitvec.If(b.Formula(t.Args[0]), b.Word(t.Args[1]), b.Word(t.Args[2]))
	}
	return operators[t.Op](b.Word(t.Args[0]), b.Word(t.Args[1]))
}

func (b *Builder) formula(t *Term) ws1s.Formula {
	switch t.Op {
	case "var":
		return ws1s.NewBool(t.Name())
	case "bit":
		return b.Word(t.Args[0]).Bit(int(t.K))
	case "forall":
		return ws1s.ForAll(b.Word(t.Args[0]).Vars(), b.Formula(t.Args[1]))
	case "exists":
		return ws1s.Exists(b.Word(t.Args[0]).Vars(), b.Formula(t.Args[1]))
	case "!":
		return ws1s.Not(b.Formula(t.Args[0]))
	case "&&":
		return ws1s.And(b.Formula(t.Args[0]), b.Formula(t.Args[1]))
	case "||":
		return ws1s.Or(b.Formula(t.Args[0]), b.Formula(t.Args[1]))
	case "iff":
		return ws1s.Iff(b.Formula(t.Args[0]), b.Formula(t.Args[1]))
	}
	return comparisons[t.Op](b.Word(t.Args[0]), b.Word(t.Args[1]))
}

// Var returns the variable of package ws1s that holds v.
func (b *Builder) Var(v *Term) ws1s.Var {
	if v.Type.Bits() == 0 {
		return b.Formula(v).(ws1s.Var)
	}
	return b.Word(v).Vars()[0]
}

// Values returns those of vars in m.
func (b *Builder) Values(vars []*Term, m *ws1s.Model) Values {
	values := Values{}
	for _, v := range vars {
		switch held := b.Var(v).(type) {
		case *ws1s.BoolVar:
			values[v] = bit(m.Bool(held))
		case *ws1s.SetVar:
			for i := range v.Type.Bits() {
				values[v] |= bit(m.Contains(held, i)) << i
			}
		}
	}
	return values
}

// Model returns the model that gives vars their values.
func (b *Builder) Model(vars []*Term, values Values) *ws1s.Model {
	m := new(ws1s.Model)
	for _, v := range vars {
		switch held := b.Var(v).(type) {
		case *ws1s.BoolVar:
			m.AssignBool(held, values[v] == 1)
		case *ws1s.SetVar:
			var ones []int
			for i := range v.Type.Bits() {
				if values[v]>>i&1 == 1 {
					ones = append(ones, i)
				}
			}
			m.AssignSet(held, ones...)
		}
	}
	return m
}
