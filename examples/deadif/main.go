// Deadif reports the comparisons of integers in Go code that can never be true.
// It is a go/analysis pass over go/ssa, in a module of its own that needs Go 1.26:
//
//	cd examples/deadif && go build -o /tmp/deadif . && /tmp/deadif std
//
// It follows branches, assignments, every operator and conversion on integers, and
// the lengths of slices and strings. It knows that an index which did not panic was
// in range. Integers are words of package bitvec, with the widths of the platform that
// is built for, so a guard against a 32-bit int is reported on a 64-bit one.
//
// What it reports is never true in any run. What it does not understand can have
// any value of its type: whatever is loaded from memory or returned by a call, and
// a variable at the head of a loop that assigns to it. So it misses some dead
// comparisons, rather than report a live one. It skips generated files, and functions
// in which a goto enters a loop.
package main

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/passes/buildssa"
	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/selkie-solver/selkie/ws1s"
)

var analyzer = &analysis.Analyzer{
	Name:     "deadif",
	Doc:      "report comparisons of integers that can never be true",
	Requires: []*analysis.Analyzer{buildssa.Analyzer},
	Run:      run,
}

var reportAll bool

func init() {
	analyzer.Flags.BoolVar(&reportAll, "every", false, "report the outcome for every comparison")
}

func main() { singlechecker.Main(analyzer) }

// stepLimit bounds one question to about a second. Unlike a deadline, it gives the
// same reports on every machine.
const stepLimit = 20_000_000

// The outcomes for a comparison.
const (
	neverTrue   = "is never true"
	maybeTrue   = "may be true"
	unreachable = "is never reached"
	undecided   = "is beyond the solver's limits"
)

func run(pass *analysis.Pass) (any, error) {
	written := binaryExpressions(pass.Files)
	for _, fn := range pass.ResultOf[buildssa.Analyzer].(*buildssa.SSA).SrcFuncs {
		for _, c := range translate(fn, pass.TypesSizes) {
			source := written[c.pos]
			if source == nil {
				continue
			}
			outcome, err := judge(context.Background(), c)
			if err != nil {
				return nil, fmt.Errorf("%v: %w", pass.Fset.Position(c.pos), err)
			}
			if outcome == neverTrue || reportAll {
				pass.ReportRangef(source, "%s %s", types.ExprString(source), outcome)
			}
		}
	}
	return nil, nil
}

// binaryExpressions returns those that a person wrote, by the place of their operator.
func binaryExpressions(files []*ast.File) map[token.Pos]*ast.BinaryExpr {
	found := map[token.Pos]*ast.BinaryExpr{}
	for _, file := range files {
		if ast.IsGenerated(file) {
			continue
		}
		for n := range ast.Preorder(file) {
			if e, ok := n.(*ast.BinaryExpr); ok {
				found[e.OpPos] = e
			}
		}
	}
	return found
}

// judge tells a comparison that is never true from one inside dead code, which is
// not worth a report of its own.
func judge(ctx context.Context, c comparison) (outcome string, err error) {
	limits := []ws1s.Option{ws1s.WithStepLimit(stepLimit), ws1s.WithCores(1)}
	outcome = maybeTrue
	res, err := ws1s.Decide(ctx, ws1s.And(c.reached, c.holds), limits...)
	if res.Verdict == ws1s.Unsatisfiable {
		outcome = neverTrue
		res, err = ws1s.Decide(ctx, c.reached, limits...)
	}
	switch {
	case errors.Is(err, ws1s.ErrStepLimit) || errors.Is(err, ws1s.ErrMemoryLimit):
		return undecided, nil
	case res.Verdict == ws1s.Unsatisfiable:
		return unreachable, nil
	}
	return outcome, err
}
