package ws2s

import "github.com/selkie-solver/selkie/internal/treeexpr"

// True returns the formula that always holds.
func True() Formula { return And() }

// False returns the formula that never holds.
func False() Formula { return Or() }

// Not returns the negation of f.
func Not(f Formula) Formula { return build("Not", treeexpr.Not, f).formula() }

// And returns the conjunction of fs, which is true if there are none.
func And(fs ...Formula) Formula { return build("And", treeexpr.And, fs...).formula() }

// Or returns the disjunction of fs, which is false if there are none.
func Or(fs ...Formula) Formula { return build("Or", treeexpr.Or, fs...).formula() }

// Implies returns the formula "if f then g".
func Implies(f, g Formula) Formula { return build("Implies", treeexpr.Implies, f, g).formula() }

// Iff returns the formula "f if and only if g".
func Iff(f, g Formula) Formula { return build("Iff", treeexpr.Iff, f, g).formula() }

// Xor returns the formula "f or g, but not both".
func Xor(f, g Formula) Formula { return Not(build("Xor", treeexpr.Iff, f, g).formula()) }

// If returns the formula "if c then f, and otherwise g".
func If(c, f, g Formula) Formula {
	if operands := build("If", treeexpr.And, c, f, g); operands.Err != nil {
		return operands.formula()
	}
	return Or(And(c, f), And(Not(c), g))
}

// Exists returns the formula "body holds for some values of the variables b".
func Exists(b Binder, body Formula) Formula { return quantify("Exists", treeexpr.Exists, b, body) }

// ForAll returns the formula "body holds for all values of the variables b".
func ForAll(b Binder, body Formula) Formula { return quantify("ForAll", treeexpr.ForAll, b, body) }

func quantify(builder string, op treeexpr.Op, b Binder, body Formula) Formula {
	d := build(builder, op, body)
	bound, _ := d.variables(b)
	d.Detail = &treeexpr.Detail{Bound: bound}
	return d.formula()
}

// Eq returns the formula that t and u are one node.
func Eq(t, u Node) Formula { return build("Eq", treeexpr.Eq, t, u).formula() }

// NotEq returns the formula that t and u are different nodes.
func NotEq(t, u Node) Formula { return Not(build("NotEq", treeexpr.Eq, t, u).formula()) }

// Ancestor returns the formula that t is above u: its path is a proper prefix of that of u.
// The order is partial, so of two different nodes neither need be above the other.
func Ancestor(t, u Node) Formula { return build("Ancestor", treeexpr.Ancestor, t, u).formula() }

// AncestorEq returns the formula that t is u or above it, so that u is in the subtree of t.
func AncestorEq(t, u Node) Formula { return build("AncestorEq", treeexpr.AncestorEq, t, u).formula() }

// In returns the formula t ∈ s.
func In(t Node, s Set) Formula { return build[Expr]("In", treeexpr.In, t, s).formula() }

// Subset returns the formula s ⊆ r.
func Subset(s, r Set) Formula { return build("Subset", treeexpr.Subset, s, r).formula() }

// SetEq returns the formula s = r.
func SetEq(s, r Set) Formula { return build("SetEq", treeexpr.Eq, s, r).formula() }

// Singleton returns the formula "s has exactly one element".
func Singleton(s Set) Formula { return build("Singleton", treeexpr.Singleton, s).formula() }

// Root returns the root of the tree.
func Root() Node { return build[Expr]("Root", treeexpr.Root).node() }

// At returns the node with the given path.
func At(path Path) Node { return build("At", treeexpr.Follow, Root()).along(path).node() }

// Left returns the left child of t.
func Left(t Node) Node { return build("Left", treeexpr.Follow, t).along("0").node() }

// Right returns the right child of t.
func Right(t Node) Node { return build("Right", treeexpr.Follow, t).along("1").node() }

// Follow returns the node that a path leads to from t.
func Follow(t Node, path Path) Node { return build("Follow", treeexpr.Follow, t).along(path).node() }

// Parent returns the parent of t. The root is its own parent.
func Parent(t Node) Node { return build("Parent", treeexpr.Parent, t).node() }

// IfNode returns t where c holds, and u elsewhere.
func IfNode(c Formula, t, u Node) Node { return build[Expr]("IfNode", treeexpr.If, c, t, u).node() }

// Empty returns the empty set.
func Empty() Set { return SetOf() }

// SetOf returns the set of the nodes ts.
func SetOf(ts ...Node) Set { return build("SetOf", treeexpr.SetOf, ts...).set() }

// Range returns the nodes on the way down from top to bottom, both included. It is empty
// unless bottom is in the subtree of top.
func Range(top, bottom Node) Set { return build("Range", treeexpr.Range, top, bottom).set() }

// Union returns the nodes that are in s or in r.
func Union(s, r Set) Set { return build("Union", treeexpr.Union, s, r).set() }

// Intersect returns the nodes that are in both s and r.
func Intersect(s, r Set) Set { return build("Intersect", treeexpr.Intersect, s, r).set() }

// Diff returns the nodes that are in s and not in r.
func Diff(s, r Set) Set { return build("Diff", treeexpr.Diff, s, r).set() }

// Shift returns the nodes that a path leads to from the elements of s.
func Shift(s Set, path Path) Set { return build("Shift", treeexpr.Follow, s).along(path).set() }

// Parents returns the [Parent] of each element of s.
func Parents(s Set) Set { return build("Parents", treeexpr.Parent, s).set() }

// IfSet returns s where c holds, and r elsewhere.
func IfSet(c Formula, s, r Set) Set { return build[Expr]("IfSet", treeexpr.If, c, s, r).set() }
