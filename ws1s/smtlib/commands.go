package smtlib

import (
	"context"
	"strings"
	"time"

	"github.com/selkie-solver/selkie/internal/budget"
	"github.com/selkie-solver/selkie/ws1s"
)

// A session is the state of one script.
type session struct {
	*translator
	assertionStack
	settings
	defaults settings // to which reset goes back

	last    outcome // of the last check, if nothing was asserted or popped since
	unknown int     // how many checks had that answer
	stats   ws1s.Stats
	exited  bool
}

func newSession(ctx context.Context, options []ws1s.Option, timeout time.Duration) *session {
	s := &session{translator: newTranslator(budget.Of(ctx), options)}
	s.solver = ws1s.NewSolver(options...)
	s.defaults.timeout = timeout
	s.settings = s.defaults
	return s
}

// execute runs the command e, unless the scanner found a fault in it. The response
// is empty if the command has none but success.
func (s *session) execute(ctx context.Context, e sexpr, fault error) (response string, err error) {
	timeout := s.defaults.timeout
	if isCheck(e) {
		timeout = s.timeout
	}
	if timeout > 0 {
		limited, cancel := context.WithTimeout(ctx, timeout)
		defer cancel()
		s.b.Context = limited
		defer func() { s.b.Context = ctx }()
	}
	s.scope, s.stack = scope{}, s.stack[:0]
	before := frame{symbols: len(s.order), keys: len(s.keys), held: s.b.Held()}
	err = fault
	if err == nil {
		err = budget.Run(func() { response = s.dispatch(e) })
	}
	if err == nil {
		return response, nil
	}
	err = e.locate(err)
	s.forgetSymbols(min(before.symbols, len(s.order)))
	s.forgetTerms(min(before.keys, len(s.keys)))
	s.b.Release(min(before.held, s.b.Held()))
	s.noteFailure(e, err)
	return "", err
}

// commandName returns the first word of a command, or "" if e is no list.
func commandName(e sexpr) string {
	if e.kind() != list {
		return ""
	}
	return e.first().text()
}

func isCheck(e sexpr) bool {
	return commandName(e) == "check-sat" || commandName(e) == "check-sat-assuming"
}

func (s *session) dispatch(e sexpr) (response string) {
	if e.kind() != list || e.first().kind() != symbol {
		e.fail("want a command, found %s", e.brief())
	}
	switch name := commandName(e); name {
	case "assert":
		s.assert(e)
	case "declare-const":
		name := e.match(3, "(declare-const NAME SORT)").next()
		s.declare(name, name.next())
	case "declare-fun":
		s.declareFun(e)
	case "define-const":
		name := e.match(4, "(define-const NAME SORT TERM)").next()
		s.defineConstant(name, name.next())
	case "define-fun":
		s.defineFun(e)
	case "define-sort":
		name := e.match(4, "(define-sort NAME (NAME...) SORT)").next()
		s.defineSort(name, name.next().items(), name.next().next())
	case "push":
		s.pushLevels(levelsOf(e))
		s.last = outcome{}
	case "pop":
		s.pop(e)
	case "reset":
		s.reset(e)
	case "reset-assertions":
		e.match(1, "(reset-assertions)")
		s.clear()
		s.last = outcome{}
	case "check-sat", "check-sat-assuming":
		return s.check(s.assumptions(e))
	case "get-model":
		return s.getModel(e)
	case "get-value":
		return s.getValue(e)
	case "get-unsat-core":
		return s.getCore(e, true)
	case "get-unsat-assumptions":
		return s.getCore(e, false)
	case "get-info":
		return s.getInfo(e)
	case "get-option":
		return s.getOption(e)
	case "set-option":
		return s.setOption(e)
	case "set-info":
		setInfo(e)
	case "set-logic": // what a script uses decides whether it is read
		e.match(2, "(set-logic NAME)").next().name()
	case "echo":
		return echo(e)
	case "exit":
		e.match(1, "(exit)")
		s.exited = true
	case "get-assertions", "get-assignment", "get-proof":
		return "unsupported"
	default:
		e.refuse("the command %s", brief(name))
	}
	return ""
}

func (s *session) assert(e sexpr) {
	body := e.match(2, "(assert TERM)").next()
	if s.defineLanguage(body) {
		s.last = outcome{}
		return
	}
	a := assertion{formula: s.formula(body)}
	if names := namesOf(body); len(names) > 0 {
		a.name = strings.Clone(names[0].text())
	}
	s.b.Alloc(argumentBytes)
	s.assertions = append(s.assertions, a)
	s.last = outcome{}
}

func (s *session) declare(name, sort sexpr) {
	v := s.variable(name, s.sort(sort))
	s.define(name, &definition{term: s.newTerm(v.value), variable: &v})
	s.assertDomain(&v)
	if v.domain != nil { // which the last model need not meet
		s.last = outcome{}
	}
}

func (s *session) declareFun(e sexpr) {
	name := e.match(4, "(declare-fun NAME (SORT...) SORT)").next()
	if len(name.next().items()) > 0 {
		name.refuse("the uninterpreted function %s", name.brief())
	}
	s.declare(name, name.next().next())
}

// defineConstant defines name as the term that follows sort.
func (s *session) defineConstant(name, sort sexpr) {
	s.define(name, &definition{term: s.termOfSort(sort.next(), s.sort(sort))})
}

func (s *session) defineFun(e sexpr) {
	name := e.match(5, "(define-fun NAME ((NAME SORT)...) SORT TERM)").next()
	if len(name.next().items()) == 0 {
		s.defineConstant(name, name.next().next())
		return
	}
	name = name.clone(s.b)
	result := name.next().next()
	s.defineFunction(name, name.next().items(), result, result.next())
}

// levelsOf returns the number that push or pop is given, which is 1 if it has none.
func levelsOf(e sexpr) int {
	if e.first().next().kind() == closing {
		return 1
	}
	return e.match(2, "("+commandName(e)+" NUMERAL)").next().number()
}

func (s *session) pop(e sexpr) {
	n := levelsOf(e)
	if int64(n) > s.levels {
		e.fail("%w: %d of %d", errPoppedTooFar, n, s.levels)
	}
	s.popLevels(n)
	s.last = outcome{}
}

func (s *session) reset(e sexpr) {
	e.match(1, "(reset)")
	s.settings = s.defaults
	s.clear()
	s.last = outcome{}
}

func echo(e sexpr) string {
	text := e.match(2, "(echo STRING)").next()
	if text.kind() != stringLiteral {
		text.fail("want a string, found %s", text.brief())
	}
	return text.text()
}
