package wordexpr

import (
	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/internal/expr"
	"github.com/selkie-solver/selkie/internal/word"
)

// A Problem is a formula over words and Booleans alone, as a term.
type Problem struct {
	Terms   *word.Store
	Formula word.Term
	Vars    map[*expr.Node]word.Term // the free ones
}

// NewProblem returns that of f, or nil if f is about anything else, or reads one set at two
// widths.
func NewProblem(b *budget.Budget, f *expr.Node) *Problem {
	p := &Problem{Terms: word.NewStore(b), Vars: map[*expr.Node]word.Term{}}
	var ok bool
	if p.Formula, ok = NewTranslator(p.Terms, variables{p}).Formula(expr.New(expr.And, 0, f)); !ok {
		return nil
	}
	return p
}

// variables are the leaves that take nothing but variables.
type variables struct{ *Problem }

func (v variables) Formula(f *expr.Node) (word.Term, bool) { return v.Set(f, 1) }

func (v variables) Set(s *expr.Node, width int) (word.Term, bool) {
	if _, known := v.Vars[s]; s.Op != expr.Var || known {
		return 0, false
	}
	v.Vars[s] = v.Terms.Var(width)
	return v.Vars[s], true
}
