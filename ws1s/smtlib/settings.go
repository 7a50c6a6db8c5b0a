package smtlib

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strconv"
	"time"

	"github.com/selkie-solver/selkie/ws1s"
)

// settings holds the options that a script can set.
type settings struct {
	printSuccess       bool
	globalDeclarations bool
	timeout            time.Duration // of a check; 0 for none
}

// alwaysOn reports whether an option asks for something that is never off.
func alwaysOn(option string) bool {
	switch option {
	case ":produce-models", ":produce-unsat-cores", ":produce-unsat-assumptions", ":incremental":
		return true
	}
	return false
}

func (s *session) setOption(e sexpr) (response string) {
	option := e.match(3, "(set-option KEYWORD VALUE)").next()
	setting := option.next()
	switch name := option.keyword(); name {
	case ":print-success":
		s.printSuccess = setting.truth()
	case ":global-declarations", ":global-decls":
		s.globalDeclarations = setting.truth()
	case ":timeout": // in milliseconds, as in Z3; it cannot lift the caller's
		s.timeout = s.defaults.timeout
		milliseconds, err := strconv.ParseUint(setting.text(), 10, 32)
		if err != nil {
			setting.fail("want a number of milliseconds, found %s", setting.brief())
		}
		if own := time.Duration(milliseconds) * time.Millisecond; own > 0 && (s.timeout == 0 || own < s.timeout) {
			s.timeout = own
		}
	case ":random-seed", ":verbosity", ":diagnostic-output-channel": // nothing is random, and nothing is logged
	case ":regular-output-channel":
		if setting.text() != `"stdout"` {
			return "unsupported"
		}
	default:
		if !alwaysOn(name) {
			return "unsupported"
		}
		setting.truth()
	}
	return ""
}

func (s *session) getOption(e sexpr) string {
	switch name := e.match(2, "(get-option KEYWORD)").next().keyword(); {
	case name == ":print-success":
		return strconv.FormatBool(s.printSuccess)
	case name == ":global-declarations":
		return strconv.FormatBool(s.globalDeclarations)
	case alwaysOn(name):
		return "true"
	}
	return "unsupported"
}

// setInfo checks the form of a command that has no effect.
func setInfo(e sexpr) {
	if len(e.items()) != 2 {
		e.match(3, "(set-info KEYWORD VALUE)")
	}
	e.first().next().keyword()
}

func (s *session) getInfo(e sexpr) string {
	name := e.match(2, "(get-info KEYWORD)").next().keyword()
	var info string
	switch name {
	case ":name":
		info = quote("Selkie")
	case ":authors":
		info = quote("The Selkie authors")
	case ":version":
		info = quote(version())
	case ":error-behavior":
		info = "continued-execution"
	case ":assertion-stack-levels":
		info = strconv.FormatInt(s.levels, 10)
	case ":reason-unknown":
		info = s.reasonUnknown(e)
	case ":all-statistics":
		return fmt.Sprintf("(:steps %d :peak-memory %d :automata %d)", s.stats.Steps, s.stats.PeakMemory, s.stats.Automata)
	default:
		return "unsupported"
	}
	return "(" + name + " " + info + ")"
}

func (s *session) reasonUnknown(e sexpr) string {
	switch reason := s.last.reason; {
	case reason == nil:
		e.fail(":reason-unknown must follow a check whose answer is unknown")
	case errors.Is(reason, ws1s.ErrMemoryLimit):
		return "memout"
	case errors.Is(reason, context.DeadlineExceeded):
		return "timeout"
	}
	return quote(s.last.reason.Error())
}

// version returns that of this module, as the build recorded it.
func version() string {
	const path = "github.com/selkie-solver/selkie"
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(info.Deps, &info.Main) {
			if module.Path == path && module.Version != "" {
				return module.Version
			}
		}
	}
	return "(devel)"
}

func (e sexpr) keyword() string {
	if e.kind() != keyword {
		e.fail("want a keyword, found %s", e.brief())
	}
	return e.text()
}

func (e sexpr) truth() bool {
	if e.text() != "true" && e.text() != "false" {
		e.fail("want true or false, found %s", e.brief())
	}
	return e.text() == "true"
}
