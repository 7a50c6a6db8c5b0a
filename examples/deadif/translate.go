package main

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"

	"github.com/selkie-solver/selkie/ws1s"
)

// maxConstant keeps automata small: they count up to a constant state by state.
const maxConstant = 4096

// A function is the translation of one declaration.
type function struct {
	info     *types.Info
	vars     map[types.Object]*ws1s.NatVar
	branches []branch
}

// branches returns the if statements of decl, in the order of the source.
func branches(info *types.Info, decl ast.Decl) []branch {
	fn, ok := decl.(*ast.FuncDecl)
	if !ok || fn.Body == nil {
		return nil
	}
	f := function{info: info, vars: map[types.Object]*ws1s.NatVar{}}
	for _, field := range fn.Type.Params.List {
		for _, name := range field.Names {
			if v := info.Defs[name]; v != nil && (v.Type() == types.Typ[types.Uint] || v.Type() == types.Typ[types.Uint64]) {
				f.vars[v] = ws1s.NewNat(name.Name)
			}
		}
	}
	for n := range ast.Preorder(fn.Body) {
		if jump, ok := n.(*ast.BranchStmt); ok && jump.Tok == token.GOTO {
			return nil
		}
		for _, e := range changes(n) {
			if name, ok := ast.Unparen(e).(*ast.Ident); ok {
				delete(f.vars, info.Uses[name])
			}
		}
	}
	f.walk(fn.Body, ws1s.True())
	return f.branches
}

// changes returns the expressions that n may change.
func changes(n ast.Node) []ast.Expr {
	switch n := n.(type) {
	case *ast.AssignStmt:
		return n.Lhs
	case *ast.IncDecStmt:
		return []ast.Expr{n.X}
	case *ast.RangeStmt:
		return []ast.Expr{n.Key, n.Value}
	case *ast.UnaryExpr:
		if n.Op == token.AND {
			return []ast.Expr{n.X}
		}
	}
	return nil
}

// condition translates e, with a new Boolean variable for each part that it
// does not understand.
func (f *function) condition(e ast.Expr) ws1s.Formula {
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			return ws1s.Not(f.condition(e.X))
		}
	case *ast.BinaryExpr:
		switch x, y := f.number(e.X), f.number(e.Y); {
		case e.Op == token.LAND:
			return ws1s.And(f.condition(e.X), f.condition(e.Y))
		case e.Op == token.LOR:
			return ws1s.Or(f.condition(e.X), f.condition(e.Y))
		case x != nil && y != nil && f.info.Types[e].Value == nil: // a constant condition is dead on purpose
			return map[token.Token]ws1s.Formula{
				token.EQL: ws1s.Eq(x, y), token.NEQ: ws1s.Not(ws1s.Eq(x, y)),
				token.LSS: ws1s.Less(x, y), token.LEQ: ws1s.LessEq(x, y),
				token.GTR: ws1s.Less(y, x), token.GEQ: ws1s.LessEq(y, x),
			}[e.Op]
		}
	}
	return ws1s.NewBool(types.ExprString(e))
}

// number translates e, or returns nil.
func (f *function) number(e ast.Expr) ws1s.Nat {
	if k, ok := f.constant(e); ok {
		return ws1s.Const(k)
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v, ok := f.vars[f.info.Uses[e]]; ok {
			return v
		}
	case *ast.BinaryExpr:
		term, offset := e.X, e.Y
		if _, ok := f.constant(term); ok {
			term, offset = offset, term
		}
		if k, ok := f.constant(offset); ok && e.Op == token.ADD {
			if x := f.number(term); x != nil {
				return ws1s.Plus(x, k)
			}
		}
	}
	return nil
}

func (f *function) constant(e ast.Expr) (k int, ok bool) {
	value := f.info.Types[e].Value
	if value == nil || value.Kind() != constant.Int {
		return 0, false
	}
	n, exact := constant.Uint64Val(value)
	return int(n), exact && n <= maxConstant
}
