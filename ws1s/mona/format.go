package mona

import (
	"context"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/mona/internal/printer"
)

// Format returns a program, for MONA or for [Parse], whose formula is equivalent
// to f and which assumes nothing.
//
// It declares the free variables in the order of [ws1s.FreeVars]. A variable
// keeps its name unless that is a keyword, is not an identifier, or is taken by
// an earlier one. A part of f that is shared becomes a predicate, so it is
// written once.
//
// Format fails for a constant beyond [MaxConstant]. Its other errors are those
// of [ws1s.FreeVars].
func Format(ctx context.Context, f ws1s.Formula) (text []byte, err error) {
	free, err := ws1s.FreeVars(ctx, f)
	if err != nil {
		return nil, err
	}
	defer budget.Catch(&err)
	b := budget.Of(ctx)
	b.Poll()
	return printer.Program(b, f, free), nil
}
