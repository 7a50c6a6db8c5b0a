package main

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/selkie-solver/selkie/ws1s"
	"github.com/selkie-solver/selkie/ws1s/array"
)

// A rule is a line of the list, and the formula that it matches the input.
type rule struct {
	line    int
	text    string
	matches ws1s.Formula
}

func (r rule) String() string { return fmt.Sprintf("line %d (%s)", r.line, r.text) }

func readRules(input *array.String, syntax, list string) (rules []rule, err error) {
	matches := map[string]func(string) ws1s.Formula{
		"regexp": input.Matches,
		"glob":   input.Glob,
		"route":  func(route string) ws1s.Formula { return input.Matches(routeRegexp(route)) },
	}[syntax]
	if matches == nil {
		return nil, fmt.Errorf("the syntax %q is none of regexp, glob and route", syntax)
	}
	for i, text := range strings.Split(list, "\n") {
		text = strings.TrimSuffix(text, "\r")
		if strings.TrimSpace(text) == "" || strings.HasPrefix(text, "#") {
			continue
		}
		r := rule{i + 1, text, matches(text)}
		if err := ws1s.Validate(r.matches); err != nil {
			return nil, fmt.Errorf("line %d: %w", r.line, err)
		}
		rules = append(rules, r)
	}
	return rules, nil
}

// routeRegexp translates a route such as "GET /users/{id}", whose method is optional.
// A segment {name} or :name is any one that is not empty, and {name...} or *name is
// the rest of the path.
func routeRegexp(route string) string {
	method, path := "[A-Z]+", strings.TrimSpace(route)
	if fields := strings.Fields(route); len(fields) == 2 {
		method, path = regexp.QuoteMeta(fields[0]), fields[1]
	}
	segments := strings.Split(path, "/")
	for i, segment := range segments {
		switch {
		case segment == "{$}":
			segments[i] = ""
		case strings.HasPrefix(segment, "*"), strings.HasSuffix(segment, "...}"):
			segments[i] = "(?s:.*)"
		case strings.HasPrefix(segment, ":"), strings.HasPrefix(segment, "{"):
			segments[i] = "[^/]+"
		default:
			segments[i] = regexp.QuoteMeta(segment)
		}
	}
	return "^" + method + " " + strings.Join(segments, "/") + "$"
}
