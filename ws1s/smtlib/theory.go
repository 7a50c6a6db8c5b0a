package smtlib

import (
	"context"
	"fmt"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
)

// A theory is a family of sorts with their literals and operators. Each function
// returns nil for what is not the theory's own.
type theory struct {
	// sort returns the sort that c.name and c.indices stand for.
	sort func(c *call) sort
	// literal returns the value of a literal, whose text as it is written is c.name.
	literal func(c *call, kind kind) value
	// operator returns the operator or the constant of that name.
	operator func(name string) operator
}

// theories lists all that is read. A later theory is asked before an earlier one.
func theories() []theory {
	return []theory{
		booleans(),
		integers(),
		words(),
		texts(),
	}
}

// A sort is a type of SMT-LIB. Two sorts are the same if == says so.
type sort interface {
	// String returns the sort as a script writes it.
	String() string
	// variable returns a new variable, to declare or to quantify, called c.name.
	variable(c *call) variable
}

// A variable is a value that the solver chooses.
type variable struct {
	value  value
	vars   ws1s.Vars    // which encode the value
	domain ws1s.Formula // holds where vars encode a value; nil if they always do
}

// A value is the meaning of a term.
type value interface {
	sort() sort
	// equal returns the formula that the value is other, which has the same sort.
	equal(c *call, other value) ws1s.Formula
	// ite returns the value where condition holds, and otherwise other, which has
	// the same sort.
	ite(c *call, condition ws1s.Formula, other value) value
	// format returns the literal that the value is in m, which holds every variable.
	format(c *call, m *ws1s.Model) string
}

// An operator returns the value of an application. It may return nil to leave it to
// the operator of that name in an earlier theory, which is how one is overloaded.
// Equal applications share one value, so it depends on nothing but c.
type operator func(c *call) value

// A call is one use of an operator, a sort or a literal, such as ((_ extract 7 0) x).
// It is valid only until the function that got it returns.
type call struct {
	at      sexpr // for errors: at.fail and at.refuse end the command
	name    string
	indices []sexpr
	args    []value

	budget  *budget.Budget // pays for work that is more than linear in the arguments
	options []ws1s.Option  // for questions about a model

	indexed bool // whether the indices were asked for
}

func (c *call) context() context.Context { return c.budget.Context }

// check ends the command if err is not nil.
func (c *call) check(err error) {
	if err != nil {
		budget.Stop(c.at.place().wrap(err))
	}
}

// arity checks that there are n arguments.
func (c *call) arity(n int) {
	if len(c.args) != n {
		c.at.fail("%s takes %s, and has %d", c.name, count(n, "argument", "arguments"), len(c.args))
	}
}

// atLeast checks that there are n arguments or more.
func (c *call) atLeast(n int) {
	if len(c.args) < n {
		c.at.fail("%s takes at least %s, and has %d", c.name, count(n, "argument", "arguments"), len(c.args))
	}
}

// indexedBy returns the indices, of which there must be n. An operator or a sort
// that does not call it takes none.
func (c *call) indexedBy(n int) []sexpr {
	if len(c.indices) != n {
		c.at.fail("%s takes %s, and has %d", c.name, count(n, "index", "indices"), len(c.indices))
	}
	c.indexed = true
	return c.indices
}

// checkIndices refuses indices that were not asked for.
func (c *call) checkIndices() {
	if !c.indexed {
		c.indexedBy(0)
	}
}

// sameSort checks that the arguments from the one numbered first have one sort.
func (c *call) sameSort(first int) {
	for i := first + 1; i < len(c.args); i++ {
		c.wantSort(i, c.args[first].sort())
	}
}

func (c *call) wantSort(i int, want sort) {
	if got := c.args[i].sort(); got != want {
		c.at.fail("argument %d of %s has the sort %v, not %v", i+1, c.name, got, want)
	}
}

// argument returns the argument numbered i, from 0, which must be a V. The sort is
// that of a V as an error names it.
func argument[V value](c *call, i int, sort string) V { return as[V](c, c.args[i], sort) }

// as returns v, an argument of c, which must be a V.
func as[V value](c *call, v value, sort string) V {
	result, ok := v.(V)
	switch {
	case ok:
	case v.sort().String() == sort: // a value that only some operators take
		c.at.refuse("%s with such an argument, in %s,", c.name, c.at.brief())
	default:
		c.at.fail("%s wants an argument of the sort %s, not %v", c.name, sort, v.sort())
	}
	return result
}

// arguments is argument for all of them.
func arguments[V value](c *call, sort string) []V {
	values := make([]V, len(c.args))
	for i := range values {
		values[i] = argument[V](c, i, sort)
	}
	return values
}

// chain returns the formula that each of two or more values is related to the next.
func chain[V value](c *call, values []V, related func(x, y V) ws1s.Formula) value {
	c.atLeast(2)
	links := make([]ws1s.Formula, len(values)-1)
	for i := range links {
		links[i] = related(values[i], values[i+1])
	}
	return boolean{conjunction(links)}
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}
