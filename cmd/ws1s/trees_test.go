package main

import (
	"strings"
	"testing"
)

func TestTrees(t *testing.T) {
	const (
		plain     = "ws2s; var0 b; var1 x; var2 S; assert b & x = root.01 & S = {root, x};"
		universes = "ws2s; universe U, V; var1 x; assert x = root(V).1; false;"
	)
	for _, test := range []struct{ text, args, stdout, stderr string }{
		{plain, "-", lines("-: valid", "  example:", "    b = true", "    x = root.01", "    S = {root, root.01}"), ""},
		{plain, "-json -", lines(`{"file":"-","verdict":"valid","example":{"b":true,"x":"01","S":["","01"]}}`), ""},
		{universes, "-", lines("-: unsatisfiable", "  counter-example:", "    x = root(V).1"), ""},
		{universes, "-json -", lines(`{"file":"-","verdict":"unsatisfiable","counterexample":{"x":"V:1"}}`), ""},
		{`ws2s; export("f", true);`, "-", lines("-: valid"), "writes no file"},
		{plain, "-dot -", "", "-dot is not supported"},
		{plain, "-examples 1 -", lines("-: error"), "-examples is not supported"},
	} {
		got := runWith(t.Context(), t, strings.NewReader(test.text), test.args)
		if got.Stdout != test.stdout || !strings.Contains(got.Stderr, test.stderr) {
			t.Errorf("%s on %s: got %+v", test.args, test.text, got)
		}
	}
}
