package main

import (
	"strings"
	"testing"
)

func TestOutput(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	if err := run(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	// There is one shortest trace, and one minimal conflict.
	const want = `A trace in which a request follows a grant that follows a request: satisfiable
  request  # . # .
  grant    . # . #
A trace in which requests never stop: unsatisfiable
  conflict: every request is granted later
  conflict: requests never stop
The automaton of the rules:
digraph {
`
	graph, ok := strings.CutPrefix(out.String(), want)
	if !ok {
		t.Fatalf("got:\n%s\nwant it to begin with:\n%s", &out, want)
	}
	// The states are idle, waiting, just granted and ended, and the first three can end.
	if strings.Count(graph, "[label=") != 11 || strings.Count(graph, "doublecircle") != 1 || !strings.Contains(graph, "~last") {
		t.Errorf("want 11 edges, on named signals, and one accepting state:\n%s", graph)
	}
}
