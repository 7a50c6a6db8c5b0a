// Package wordgen draws formulas over machine words, and gives each three readings: as
// a formula of package bitvec, as SMT-LIB, and as a value that Go's own operators compute.
package wordgen

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/selkie-solver/selkie/ws1s/bitvec"
)

// A Term is a word or, if it has the zero type, a formula.
type Term struct {
	Op   string // as in Go, or one of var, const, neg, not, convert, if, bit, forall, exists
	Type bitvec.Type
	Args []*Term // of a quantifier: the variable and the body
	K    uint64  // the bits of a constant, the index of a bit, or the number of a variable
}

// The operators on two words.
var (
	Arithmetic  = []string{"+", "-", "*", "/", "%", "&", "|", "^", "&^", "<<", ">>"}
	Comparisons = []string{"==", "!=", "<", "<=", ">", ">="}
)

// Name returns the name of a variable.
func (t *Term) Name() string { return "v" + strconv.FormatUint(t.K, 10) }

// A Generator draws terms. Most of them reuse earlier ones, as those of programs do,
// which is when a simplifier has something to find.
type Generator struct {
	*rand.Rand
	Widths      []int // of terms, up to 64
	VarWidths   []int
	Quantifiers int      // the most that a formula has
	Operators   []string // of which Arithmetic is the default

	Vars  []*Term // the free ones
	words []*Term
	atoms []*Term
	names uint64
}

func pick[T any](g *Generator, from []T) T { return from[g.IntN(len(from))] }

func (g *Generator) typeOf(widths []int) bitvec.Type {
	if g.IntN(2) == 0 {
		return bitvec.Int(pick(g, widths))
	}
	return bitvec.Uint(pick(g, widths))
}

func (g *Generator) newVar(t bitvec.Type) *Term {
	g.names++
	return &Term{Op: "var", Type: t, K: g.names}
}

// Problem returns a conjunction over so many new variables and one Boolean.
func (g *Generator) Problem(vars, conjuncts, depth int) *Term {
	g.Vars, g.words = nil, nil
	for range vars {
		g.words = append(g.words, g.newVar(g.typeOf(g.VarWidths)))
	}
	g.atoms = []*Term{g.newVar(bitvec.Type{})}
	g.Vars = slices.Concat(g.words, g.atoms)
	quantifiers := g.Quantifiers
	f := g.formula(depth)
	for range conjuncts - 1 {
		f = &Term{Op: "&&", Args: []*Term{f, g.formula(g.IntN(depth + 1))}}
	}
	g.Quantifiers = quantifiers
	return f
}

// Edge returns the bits of a value of type t, which is likely to be special.
func (g *Generator) Edge(t bitvec.Type) uint64 {
	power := uint64(1) << g.IntN(t.Bits())
	top := uint64(1) << (t.Bits() - 1)
	return mask(t) & pick(g, []uint64{0, 1, 2, 3, ^uint64(0), power, power, power - 1, -power, top, top - 1, top + 1, g.Uint64N(10), -g.Uint64N(10), g.Uint64()})
}

func (g *Generator) formula(depth int) *Term {
	switch choice := g.IntN(12); {
	case choice == 0:
		return pick(g, g.atoms)
	case choice < 3 && depth > 0:
		return &Term{Op: pick(g, []string{"&&", "||", "||", "iff"}), Args: []*Term{g.formula(depth - 1), g.formula(depth - 1)}}
	case choice == 3 && depth > 0:
		return &Term{Op: "!", Args: []*Term{g.formula(depth - 1)}}
	case choice < 9 && depth > 0 && g.Quantifiers > 0:
		return g.quantifier(depth)
	}
	t := g.typeOf(g.Widths)
	if g.IntN(2) == 0 {
		t = pick(g, g.words).Type
	}
	atom := &Term{Op: pick(g, Comparisons), Args: []*Term{g.word(t, depth), g.word(t, g.IntN(depth+1))}}
	if g.IntN(12) == 0 {
		atom = &Term{Op: "bit", Args: atom.Args[:1], K: g.Uint64N(uint64(t.Bits()))}
	}
	g.atoms = append(g.atoms, atom)
	return atom
}

func (g *Generator) quantifier(depth int) *Term {
	g.Quantifiers--
	words, atoms := len(g.words), len(g.atoms)
	v := g.newVar(g.typeOf(g.VarWidths))
	for range 1 + words/2 { // so that the body is likely to use it
		g.words = append(g.words, v)
	}
	body := g.formula(depth)
	g.words, g.atoms = g.words[:words], g.atoms[:atoms]
	return &Term{Op: pick(g, []string{"forall", "exists"}), Args: []*Term{v, body}}
}

func (g *Generator) word(t bitvec.Type, depth int) *Term {
	x := &Term{Type: t}
	switch choice := g.IntN(12); {
	case choice < 3 && (depth == 0 || choice == 0):
		return &Term{Op: "const", Type: t, K: g.Edge(t)}
	case depth == 0 || choice < 3:
		old := pick(g, g.words)
		if old.Type == t {
			return old
		}
		x.Op, x.Args = "convert", []*Term{old}
	case choice == 3:
		x.Op, x.Args = "convert", []*Term{g.word(g.typeOf(g.Widths), depth-1)}
	case choice == 4:
		x.Op, x.Args = pick(g, []string{"neg", "not"}), []*Term{g.word(t, depth-1)}
	case choice == 5:
		x.Op, x.Args = "if", []*Term{g.formula(depth - 1), g.word(t, depth-1), g.word(t, depth-1)}
	default:
		x.Op = pick(g, Arithmetic)
		if g.Operators != nil {
			x.Op = pick(g, g.Operators)
		}
		x.Args = []*Term{g.word(t, depth-1), g.second(x, depth-1)}
	}
	g.words = append(g.words, x)
	return x
}

// second returns the second operand of x.
func (g *Generator) second(x *Term, depth int) *Term {
	t, isShift := x.Type, x.Op == "<<" || x.Op == ">>"
	switch constant := g.IntN(3) == 0; {
	case isShift && constant:
		return &Term{Op: "const", Type: bitvec.Uint(7), K: g.Uint64N(uint64(t.Bits() + 2))}
	case isShift:
		t = g.typeOf(g.Widths)
	case constant:
		return &Term{Op: "const", Type: t, K: g.Edge(t)}
	}
	return g.word(t, depth)
}
