package smt

import (
	"slices"

	"github.com/selkie-solver/selkie/internal/core"
	"github.com/selkie-solver/selkie/internal/search"
)

// shorten returns a model of least length, given some model. It bisects.
func (s *Solver) shorten(best *search.Answer, vars []Operand) *search.Answer {
	length := s.Fresh(core.SortNumber)
	s.required = append(s.required, s.below(length, vars))
	others := len(s.required)
	// The first model tends to be least already, so the first try is just below it.
	low, high := int64(0), lengthOf(best.Model, vars)
	for try := high - 1; low < high; try = low + (high-low)/2 {
		short := s.NewRequirement(false)
		s.Require(short, s.AtLeast(Constant(try), length.Term()))
		s.required = append(s.required[:others], short)
		answer := s.search(vars)
		switch {
		case answer == nil:
			return nil
		case answer.Satisfiable:
			best = answer
			high = lengthOf(best.Model, vars)
		default:
			low = try + 1
		}
	}
	return best
}

// below returns the requirement that all numbers and elements of vars are less than length.
func (s *Solver) below(length Operand, vars []Operand) *Requirement {
	var bounded core.Formula
	var set core.Var
	s.withBuilder(func(c *core.Builder) {
		set = c.Fresh(core.SortSet)
		end, position := core.Sum{Var: c.Fresh(core.SortNumber)}, core.Sum{Var: c.Fresh(core.SortNumber)}
		bounded = c.Exists([]core.Var{position.Var}, c.And(c.In(position, set), c.Less(position, end).Not())).Not()
	})
	s.noteStringsOf(vars, length)
	r := s.NewRequirement(false)
	for _, v := range vars {
		switch v.sort {
		case core.SortNumber:
			s.Require(r, s.AtLeast(v.Term(), length.Term()).Not())
		case core.SortSet:
			args := []Operand{length, length}
			args[slices.Index(bounded.Args, set)] = v
			s.RequireShape(r, bounded, args)
		}
	}
	return r
}

// lengthOf returns the least number above all the numbers and elements in a model.
func lengthOf(model []search.Value, vars []Operand) int64 {
	largest := int64(-1)
	for i, value := range model {
		largest = max(largest, value.Set.Max())
		if vars[i].sort == core.SortNumber {
			largest = max(largest, value.N)
		}
	}
	return sum(largest, 1)
}
