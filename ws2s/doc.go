// Package ws2s decides WS2S, the logic of the nodes of the infinite binary tree and of finite
// sets of them. It is to search trees, traversals and tree-shaped networks what package ws1s
// is to numbers and arrays.
//
// A node is its [Path] from the root. A formula can speak of a node's children, its parent and
// its ancestors, and quantify over nodes, sets and Booleans. A finite tree is a set that holds
// the parent of each of its nodes, and its labels are further sets.
//
//	x, s := ws2s.NewNode("x"), ws2s.NewSet("S")
//	closed := ws2s.ForAll(x, ws2s.Implies(ws2s.In(x, s), ws2s.In(ws2s.Parent(x), s)))
//	res, err := ws2s.Decide(ctx, ws2s.And(closed, ws2s.In(ws2s.At("01"), s)))
//
// The expressions have types of their own, so a mix of words and trees does not compile.
// Options, verdicts, statistics and errors are those of package ws1s. A builder never fails:
// a fault, such as a nil operand, is reported by the call that uses the expression.
//
// The page docs/trees.md of the module has more, and says what is cheap.
package ws2s
