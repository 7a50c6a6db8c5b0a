// Rotation proves that a rotation keeps the order of a search tree, for trees of every size and
// shape, and finds the nodes that a faulty one puts out of order.
//
//	    x              y
//	   / \            / \
//	  y   C    →     A   x
//	 / \                / \
//	A   B              B   C
//
// The heap before the rotation is the binary tree itself. The heap after it is described by
// formulas for its two pointers, and what they reach by a quantifier over sets.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws2s"
)

// A pointer returns the node that a field of a node points to.
type pointer func(ws2s.Node) ws2s.Node

// set returns p after the assignment at.p = target.
func (p pointer) set(at, target ws2s.Node) pointer {
	return func(n ws2s.Node) ws2s.Node { return ws2s.IfNode(ws2s.Eq(n, at), target, p(n)) }
}

// redirect returns p with a new target wherever it has the old one.
func (p pointer) redirect(old, target ws2s.Node) pointer {
	return func(n ws2s.Node) ws2s.Node { return ws2s.IfNode(ws2s.Eq(p(n), old), target, p(n)) }
}

type heap struct{ left, right pointer }

var original = heap{ws2s.Left, ws2s.Right}

func rotateRight(x ws2s.Node) heap {
	y := ws2s.Left(x)
	return heap{
		left:  original.left.redirect(x, y).set(x, ws2s.Right(y)),
		right: original.right.redirect(x, y).set(y, x),
	}
}

// rotateWrongly swaps the subtrees B and C as well.
func rotateWrongly(x ws2s.Node) heap {
	h := rotateRight(x)
	return heap{h.left.set(x, h.right(x)), h.right.set(x, h.left(x))}
}

// precedes returns the formula that an in-order traversal of h meets u before v.
func (h heap) precedes(u, v ws2s.Node) ws2s.Formula {
	// A node reaches another if it is in each set that holds that, and all that point into it.
	from, to, n, s := ws2s.NewNode("from"), ws2s.NewNode("to"), ws2s.NewNode("n"), ws2s.NewSet("S")
	closed := ws2s.ForAll(n, ws2s.Implies(ws2s.Or(ws2s.In(h.left(n), s), ws2s.In(h.right(n), s)), ws2s.In(n, s)))
	reaches := ws2s.Define("reaches", ws2s.Vars{from, to},
		ws2s.ForAll(s, ws2s.Implies(ws2s.And(ws2s.In(to, s), closed), ws2s.In(from, s))))

	fork := ws2s.NewNode("fork")
	return ws2s.And(ws2s.NotEq(u, v), ws2s.Exists(fork, ws2s.And(
		ws2s.Or(ws2s.Eq(u, fork), reaches.Call(h.left(fork), u)),
		ws2s.Or(ws2s.Eq(v, fork), reaches.Call(h.right(fork), v)))))
}

func main() {
	x, u, v := ws2s.NewNode("x"), ws2s.NewNode("u"), ws2s.NewNode("v")
	for _, rotate := range []func(ws2s.Node) heap{rotateRight, rotateWrongly} {
		res, err := ws2s.Equivalent(context.Background(),
			original.precedes(u, v), rotate(x).precedes(u, v), ws1s.WithShortestModel())
		switch {
		case err != nil:
			log.Fatal(err)
		case res.Verdict == ws1s.Valid:
			fmt.Println("the rotation keeps the order")
		default:
			fmt.Printf("the rotation at %q swaps %q and %q\n", res.Model.Node(x), res.Model.Node(u), res.Model.Node(v))
		}
	}
}
