package ws1s

import (
	"unsafe"

	"github.com/selkie-solver/selkie/internal/expr"
)

// A Var is a [*BoolVar], a [*NatVar] or a [*SetVar]. A variable is its identity:
// two variables of one name are different, and the name is only for printing.
// One variable may be bound in several places, and be free elsewhere.
// Converted to another of the three types, it is malformed.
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

// VarsOf joins lists of variables of any one type, such as []*SetVar or Vars.
func VarsOf[V Var](lists ...[]V) Vars {
	var all Vars
	for _, list := range lists {
		for _, v := range list {
			all = append(all, v)
		}
	}
	return all
}

// variable is the body of each sort of variable. Its zero value is a variable
// without a name.
type variable struct{ body expr.Variable }

// check returns the node of v, or else nil and the flaw. Go converts freely between
// the three types, so v knows which sort is its own.
func (v *variable) check(sort expr.Sort) (own *node, flaw string) {
	switch {
	case v == nil:
		return nil, flawNil
	case !v.body.Claim(sort):
		return nil, flawSort
	}
	return v.expr(), ""
}

// varOf returns the variable whose node is n, or nil if that is nil.
func varOf(n *node) Var {
	v := (*variable)(unsafe.Pointer(n)) // which starts with its node
	switch {
	case n == nil:
		return nil
	case n.Sort() == expr.SortNumber:
		return (*NatVar)(v)
	case n.Sort() == expr.SortSet:
		return (*SetVar)(v)
	}
	return (*BoolVar)(v)
}

func varsOf(nodes []*node) Vars {
	if nodes == nil {
		return nil
	}
	vars := make(Vars, len(nodes))
	for i, n := range nodes {
		vars[i] = varOf(n)
	}
	return vars
}

// A BoolVar is a variable that is true or false. It is a [Formula].
type BoolVar variable

// A NatVar is a variable that ranges over the natural numbers. It is a [Nat].
type NatVar variable

// A SetVar is a variable that ranges over the finite sets of natural numbers.
// It is a [Set].
type SetVar variable

// NewBool returns a new Boolean variable.
func NewBool(name string) *BoolVar { return &BoolVar{expr.MakeVariable(expr.SortBool, name)} }

// NewNat returns a new number variable.
func NewNat(name string) *NatVar { return &NatVar{expr.MakeVariable(expr.SortNumber, name)} }

// NewSet returns a new set variable.
func NewSet(name string) *SetVar { return &SetVar{expr.MakeVariable(expr.SortSet, name)} }

func (v *variable) expr() *node {
	if v == nil {
		return nil
	}
	return &v.body.Node
}

func (v *variable) label() string {
	if v == nil {
		return ""
	}
	return v.body.Name()
}

func (v *BoolVar) expr() *node { return (*variable)(v).expr() }
func (v *NatVar) expr() *node  { return (*variable)(v).expr() }
func (v *SetVar) expr() *node  { return (*variable)(v).expr() }

func (v *BoolVar) self() Expr { return v }
func (v *NatVar) self() Expr  { return v }
func (v *SetVar) self() Expr  { return v }

func (v *BoolVar) vars() Vars { return Vars{v} }
func (v *NatVar) vars() Vars  { return Vars{v} }
func (v *SetVar) vars() Vars  { return Vars{v} }

func (*BoolVar) isFormula() {}
func (*NatVar) isNat()      {}
func (*SetVar) isSet()      {}

// Name returns the name that v was given.
func (v *BoolVar) Name() string { return (*variable)(v).label() }

// Name returns the name that v was given.
func (v *NatVar) Name() string { return (*variable)(v).label() }

// Name returns the name that v was given.
func (v *SetVar) Name() string { return (*variable)(v).label() }

// String returns the name of v, quoted unless it is an identifier.
func (v *BoolVar) String() string { return format(v) }

// String returns the name of v, quoted unless it is an identifier.
func (v *NatVar) String() string { return format(v) }

// String returns the name of v, quoted unless it is an identifier.
func (v *SetVar) String() string { return format(v) }
