package main

// The paths through a function, as a formula for each point in it.
//
// Take any run that gets to a point, and cut out its loops: from each block, go on
// from the last time that the run was there. What remains is a path without back
// edges. Every value on it was computed from the latest values of its operands,
// except for the φ-nodes at the head of a loop, which may come from any iteration.
// So the formula follows the forward edges, and says nothing of those φ-nodes.

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/selkie-solver/selkie/ws1s"
)

// A comparison is an instruction that compares two integers.
type comparison struct {
	pos     token.Pos
	reached ws1s.Formula // holds whenever a run gets to it
	holds   ws1s.Formula
}

// translate returns the comparisons in fn.
func translate(fn *ssa.Function, sizes types.Sizes) (found []comparison) {
	v := newValues(sizes)
	atEnd := map[*ssa.BasicBlock]ws1s.Formula{}
	for _, block := range forwardOrder(fn) {
		known := v.entering(block, atEnd)
		for _, instr := range block.Instrs {
			if op, ok := instr.(*ssa.BinOp); ok && isInteger(op.X.Type()) && isBoolean(op.Type()) {
				found = append(found, comparison{op.Pos(), known, v.boolean(op)})
			}
			if fact := v.after(instr); fact != nil {
				known = ws1s.And(known, fact)
			}
		}
		atEnd[block] = known
	}
	return found
}

// forwardOrder returns the blocks that the entry leads to, each after its
// predecessors by forward edges. It returns nil if a loop has two entries.
func forwardOrder(fn *ssa.Function) []*ssa.BasicBlock {
	var order []*ssa.BasicBlock
	begun, done := map[*ssa.BasicBlock]bool{}, map[*ssa.BasicBlock]bool{}
	reducible := true
	var visit func(*ssa.BasicBlock)
	visit = func(block *ssa.BasicBlock) {
		begun[block] = true
		for _, next := range block.Succs {
			if !begun[next] {
				visit(next)
			} else if !done[next] && !next.Dominates(block) {
				reducible = false
			}
		}
		done[block], order = true, append(order, block)
	}
	if len(fn.Blocks) > 0 {
		visit(fn.Blocks[0])
	}
	if !reducible {
		return nil
	}
	slices.Reverse(order)
	return order
}

// entering returns what holds at the start of a block.
func (v *values) entering(block *ssa.BasicBlock, atEnd map[*ssa.BasicBlock]ws1s.Formula) ws1s.Formula {
	if len(block.Preds) == 0 {
		return ws1s.True()
	}
	headsLoop := slices.ContainsFunc(block.Preds, block.Dominates)
	var ways []ws1s.Formula
	for i, from := range block.Preds {
		if block.Dominates(from) {
			continue
		}
		way := []ws1s.Formula{atEnd[from], v.takes(from, block)}
		for _, instr := range block.Instrs {
			if phi, ok := instr.(*ssa.Phi); ok && !headsLoop {
				way = append(way, v.same(phi, phi.Edges[i]))
			}
		}
		ways = append(ways, ws1s.And(way...))
	}
	return ws1s.Or(ways...)
}

// takes returns the condition of an edge.
func (v *values) takes(from, to *ssa.BasicBlock) ws1s.Formula {
	branch, ok := from.Instrs[len(from.Instrs)-1].(*ssa.If)
	if !ok || from.Succs[0] == from.Succs[1] {
		return ws1s.True()
	}
	if _, ok := branch.Cond.(*ssa.Const); ok { // such as debug, which another build sets
		return ws1s.True()
	}
	if to == from.Succs[0] {
		return v.boolean(branch.Cond)
	}
	return ws1s.Not(v.boolean(branch.Cond))
}
