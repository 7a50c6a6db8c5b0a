package ws2s

import "github.com/selkie-solver/selkie/internal/treeexpr"

// A Var is a [*BoolVar], a [*NodeVar] or a [*SetVar]. A variable is its identity: two
// variables of one name are different, and the name is only for printing. One variable may be
// bound in several places, and be free elsewhere. One that was not made by [NewBool], [NewNode]
// or [NewSet] is malformed.
type Var interface {
	Expr
	Binder
	// Name returns the name that the variable was given.
	Name() string
}

// A Binder is what a quantifier binds: one [Var], or [Vars].
type Binder interface {
	vars() Vars
}

// Vars is a list of variables of any sorts.
type Vars []Var

func (vs Vars) vars() Vars { return vs }

// A BoolVar is a variable that is true or false. It is a [Formula].
type BoolVar variable

// A NodeVar is a variable that ranges over all nodes. It is a [Node].
type NodeVar variable

// A SetVar is a variable that ranges over the finite sets of nodes. It is a [Set].
type SetVar variable

// A variable is the body of each sort of variable. Its expression points back to it.
type variable struct{ expr treeexpr.Expr }

func (v *variable) declare(self Var, name string, sort treeexpr.Sort) {
	v.expr = treeexpr.Expr{Op: treeexpr.Var, Sort: sort, Text: name, Detail: &treeexpr.Detail{Public: self}}
}

// publicVar returns the variable whose body is v.
func publicVar(v *treeexpr.Expr) Var { return v.Public.(Var) }

func (v *variable) orNil() *treeexpr.Expr {
	if v == nil {
		return nil
	}
	return &v.expr
}

func (v *variable) name() string {
	if v == nil {
		return ""
	}
	return v.expr.Text
}

// NewBool returns a new Boolean variable.
func NewBool(name string) *BoolVar {
	v := new(BoolVar)
	(*variable)(v).declare(v, name, treeexpr.Bool)
	return v
}

// Name returns the name that v was given.
func (v *BoolVar) Name() string { return (*variable)(v).name() }

// String returns the name that v was given.
func (v *BoolVar) String() string { return v.Name() }

func (v *BoolVar) body() (*treeexpr.Expr, treeexpr.Sort) {
	return (*variable)(v).orNil(), treeexpr.Bool
}
func (v *BoolVar) vars() Vars { return Vars{v} }
func (*BoolVar) isFormula()   {}

// NewNode returns a new node variable.
func NewNode(name string) *NodeVar {
	v := new(NodeVar)
	(*variable)(v).declare(v, name, treeexpr.Node)
	return v
}

// Name returns the name that v was given.
func (v *NodeVar) Name() string { return (*variable)(v).name() }

// String returns the name that v was given.
func (v *NodeVar) String() string { return v.Name() }

func (v *NodeVar) body() (*treeexpr.Expr, treeexpr.Sort) {
	return (*variable)(v).orNil(), treeexpr.Node
}
func (v *NodeVar) vars() Vars { return Vars{v} }
func (*NodeVar) isNode()      {}

// NewSet returns a new set variable.
func NewSet(name string) *SetVar {
	v := new(SetVar)
	(*variable)(v).declare(v, name, treeexpr.Set)
	return v
}

// Name returns the name that v was given.
func (v *SetVar) Name() string { return (*variable)(v).name() }

// String returns the name that v was given.
func (v *SetVar) String() string { return v.Name() }

func (v *SetVar) body() (*treeexpr.Expr, treeexpr.Sort) { return (*variable)(v).orNil(), treeexpr.Set }
func (v *SetVar) vars() Vars                            { return Vars{v} }
func (*SetVar) isSet()                                  {}
