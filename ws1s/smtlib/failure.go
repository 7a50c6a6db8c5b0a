package smtlib

// The standard says that a command which fails has no effect. Taken at its word,
//
//	(assert (= (* x x) 2))    ; refused
//	(check-sat)
//
// answers sat, and a tool that overlooks the error believes it. So a failure makes
// each check unknown for as long as the assertion would have been in force, unless
// the command is known to assert nothing.

import (
	"cmp"
	"errors"
	"strings"

	"github.com/selkie-solver/selkie/internal/budget"
)

var errPoppedTooFar = errors.New("pop takes more levels than there are")

// noteFailure keeps later commands from going on as if e had not been given.
func (s *session) noteFailure(e sexpr, err error) {
	harmless := false
	switch name := commandName(e); name {
	case "declare-const", "declare-fun", "define-const", "define-fun":
		harmless = s.reserve(e.first(), false, err)
	case "declare-sort", "define-sort":
		harmless = s.reserve(e.first(), true, err)
	case "check-sat", "check-sat-assuming":
		harmless = true
		s.last = outcome{}
	case "declare-datatype", "declare-datatypes", "echo", "exit", "set-info", "set-logic", "set-option":
		harmless = true
	case "push", "pop", "reset", "reset-assertions":
		harmless = errors.Is(err, errPoppedTooFar)
		if !harmless { // the script's levels are no longer ours, so no pop makes up for it
			for i := range s.frames {
				s.frames[i].refusal = cmp.Or(s.frames[i].refusal, err)
			}
		}
	default:
		harmless = strings.HasPrefix(name, "get-")
	}
	if !harmless || swallowsAssertion(e) {
		s.refusal = cmp.Or(s.refusal, err)
		s.last = outcome{}
	}
}

// reserve makes each use of the symbol after command fail with the refusal. It
// reports false if it cannot, as when the symbol already means something else.
func (s *session) reserve(command sexpr, isSort bool, refusal error) bool {
	name := command.next()
	err := budget.Run(func() { s.add(name, symbolKey{name.name(), isSort}, &definition{refusal: refusal}) })
	return err == nil
}

// swallowsAssertion reports whether e has an assertion inside it, as it does if one
// of its parentheses is closed too late.
func swallowsAssertion(e sexpr) bool {
	for i := range e.token().next {
		if commandName(sexpr{e.source, i}) == "assert" {
			return true
		}
	}
	return false
}
