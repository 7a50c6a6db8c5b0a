package smtlib

import (
	"slices"

	"github.com/selkie-solver/selkie/ws1s"
)

// An assertionStack holds what is asserted, in the scopes that push opens.
type assertionStack struct {
	assertions []assertion
	frames     []frame
	levels     int64 // of all frames

	// refusal is the error of the oldest command in force that may have been meant to
	// assert something. While there is one, the assertions are not the script's.
	refusal error

	solver *ws1s.Solver
	given  int // how many of the assertions the solver has
}

// An assertion is a formula, with the name by which a core lists it, if it has one.
type assertion struct {
	formula ws1s.Formula
	name    string
}

// A frame is the state at a push, to which a pop goes back.
type frame struct {
	levels                    int // that the push opened, and are still open
	assertions, symbols, keys int
	held                      int64
	refusal                   error
}

func formulasOf(assertions []assertion) []ws1s.Formula {
	fs := make([]ws1s.Formula, len(assertions))
	for i, a := range assertions {
		fs[i] = a.formula
	}
	return fs
}

// handOver gives the solver the assertions that it lacks.
func (s *assertionStack) handOver() {
	s.solver.Assert(formulasOf(s.assertions[s.given:])...)
	s.given = len(s.assertions)
}

// pushLevels opens n levels, which share one frame, since all but the last are empty.
func (s *session) pushLevels(n int) {
	if n == 0 {
		return
	}
	f := frame{n, len(s.assertions), len(s.order), len(s.keys), s.b.Held(), s.refusal}
	s.b.Alloc(termBytes)
	s.handOver()
	s.solver.Push()
	s.frames = append(s.frames, f)
	s.levels += int64(n)
}

// popLevels closes n levels, which must be open.
func (s *session) popLevels(n int) {
	for n > 0 {
		f := s.frames[len(s.frames)-1]
		s.frames = s.frames[:len(s.frames)-1]
		s.levels -= int64(f.levels)
		s.solver.Pop()
		s.restore(f)
		s.pushLevels(max(0, f.levels-n))
		n -= f.levels
	}
}

// restore goes back to f, whose assertions the solver must have.
func (s *session) restore(f frame) {
	s.assertions = slices.Delete(s.assertions, f.assertions, len(s.assertions))
	s.given = f.assertions
	s.refusal = f.refusal
	s.forgetTerms(f.keys)
	if !s.globalDeclarations {
		s.forgetSymbols(f.symbols)
		s.b.Release(f.held)
		return
	}
	for _, d := range s.order[f.symbols:] {
		s.assertDomain(d.variable)
	}
}

// clear drops every level and every assertion.
func (s *session) clear() {
	s.solver.Reset()
	s.frames, s.levels = nil, 0
	s.restore(frame{})
}

// assertDomain asserts that v, unless it is nil, has a value of its sort.
func (s *session) assertDomain(v *variable) {
	if v != nil && v.domain != nil {
		s.assertions = append(s.assertions, assertion{formula: v.domain})
	}
}
