// Deadif reports the if conditions in Go source that can never hold.
//
//	go run ./examples/deadif [FILE...]
//
// Without arguments it checks a bundled sample. A condition is judged together
// with those of the enclosing ifs, and of earlier ifs that return.
//
// It understands &&, ||, ! and comparisons between constants, variables, and
// sums of the two, as in start+4 <= end. Its assumptions:
//
//   - A variable is a parameter of type uint or uint64 that its function never
//     assigns to or takes the address of.
//   - No sum overflows.
//   - Any other condition, or one with a constant above 4096, may come out either
//     way. So it misses some dead conditions, rather than report a live one.
//   - Each file is checked alone, and functions with a goto are skipped.
package main

import (
	"context"
	_ "embed"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"log"
	"os"

	"github.com/selkie-solver/selkie/ws1s"
)

//go:embed testdata/sample.go
var sample []byte

// A branch is an if statement, with a formula that holds whenever it is taken.
type branch struct {
	*ast.IfStmt
	reached, taken ws1s.Formula
}

// walk collects the branches in n, where the formula known holds.
func (f *function) walk(n ast.Node, known ws1s.Formula) {
	ast.Inspect(n, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.BlockStmt:
			f.block(n.List, known)
		case *ast.CaseClause:
			f.block(n.Body, known)
		case *ast.IfStmt:
			f.block([]ast.Stmt{n}, known)
		default:
			return true
		}
		return false
	})
}

func (f *function) block(list []ast.Stmt, known ws1s.Formula) {
	for _, stmt := range list {
		s, ok := stmt.(*ast.IfStmt)
		if !ok {
			f.walk(stmt, known)
			continue
		}
		cond := f.condition(s.Cond)
		taken, skipped := ws1s.And(known, cond), ws1s.And(known, ws1s.Not(cond))
		f.branches = append(f.branches, branch{s, known, taken})
		f.walk(s.Body, taken)
		if s.Else != nil {
			f.walk(s.Else, skipped)
		}
		if returns(s.Body.List) {
			known = skipped
		}
	}
}

func returns(body []ast.Stmt) bool {
	if len(body) == 0 {
		return false
	}
	_, ok := body[len(body)-1].(*ast.ReturnStmt)
	return ok
}

// dead reports whether b is never taken. A branch inside dead code is not worth
// a report of its own.
func (b branch) dead(ctx context.Context, solver *ws1s.Solver) (bool, error) {
	res, err := solver.Decide(ctx, b.taken)
	if err != nil || res.Verdict == ws1s.Satisfiable {
		return false, err
	}
	res, err = solver.Decide(ctx, b.reached)
	return res.Verdict == ws1s.Satisfiable, err
}

func check(ctx context.Context, w io.Writer, name string, source []byte) error {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, name, source, parser.SkipObjectResolution)
	if err != nil {
		return err
	}
	info := &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{},
		Defs:  map[*ast.Ident]types.Object{},
		Uses:  map[*ast.Ident]types.Object{},
	}
	// Names from other files are errors here, and merely stay unknown.
	config := types.Config{Error: func(error) {}}
	_, _ = config.Check(name, fset, []*ast.File{file}, info)

	solver := ws1s.NewSolver()
	for _, decl := range file.Decls {
		for _, b := range branches(info, decl) {
			dead, err := b.dead(ctx, solver)
			if err != nil {
				return fmt.Errorf("%v: %w", fset.Position(b.Cond.Pos()), err)
			}
			if dead {
				fmt.Fprintf(w, "%v: %s is never true\n", fset.Position(b.Cond.Pos()), types.ExprString(b.Cond))
			}
		}
	}
	return nil
}

func run(ctx context.Context, w io.Writer, files []string) error {
	if len(files) == 0 {
		return check(ctx, w, "sample.go", sample)
	}
	for _, name := range files {
		source, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		if err := check(ctx, w, name, source); err != nil {
			return err
		}
	}
	return nil
}

func main() {
	if err := run(context.Background(), os.Stdout, os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}
